"""Solve and simulate the model at one value of a swept parameter."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.errors import EquilibriumError, InfinitePriceError, MacrofinError
from macrofin.habit.moments import moments
from macrofin.habit.solution import solve
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

STATUS = {EquilibriumError: "no_equilibrium", InfinitePriceError: "no_price"}

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    calibration = Calibration(**job.load(snakemake.input.parameters)["calibration"])
    try:
        economy = calibration.with_values(**{p.parameter: p.value}).economy()
        solution = solve(economy, **p.solver, if_infinite="raise")
        means = moments(solution, bond_quarters=p.bond_quarters, runs=p.runs, seed=p.seed)["mean"]
        outcome = {"status": "solved", "moments": {**solution.price(), **means}}
    except MacrofinError as error:
        outcome = {"status": STATUS.get(type(error), "no_answer"), "reason": str(error)}
    job.save(snakemake.output.result, {"value": p.value, **p.solver, **outcome})
