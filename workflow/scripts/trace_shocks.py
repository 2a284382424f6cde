"""Compute the responses of Figures 3 and 4."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.habit.responses import impulse_responses
from macrofin.habit.solution import solve
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    economy = Calibration(**job.load(snakemake.input.parameters)["calibration"]).economy()
    solution = solve(economy, **snakemake.params.solver)
    # The paper discusses a fall in trend inflation, and a rise in each of the other shocks.
    sizes = dict.fromkeys(economy.dynamics.shocks, 1) | {"long_term_policy": -1}
    responses = impulse_responses(solution, size=list(sizes.values()))
    job.save(
        snakemake.output.result,
        {shock: responses.loc[shock].to_dict(orient="list") for shock in sizes},
    )
