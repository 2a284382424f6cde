"""Select an estimation sample with no missing values from a panel, and describe its dates."""

import warnings
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from macrofin.data.trading_days import LONGEST_CLOSURE, days_missed, follows_hole
from macrofin.errors import DataError, MacrofinWarning, SettingsError

Date: TypeAlias = str | pd.Period | pd.Timestamp

LOCKDOWN = pd.DatetimeIndex(["2020-04-01"])  # in this quarter output fell by 8%
EVENT_INDEX = "event"  # names the index of the user's own events, which follow no known calendar
MIN_QUARTERS = 40  # for a VAR, or for moments of returns

# The FOMC meets eight times a year: every 46 days on average, and at most 58 days apart.
# A longer interval than _MAX_INTERVAL gives a warning, and one over _HOLE_INTERVAL an error.
_MEAN_INTERVAL, _MAX_INTERVAL, _HOLE_INTERVAL = (pd.Timedelta(days=days) for days in (46, 65, 183))
_AFTER_CANCELLED_MEETING = pd.Timestamp("2020-04-29")


def select(
    panel: pd.DataFrame,
    columns: Sequence[str],
    start: Date | None,
    end: Date | None,
    *,
    name: str,
    leave_out: Sequence[str] | None = None,
) -> pd.DataFrame:
    """Return `columns` of a panel from `start` to `end`, both included.

    Parameters
    ----------
    panel
        Quarterly, monthly or daily data, or a row for each FOMC meeting.
    start, end
        A day, a month, a quarter ("2001Q2") or a year. With None the sample starts or ends as far
        out as all the columns allow.
    name
        What messages call the sample.
    leave_out
        Years and quarters to drop. Pass None if the estimator needs consecutive observations, so
        that the warning about 2020 does not suggest this setting.

    Raises DataError if the data do not cover the sample or have missing values in it. Warns if the
    sample reaches into 2020, unless 2020Q2 is left out.
    """
    frame = panel[list(columns)]
    days = frame.index.to_timestamp() if isinstance(frame.index, pd.PeriodIndex) else frame.index
    unit = _observation_unit(frame.index)

    def label(day: pd.Timestamp) -> str:
        return str(day.to_period(unit if unit in ("Q", "M") else "D"))

    def refuse(problem: str) -> DataError:
        return DataError(f"The sample '{name}' {problem}.")

    known = {column: days[frame[column].notna()] for column in columns}
    for column, dates in known.items():
        if dates.empty:
            raise refuse(f"needs {column}, of which the chosen sources have no values")
    if start is None:
        first = max(dates[0] for dates in known.values())
    else:
        first = _parse_period(start, name).start_time
    if end is None:
        last = max(first, min(dates[-1] for dates in known.values()))
    else:
        last = _parse_period(end, name).end_time.normalize()
    if last < first:
        raise SettingsError(f"The sample '{name}' ends ({end}) before it starts ({start}).")
    if unit in ("Q", "M"):
        first, last = first.to_period(unit).start_time, last.to_period(unit).start_time

    inside = (days >= first) & (days <= last)
    for column, dates in known.items():
        if (days[inside] < dates[0]).any() or _lacks_observations(first, dates[0], unit):
            raise refuse(
                f"starts in {label(first)}, but the data for {column} begin in {label(dates[0])}. "
                "Start it later, or supply longer data"
            )
        if (days[inside] > dates[-1]).any() or _lacks_observations(dates[-1], last, unit):
            raise refuse(
                f"runs to {label(last)}, but the data for {column} end in {label(dates[-1])}. "
                "End it earlier, or supply newer data"
            )
    advice = "Fill it in the source file, or choose a sample that avoids it"
    for column, dates in known.items():
        if len(holes := days[inside].difference(dates)):
            raise refuse(f"has a hole: {column} is missing in {label(holes[0])}. {advice}")
    for before, after in _gaps(days, unit):
        overlap = max(before, first), min(after, last)
        if after <= first or before >= last or not _lacks_observations(*overlap, unit):
            continue
        gap = f"no data for {', '.join(columns)} between {label(before)} and {label(after)}"
        if unit != "meeting" or after - before > _HOLE_INTERVAL:
            raise refuse(f"has a hole: {gap}. {advice}")
        # Only a warning: researchers drop meetings on purpose, and the others are unaffected.
        message = f"The sample '{name}' seems to lack an FOMC meeting: {gap}."
        warnings.warn(message, MacrofinWarning, stacklevel=2)
    if not inside.any():
        raise refuse(f"has no observations from {label(first)} to {label(last)}")
    inside &= ~_falls_in(days, leave_out or ())
    if not inside.any():
        raise refuse("has no observations outside the quarters of leave_out")
    if (days[inside].year == LOCKDOWN[0].year).any() and not _falls_in(
        LOCKDOWN, leave_out or ()
    ).any():
        remedy = "" if leave_out is None else ", or set leave_out: [2020]"
        message = (
            "The data used include 2020, whose outliers can dominate an estimate. "
            f"End them in 2019{remedy}."
        )
        warnings.warn(message, MacrofinWarning, stacklevel=2)
    return frame[inside]


def select_any(
    panel: pd.DataFrame,
    start: Date | None,
    end: Date | None,
    *,
    name: str,
    leave_out: Sequence[str],
) -> pd.DataFrame:
    """Like `select`, for estimators that allow missing values: the sample needs only some data."""
    known = panel.dropna(how="all").index
    extent = pd.DataFrame({"all series": 1.0}, panel.loc[known[0] : known[-1]].index)
    return panel.loc[
        select(extent, ["all series"], start, end, name=name, leave_out=leave_out).index
    ]


def with_gaps(sample: pd.DataFrame) -> pd.DataFrame:
    """Insert rows of NaN for quarters that were left out, so that no lag spans them."""
    return sample.reindex(pd.period_range(sample.index[0], sample.index[-1]))


def warn_if_short(count: int, fewest: int, unit: str, purpose: str) -> None:
    """Warn that a sample of `count` quarters or meetings is too short for its `purpose`."""
    if count < fewest:
        message = f"The sample has {count} {unit}, too few for {purpose}. Use {fewest} or more."
        warnings.warn(message, MacrofinWarning, stacklevel=2)


def quarters_before(start: str | None, quarters: int) -> Any:
    """Return where a sample must begin to have `quarters` lags at `start`, if it has a start."""
    return start and pd.Period(start).asfreq("Q", how="start") - quarters


def date_range_label(sample: pd.DataFrame, leave_out: Sequence[str] = ()) -> str:
    """Describe the dates of a sample for an exhibit's note: "2001Q2 to 2024Q4 without 2020"."""
    first, last = (str(date).removesuffix(" 00:00:00") for date in sample.index[[0, -1]])
    gaps = [
        gap
        for gap in leave_out
        if pd.Period(first).start_time < pd.Period(gap).start_time < pd.Period(last).start_time
    ]
    return f"{first} to {last}" + (f" without {', '.join(gaps)}" if gaps else "")


def years(index: pd.PeriodIndex) -> list[float]:
    """Place quarters on a figure's axis of years, each at its end: 2001Q1 is 2001.25."""
    return list(index.year + index.quarter / 4)


def _falls_in(days: pd.DatetimeIndex, periods: Sequence[str]) -> NDArray[np.bool_]:
    """Flag the days that lie in any of these years or quarters."""
    found = np.zeros(len(days), dtype=bool)
    for period in map(pd.Period, periods):
        found |= (days >= period.start_time) & (days <= period.end_time)
    return found


def _parse_period(date: Date, name: str) -> pd.Period:
    try:
        period = pd.Period(date, "D") if isinstance(date, pd.Timestamp) else pd.Period(str(date))
    except ValueError:
        period = pd.NaT
    if period is pd.NaT:
        raise SettingsError(
            f"The sample '{name}': '{date}' is not a date like 2001Q2 or 2001-01-31."
        )
    return period


def _observation_unit(index: pd.Index) -> str:
    """Return what one row is: a quarter "Q", a month "M", a "day", a "meeting" or an "event"."""
    if index.name == EVENT_INDEX:
        return "event"
    if isinstance(index, pd.PeriodIndex):
        return "Q"
    if (index.day == 1).all():
        return "M"
    return "day" if index.to_series().diff().median() < pd.Timedelta(days=7) else "meeting"


def _lacks_observations(earlier: pd.Timestamp, later: pd.Timestamp, unit: str) -> bool:
    """Tell whether two dates are so far apart that an observation should lie between them."""
    if unit == "event":
        return False
    if unit == "day":  # at least one of the two dates is itself a trading day with data
        ends = pd.DatetimeIndex([earlier - pd.Timedelta(days=1), later + pd.Timedelta(days=1)])
        return bool(days_missed(ends[:1], ends[1:])[0] - 1 > LONGEST_CLOSURE)
    return later - earlier > (_MEAN_INTERVAL if unit == "meeting" else pd.Timedelta(0))


def _gaps(days: pd.DatetimeIndex, unit: str) -> list[tuple[pd.Timestamp, pd.Timestamp]]:
    """Return the pairs of consecutive dates between which observations are missing."""
    if unit == "event":
        return []
    if unit == "day":
        wide = follows_hole(days)[1:]
    elif unit == "meeting":
        intervals = days[1:] - days[:-1]
        cancelled = (days[1:] == _AFTER_CANCELLED_MEETING) & (intervals <= pd.Timedelta(days=91))
        wide = (intervals > _MAX_INTERVAL) & ~cancelled
    else:
        wide = np.diff(days.to_period(unit).asi8) > 1
    return list(zip(days[:-1][wide], days[1:][wide], strict=True))
