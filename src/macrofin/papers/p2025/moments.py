"""The model's columns of Table 2."""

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
    """Return the extended `moments` of one run, and the two that only this paper has."""
    series = tabulate_path(path, solution.prices, BOND_QUARTERS)
    bond_return = 4 * series["nominal_bond"] + 400 * path.short_rate("nominal")[:-1]
    one_year_yield = 400 * path.bond_yield(solution.prices, "nominal", 4)[:-1]
    return {
        **return_moments(series),
        **annual_moments(with_predictors(solution, path, series)),
        "bond_excess_return": (bond_return - one_year_yield).mean(),  # with no Jensen's term
        "annual_forecast_change_volatility": _forecast_change(solution, path, zeta).std(ddof=1),
    }


def _forecast_change(solution: Solution, path: Path, zeta: float) -> Array:
    """Annual changes in wage setters' forecast of inflation over ten years, in annual percent.

    The rational part is the risk-neutral breakeven. The adaptive part is a ten-year mean of wage
    inflation, which the author's code centres on the quarter.
    """
    yields = path.yields(solution.risk_neutral)
    rational = annual_change(yields("nominal", BOND_QUARTERS) - yields("real", BOND_QUARTERS))
    wages = path.states[:, path.economy.dynamics.states.index("wage_inflation")]
    window = np.ones(BOND_QUARTERS) / BOND_QUARTERS
    adaptive = np.convolve(annual_change(wages + path.trend_inflation), window, mode="same")
    return 400 * ((1 - zeta) * rational + zeta * adaptive)
