"""Compute the responses of Figures 3 and 4."""

from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.pr2020.shock_responses import trace_shocks
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    job.save(snakemake.output.result, trace_shocks(calibration, w.scenario, w.case, **p.solver))
