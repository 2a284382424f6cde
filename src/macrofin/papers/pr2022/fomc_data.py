"""The regressions on data for Tables 4, 6 and 7.

We do not know how the paper constructs its series, so the construction here is our own.
"""

import numpy as np
import pandas as pd

from macrofin.data.samples import date_range_label, select
from macrofin.empirics.regression import regress
from macrofin.empirics.results import Regression
from macrofin.papers.pr2022.results import SurpriseRegressions

POLICY_NEWS_FUTURES = ["MP1", "MP2", "ED2", "ED3", "ED4"]  # Nakamura and Steinsson's five futures


def regress_surprises(
    fomc: pd.DataFrame, futures: pd.DataFrame, quarterly: pd.DataFrame, start: str, end: str | None
) -> SurpriseRegressions:
    """Regress stock returns and the day's changes in 10-year yields on FOMC surprises.

    Parameters
    ----------
    fomc, futures, quarterly
        The panels "fomc", "futures" and "journal".
    start, end
        The first and last date. With no `end`, each regression runs as far as its data do.

    Returns
    -------
    Least-squares fits with a constant and robust (HC1) standard errors.
    """
    days = select(fomc, ["funds_surprise", "stock_return"], start, end, name="FOMC meetings")
    funds, stock = days["funds_surprise"], days["stock_return"]
    rates = select(futures, futures.columns, start, end, name="futures on FOMC dates")
    surprises = {
        "funds": funds,
        "futures": rates["FF4"],
        "nakamura_steinsson": policy_news(
            rates[POLICY_NEWS_FUTURES], rates["nominal_yield_1y_change"]
        ),
    }
    changes = {
        "nominal": rates["nominal_yield_10y_change"],
        "real": fomc["real_yield_10y_change"].reindex(days.index).dropna(),
    }
    # Use the price-dividend ratio of the previous quarter, which the meeting cannot have affected.
    before = days.index.to_period("Q") - 1
    ratios = select(quarterly, ["log_price_dividend"], before[0], end and before[-1], name="ratio")
    ratio = ratios["log_price_dividend"].reindex(before).set_axis(days.index).dropna()
    return SurpriseRegressions(
        sample=date_range_label(days),
        stocks=_fit(stock, funds),
        stocks_by_sign=_fit(stock, funds, funds > 0),
        stocks_by_state=_fit(stock, funds, ratio < ratio.median()),
        yields={
            bond: {name: _fit(change, surprise) for name, surprise in surprises.items()}
            for bond, change in changes.items()
        },
        real_sample=date_range_label(changes["real"]),
    )


def policy_news(futures: pd.DataFrame, one_year_yield: pd.Series) -> pd.Series:
    """Return Nakamura and Steinsson's (2018) policy news shock, for each meeting.

    It is the first principal component of the standardised changes in the `futures` rates, scaled
    so that the change in the one-year yield has a slope of one on it.
    """
    standardised = (futures - futures.mean()) / futures.std()
    component = standardised @ np.linalg.eigh(futures.corr()).eigenvectors[:, -1]
    return component * component.cov(one_year_yield) / component.var()


def _fit(outcome: pd.Series, surprise: pd.Series, dummy: pd.Series | None = None) -> Regression:
    """Regress on the surprise, and on any `dummy` and their product, where all are observed."""
    terms = {"surprise": surprise}
    if dummy is not None:
        terms |= {"dummy": dummy.astype(float), "product": surprise * dummy}
    rows = pd.DataFrame({outcome.name: outcome, **terms}).dropna()
    return regress(rows, str(outcome.name), list(terms))
