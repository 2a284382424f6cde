"""Solve a calibration, and warn of the papers' grid error and of implausible stock returns."""

import warnings
from collections.abc import Mapping

from macrofin.calibrations.calibration import Calibration
from macrofin.errors import InfinitePriceError, MacrofinWarning, NumericsError
from macrofin.habit.accuracy.grid_error import SWITCH_IN_SCENARIO, GridError
from macrofin.habit.solution import DEFAULT_TOLERANCE, Numerics, Solution, solve

# Wide ranges around the estimates for US stocks, in annual percent.
PLAUSIBLE = {"equity_premium": (1, 14), "equity_volatility": (5, 30)}


def warn_if_implausible(means: Mapping[str, float]) -> None:
    """Warn if a user's model has a premium or a volatility outside the `PLAUSIBLE` ranges.

    `means` has the moments by name. It lacks those of stocks if they have no price.
    """
    if all(low <= means.get(name, low) <= high for name, (low, high) in PLAUSIBLE.items()):
        return
    message = (
        f"Stocks have a premium of {means['equity_premium']:z.0f}% and a volatility of "
        f"{means['equity_volatility']:.0f}% a year, where US data have about 7% and 17%. The "
        "default preferences were chosen for another model. Change them under 'preferences', above "
        "all theta0, gamma and delta, or estimate them for this one."
    )
    warnings.warn(message, MacrofinWarning, stacklevel=2)


def measure_grid_error(
    on_grid: Solution, tolerance: float = DEFAULT_TOLERANCE, surplus: float = 0.0
) -> GridError:
    """Measure how far the price-consumption ratio on the papers' grid is from the converged one.

    The economy of `on_grid` is solved again with converged numerics, to `tolerance`. The ratios are
    compared where log surplus consumption is `surplus` above its steady state.
    """
    converged, refusal = None, ""
    try:
        solution = solve(on_grid.economy, "converged", tolerance)
    except InfinitePriceError:  # the solve on the grid has already warned, with the reason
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
    """Return the warning about the grid's error that a scenario's exhibits must carry, if any.

    Shipped calibrations get none, and neither do solutions with converged numerics.
    """
    if not solution.on_paper_grid or calibration.is_shipped():
        return None
    # Name the scenario and the case, since one exhibit can show several of each.
    name = scenario if case == "baseline" else f"{scenario}, {case}"
    error = measure_grid_error(solution, tolerance)
    return error.describe(f"the changed parameters of {name}", SWITCH_IN_SCENARIO)


def solve_case(
    calibration: Calibration, scenario: str, case: str, *, numerics: Numerics, tolerance: float
) -> Solution:
    """Solve one case of a scenario, and issue its `grid_warning` if it has one."""
    solution = solve(calibration.economy(), numerics, tolerance)
    if message := grid_warning(calibration, solution, tolerance, scenario, case):
        warnings.warn(message, MacrofinWarning, stacklevel=2)
    return solution
