"""Simulate the moments of Campbell, Pflueger and Viceira's tables."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.habit.comovement import comovement_moments
from macrofin.habit.solution import solve
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    economy = Calibration(**job.load(snakemake.input.parameters)["calibration"]).economy()
    summary = comovement_moments(solve(economy, **p.solver), p.runs, p.seed)
    job.save(snakemake.output.result, {**summary.to_dict(), "runs": p.runs, **p.solver})
