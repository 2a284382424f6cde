"""Responses to the structural shocks, Pflueger and Rinaldi's Figures 3 and 4."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.habit.dynamics import checked_array, checked_count
from macrofin.habit.pricing.claims import BONDS
from macrofin.habit.simulation import path_from_shocks, tabulate_path
from macrofin.habit.solution import Solution

MACRO = ("output_gap", "inflation", "funds_rate", "real_rate", "surplus")


def impulse_responses(
    solution: Solution, quarters: int = 20, *, bond_quarters: int = 40, size: ArrayLike = 1.0
) -> pd.DataFrame:
    """Return the responses to each structural shock, starting from the steady state.

    Parameters
    ----------
    solution
        From `solve`.
    quarters
        Horizon. The shock comes in quarter 0, and none follows.
    bond_quarters
        Maturity of the yields.
    size
        In standard deviations: one number, or one for each shock.

    Returns
    -------
    pandas.DataFrame
        Rows are (shock, quarter), and units are those of `simulate`. `stock` is the cumulative log
        return less its steady-state value. The columns `*_risk_neutral` and `*_risk_premium` split
        it and the yields in two.
    """
    checked_count("quarters", quarters, 0)
    d = solution.economy.dynamics

    def outcomes(impulse: Array) -> pd.DataFrame:
        shocks = np.zeros((quarters + 2, len(d.shocks)))
        shocks[1] = impulse
        path = path_from_shocks(solution.economy, shocks)
        columns: dict[str, Array] = {}
        for suffix, prices in (("", solution.prices), ("_risk_neutral", solution.risk_neutral)):
            series = tabulate_path(path, prices, bond_quarters)
            columns |= {name: series[name] for name in MACRO if name in series}
            total_return = series["stock"] + 100 * path.short_rate("real")[:-1]
            columns[f"stock{suffix}"] = total_return.cumsum()
            columns |= {f"{bond}_yield{suffix}": series[f"{bond}_yield"] for bond in BONDS}
        for name in ("stock", "nominal_yield", "real_yield"):
            columns[f"{name}_risk_premium"] = columns[name] - columns[f"{name}_risk_neutral"]
        return pd.DataFrame(columns)

    steady = outcomes(np.zeros(len(d.shocks)))
    sizes = checked_array("size", size, (len(d.shocks),) if np.iterable(size) else ())
    impulses = np.diag(sizes * np.sqrt(np.diag(d.shock_covariance)))
    responses = {name: outcomes(row) - steady for name, row in zip(d.shocks, impulses, strict=True)}
    return pd.concat(responses, names=["shock", "quarter"])
