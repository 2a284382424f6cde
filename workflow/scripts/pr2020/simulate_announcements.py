"""Simulate the FOMC-day regressions and the betas of one column of Table A1."""

from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.pr2020.announcements import simulate_variant
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    result = simulate_variant(
        calibration,
        w.variant,
        w.scenario,
        w.case,
        news_bp=p.news_bp,
        runs=p.runs,
        seed=p.seed,
        **p.solver,
    )
    job.save(snakemake.output.result, result)
