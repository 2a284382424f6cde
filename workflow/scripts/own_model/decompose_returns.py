"""Split the variances, premia and betas of returns by shock."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.habit.runs import NO_RUNS, stored_runs
from macrofin.papers.habit_shared.parameters import as_variant, load_calibration
from macrofin.papers.own_model.simulations import decomposition
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    parts = stored_runs(NO_RUNS, p.runs)
    with as_variant(p.variant):
        solution = solve_case(calibration, w.scenario, w.case, **p.solver)
        parts = decomposition(solution, p.runs, p.seed)
    job.save(snakemake.output.result, parts | p.solver)
