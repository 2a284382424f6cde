"""Checks on the arguments that several public functions share, and advice on their units."""

import math
from collections.abc import Sequence

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import SettingsError
from macrofin.habit.dynamics import MacroDynamics, checked_count
from macrofin.habit.economy import Economy

LONGEST_MATURITY = 4000  # quarters; the tables of one maturity take about 0.1 MB
_HOW_TO_GET = {
    "economy": (
        'calibration.economy(), as in load_calibration("pr2020").economy(), or solution.economy'
    ),
    "solution": 'solve(economy), as in solve(load_calibration("pr2020").economy())',
    "returns": "announcement_returns(solution, news)",
}


def require_type(name: str, value: object, kind: type) -> None:
    """Raise an error that says what to call if the argument `name` is not of the type `kind`."""
    if not isinstance(value, kind):
        raise SettingsError(
            f"The argument '{name}' must be of type {kind.__name__}, not {type(value).__name__}. "
            f"Pass {_HOW_TO_GET[name]}."
        )


def checked_maturities(maturities: Sequence[int]) -> list[int]:
    """Validate the user's maturities, in quarters, and return them as a list."""
    if isinstance(maturities, str) or not np.iterable(maturities):
        raise SettingsError(f"maturities must be a list such as [4, 40], not {maturities!r}.")
    return [int(checked_count("A maturity", n, 1, LONGEST_MATURITY)) for n in maturities]


def require_possible_surplus(economy: Economy, surplus: Array) -> None:
    """Raise an error for an ŝ at which habit is negative, or too low to compute with."""
    highest = -math.log(economy.steady_surplus_ratio)
    if len(impossible := surplus[(surplus < -50) | (surplus > highest)]):
        raise SettingsError(
            f"surplus is the log surplus consumption ratio less its steady state. It must lie "
            f"between -50 and {highest:.2f}, where habit is zero, not at {impossible[0]:g}."
        )


def shock_units(dynamics: MacroDynamics, shock: int) -> str:
    """Return advice on the units of shocks, with the size of the shock at position `shock`."""
    deviation = math.sqrt(dynamics.shock_covariance[shock, shock])
    return (
        "Shocks are in the model's own units, in which the standard deviation of "
        f"'{dynamics.shocks[shock]}' is {deviation:.3g}. A Dynare model keeps the units of its "
        "file. The built-in models use quarterly decimals: divide percent by 100, annual percent "
        "by 400, and basis points a year by 40,000."
    )
