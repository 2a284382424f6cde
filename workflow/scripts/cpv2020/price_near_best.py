"""Simulate the bond beta at the points that fit about as well as the estimates."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.papers.cpv2020.near_best_betas import bond_betas
from macrofin.papers.cpv2020.results import PeriodEstimation
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, estimation = snakemake.params, job.load(snakemake.input.estimation, PeriodEstimation)
    betas = bond_betas(Calibration(**p.calibration), estimation, p.runs, p.seed, **p.solver)
    job.save(snakemake.output.result, betas)
