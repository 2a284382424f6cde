"""Tell a market holiday from a hole in daily data."""

import numpy as np
import pandas as pd
from pandas.tseries.holiday import GoodFriday

# Holidays never close US markets for more than two weekdays in a row.
LONGEST_CLOSURE = 2

# The closures that this rule does not cover: the week of 11 September 2001, and the only two
# holidays that can fall on the first or last weekday of a quarter.
_YEARS = range(1900, 2100)
_CALENDAR = np.busdaycalendar(
    holidays=[
        *np.arange("2001-09-11", "2001-09-15", dtype="datetime64[D]"),
        *GoodFriday.dates(f"{_YEARS[0]}", f"{_YEARS[-1]}").to_numpy().astype("datetime64[D]"),
        *(np.busday_offset(f"{year}-01-01", 0, "forward", weekmask="1111110") for year in _YEARS),
    ]
)


def days_missed(after: pd.DatetimeIndex, before: pd.DatetimeIndex) -> np.ndarray:
    """Count the trading days strictly between each pair of dates."""
    first = after.to_numpy().astype("datetime64[D]") + np.timedelta64(1, "D")
    return np.busday_count(first, before.to_numpy().astype("datetime64[D]"), busdaycal=_CALENDAR)


def follows_hole(days: pd.DatetimeIndex) -> np.ndarray:
    """Flag each day that comes after a longer gap than holidays explain."""
    flags = np.zeros(len(days), dtype=bool)
    flags[1:] = days_missed(days[:-1], days[1:]) > LONGEST_CLOSURE
    return flags
