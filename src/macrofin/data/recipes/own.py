"""The two panels that are built from the user's own files, in place of all the US panels.

Each has the columns of the US panels that it replaces, with NaN where a file lacks a series.
"""

import numpy as np
import pandas as pd

from macrofin.data import aggregate
from macrofin.data.catalogue import OWN_COLUMNS
from macrofin.data.own_files import Kind, OwnFiles
from macrofin.data.recipes.returns import bond_return, log_return, next_quarter
from macrofin.data.samples import EVENT_INDEX


def own_panel(files: OwnFiles, kind: Kind) -> pd.DataFrame:
    """Build the panel of the quarterly series, or that of the events."""
    given = files.read(kind)
    given = given.reindex(columns=list(dict.fromkeys([*OWN_COLUMNS[kind], *given])))
    return _quarterly(given) if kind == "quarterly" else _events(given)


def _quarterly(given: pd.DataFrame) -> pd.DataFrame:
    """Compute returns as `habit.returns_10y` does. `breakeven` is the 10-year rate."""
    series = given.apply(aggregate.by_quarter)
    riskless = next_quarter(series["short_rate"]) / 4
    nominal, real = series["nominal_yield_10y"], series["real_yield_10y"]
    panel = pd.DataFrame(
        {
            "output_gap": series["output_gap"],
            "inflation": series["inflation"],
            "funds_rate": series["policy_rate"],
            "consumption": 100 * np.log(series["consumption"]),
            "stock": log_return(series["stock_return"]) - riskless,
            "nominal_bond": bond_return(10, nominal, nominal) - riskless,
            "real_bond": bond_return(10, real, real) + series["inflation"] / 4 - riskless,
            "nominal_yield": nominal,
            "yield_spread": nominal - series["policy_rate"],
            "breakeven": nominal - real,
        }
    )
    return panel.reindex(pd.period_range(series.index[0], series.index[-1], name="quarter"))


def _events(given: pd.DataFrame) -> pd.DataFrame:
    """Rename the columns as `habit.fomc` has them. Any two of the three yields give the third."""
    nominal, real = given["nominal_yield_10y_change"], given["real_yield_10y_change"]
    breakeven = given["breakeven_change"]
    panel = given.assign(
        funds_surprise=given["policy_surprise"],
        daily_stock_return=given["stock_return"],
        breakeven_change=breakeven.fillna(nominal - real),
        nominal_yield_10y_change=nominal.fillna(real + breakeven),
        real_yield_10y_change=real.fillna(nominal - breakeven),
    )
    return panel.drop(columns="policy_surprise").rename_axis(EVENT_INDEX)
