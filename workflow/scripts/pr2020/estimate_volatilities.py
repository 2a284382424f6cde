"""Estimate Pflueger and Rinaldi's four shock volatilities."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.papers.habit_shared.var_fit import VarEstimate
from macrofin.papers.pr2020.results import ReturnMoments
from macrofin.papers.pr2020.smm import estimate_volatilities
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    estimates = estimate_volatilities(
        Calibration(**p.calibration),
        job.load(snakemake.input.var, VarEstimate),
        job.load(snakemake.input.returns, ReturnMoments),
        points=p.points,
        seed=p.seed,
        progress=job.say,
        **p.solver,
    )
    job.save(snakemake.output.result, estimates)
