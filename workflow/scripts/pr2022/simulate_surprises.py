"""Simulate the FOMC-day regressions of Tables 4, 6 and 7 and of Figure 5."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.habit.runs import stored_runs
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.pr2022.fomc_model import average_regressions
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    solution = solve_case(calibration, w.scenario, w.case, **p.solver)
    slopes = stored_runs(average_regressions(solution, p.news_bp, p.runs, p.seed), p.runs)
    job.save(snakemake.output.result, slopes | {"news_bp": p.news_bp} | p.solver)
