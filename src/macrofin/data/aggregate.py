"""From daily and monthly series to longer steps. Where an input is lacking, the result is NaN."""

from typing import Literal

import numpy as np
import pandas as pd

from macrofin.data.trading_days import LONGEST_CLOSURE, days_missed, follows_hole


def by_quarter(series: pd.Series) -> pd.Series:
    """Index a series with one value a quarter by every quarter of its span, so lags are lags."""
    return _by_period(series, "Q")


def last_month(monthly: pd.Series) -> pd.Series:
    """Return the value in the third month of each quarter."""
    return by_quarter(monthly[monthly.index.month % 3 == 0])


def last_day(daily: pd.Series, period: Literal["Q", "M"] = "Q") -> pd.Series:
    """Return the last value in each quarter or month, if it is from its last trading days."""
    known = daily.dropna()
    last = known[~known.index.to_period(period).duplicated(keep="last")]
    missed = days_missed(last.index, (last.index.to_period(period) + 1).to_timestamp())
    # Where the file stops, a missed day is not a holiday: the period is not over.
    allowed = np.where(last.index < daily.index[-1], LONGEST_CLOSURE, 0)
    return _by_period(last.where(missed <= allowed), period)


def last_week(daily: pd.Series) -> pd.Series:
    """Return the mean over the last five weekdays of each quarter."""
    days = pd.date_range(daily.index[0], _next_quarter(daily.index)[-1], inclusive="left")
    weekdays = daily.reindex(days[days.day_of_week < 5])
    week = weekdays.groupby(weekdays.index.to_period("Q")).tail(5)
    quarters = week.groupby(week.index.to_period("Q"))
    return quarters.mean().where(quarters.count() == 5)


def sum_of_months(monthly: pd.Series) -> pd.Series:
    """Return the sum over each quarter that has all three months."""
    return monthly.groupby(monthly.index.to_period("Q")).sum(min_count=3)


def sum_of_days(daily: pd.Series) -> pd.Series:
    """Return the sum over each quarter that has all its trading days."""
    days, quarters = daily.index, daily.index.to_period("Q")
    first, last = ~quarters.duplicated(keep="first"), ~quarters.duplicated(keep="last")
    late = days_missed(quarters.to_timestamp() - pd.Timedelta(days=1), days) * first
    early = days_missed(days, _next_quarter(days)) * last
    hole = follows_hole(days)
    # At a quarter's edge, missed days count against it if they belong to a hole or the file ends.
    faulty = (
        daily.isna().to_numpy()
        | (hole & ~first)
        | ((late > 0) & np.r_[True, hole[1:]])
        | ((early > 0) & np.r_[hole[1:], True])
    )
    return daily.groupby(quarters).sum().mask(pd.Series(faulty).groupby(quarters).any())


def mean_of_days(daily: pd.Series) -> pd.Series:
    """Return the mean over each quarter that has all its trading days since the series began."""
    known = daily.dropna()
    means = known.groupby(known.index.to_period("Q")).mean()
    if len(means) < 2:
        return means * np.nan
    # Fill the days before the series, so that only later holes count against its first quarter.
    earlier = pd.bdate_range(means.index[0].start_time, known.index[0], inclusive="left")
    return means.where(sum_of_days(known.reindex(known.index.union(earlier), fill_value=0)).notna())


def daily_change(daily: pd.Series) -> pd.Series:
    """Return the change from the previous close, over holidays but not over a hole."""
    known = daily.dropna()
    return known.diff().mask(follows_hole(known.index))


def _by_period(series: pd.Series, period: str) -> pd.Series:
    series = series.set_axis(series.index.to_period(period))
    if series.empty:
        return series
    return series.reindex(pd.period_range(series.index[0], series.index[-1]))


def _next_quarter(days: pd.DatetimeIndex) -> pd.DatetimeIndex:
    return (days.to_period("Q") + 1).to_timestamp()
