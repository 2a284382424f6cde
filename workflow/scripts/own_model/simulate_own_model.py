"""Simulate the moments of returns and of the macroeconomy."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.habit.moments import average_named_moments
from macrofin.habit.runs import NO_RUNS, stored_runs
from macrofin.papers.habit_shared.parameters import as_variant, load_calibration
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    moments = NO_RUNS
    with as_variant(p.variant):
        solution = solve_case(calibration, w.scenario, w.case, **p.solver)
        moments = average_named_moments(solution, p.moments, p.bond_quarters, p.runs, p.seed)
    job.save(snakemake.output.result, stored_runs(moments, p.runs) | p.solver)
