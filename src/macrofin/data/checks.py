"""Validate data that have been parsed: the right series, frequency, units and base year."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.data import closed_days, dates, meetings, units
from macrofin.data.catalogue import SOURCES, Source
from macrofin.data.readers import at_own_frequency, read, read_extras, read_fred_series, series_id
from macrofin.errors import DataError, MacrofinWarning

_OPTIONAL_COLUMNS = {
    "usmpd": ("UST10Y", "TIPS10Y"),
    "own_surprises": ("stock_return", "scheduled", "Unscheduled", "intraday_breakeven_change"),
}


def read_source(source: Source, path: Path, *, sheet: str | None = None) -> pd.DataFrame:
    """Read the columns of a source that the panels use, and raise DataError if they are wrong."""
    if source.format == "fred":
        frame = read_fred_series(source, path)
    else:
        wanted = source.columns + _OPTIONAL_COLUMNS.get(source.key, ())
        frame = read(source.format, path, columns=wanted, frequency=source.frequency, sheet=sheet)
    for name in source.columns:
        if name not in frame or frame[name].isna().all():
            problem = "has no values" if name in frame else "is missing"
            raise DataError(f"{path}: the column {name} {problem}. Expected: {source.title}.")
    _validate(source, path, frame)
    return frame


def lacks_stock_returns(events: pd.DataFrame) -> bool:
    """Tell whether the user's surprises come without stock returns, so that USMPD's are needed."""
    return "stock_return" not in events or bool(events["stock_return"].isna().all())


def warn_of_problems(format: str, path: Path, frame: pd.DataFrame) -> None:
    """Run the workflow's checks on a frame that `read` returned, with errors turned into warnings.

    The source is inferred from the format and the column names. `macrofin read` calls this.
    """
    if format == "fred":
        frame = frame.rename(columns=series_id)
        frame = frame.loc[:, ~frame.columns.duplicated()]
    matches = [s for s in SOURCES.values() if s.format == format and set(s.columns) & set(frame)]
    if format != "fred":  # there, each column is a source of its own
        found = dates.frequency(frame.index)
        matches.sort(key=lambda s: (-len(set(s.columns) & set(frame)), s.frequency != found))
        matches = matches[:1]
    for source in matches:
        wanted = source.columns + _OPTIONAL_COLUMNS.get(source.key, ())
        used = frame[[name for name in frame if name in wanted]]
        if format == "fred":
            used = at_own_frequency(used, source.frequency)
        if source.key == "own_surprises" and lacks_stock_returns(used):
            message = f"{path}: there is no stock_return, so a build takes USMPD's by date."
            warnings.warn(message, MacrofinWarning, stacklevel=2)
        try:
            _validate(source, path, used)
        except DataError as error:
            warnings.warn(f"{error} A build would refuse this file.", MacrofinWarning, stacklevel=2)


def check_base_years(gap: pd.Series, gdp: Path, potential: Path) -> None:
    """Refuse an output gap (%) that is far from zero, on average or in any one quarter.

    Rebasing moves real GDP by 5 to 10%. The true gap averages between -2% and 0 over decades. It
    has been as high as 5.9% (1966) and as low as -7.6% (1982), and was -10.5% in 2020Q2.
    """
    gap = gap.dropna()
    in_pandemic = (gap.index >= "2020Q2") & (gap.index <= "2021Q2")
    extreme = gap[(gap > 7) | (gap < np.where(in_pandemic, -14, -9))]
    usual = gap[~in_pandemic]
    if len(usual) and not -4 < usual.mean() < 3:
        found = f"a mean output gap of {usual.mean():+.1f}%"
    elif len(extreme):
        found = f"an output gap of {extreme.iloc[0]:+.1f}% in {extreme.index[0]}"
    else:
        return
    raise DataError(
        f"{gdp} and {potential} give {found}, so real and potential GDP must be in different "
        "base years. Supply both files from one vintage."
    )


def _validate(source: Source, path: Path, frame: pd.DataFrame) -> None:
    found = dates.frequency(frame.index)
    allowed = ("daily", "monthly") if source.format == "stocks" else (source.frequency,)
    if None not in allowed and found not in (*allowed, None):
        raise DataError(
            f"{path}: the data are {found}, but the frequency of {source.columns[0]} must be "
            f"{' or '.join(map(str, allowed))}. Get the series at that frequency."
        )
    if source.format == "fomc":
        for name in frame.columns.intersection(meetings.FLAGS):
            units.check_flags(f"{path}: {name}", frame[name])
        meetings.check_labels(path, frame)
        frame, found = meetings.scheduled(frame), "irregular"
        if source.own:
            meetings.warn_of_unused_flags(path, frame, read_extras("fomc", path))
        meetings.warn_of_extra_meetings(path, frame)
    for name in frame.select_dtypes("number"):
        if found == "daily" and name in ("stock_return", "Mkt-RF"):
            closed_days.check_returns(f"{path}: {name}", frame[name])
        units.check_units(f"{path}: {name}", frame[name].dropna(), found)
