"""Simulated moments for the model columns of Table 2."""

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics.asset_moments import annual_change, annual_moments, return_moments
from macrofin.habit.moments import with_predictors
from macrofin.habit.runs import Averages, average_over_runs
from macrofin.habit.simulation import Path, draw_path, tabulate_path
from macrofin.habit.solution import Solution

BOND_QUARTERS = 40


def average_moments(solution: Solution, zeta: float, runs: int, seed: int) -> Averages:
    """Average `path_moments` over independent runs."""
    return average_over_runs(
        lambda rng: path_moments(solution, draw_path(solution.economy, rng), zeta), runs, seed
    )


def path_moments(solution: Solution, path: Path, zeta: float) -> dict[str, float]:
    """Return the moments of one simulated path.

    They are those of `moments(..., extended=True)`, and two that only this paper reports, both in
    annual percent: the 10-year nominal bond's mean log return in excess of the one-year yield, and
    the volatility of annual changes in the 10-year inflation forecast. `zeta` is the share of
    adaptive expectations in that forecast.
    """
    series = tabulate_path(path, solution.prices, BOND_QUARTERS)
    bond_return = 4 * series["nominal_bond"] + 400 * path.short_rate("nominal")[:-1]
    one_year_yield = 400 * path.bond_yield(solution.prices, "nominal", 4)[:-1]
    return {
        **return_moments(series),
        **annual_moments(with_predictors(solution, path, series)),
        "bond_excess_return": (bond_return - one_year_yield).mean(),  # no Jensen's adjustment
        "annual_forecast_change_volatility": _forecast_change(solution, path, zeta).std(ddof=1),
    }


def _forecast_change(solution: Solution, path: Path, zeta: float) -> Array:
    """Return annual changes in wage setters' 10-year inflation forecast, in annual percent.

    The forecast has the weight 1 − ζ on the rational expectation, which is risk-neutral breakeven
    inflation, and ζ on an adaptive one. The latter is a ten-year moving average of wage inflation,
    centred on the current quarter as in the author's code.
    """
    yields = path.yields(solution.risk_neutral)
    rational = annual_change(yields("nominal", BOND_QUARTERS) - yields("real", BOND_QUARTERS))
    wages = path.states[:, path.economy.dynamics.states.index("wage_inflation")]
    window = np.ones(BOND_QUARTERS) / BOND_QUARTERS
    adaptive = np.convolve(annual_change(wages + path.trend_inflation), window, mode="same")
    return 400 * ((1 - zeta) * rational + zeta * adaptive)
