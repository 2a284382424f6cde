"""Filter the model's states from the data."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.pr2020.filtered_history import filtered_history
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    solution = solve_case(calibration, w.scenario, w.case, **p.solver)
    panel = job.load_panel(snakemake.input.macro)
    job.save(snakemake.output.result, filtered_history(solution, panel, **p.sample, seed=p.seed))
