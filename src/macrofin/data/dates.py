"""Parse a column of dates in any common format, and raise an error where it is ambiguous.

There are two steps. `parse_date` splits one cell into its parts. `resolve_dates` then uses the
whole column to decide the century and the order of day and month.
"""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrofin.data.catalogue import Frequency
from macrofin.errors import DataError

_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_MONTHS = {  # by full name and by abbreviation, such as "sep" and "sept"
    name[:length]: number
    for number, name in enumerate(_MONTH_NAMES, start=1)
    for length in (3, 4, None)
}
_TIME = re.compile(r"[ t]+(\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)? ?([ap]m)? ?(?:z|utc|[+-][\d:]+)?$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[,. ]+")
_YEAR, _ANY_YEAR = r"(?P<year>[12]\d{3})", r"(?P<year>[12]\d{3}|\d\d)"
_MONTH, _NAME = r"(?P<month>\d\d?)", r"(?P<name>[a-z]{3,9})"
_DAY, _QUARTER, _SEPARATOR = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<quarter>[1-4])", r"[-/.,' ]*"
_DATE_FORMATS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"{_YEAR}[-/. ]+{_MONTH}[-/. ]+{_DAY}\.?",  # 2001-04-30
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)?(?:\.0+)?",  # 20010430, 200104
        rf"{_YEAR}(?:(?:[-/]|[-: ]?m){_MONTH})?",  # 2001-04, 2001m4, 2001
        rf"{_MONTH}[-/.]{_YEAR}",  # 04/2001
        rf"{_YEAR}[-/.: ]?q{_QUARTER}",  # 2001Q2
        rf"q{_QUARTER}[-/.: ]?{_ANY_YEAR}",  # Q2 2001
        rf"{_QUARTER}q[-/ ]?{_ANY_YEAR}",  # 2Q01
        rf"(?P<either>){_MONTH}[-/.] ?{_DAY}[-/.] ?{_ANY_YEAR}",  # 4/30/2001 or 30.4.2001
        rf"{_DAY}{_SEPARATOR}{_NAME}{_SEPARATOR}{_ANY_YEAR}",  # 30-Apr-01
        rf"{_NAME}{_SEPARATOR}(?:{_DAY}[-/, ]+)?{_ANY_YEAR}",  # April 30, 2001; Apr-01
        rf"{_YEAR}{_SEPARATOR}{_NAME}(?:{_SEPARATOR}{_DAY})?",  # 2001 Apr
    )
]
_ISO_DATE = re.compile(r"([12]\d{3})(-?)(\d\d)\2(\d\d)", re.ASCII)  # 2001-04-30, 20010430
_SERIAL = re.compile(r"([1-7]\d{4})(?:[.,]\d+)?", re.ASCII)  # Excel's serial day number
_EXCEL_ORIGIN = dt.date(1899, 12, 30)
_OTHER_ORIGINS = {"Stata or SAS": dt.date(1960, 1, 1), "R": dt.date(1970, 1, 1)}
# 1985-01-01 in Excel. The day numbers of Stata, SAS and R stay below this until 2045.
_MIN_EXCEL_SERIAL = 31_048
_DAYS_BETWEEN: dict[Frequency, tuple[int, int]] = {  # least and most, between observations
    "daily": (1, 4),
    "weekly": (6, 8),
    "monthly": (26, 35),
    "quarterly": (85, 97),
    "annual": (360, 370),
}
_LAST_TWO_DIGIT_YEAR = 2045  # late enough for projections of potential GDP


class ParsedDate(NamedTuple):
    """A date as it was written, before the century and the order of day and month are known."""

    year: int
    month: int
    day: int
    ambiguous_order: bool = False  # day and month may be the other way round, as in 4/5/2001
    minute: int = 0  # minutes after midnight
    serial: int = 0  # the serial day number if the cell held one, and otherwise 0


def parse_date(text: str) -> ParsedDate | None:
    """Split a cell into year, month and day, or return None if it does not look like a date.

    A year, quarter or month is given its first day. Whether the date exists is checked later.
    """
    if plain := _ISO_DATE.fullmatch(text):  # a fast path for the usual format
        return ParsedDate(int(plain[1]), int(plain[3]), int(plain[4]))
    if len(text) > 60:
        return None
    text = _WEEKDAY.sub("", " ".join(strip_number_format(text).lower().lstrip("'").split()))
    minute = 0
    if time := _TIME.search(text):
        hour = int(time[1]) % 12 + 12 * (time[3] == "pm") if time[3] else int(time[1])
        text, minute = text[: time.start()].rstrip(","), 60 * hour + int(time[2])
    if serial := _SERIAL.fullmatch(text):
        date = _EXCEL_ORIGIN + dt.timedelta(days=int(serial[1]))
        return ParsedDate(date.year, date.month, date.day, serial=int(serial[1]))
    for date_format in _DATE_FORMATS:
        if not (match := date_format.fullmatch(text)):
            continue
        part = match.groupdict()
        if "name" in part:
            if part["name"] not in _MONTHS:
                return None
            month = _MONTHS[part["name"]]
        else:
            month = 3 * int(part["quarter"]) - 2 if "quarter" in part else int(part["month"] or 1)
        return ParsedDate(
            int(part["year"]), month, int(part.get("day") or 1), "either" in part, minute
        )
    return None


def strip_number_format(text: str) -> str:
    """Undo the number format that a spreadsheet gave a date: 200,104 or 2.00104E+05."""
    if re.fullmatch(r"\d{3}\W\d{3}|\d\d(\W\d{3}){2}", text):
        return re.sub(r"\W", "", text)
    if re.fullmatch(r"\d[.,]\d+[eE]\+0?\d", text):
        return repr(float(text.replace(",", ".")))
    return text


def resolve_dates(
    parsed: Sequence[ParsedDate], expected: Frequency | None, where: Callable[[int], str]
) -> pd.DatetimeIndex:
    """Convert a column of parsed dates to a DatetimeIndex, in the same row order.

    Dates such as 4/5/2001 are tried with the month first and with the day first. If both are in
    the calendar, the order is chosen that gives evenly spaced dates at the `expected` frequency,
    or else at any frequency, or else the first days of months. If none of these decides, the
    column is ambiguous and DataError is raised.

    `where(i)` describes the file, line and text of row i, for error messages.
    """
    if any(date.serial for date in parsed):
        parsed = _resolve_serials(parsed, expected, where)
    years, months, days, ambiguous_order = map(np.array, list(zip(*parsed, strict=True))[:4])
    orders = [(months, days)]  # month first, and then day first if that is possible
    if ambiguous_order.any():
        orders.append(
            (np.where(ambiguous_order, days, months), np.where(ambiguous_order, months, days))
        )
    candidates: list[pd.DatetimeIndex] = []
    failures = []
    for month, day in orders:
        dates = _to_datetime64(_add_century(years), month, day)
        if (impossible := np.isnat(dates)).any():
            failures.append(int(impossible.argmax()))
        else:
            candidates.append(pd.DatetimeIndex(dates, name="date"))

    if not candidates:
        order = ", with day and month in the order of the rows above"
        mixed = order if len(set(failures)) > 1 else ""
        raise DataError(f"{where(max(failures))} is not a date in the calendar{mixed}.")
    if len(candidates) == 1 or candidates[0].equals(candidates[1]):
        return candidates[0]
    for allowed in ([expected], [] if expected == "irregular" else list(_DAYS_BETWEEN)):
        fitting = [dates for dates in candidates if _is_evenly_spaced(dates, allowed)]
        if len(fitting) == 1:
            return fitting[0]
    on_first_days = [dates for dates in candidates if (dates.day == 1).all()]
    if expected in ("monthly", "quarterly") and len(on_first_days) == 1:
        return on_first_days[0]
    first = int(np.argmax(candidates[0] != candidates[1]))
    raise DataError(
        f"{where(first)} is ambiguous: it could be {candidates[0][first]:%Y-%m-%d} or "
        f"{candidates[1][first]:%Y-%m-%d}. Write the dates as YYYY-MM-DD."
    )


def frequency(dates: pd.DatetimeIndex) -> Frequency | None:
    """Infer the frequency from the median spacing of the dates; None for a single date."""
    steps = np.sort(_days_between(dates))
    if len(steps) == 0:
        return None
    usual = steps[(len(steps) - 1) // 2]
    names = (name for name, (low, high) in _DAYS_BETWEEN.items() if low <= usual <= high)
    return next(names, "irregular")


def _resolve_serials(
    parsed: Sequence[ParsedDate], expected: Frequency | None, where: Callable[[int], str]
) -> Sequence[ParsedDate]:
    """Interpret five-digit dates as Excel's serial day numbers, or as year and quarter (20012).

    Serial numbers that all precede 1985 raise DataError, since they probably come from Stata, SAS
    or R, which count from other origins.
    """
    counts = np.array([date.serial for date in parsed])
    years, quarters = np.divmod(counts, 10)
    are_quarters = ((years >= 1900) & (years < 2100) & (quarters >= 1) & (quarters <= 4)).all()
    # Serial numbers of trading days come in runs of five, so they cannot all end in 1 to 4.
    if are_quarters and (expected == "quarterly" or (expected is None and len(set(counts)) > 8)):
        return [ParsedDate(int(y), int(3 * q - 2), 1) for y, q in zip(years, quarters, strict=True)]
    last = int(counts.argmax())
    if counts[last] >= _MIN_EXCEL_SERIAL:
        return parsed
    days = dt.timedelta(days=int(counts[last]))
    others = ", and ".join(f"{day + days} in {name}" for name, day in _OTHER_ORIGINS.items())
    raise DataError(
        f"{where(last)} is the latest count of days. From Excel's origin, {_EXCEL_ORIGIN}, it "
        f"would be {_EXCEL_ORIGIN + days}, decades ago; it is {others}. Write the dates as "
        "YYYY-MM-DD."
    )


def _days_between(dates: pd.DatetimeIndex) -> np.ndarray:
    """Return the number of days between consecutive distinct dates, in time order."""
    steps = np.diff(np.sort(dates.to_numpy().astype("datetime64[D]").astype(int)))
    return steps[steps > 0]


def _is_evenly_spaced(dates: pd.DatetimeIndex, allowed: Sequence[Frequency | None]) -> bool:
    """Tell whether the dates are regularly spaced, at one of the `allowed` frequencies.

    With day and month swapped, monthly dates look like twelve days of each January. Daily data
    must therefore have no break of more than a week.
    """
    found = frequency(dates)
    if found == "daily" and (_days_between(dates).min() > 1 or _days_between(dates).max() > 7):
        return False
    return found in _DAYS_BETWEEN and found in allowed


def _to_datetime64(years: np.ndarray, months: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Combine arrays of years, months and days into dates, with NaT where none exists."""
    month = (12 * (years - 1970) + months - 1).astype("datetime64[M]")
    dates = month.astype("datetime64[D]") + (days - 1)
    exists = (dates.astype("datetime64[M]") == month) & (months >= 1) & (months <= 12)
    exists &= (years >= dt.MINYEAR) & (years <= dt.MAXYEAR)
    return np.where(exists, dates, np.datetime64("NaT", "D")).astype("datetime64[us]")


def _add_century(years: np.ndarray) -> np.ndarray:
    """Expand two-digit years, assuming that the rows are in time order, rising or falling.

    A step between 99 and 00 marks a new century. A four-digit year, if there is one, fixes the
    century of the rest. Otherwise the latest year is taken to lie in 1946-2045.
    """
    if not (short := years < 100).any():
        return years
    running = np.unwrap(years % 100, period=100)
    if short.all():
        shift = (_LAST_TWO_DIGIT_YEAR - running.max()) // 100 * 100
    else:
        shift = (years - running)[~short][0]
    return np.where(short, running + shift, years)
