"""Solve and simulate the model at one point of a sweep."""

from typing import TYPE_CHECKING

from macrofin.habit.news import EventStudy
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.habit_shared.sweep import sweep_point
from macrofin.pipeline.job import Job
from macrofin.pipeline.typed import as_type

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    calibration = load_calibration(job, snakemake.input.parameters)
    simulation = {"bond_quarters": p.bond_quarters, "runs": p.runs, "seed": p.seed}
    study = p.study and as_type(EventStudy, p.study, "The rule's study")
    point = sweep_point(
        calibration, p.point, moments=p.moments, study=study, **p.solver, **simulation
    )
    job.save(snakemake.output.result, point)
