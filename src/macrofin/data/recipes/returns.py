"""Yields and returns that several panels share."""

import warnings
from typing import Literal

import numpy as np
import pandas as pd

from macrofin.data import aggregate, dates
from macrofin.data.recipes.inputs import Inputs
from macrofin.errors import MacrofinWarning

_BILL_DAYS = 91


def bill_yield(inputs: Inputs, period: Literal["Q", "M"] = "Q") -> pd.Series:
    """The log yield of a three-month bill at each period's end, in percent a year."""
    discount = aggregate.last_day(inputs.series("bill_rate"), period) / 100
    return -100 * np.log(1 - discount * _BILL_DAYS / 360) * 365 / _BILL_DAYS


def bond_return(years: int, bought_at: pd.Series, sold_at: pd.Series) -> pd.Series:
    """The log return on a zero-coupon bond held for a quarter, from yields in percent a year."""
    return years * next_quarter(bought_at) - (years - 0.25) * sold_at


def next_quarter(series: pd.Series) -> pd.Series:
    """Date each value by the quarter after it. Unlike `shift`, this keeps the last one."""
    return series.set_axis(series.index + 1)


def log_price_dividend(inputs: Inputs) -> pd.Series:
    """Shiller's log price over a year's dividends, in each quarter's last month."""
    shiller = inputs.table("dividends")
    return aggregate.last_month(np.log(shiller["P"] / shiller["D"]))


def log_return(simple: pd.Series) -> pd.Series:
    """Turn simple returns into log returns, both in percent."""
    return 100 * np.log1p(simple / 100)


def _market_return(factors: pd.DataFrame) -> pd.Series:
    return factors["Mkt-RF"] + factors["RF"]


def quarterly_stock_return(inputs: Inputs) -> pd.Series:
    """Log returns in percent."""
    if "own_stocks" in inputs.sources:
        returns = inputs.series("own_stocks")
    else:
        returns = _market_return(inputs.table("monthly_stocks"))
    is_daily = dates.frequency(returns.index) == "daily"
    return (aggregate.sum_of_days if is_daily else aggregate.sum_of_months)(log_return(returns))


def daily_stock_return(inputs: Inputs) -> pd.Series:
    """Simple returns in percent."""
    if "own_stocks" in inputs.sources:
        returns = inputs.series("own_stocks")
        if dates.frequency(returns.index) == "daily":
            return returns
        warnings.warn(
            f"{inputs.files['own_stocks']} is monthly, so daily stock returns are French's.",
            MacrofinWarning,
            stacklevel=2,
        )
    return _market_return(inputs.table("daily_stocks"))
