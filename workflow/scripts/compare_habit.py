"""Simulate a habit model's numbers for the comparison."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.comparison.habit import compare
from macrofin.habit.solution import solve
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    economy = Calibration(**job.load(snakemake.input.parameters)["calibration"]).economy()
    job.save(snakemake.output.result, compare(solve(economy, **p.solver), p.runs, p.seed))
