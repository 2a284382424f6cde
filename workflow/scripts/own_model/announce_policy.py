"""Simulate announcements, and regress asset prices on their surprises."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.habit.news import EventStudy
from macrofin.habit.runs import NO_RUNS, stored_runs
from macrofin.papers.habit_shared.parameters import as_variant, load_calibration
from macrofin.papers.own_model.simulations import announcement_slopes
from macrofin.pipeline.job import Job
from macrofin.pipeline.typed import as_type

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    study, slopes = as_type(EventStudy, p.study, "The rule's study"), NO_RUNS
    with as_variant(p.variant):
        solution = solve_case(calibration, w.scenario, w.case, **p.solver)
        # An estimation has chosen the shocks' sizes, so the user could not avoid excess news.
        study.check_sizes(solution.economy.dynamics, refuse=not p.is_estimated)
        slopes = announcement_slopes(solution, study, p.runs, p.seed)
    job.save(snakemake.output.result, stored_runs(slopes, p.runs) | {"study": study} | p.solver)
