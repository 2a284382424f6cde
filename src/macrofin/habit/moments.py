"""The model's unconditional moments, computed in each simulated run and averaged over runs."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.empirics.asset_moments import annual_moments, return_moments, sample_moments
from macrofin.empirics.samples import Samples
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
        further = annual_moments(with_predictors(solution, path, series)) if extended else {}
        return _moments_of_returns(series) | further

    return average_over_runs(one_run, runs, seed)


def average_named_moments(
    solution: Solution, names: Collection[str], bond_quarters: int, runs: int, seed: int
) -> Averages:
    """Average every moment of `sample_moments` over the same runs as `moments`.

    Those that need dividends, which not every model has, are computed only if `names` has one.
    """
    needs_dividends = any("price_dividend" in name for name in names)

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        path = draw_path(solution.economy, rng)
        series = tabulate_path(path, solution.prices, bond_quarters, stocks=not solution.no_stocks)
        samples = Samples.of(with_predictors(solution, path, series, dividends=needs_dividends))
        levels = solution.economy.dynamics.series_names
        # Returns need no presample quarters, so they use all of the run, as in `moments`.
        return sample_moments(samples, levels) | _moments_of_returns(series)

    return average_over_runs(one_run, runs, seed)


def _moments_of_returns(series: dict[str, Array]) -> dict[str, float]:
    changes = np.diff(series["forward_breakeven"])
    return return_moments(series) | {"forward_breakeven_volatility": changes.std(ddof=1)}


def with_predictors(
    solution: Solution, path: Path, series: dict[str, Array], *, dividends: bool = True
) -> dict[str, Array]:
    """Add the columns that `annual_moments` needs to `series`, a result of `tabulate_path`."""
    if dividends and not solution.no_stocks:
        price = path.price_consumption(solution.prices)
        series = series | {"log_price_dividend": log_price_dividend(path, price, consistent=False)}
    return series | {
        "yield_spread": series["nominal_yield"] - series["funds_rate"],
        "consumption": series["consumption_growth"].cumsum(),
    }
