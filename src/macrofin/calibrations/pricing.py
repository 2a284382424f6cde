"""Price a calibration, and measure the papers' grid where the parameters are not the papers'."""

import warnings

from macrofin.calibrations.calibration import Calibration
from macrofin.errors import InfinitePriceError, MacrofinWarning, NumericsError
from macrofin.habit.accuracy.grid_error import SWITCH_IN_SCENARIO, GridError
from macrofin.habit.solution import DEFAULT_TOLERANCE, Numerics, Solution, solve


def measure_grid_error(
    on_grid: Solution, tolerance: float = DEFAULT_TOLERANCE, surplus: float = 0.0
) -> GridError:
    """Solve the same economy with converged numerics, and compare the prices at `surplus`."""
    converged, refusal = None, ""
    try:
        solution = solve(on_grid.economy, "converged", tolerance)
    except InfinitePriceError:  # solving on the grid has already given the reason
        refusal = "The true price is infinite."
    except NumericsError as error:
        refusal = str(error)
    else:
        converged = float(solution.price(surplus)["price_consumption"])
    paper = float(on_grid.price(surplus)["price_consumption"])
    return GridError(paper=paper, converged=converged, refusal=refusal, surplus=surplus)


def grid_warning(
    calibration: Calibration, solution: Solution, tolerance: float, scenario: str, case: str
) -> str | None:
    """Return what a scenario's exhibits must say of the papers' grid, if anything."""
    if not solution.on_paper_grid or calibration.is_shipped():
        return None
    # One exhibit can show several cases, and the comparison several scenarios.
    name = scenario if case == "baseline" else f"{scenario}, {case}"
    error = measure_grid_error(solution, tolerance)
    return error.describe(f"the changed parameters of {name}", SWITCH_IN_SCENARIO)


def solve_case(
    calibration: Calibration, scenario: str, case: str, *, numerics: Numerics, tolerance: float
) -> Solution:
    """Solve one case of a scenario, and raise its `grid_warning`."""
    solution = solve(calibration.economy(), numerics, tolerance)
    if message := grid_warning(calibration, solution, tolerance, scenario, case):
        warnings.warn(message, MacrofinWarning, stacklevel=2)
    return solution
