"""The habit models' statistics for the comparison across papers."""

from typing import Any

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.comparison.quantities import BONDS, CURVE, entry
from macrofin.comparison.statistics import summarise
from macrofin.habit.pricing.claims import Prices
from macrofin.habit.runs import average_over_runs
from macrofin.habit.simulation import Path, draw_path
from macrofin.habit.solution import Solution

NO_MEAN_YIELD_NOTE = (
    "Trend inflation is a random walk, so nominal yields have no mean. It moves them all alike, "
    "and drops out of slopes and premia."
)


def compare(solution: Solution, runs: int, seed: int) -> dict[str, Any]:
    """Average the comparison's statistics over `runs` simulations of the papers' length."""

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        return summarise(quarterly_series(draw_path(solution.economy, rng), solution.prices))

    statistics = average_over_runs(one_run, runs, seed)["mean"]
    del statistics["short_rate"]
    statistics["leverage"] = 1 / solution.economy.equity_share
    return entry(statistics, undefined={"short_rate": NO_MEAN_YIELD_NOTE})


def quarterly_series(path: Path, prices: Prices) -> pd.DataFrame:
    """Return the series that `summarise` needs, from the second quarter of `path` on.

    Yields and term premia are in annual percent, and excess returns in percent a quarter.
    """
    short_rate, yields = path.short_rate("nominal"), path.yields(prices)
    levels = {f"yield_{n}y": yields("nominal", 4 * n) for n in CURVE}
    for n in BONDS:
        levels[f"term_premium_{n}y"] = levels[f"yield_{n}y"] - expected_short_rate(path, 4 * n)
    levels["short_rate"] = short_rate

    # The model's excess stock return is a real return less the real rate, and the data's is a
    # nominal return less the nominal rate. Adding the inflation surprise converts the first to the
    # second.
    inflation = path.states @ path.economy.dynamics.inflation + path.trend_inflation
    surprise = inflation[1:] - (short_rate - path.short_rate("real"))[:-1]
    returns = {f"bond_{n}y": path.bond_excess_return(yields, "nominal", 4 * n) for n in BONDS}
    returns["stock"] = path.stock_excess_return(path.price_consumption(prices)) + surprise
    return pd.DataFrame(
        {name: 400 * level[1:] for name, level in levels.items()}
        | {name: 100 * excess for name, excess in returns.items()}
    )


def expected_short_rate(path: Path, quarters: int) -> Array:
    """Return the expected mean nominal short rate over this and the next `quarters` − 1 quarters.

    This is the yield under the expectations hypothesis, at each date of `path`, in quarterly
    decimals.
    """
    d = path.economy.dynamics
    identity = np.eye(len(d.states))
    remaining = identity - np.linalg.matrix_power(d.transition, quarters)
    mean_power = np.linalg.solve(identity - d.transition, remaining) / quarters
    cycle = path.states @ (d.nominal_rate @ mean_power)
    return path.economy.preferences.r_bar + path.trend_inflation + cycle
