"""The calendar of the New York Stock Exchange, to tell market holidays from missing data."""

import functools

import numpy as np
import pandas as pd
from pandas.tseries import holiday

# Holidays never close US markets for more than two weekdays in a row.
LONGEST_CLOSURE = 2

# The closures that `days_missed` must know by date: the week of 11 September 2001, and the only
# two holidays that can fall on a quarter's first or last weekday, Good Friday and New Year's Day.
_YEARS = range(1900, 2100)
_CALENDAR = np.busdaycalendar(
    holidays=[
        *np.arange("2001-09-11", "2001-09-15", dtype="datetime64[D]"),
        *holiday.GoodFriday.dates(f"{_YEARS[0]}", f"{_YEARS[-1]}")
        .to_numpy()
        .astype("datetime64[D]"),
        *(np.busday_offset(f"{year}-01-01", 0, "forward", weekmask="1111110") for year in _YEARS),
    ]
)
_SPECIAL_CLOSURES = (  # of the New York Stock Exchange since 1971: funerals, storms, attacks
    *("1972-11-07", "1972-12-28", "1973-01-25", "1976-11-02", "1977-07-14", "1980-11-04"),
    *("1985-09-27", "1994-04-27", "2001-09-11", "2001-09-12", "2001-09-13", "2001-09-14"),
    *("2004-06-11", "2007-01-02", "2012-10-29", "2012-10-30", "2018-12-05", "2025-01-09"),
)
_LAST_SATURDAY = pd.Timestamp("1952-05-24")  # the last one on which the exchange was open


def is_weekend(days: pd.DatetimeIndex) -> np.ndarray:
    """Flag Sundays, and the Saturdays since trading on them ended."""
    return (days.day_of_week == 6) | ((days.day_of_week == 5) & (days > _LAST_SATURDAY))


def is_holiday(days: pd.DatetimeIndex) -> np.ndarray:
    """Flag the weekdays on which the exchange was closed. The list is incomplete before 1971."""
    return days.isin(_holidays())


@functools.cache
def _holidays() -> pd.DatetimeIndex:
    def fixed_date(month: int, day: int, since: int = _YEARS[0]) -> list[pd.Timestamp]:
        # The exchange does not close on 31 December for a New Year's Day that is a Saturday.
        observed = holiday.sunday_to_monday if month == 1 else holiday.nearest_workday
        return [observed(pd.Timestamp(year, month, day)) for year in range(since, _YEARS[-1])]

    def nth_weekday(n: int, weekday: str, month: int, since: int = _YEARS[0]) -> np.ndarray:
        months = np.arange(f"{since}-{month:02}", f"{_YEARS[-1]}", 12, dtype="datetime64[M]")
        return np.busday_offset(months, n - 1, "forward", weekmask=weekday)

    days = [
        *(fixed_date(1, 1), fixed_date(6, 19, 2022), fixed_date(7, 4), fixed_date(12, 25)),
        *(
            nth_weekday(3, "Mon", 1, 1998),
            nth_weekday(3, "Mon", 2, 1971),
            nth_weekday(1, "Mon", 9),
            nth_weekday(4, "Thu", 11, 1942),
        ),
        nth_weekday(0, "Mon", 6, 1971),  # the last Monday of May
        _CALENDAR.holidays,
        _SPECIAL_CLOSURES,
    ]
    return pd.DatetimeIndex(np.concatenate([np.array(d, dtype="datetime64[D]") for d in days]))


def days_missed(after: pd.DatetimeIndex, before: pd.DatetimeIndex) -> np.ndarray:
    """Count the weekdays strictly between each pair of dates, less the closures in _CALENDAR.

    Other holidays are counted, so callers allow for up to LONGEST_CLOSURE days.
    """
    first = after.to_numpy().astype("datetime64[D]") + np.timedelta64(1, "D")
    return np.busday_count(first, before.to_numpy().astype("datetime64[D]"), busdaycal=_CALENDAR)


def follows_hole(days: pd.DatetimeIndex) -> np.ndarray:
    """Flag each day that comes after more missing weekdays than holidays can explain."""
    flags = np.zeros(len(days), dtype=bool)
    flags[1:] = days_missed(days[:-1], days[1:]) > LONGEST_CLOSURE
    return flags
