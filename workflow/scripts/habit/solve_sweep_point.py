"""Solve and simulate the model at one value of a swept parameter."""

from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.habit_shared.sweep import sweep_point
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    calibration = load_calibration(job, snakemake.input.parameters)
    simulation = {"bond_quarters": p.bond_quarters, "runs": p.runs, "seed": p.seed}
    point = sweep_point(calibration, p.parameter, p.value, **p.solver, **simulation)
    job.save(snakemake.output.result, point)
