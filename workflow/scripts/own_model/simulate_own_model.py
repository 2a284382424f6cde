"""Simulate the moments of returns and of the macroeconomy."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.habit.runs import stored_runs
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.own_model.simulations import standard_moments
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    solution = solve_case(calibration, w.scenario, w.case, **p.solver)
    moments = standard_moments(solution, p.bond_quarters, p.runs, p.seed)
    job.save(snakemake.output.result, stored_runs(moments, p.runs) | p.solver)
