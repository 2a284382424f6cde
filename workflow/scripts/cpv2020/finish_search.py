"""Merge the grids' shards, and search globally for one period's estimates."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.papers.cpv2020.estimation import finish_search, with_equality_tests
from macrofin.papers.cpv2020.grid_search import Outcome, combine
from macrofin.papers.cpv2020.results import PeriodEstimation
from macrofin.papers.cpv2020.smm import VarTargets, first_stage
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, var = snakemake.params, job.load(snakemake.input.var, VarTargets)
    slopes = combine(job.load(path, Outcome) for path in snakemake.input.slopes)
    shocks = combine(job.load(path, Outcome) for path in snakemake.input.shocks)
    first, case = first_stage(Calibration(**p.calibration), var, p.points), snakemake.wildcards.case
    estimation = finish_search(
        first, slopes, shocks, var, case, starts=p.starts, iterations=p.iterations
    )
    for path in snakemake.input.first_period:  # one file for period 2, and none for period 1
        estimation = with_equality_tests(job.load(path, PeriodEstimation), estimation)
    job.save(snakemake.output.result, estimation)
