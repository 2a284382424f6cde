"""The regressions on data for Tables 4, 6 and 7.

We do not know how the paper constructs its series, so the construction here is our own.
"""

from dataclasses import replace

import pandas as pd

from macrofin.data.samples import select
from macrofin.papers.habit_shared.meetings import on_surprise, regress_meetings, surprise
from macrofin.papers.pr2022.results import SurpriseRegressions


def regress_surprises(
    days: pd.DataFrame, futures: pd.DataFrame, quarterly: pd.DataFrame, start: str, end: str | None
) -> SurpriseRegressions:
    """Regress stock returns and the day's changes in 10-year yields on FOMC surprises.

    Parameters
    ----------
    days
        The scenario's meetings, from `meetings.select_meetings`.
    futures, quarterly
        The panels "futures" and "journal".
    start, end
        The first and last date. With no `end`, each regression runs as far as its data do.

    Returns
    -------
    Least-squares fits with a constant and robust (HC1) standard errors.
    """
    funds, stock = days["funds_surprise"], days["stock_return"]
    rates = select(futures, futures.columns, start, end, name="futures on FOMC dates")
    surprises = {
        "funds": funds,
        "futures": rates["FF4"],
        "nakamura_steinsson": surprise(rates, "nakamura_steinsson"),
    }
    # Use the price-dividend ratio of the previous quarter, which the meeting cannot have affected.
    before = days.index.to_period("Q") - 1
    ratios = select(quarterly, ["log_price_dividend"], before[0], end and before[-1], name="ratio")
    ratio = ratios["log_price_dividend"].reindex(before).set_axis(days.index).dropna()
    yields = {
        bond: {
            name: on_surprise(days[f"{bond}_yield_10y_change"], measure)
            for name, measure in surprises.items()
        }
        for bond in ("nominal", "real")
    }
    return SurpriseRegressions(
        **vars(replace(regress_meetings(days), yields=yields)),
        stocks_by_sign=on_surprise(stock, funds, funds > 0),
        stocks_by_state=on_surprise(stock, funds, ratio < ratio.median()),
    )
