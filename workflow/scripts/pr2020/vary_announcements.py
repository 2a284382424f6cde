"""Simulate the FOMC-day regressions of Figures 5 and A1."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.pr2020.announcements import slopes_by_news_size, slopes_by_state
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    solution = solve_case(calibration, w.scenario, w.case, **p.solver)
    job.save(snakemake.output.by_state, slopes_by_state(solution, p.news_bp, p.runs, p.seed))
    job.save(snakemake.output.by_size, slopes_by_news_size(solution, p.news_bp[1], p.seed))
