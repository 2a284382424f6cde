"""Simulate the unconditional moments of asset returns."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.habit.moments import average_moments
from macrofin.habit.runs import stored_runs
from macrofin.habit.solution import solve
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    solver = p.solver | {"numerics": w.numerics}
    if solver == p.solver:
        solution = solve_case(calibration, w.scenario, w.case, **solver)
    else:  # only table_numerics asks for the solver that the scenario did not choose
        solution = solve(calibration.economy(), **solver)
    summary = average_moments(solution, p.bond_quarters, p.runs, p.seed)
    job.save(snakemake.output.result, stored_runs(summary, p.runs) | solver)
