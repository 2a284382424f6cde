"""The model at one value of a swept parameter."""

import warnings
from dataclasses import asdict
from typing import Any

from macrofin.calibrations.calibration import Calibration
from macrofin.calibrations.pricing import measure_grid_error
from macrofin.errors import EquilibriumError, InfinitePriceError, MacrofinError, MacrofinWarning
from macrofin.habit.moments import moments
from macrofin.habit.solution import Numerics, solve

STATUS = {EquilibriumError: "no_equilibrium", InfinitePriceError: "no_price"}


def sweep_point(
    calibration: Calibration,
    parameter: str,
    value: float,
    *,
    numerics: Numerics,
    tolerance: float,
    bond_quarters: int,
    runs: int,
    seed: int,
) -> dict[str, Any]:
    """Solve and simulate the model with `parameter` set to `value`, in the papers' units.

    Return the fields of `results.SweepPoint`. If the model cannot be solved, `status` and `reason`
    say why. The solvers' numerical errors are stored instead of being issued as warnings, so that
    the figure can report their range over all points in one warning.
    """
    point: dict[str, Any] = {"value": value, "numerics": numerics, "tolerance": tolerance}
    try:
        economy = calibration.with_values(**{parameter: value}).economy()
        if economy.default_partial and numerics == "converged":
            with warnings.catch_warnings(action="ignore", category=MacrofinWarning):
                solution = solve(economy, numerics, tolerance)
        else:
            solution = solve(economy, numerics, tolerance, if_infinite="raise")
        means = moments(solution, bond_quarters=bond_quarters, runs=runs, seed=seed)["mean"]
    except MacrofinError as error:
        return point | {"status": STATUS.get(type(error), "no_answer"), "reason": str(error)}
    if solution.on_paper_grid:
        point["grid_error"] = asdict(measure_grid_error(solution, tolerance))
    if solution.error and solution.error.total > tolerance:
        point["missed_error"] = solution.error.total
    status = "no_price" if solution.no_stocks else "solved"
    return point | {"status": status, "moments": {**solution.price(), **means}}
