"""Simulate Table 3's model column."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.habit.moments import average_moments
from macrofin.habit.runs import stored_runs
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.pr2022.calibration_target import consumption_trough
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    solution = solve_case(calibration, w.scenario, w.case, **p.solver)
    moments = average_moments(solution, p.bond_quarters, p.runs, p.seed, extended=True)
    trough = consumption_trough(solution.economy)
    job.save(snakemake.output.result, stored_runs(moments, p.runs) | trough | p.solver)
