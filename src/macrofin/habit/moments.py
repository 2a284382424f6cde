"""Unconditional moments of the model, computed run by run as in both papers."""

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.empirics.asset_moments import annual_moments, return_moments
from macrofin.habit.dividends import log_price_dividend
from macrofin.habit.runs import Averages, average_over_runs
from macrofin.habit.simulation import Path, draw_path, tabulate_path
from macrofin.habit.solution import Solution


def moments(
    solution: Solution,
    *,
    bond_quarters: int = 40,
    runs: int = 100,
    seed: int = 0,
    extended: bool = False,
) -> pd.DataFrame:
    """Simulate the unconditional moments of stock, bond and breakeven returns.

    Parameters
    ----------
    solution
        From `solve`.
    bond_quarters
        Maturity of the bonds.
    runs
        Independent simulations of 10,000 quarters each; at least two.
    seed
        Of the shocks.
    extended
        Adds the other [moments of the journal papers](models.md#conventions): the persistence of
        the price-dividend ratio, the yield spread, their forecasts of a year's returns, and the
        volatilities of annual changes in consumption, inflation and the funds rate.

    Returns
    -------
    pandas.DataFrame
        A row for each moment: volatilities and premia in annualised percent, Sharpe ratios, betas
        and correlations. `mean` averages over the runs, and `run_sd` is their spread.
    """
    return pd.DataFrame(average_moments(solution, bond_quarters, runs, seed, extended))


def average_moments(
    solution: Solution, bond_quarters: int, runs: int, seed: int, extended: bool = False
) -> Averages:
    """Return the columns of `moments`."""

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        path = draw_path(solution.economy, rng)
        series = tabulate_path(path, solution.prices, bond_quarters, stocks=not solution.no_stocks)
        found = return_moments(series)
        found["forward_breakeven_volatility"] = np.diff(series["forward_breakeven"]).std(ddof=1)
        return (
            found | annual_moments(with_predictors(solution, path, series)) if extended else found
        )

    return average_over_runs(one_run, runs, seed)


def with_predictors(solution: Solution, path: Path, series: dict[str, Array]) -> dict[str, Array]:
    """Add to a tabulated path the columns that `annual_moments` needs."""
    if not solution.no_stocks:
        price = path.price_consumption(solution.prices)
        series = series | {"log_price_dividend": log_price_dividend(path, price, consistent=False)}
    return series | {
        "yield_spread": series["nominal_yield"] - series["funds_rate"],
        "consumption": series["consumption_growth"].cumsum(),
    }
