"""Compute the compared quantities from quarterly series, whether observed or simulated."""

import pandas as pd

from macrofin.comparison.quantities import BONDS, CURVE
from macrofin.empirics.asset_moments import return_moments


def summarise(series: pd.DataFrame) -> dict[str, float]:
    """Return all of `quantities.KEYS` but `leverage`, in the units listed there.

    `series` has the columns and units of the panel `comparison`: `short_rate`, `yield_Ny` and
    `term_premium_Ny` in percent a year, and the log excess returns `bond_Ny` and `stock` in percent
    a quarter. The order of the rows does not matter.
    """
    short_rate = series["short_rate"].mean()
    numbers = {"short_rate": short_rate}
    numbers |= {f"slope_{n}y": series[f"yield_{n}y"].mean() - short_rate for n in CURVE}
    for n in BONDS:
        premium = series[f"term_premium_{n}y"]
        pair = pd.DataFrame({"stock": series["stock"], "nominal_bond": series[f"bond_{n}y"]})
        returns = return_moments(pair)
        numbers |= {
            f"term_premium_{n}y": premium.mean(),
            f"term_premium_sd_{n}y": premium.std(),
            f"beta_{n}y": returns["nominal_bond_beta"],
            **{name: value for name, value in returns.items() if name.startswith("equity_")},
        }
    return numbers
