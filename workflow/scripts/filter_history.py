"""Filter the model's states from the data."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.data.samples import select, span, years
from macrofin.habit.history import filter_states, in_model_timing, market_conditions
from macrofin.habit.solution import solve
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    economy = Calibration(**job.load(snakemake.input.parameters)["calibration"]).economy()
    panel = job.load_panel(snakemake.input.macro)
    macro = in_model_timing(select(panel, panel.columns, **snakemake.params.sample, name="history"))
    solution = solve(economy, **snakemake.params.solver)
    history = market_conditions(solution, filter_states(economy, macro))
    history["year"] = years(macro.index)
    job.save(snakemake.output.result, history.to_dict(orient="list") | {"sample": span(macro)})
