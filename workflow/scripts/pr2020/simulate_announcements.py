"""Simulate the FOMC-day regressions and the betas of one column of Table A1."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.pr2020.announcements import announcements, solve_without
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    solution = (
        solve_case(calibration, w.scenario, w.case, **p.solver)
        if w.variant == "all"
        else solve_without(calibration, w.variant, **p.solver)
    )
    job.save(snakemake.output.result, announcements(solution, p.news_bp, p.runs, p.seed) | p.solver)
