"""Simulate FOMC days, and regress asset prices on their surprises."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.habit.runs import stored_runs
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.own_model.simulations import announcement_slopes
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    solution = solve_case(calibration, w.scenario, w.case, **p.solver)
    slopes = announcement_slopes(solution, p.policy_shock, p.surprise_bp, p.runs, p.seed)
    news = {"shock": p.policy_shock, "surprise_bp": p.surprise_bp}
    job.save(snakemake.output.result, stored_runs(slopes, p.runs) | news | p.solver)
