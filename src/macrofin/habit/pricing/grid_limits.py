"""The states and maturities that the papers' grid cannot price.

A state outside the grid gets the price of the nearest point on its boundary. Long maturities fail
for another reason. Under the risk-neutral (pricing) measure 1 − 2ŝ grows by the factor 2 − θ0 a
quarter, so a distant payoff is valued mostly below the grid, where log prices are extrapolated.
"""

import math

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.paper_grid import Grid

SURPLUS_MARGIN = 0.01  # so that ŝ = 0.5 counts as s_max, which lies just below it


def beyond_grid(economy: Economy, grid: Grid, states: Array, surplus: Array, maturity: int) -> str:
    """Say why the grid cannot price bonds of `maturity` quarters at these points, if it cannot.

    `states` is (points, n), and `surplus` is (points,). The result is empty if the grid can.
    """
    deviations = 2 * np.abs(states @ grid.rotation.T / grid.half_width).max()
    lowest, highest = grid.surplus[[0, -1]]
    outside = surplus[(surplus < lowest) | (surplus > highest + SURPLUS_MARGIN)]
    clamped = "Prices beyond its edge are those at the edge."
    if round(deviations, 6) > 2:
        return (
            "The papers' grid covers macro states up to 2 standard deviations from their mean, "
            f"but these reach {deviations:.3g}. {clamped}"
        )
    if len(outside):
        return (
            f"The papers' grid covers surplus from {lowest:.1f} to {highest:.1f}, but here it "
            f"reaches {outside[0]:.3g}. {clamped}"
        )
    if maturity > (longest := _longest_maturity(economy, grid, surplus.min())):
        return (
            f"At a surplus of {surplus.min():.3g}, the papers' grid can price maturities of up to "
            f"about {longest} quarters. Yields at {maturity} quarters may be far off."
        )
    return ""


def _longest_maturity(economy: Economy, grid: Grid, surplus: float) -> int:
    """Return the quarters in which ŝ is expected to fall halfway to the grid's lower end.

    The expectation is under the pricing measure. By then many paths have left the grid.
    """
    growth_needed = (1 - grid.surplus[0]) / (1 - 2 * min(surplus, 0))
    return max(int(math.log(growth_needed) / math.log(2 - economy.preferences.theta0)), 1)
