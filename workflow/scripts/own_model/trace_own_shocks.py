"""Compute the impulse responses to the model's shocks."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.papers.habit_shared.parameters import as_variant, load_calibration
from macrofin.papers.own_model.results import ShockResponses
from macrofin.papers.own_model.simulations import shock_responses
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    responses = ShockResponses()
    with as_variant(p.variant):
        solution = solve_case(calibration, w.scenario, w.case, **p.solver)
        responses = shock_responses(solution, p.announced)
    job.save(snakemake.output.result, responses)
