"""Aggregate daily and monthly series to months or quarters. An incomplete period gives NaN.

Inputs have a sorted DatetimeIndex. Results have a PeriodIndex, except that of `daily_change`.
A "hole" is a run of missing trading days that is too long to be holidays.
"""

from typing import Literal

import numpy as np
import pandas as pd

from macrofin.data.trading_days import LONGEST_CLOSURE, days_missed, follows_hole


def by_quarter(series: pd.Series) -> pd.Series:
    """Index a quarterly series by consecutive quarters, so that `shift` and `diff` skip none."""
    return _by_period(series, "Q")


def last_month(monthly: pd.Series) -> pd.Series:
    """Return the value in the third month of each quarter."""
    return by_quarter(monthly[monthly.index.month % 3 == 0])


def last_day(daily: pd.Series, period: Literal["Q", "M"] = "Q") -> pd.Series:
    """Return the last value in each quarter or month, if it is from its last trading days."""
    known = daily.dropna()
    last = known[~known.index.to_period(period).duplicated(keep="last")]
    missed = days_missed(last.index, (last.index.to_period(period) + 1).to_timestamp())
    # At the end of the file, missing days mean that the period is incomplete, not a holiday.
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
    missed_at_start = days_missed(quarters.to_timestamp() - pd.Timedelta(days=1), days) * first
    missed_at_end = days_missed(days, _next_quarter(days)) * last
    hole = follows_hole(days)
    # Days missing at the start or end of a quarter make it incomplete, unless they are holidays.
    # They are not holidays if they are part of a hole, or lie outside the file's range.
    incomplete = (
        daily.isna().to_numpy()
        | (hole & ~first)
        | ((missed_at_start > 0) & np.r_[True, hole[1:]])
        | ((missed_at_end > 0) & np.r_[hole[1:], True])
    )
    return daily.groupby(quarters).sum().mask(pd.Series(incomplete).groupby(quarters).any())


def mean_of_days(daily: pd.Series) -> pd.Series:
    """Return the mean over each quarter that has all its trading days since the series began."""
    known = daily.dropna()
    means = known.groupby(known.index.to_period("Q")).mean()
    if len(means) < 2:
        return means * np.nan
    # Pad the first quarter, so that it is not incomplete just because the series starts within it.
    earlier = pd.bdate_range(means.index[0].start_time, known.index[0], inclusive="left")
    return means.where(sum_of_days(known.reindex(known.index.union(earlier), fill_value=0)).notna())


def daily_change(daily: pd.Series) -> pd.Series:
    """Return the change from the previous close: across holidays, but NaN after a hole."""
    known = daily.dropna()
    return known.diff().mask(follows_hole(known.index))


def _by_period(series: pd.Series, period: str) -> pd.Series:
    series = series.set_axis(series.index.to_period(period))
    if series.empty:
        return series
    return series.reindex(pd.period_range(series.index[0], series.index[-1]))


def _next_quarter(days: pd.DatetimeIndex) -> pd.DatetimeIndex:
    return (days.to_period("Q") + 1).to_timestamp()
