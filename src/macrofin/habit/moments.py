"""Unconditional moments of the model, computed run by run as in both papers."""

import numpy as np
import pandas as pd

from macrofin.empirics.asset_moments import return_moments
from macrofin.habit.simulation import average_over_runs, draw_path, tabulate_path
from macrofin.habit.solution import Solution


def moments(
    solution: Solution, *, bond_quarters: int = 40, runs: int = 100, seed: int = 0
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

    Returns
    -------
    pandas.DataFrame
        A row for each moment: volatilities and premia in annualised percent, Sharpe ratios, betas
        and correlations. `mean` averages over the runs, and `run_sd` is their spread.
    """

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        series = tabulate_path(draw_path(solution.economy, rng), solution.prices, bond_quarters)
        return return_moments(series) | {
            "forward_breakeven_volatility": series["forward_breakeven"].diff().std()
        }

    return average_over_runs(one_run, runs, seed)
