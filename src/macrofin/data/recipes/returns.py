"""Yields and returns that several panels share."""

import warnings
from typing import Literal

import numpy as np
import pandas as pd

from macrofin.data import aggregate, dates
from macrofin.data.catalogue import BENCHMARKS
from macrofin.data.market import market_return, warn_if_unlike_market
from macrofin.data.recipes.inputs import Inputs
from macrofin.errors import MacrofinWarning

_BILL_DAYS = 91


def bill_yield(inputs: Inputs, period: Literal["Q", "M"] = "Q") -> pd.Series:
    """Return the three-month bill's log yield at each period's end, in percent a year.

    DTB3 is quoted as a discount rate d on a 360-day year, so a 91-day bill costs 1 - 91 d / 360.
    The log yield is minus the log of that price, annualised over 365 days.
    """
    discount = aggregate.last_day(inputs.series("bill_rate"), period) / 100
    return -100 * np.log(1 - discount * _BILL_DAYS / 360) * 365 / _BILL_DAYS


def bond_return(years: int, purchase_yield: pd.Series, sale_yield: pd.Series) -> pd.Series:
    """Return the log return on an n-year zero-coupon bond held for a quarter, in percent.

    The return in quarter t is n y(n, t-1) - (n - 1/4) y(n - 1/4, t), with n = `years`.
    `purchase_yield` is y(n, t) and `sale_yield` is y(n - 1/4, t). Both are log yields in percent a
    year, indexed by quarter, and the lag is taken here.
    """
    return years * next_quarter(purchase_yield) - (years - 0.25) * sale_yield


def next_quarter(series: pd.Series) -> pd.Series:
    """Lag a series by one quarter. Unlike `shift`, this keeps the last value."""
    return series.set_axis(series.index + 1)


def log_price_dividend(inputs: Inputs) -> pd.Series:
    """Return the log of Shiller's price over annual dividends, in each quarter's last month."""
    shiller = inputs.table("dividends")
    return aggregate.last_month(np.log(shiller["P"] / shiller["D"]))


def log_return(simple: pd.Series) -> pd.Series:
    """Turn simple returns into log returns, both in percent."""
    return 100 * np.log1p(simple / 100)


def quarterly_stock_return(inputs: Inputs) -> pd.Series:
    """Return the stock market's log return in percent a quarter, from French or the user."""
    if "own_stocks" in inputs.sources:
        returns = inputs.series("own_stocks")
        _compare_with_french(inputs, returns)
    else:
        returns = market_return(inputs.table("monthly_stocks"))
    is_daily = dates.frequency(returns.index) == "daily"
    return (aggregate.sum_of_days if is_daily else aggregate.sum_of_months)(log_return(returns))


def daily_stock_return(inputs: Inputs) -> pd.Series:
    """Return the stock market's simple return in percent a day, from French or the user."""
    if "own_stocks" in inputs.sources:
        returns = inputs.series("own_stocks")
        if dates.frequency(returns.index) == "daily":
            _compare_with_french(inputs, returns)
            return returns
        warnings.warn(
            f"{inputs.files['own_stocks']} is monthly, so daily stock returns are French's.",
            MacrofinWarning,
            stacklevel=2,
        )
    return market_return(inputs.table("daily_stocks"))


def _compare_with_french(inputs: Inputs, returns: pd.Series) -> None:
    """Warn if the user's returns disagree with those of French's files that are at hand."""
    french = [inputs.table(role) for role in BENCHMARKS if role in inputs.sources]
    warn_if_unlike_market(inputs.files["own_stocks"], returns, french)
