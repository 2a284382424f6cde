"""The regressions on data for Tables 4, 6 and 7.

We do not know how the paper constructs its series, so the construction here is our own.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from macrofin.data.samples import select
from macrofin.papers.habit_shared.meetings import on_surprise, regress_meetings
from macrofin.papers.pr2022.results import SurpriseRegressions

POLICY_NEWS_FUTURES = ["MP1", "MP2", "ED2", "ED3", "ED4"]  # Nakamura and Steinsson's five futures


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
        "nakamura_steinsson": policy_news(
            rates[POLICY_NEWS_FUTURES], rates["nominal_yield_1y_change"]
        ),
    }
    # Use the price-dividend ratio of the previous quarter, which the meeting cannot have affected.
    before = days.index.to_period("Q") - 1
    ratios = select(quarterly, ["log_price_dividend"], before[0], end and before[-1], name="ratio")
    ratio = ratios["log_price_dividend"].reindex(before).set_axis(days.index).dropna()
    yields = {
        bond: {name: on_surprise(days[bond], surprise) for name, surprise in surprises.items()}
        for bond in ("nominal", "real")
    }
    return SurpriseRegressions(
        **vars(replace(regress_meetings(days), yields=yields)),
        stocks_by_sign=on_surprise(stock, funds, funds > 0),
        stocks_by_state=on_surprise(stock, funds, ratio < ratio.median()),
    )


def policy_news(futures: pd.DataFrame, one_year_yield: pd.Series) -> pd.Series:
    """Return Nakamura and Steinsson's (2018) policy news shock, for each meeting.

    It is the first principal component of the standardised changes in the `futures` rates, scaled
    so that the change in the one-year yield has a slope of one on it.
    """
    standardised = (futures - futures.mean()) / futures.std()
    component = standardised @ np.linalg.eigh(futures.corr()).eigenvectors[:, -1]
    return component * component.cov(one_year_yield) / component.var()
