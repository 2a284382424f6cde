"""Select the scheduled meetings in a file of FOMC events, and warn if others seem included."""

import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.data import values
from macrofin.errors import DataError, MacrofinWarning

FLAGS = ("scheduled", "Unscheduled")
_FIRST_YEAR = 1994  # until then decisions were not announced, and a meeting can have several rows
_MEETINGS_A_YEAR = 8
_ABOUT_SCHEDULE = re.compile(r"sched|inter.?meet|emergen|regular|conference.?call", re.IGNORECASE)
_ADVICE = "Mark scheduled meetings 1 and other events 0, in a column named `scheduled`."


def scheduled(events: pd.DataFrame) -> pd.DataFrame:
    """Return the rows of scheduled meetings, which is all of them if the file has no flags.

    A date before 1994 that has several rows is dropped.
    """
    events = events[_is_marked_scheduled(events)]
    return events[~(events.index.duplicated(keep=False) & (events.index.year < _FIRST_YEAR))]


def may_repeat(events: pd.DataFrame) -> np.ndarray:
    """Flag the rows that may share a date with another, since `scheduled` then drops them."""
    return ~_is_marked_scheduled(events) | (events.index.year < _FIRST_YEAR)


def check_labels(path: Path, events: pd.DataFrame) -> None:
    """Refuse a release of Jarociński's file that lacks "(Scheduled)", as meetings would be lost."""
    if not _has_labels(events):
        return
    text = events["description"][events.index.year >= _FIRST_YEAR]
    unlabelled = ~text.str.contains(r"\((?:un)?scheduled\)", case=False)
    years = unlabelled.groupby(text.index.year)
    lacking = unlabelled & (years.transform("mean") > 0.5) & (years.transform("sum") > 1)
    if lacking.any() or (len(text) and unlabelled.all()):
        first = (lacking if lacking.any() else unlabelled).idxmax()
        raise DataError(
            f"{path}: this release does not mark scheduled meetings: from {first:%Y-%m-%d}, "
            "descriptions lack the label (Scheduled). Use the release in docs/data.md, or save the "
            "meetings as fomc_surprises.csv and set `surprises: own`."
        )


def warn_of_unused_flags(path: Path, meetings: pd.DataFrame, extras: pd.DataFrame) -> None:
    """Warn of an unused column that seems to tell scheduled meetings from other events.

    `extras` holds the file's unused columns, as text.
    """
    has_flags = any(name in meetings for name in FLAGS)
    for name, column in extras.items():
        cells = {values.flag_to_digit(cell) for cell in column}
        numbers = {values.parse_number(cell, ".") for cell in cells if not values.is_missing(cell)}
        is_flag = numbers <= {0, 1} or cells <= {"x", "X", ""}
        by_name = _ABOUT_SCHEDULE.search(str(name))
        by_content = any(map(_ABOUT_SCHEDULE.search, cells))
        # If the file has a flag that is used, others are more likely about press conferences.
        if len(cells) > 1 and (by_name or (not has_flags and (is_flag or by_content))):
            counts = "" if has_flags else ", so every row counts as a scheduled meeting"
            message = f"{path}: the column {name} is not used{counts}. {_ADVICE}"
            warnings.warn(message, MacrofinWarning, stacklevel=2)


def warn_of_extra_meetings(path: Path, meetings: pd.DataFrame) -> None:
    """Warn of years with more meetings than the FOMC schedules, and of meetings on weekends."""
    if "wide_surprise" in meetings:  # Gorodnichenko and Weber's file is used only on USMPD's dates
        return
    days = meetings.index[meetings.index.year >= _FIRST_YEAR]
    counts = days.year.value_counts().sort_index()
    problems = []
    if len(too_many := counts[counts > _MEETINGS_A_YEAR]):
        years = ", ".join(f"{count} in {year}" for year, count in too_many.items())
        problems.append(f"there are more than eight scheduled meetings a year ({years})")
    if len(weekend := days[days.day_of_week > 4]):
        problems.append(f"{weekend[0]:%Y-%m-%d}, a {weekend[0].day_name()}, counts as scheduled")
    if problems:
        advice = _ADVICE if "funds_surprise" in meetings else "Check how the rows are marked."
        warnings.warn(f"{path}: {', and '.join(problems)}. {advice}", MacrofinWarning, stacklevel=2)


def _has_labels(events: pd.DataFrame) -> bool:
    """Tell whether scheduled meetings are marked only in the description, as Jarociński does."""
    return {"description", "MP1"} <= set(events) and not any(name in events for name in FLAGS)


def _is_marked_scheduled(events: pd.DataFrame) -> np.ndarray:
    marked = np.ones(len(events), dtype=bool)
    if "scheduled" in events:
        marked &= events["scheduled"].to_numpy() == 1
    if "Unscheduled" in events:
        marked &= events["Unscheduled"].to_numpy() == 0
    if _has_labels(events):
        label = events["description"].str.contains("(scheduled)", case=False, regex=False)
        marked &= label.to_numpy(dtype=bool) & (events.index.year >= _FIRST_YEAR)
    return marked
