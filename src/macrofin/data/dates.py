"""Read a column of dates in any common spelling, and refuse it where it is ambiguous."""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrofin.data.catalogue import Frequency
from macrofin.errors import DataError

_MONTH_NAMES = "january february march april may june july august september october november"
_MONTHS = {
    name[:length]: number
    for number, name in enumerate([*_MONTH_NAMES.split(), "december"], start=1)
    for length in (3, 4, None)
}
_TIME = re.compile(r"[ t]+(\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)? ?([ap]m)? ?(?:z|utc|[+-][\d:]+)?$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[,. ]+")
_YEAR, _ANY_YEAR = r"(?P<year>[12]\d{3})", r"(?P<year>[12]\d{3}|\d\d)"
_MONTH, _NAME = r"(?P<month>\d\d?)", r"(?P<name>[a-z]{3,9})"
_DAY, _QUARTER, _GAP = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<quarter>[1-4])", r"[-/.,' ]*"
_SPELLINGS = [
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
        rf"{_DAY}{_GAP}{_NAME}{_GAP}{_ANY_YEAR}",  # 30-Apr-01
        rf"{_NAME}{_GAP}(?:{_DAY}[-/, ]+)?{_ANY_YEAR}",  # April 30, 2001; Apr-01
        rf"{_YEAR}{_GAP}{_NAME}(?:{_GAP}{_DAY})?",  # 2001 Apr
    )
]
_PLAIN = re.compile(r"([12]\d{3})(-?)(\d\d)\2(\d\d)", re.ASCII)  # 2001-04-30, 20010430
_SERIAL = re.compile(r"([1-7]\d{4})(?:[.,]\d+)?", re.ASCII)  # a spreadsheet's count of days
_EXCEL_ORIGIN = dt.date(1899, 12, 30)
_OTHER_ORIGINS = {"Stata or SAS": dt.date(1960, 1, 1), "R": dt.date(1970, 1, 1)}
_LEAST_COUNT = 31_048  # 1985 in Excel. The others' counts stay below it until 2045
_SPACING: dict[Frequency, tuple[int, int]] = {  # days from one observation to the next
    "daily": (1, 4),
    "weekly": (6, 8),
    "monthly": (26, 35),
    "quarterly": (85, 97),
    "annual": (360, 370),
}
_LAST_SHORT_YEAR = 2045  # leaves room for projections of potential GDP


class Spelled(NamedTuple):
    """A date as it was written, before the century and the order of day and month are known."""

    year: int
    month: int
    day: int
    either_order: bool = False
    minute: int = 0  # of the day
    serial: int = 0  # the count of days, if it was written so


def spell(text: str) -> Spelled | None:
    """Split a cell into year, month and day, or return None if it does not look like a date."""
    if plain := _PLAIN.fullmatch(text):  # nearly every cell, which is spared the rest
        return Spelled(int(plain[1]), int(plain[3]), int(plain[4]))
    if len(text) > 60:
        return None
    text = _WEEKDAY.sub("", " ".join(unformatted(text).lower().lstrip("'").split()))
    minute = 0
    if time := _TIME.search(text):
        hour = int(time[1]) % 12 + 12 * (time[3] == "pm") if time[3] else int(time[1])
        text, minute = text[: time.start()].rstrip(","), 60 * hour + int(time[2])
    if serial := _SERIAL.fullmatch(text):
        date = _EXCEL_ORIGIN + dt.timedelta(days=int(serial[1]))
        return Spelled(date.year, date.month, date.day, serial=int(serial[1]))
    for spelling in _SPELLINGS:
        if not (match := spelling.fullmatch(text)):
            continue
        part = match.groupdict()
        if "name" in part:
            if part["name"] not in _MONTHS:
                return None
            month = _MONTHS[part["name"]]
        else:
            month = 3 * int(part["quarter"]) - 2 if "quarter" in part else int(part["month"] or 1)
        return Spelled(
            int(part["year"]), month, int(part.get("day") or 1), "either" in part, minute
        )
    return None


def unformatted(text: str) -> str:
    """Undo the number format that a spreadsheet gave a date: 200,104 or 2.00104E+05."""
    if re.fullmatch(r"\d{3}\W\d{3}|\d\d(\W\d{3}){2}", text):
        return re.sub(r"\W", "", text)
    if re.fullmatch(r"\d[.,]\d+[eE]\+0?\d", text):
        return repr(float(text.replace(",", ".")))
    return text


def settle(
    spelled: Sequence[Spelled], expected: Frequency | None, where: Callable[[int], str]
) -> pd.DatetimeIndex:
    """Turn a whole column into dates. `where(i)` names the file, line and text of the i-th."""
    if any(date.serial for date in spelled):
        spelled = _settle_counts(spelled, expected, where)
    years, months, days, either_order = map(np.array, list(zip(*spelled, strict=True))[:4])
    orders = [(months, days)]
    if either_order.any():
        orders.append((np.where(either_order, days, months), np.where(either_order, months, days)))
    readings: list[pd.DatetimeIndex] = []
    failures = []
    for month, day in orders:
        dates = _in_calendar(_full_years(years), month, day)
        if (impossible := np.isnat(dates)).any():
            failures.append(int(impossible.argmax()))
        else:
            readings.append(pd.DatetimeIndex(dates, name="date"))

    if not readings:
        order = ", with day and month in the order of the rows above"
        mixed = order if len(set(failures)) > 1 else ""
        raise DataError(f"{where(max(failures))} is not a date in the calendar{mixed}.")
    if len(readings) == 1 or readings[0].equals(readings[1]):
        return readings[0]
    for allowed in ([expected], [] if expected == "irregular" else list(_SPACING)):
        fitting = [dates for dates in readings if _is_evenly_spaced(dates, allowed)]
        if len(fitting) == 1:
            return fitting[0]
    firsts = [dates for dates in readings if (dates.day == 1).all()]
    if expected in ("monthly", "quarterly") and len(firsts) == 1:
        return firsts[0]
    first = int(np.argmax(readings[0] != readings[1]))
    raise DataError(
        f"{where(first)} is ambiguous: it could be {readings[0][first]:%Y-%m-%d} or "
        f"{readings[1][first]:%Y-%m-%d}. Write the dates as YYYY-MM-DD."
    )


def frequency(dates: pd.DatetimeIndex) -> Frequency | None:
    """Return the frequency that the usual step between dates implies; None for a single date."""
    steps = np.sort(_steps(dates))
    if len(steps) == 0:
        return None
    usual = steps[(len(steps) - 1) // 2]
    names = (name for name, (low, high) in _SPACING.items() if low <= usual <= high)
    return next(names, "irregular")


def _settle_counts(
    spelled: Sequence[Spelled], expected: Frequency | None, where: Callable[[int], str]
) -> Sequence[Spelled]:
    """Five digits are Excel's count of days, or a year and a quarter. Other counts are refused."""
    counts = np.array([date.serial for date in spelled])
    years, quarters = np.divmod(counts, 10)
    fit = ((years >= 1900) & (years < 2100) & (quarters >= 1) & (quarters <= 4)).all()
    # Trading days come in runs of five, so their counts cannot end in 1 to 4 for long.
    if fit and (expected == "quarterly" or (expected is None and len(set(counts)) > 8)):
        return [Spelled(int(y), int(3 * q - 2), 1) for y, q in zip(years, quarters, strict=True)]
    last = int(counts.argmax())
    if counts[last] >= _LEAST_COUNT:
        return spelled
    days = dt.timedelta(days=int(counts[last]))
    others = ", and ".join(f"{day + days} in {name}" for name, day in _OTHER_ORIGINS.items())
    raise DataError(
        f"{where(last)} is the latest count of days. From Excel's origin, {_EXCEL_ORIGIN}, it "
        f"would be {_EXCEL_ORIGIN + days}, decades ago; it is {others}. Write the dates as "
        "YYYY-MM-DD."
    )


def _steps(dates: pd.DatetimeIndex) -> np.ndarray:
    steps = np.diff(np.sort(dates.to_numpy().astype("datetime64[D]").astype(int)))
    return steps[steps > 0]


def _is_evenly_spaced(dates: pd.DatetimeIndex, allowed: Sequence[Frequency | None]) -> bool:
    """Read the wrong way round, first days of months look like a few days of each January."""
    found = frequency(dates)
    if found == "daily" and (_steps(dates).min() > 1 or _steps(dates).max() > 7):
        return False
    return found in _SPACING and found in allowed


def _in_calendar(years: np.ndarray, months: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Return these dates, with NaT for one that does not exist."""
    month = (12 * (years - 1970) + months - 1).astype("datetime64[M]")
    dates = month.astype("datetime64[D]") + (days - 1)
    exists = (dates.astype("datetime64[M]") == month) & (months >= 1) & (months <= 12)
    exists &= (years >= dt.MINYEAR) & (years <= dt.MAXYEAR)
    return np.where(exists, dates, np.datetime64("NaT", "D")).astype("datetime64[us]")


def _full_years(years: np.ndarray) -> np.ndarray:
    """Give two-digit years their century. Rows run in order, so 99 next to 00 marks its turn."""
    if not (short := years < 100).any():
        return years
    running = np.unwrap(years % 100, period=100)
    if short.all():
        shift = (_LAST_SHORT_YEAR - running.max()) // 100 * 100
    else:
        shift = (years - running)[~short][0]
    return np.where(short, running + shift, years)
