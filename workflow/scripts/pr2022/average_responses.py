"""Average the responses to a policy shock over random paths, for Figure 3."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.habit.responses import impulse_responses
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.pr2022.results import PolicyResponses
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    solution = solve_case(calibration, w.scenario, w.case, **p.solver)
    shock = {"policy": calibration.values["sigma_i"] / 400}
    responses = impulse_responses(solution, shocks=shock, paths=p.paths, seed=p.seed, extended=True)
    paths = responses.to_dict(orient="list")
    job.save(snakemake.output.result, PolicyResponses(paths=paths, draws=p.paths))
