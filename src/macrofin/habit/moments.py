"""Unconditional moments of the model, computed run by run as in both papers."""

from typing import TYPE_CHECKING

import numpy as np

from macrofin.empirics.asset_moments import return_moments
from macrofin.habit.runs import Averages, average_over_runs
from macrofin.habit.simulation import draw_path, tabulate_path
from macrofin.habit.solution import Solution

if TYPE_CHECKING:
    import pandas as pd


def moments(
    solution: Solution, *, bond_quarters: int = 40, runs: int = 100, seed: int = 0
) -> "pd.DataFrame":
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

    Returns
    -------
    pandas.DataFrame
        A row for each moment: volatilities and premia in annualised percent, Sharpe ratios, betas
        and correlations. `mean` averages over the runs, and `run_sd` is their spread.
    """
    import pandas as pd  # here, as the workflow's jobs need none

    return pd.DataFrame(average_moments(solution, bond_quarters, runs, seed))


def average_moments(solution: Solution, bond_quarters: int, runs: int, seed: int) -> Averages:
    """Return the columns of `moments`."""

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        series = tabulate_path(draw_path(solution.economy, rng), solution.prices, bond_quarters)
        return return_moments(series) | {
            "forward_breakeven_volatility": np.diff(series["forward_breakeven"]).std(ddof=1)
        }

    return average_over_runs(one_run, runs, seed)
