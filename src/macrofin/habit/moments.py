"""The model's unconditional moments, computed in each simulated run and averaged over runs."""

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.empirics.asset_moments import annual_moments, return_moments
from macrofin.habit.arguments import require_type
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
        The result of `solve`.
    bond_quarters
        The bonds' maturity, in quarters.
    runs
        The number of independent simulations of 10,000 quarters each; at least two.
    seed
        The seed of the random shocks.
    extended
        Adds the other [moments of the journal papers](models.md#conventions): the persistence of
        the price-dividend ratio, the yield spread, their forecasts of a year's returns, and the
        volatilities of annual changes in consumption, inflation and the funds rate.

    Returns
    -------
    pandas.DataFrame
        A row for each moment: volatilities and premia in annualised percent, Sharpe ratios, betas
        and correlations. `mean` is the average over the runs, and `run_sd` the standard deviation
        across them.
    """
    require_type("solution", solution, Solution)
    return pd.DataFrame(average_moments(solution, bond_quarters, runs, seed, extended))


def average_moments(
    solution: Solution, bond_quarters: int, runs: int, seed: int, extended: bool = False
) -> Averages:
    """Compute `moments`, and return its columns `mean` and `run_sd` as dictionaries."""

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        path = draw_path(solution.economy, rng)
        series = tabulate_path(path, solution.prices, bond_quarters, stocks=not solution.no_stocks)
        statistics = return_moments(series)
        statistics["forward_breakeven_volatility"] = np.diff(series["forward_breakeven"]).std(
            ddof=1
        )
        return (
            statistics | annual_moments(with_predictors(solution, path, series))
            if extended
            else statistics
        )

    return average_over_runs(one_run, runs, seed)


def with_predictors(solution: Solution, path: Path, series: dict[str, Array]) -> dict[str, Array]:
    """Add the columns that `annual_moments` needs to `series`, a result of `tabulate_path`."""
    if not solution.no_stocks:
        price = path.price_consumption(solution.prices)
        series = series | {"log_price_dividend": log_price_dividend(path, price, consistent=False)}
    return series | {
        "yield_spread": series["nominal_yield"] - series["funds_rate"],
        "consumption": series["consumption_growth"].cumsum(),
    }
