"""Refuse data that parse but are wrong: another series, frequency, unit or base year."""

from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.data import dates
from macrofin.data.catalogue import Source
from macrofin.data.readers import read, series_id
from macrofin.errors import DataError

# Bounds on every value of a series in levels. Logs, growth rates and millions fall outside.
_INDEX = (6, 300, "an index, 100 in the base year")
_LEVELS = {
    ("GDPC1", "GDPPOT"): (1_100, 200_000, "billions of chained dollars"),
    ("PCECC96",): (1_000, 200_000, "billions of chained dollars"),
    ("GPDIC1", "GCEC1", "M2REAL"): (100, 100_000, "billions of constant dollars"),
    ("PCND", "PCESV", "PCEND", "PCES", "PCEC"): (20, 100_000, "billions of dollars"),
    ("POPTHM", "CNP16OV"): (50_000, 1_000_000, "thousands of persons"),
    ("DNDGRG3M086SBEA", "DSERRG3M086SBEA", "PCECTPI", "HOANBS", "COMPRNFB"): _INDEX,
    ("CPIAUCSL", "PPIACO"): (6, 1_000, "an index, 100 in the base period"),
    ("GDPDEF", "DNDGRG3Q086SBEA", "DSERRG3Q086SBEA"): _INDEX,
    ("P", "D"): (0.1, 200_000, "index points"),
}
# Bounds on the largest absolute value of a series in percent. Decimals fall below, and basis
# points and index levels above.
_RATE, _SURPRISE, _EVENT_RETURN = (0.25, 30), (0.009, 2), (0.08, 25)
_PERCENT = {
    ("DFF", "DTB3", "FEDFUNDS", "GS10", "UNRATE", "ACMY09", "ACMY10"): _RATE,
    ("SVENY01", "SVENY02", "SVENY03", "SVENY04", "SVENY05", "SVENY10"): _RATE,
    ("SVENY07", "SVENY09"): _RATE,
    ("ACMTP05", "ACMTP10"): (0.06, 10),
    ("GFDEGDQ188S",): (5, 400),
    ("TIPSY05", "TIPSY10", "BKEVEN10", "BKEVEN20"): (0.1, 30),
    ("MP1", "wide_surprise", "funds_surprise"): _SURPRISE,
    ("intraday_breakeven_change", "UST10Y", "TIPS10Y"): _SURPRISE,
    ("SP500", "SP500_wide"): _EVENT_RETURN,
    ("Mkt-RF",): (0.5, 60),
}
_RETURNS = ("Mkt-RF", "SP500", "SP500_wide", "stock_return")
_FLAGS = ("USREC", "Unscheduled", "scheduled")
_OPTIONAL = {
    "usmpd": ("UST10Y", "TIPS10Y"),
    "own_surprises": ("scheduled", "Unscheduled", "intraday_breakeven_change"),
}
_ZERO_BOUND_YEARS = [*range(2008, 2016), 2020, 2021]  # rates in percent then look like decimals


def read_source(source: Source, path: Path, *, sheet: str | None = None) -> pd.DataFrame:
    """Return the columns that the panels use, once they look like what the source should hold."""
    if source.format == "fred":
        frame = _fred_series(source, path)
    else:
        wanted = source.columns + _OPTIONAL.get(source.key, ())
        frame = read(source.format, path, columns=wanted, frequency=source.frequency, sheet=sheet)
    for name in source.columns:
        if name not in frame or frame[name].isna().all():
            fault = "has no values" if name in frame else "is missing"
            raise DataError(f"{path}: the column {name} {fault}. Expected: {source.title}.")

    allowed = ("daily", "monthly") if source.format == "stocks" else (source.frequency,)
    if None not in allowed and (found := dates.frequency(frame.index)) not in (*allowed, None):
        raise DataError(
            f"{path}: the data are {found}, but the frequency of {source.columns[0]} must be "
            f"{' or '.join(map(str, allowed))}. Get the series at that frequency."
        )
    for name in frame.select_dtypes("number"):
        _check_units(source, f"{path}: {name}", frame[name])
    return frame


def check_base_years(gap: pd.Series, gdp: Path, potential: Path) -> None:
    """Refuse an output gap (%) that is on average far from zero.

    Rebasing moves real GDP by 5 to 7%. The true gap averages between -2% and 0 over decades.
    """
    if gap.notna().any() and not -4 < gap.mean() < 3:
        raise DataError(
            f"{gdp} and {potential} give a mean output gap of {gap.mean():+.1f}%, so real and "
            "potential GDP must be in different base years. Supply both files from one vintage."
        )


def _fred_series(source: Source, path: Path) -> pd.DataFrame:
    frame = read("fred", path, frequency=source.frequency)
    (series,) = source.columns
    names = [name for name in frame if series_id(name) in (series, "VALUE")]
    if len(names) > 1:
        raise DataError(f"{path}: there are several vintages ({', '.join(names)}). Keep one.")
    if not names:
        raise DataError(
            f"{path}: the file holds the series {', '.join(frame.columns[:5])}, not {series} "
            f"({source.title}). Download {series}, with its units unchanged."
        )
    return frame[names].set_axis([series], axis="columns")


def _check_units(source: Source, what: str, column: pd.Series) -> None:
    name, values = column.name, column.dropna()
    if name in _FLAGS:
        flags = values if name == "USREC" else column  # a meeting must be one thing or the other
        _refuse_any(~flags.isin((0, 1)), flags, what, "but must be 0 or 1")
    for names, (low, high, unit) in _LEVELS.items():
        if name in names:
            advice = f"but must be a level in {unit}, not a log, a growth rate or another unit"
            _refuse_any(~values.between(low, high), values, what, advice)
            jumps = np.log(values).diff().abs() > 0.5
            jumps &= values.index.to_series().diff() < pd.Timedelta(days=100)
            _refuse_any(jumps, values, what, "far from the value before it. Check the units")
    for names, bounds in _PERCENT.items():
        if name in names:
            _check_percent(what, values, *bounds)
    if name == "stock_return":
        _check_percent(what, values, *(_EVENT_RETURN if source.format == "fomc" else (0.5, 60)))
    if name in _RETURNS and len(values) >= 24 and values.min() > 0:
        raise DataError(
            f"{what} is never negative, like a gross return or a price. Give net returns in %."
        )


def _check_percent(what: str, values: pd.Series, low: float, high: float) -> None:
    advice = "too large for percent. Is it in basis points, or an index level?"
    _refuse_any(values.abs() > high, values, what, advice)
    if values.name in ("DFF", "DTB3", "FEDFUNDS", "SVENY01", "SVENY02", "SVENY03"):
        _refuse_any(values < -0.5, values, what, "too far below zero for this rate. Is it a log?")
        values = values[~values.index.year.isin(_ZERO_BOUND_YEARS)]
    if len(values) >= 4 and values.abs().max() < low:
        raise DataError(
            f"{what} never exceeds {values.abs().max():.2g}, so it seems to be in decimals. "
            "It must be in percent: multiply it by 100."
        )


def _refuse_any(wrong: pd.Series, values: pd.Series, what: str, advice: str) -> None:
    if wrong.any():
        i = int(wrong.argmax())
        value = "empty" if np.isnan(values.iloc[i]) else f"{values.iloc[i]:g}"
        stop = "" if advice.endswith("?") else "."
        raise DataError(f"{what} is {value} on {values.index[i]:%Y-%m-%d}, {advice}{stop}")
