"""Simulate one calibration's moments, local projections and impulse responses."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.habit.runs import stored_runs
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.p2025.dynamics import project_model, trace_impulses
from macrofin.papers.p2025.moments import average_moments
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    solution = solve_case(calibration, w.scenario, w.case, **p.solver)
    moments = average_moments(solution, calibration.values["zeta"], p.runs, p.seed)
    job.save(snakemake.output.moments, stored_runs(moments, p.runs) | p.solver)
    job.save(snakemake.output.projections, project_model(solution.economy, p.runs, p.seed))
    job.save(snakemake.output.responses, trace_impulses(solution))
