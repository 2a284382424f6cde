"""The layout of each publisher's files, and `read`, which loads a file in any of them."""

import re
import warnings
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pandas as pd

from macrofin.data import dates, meetings, prices
from macrofin.data.catalogue import OWN_COLUMNS, SOURCES, Frequency, Source
from macrofin.data.files import fingerprint, origin_file
from macrofin.data.headers import find_tables
from macrofin.data.table import Layout, Table, normalise_name, text_columns, to_frame
from macrofin.errors import DataError, MacrofinWarning, SettingsError

EVENTS, STATEMENTS = "Monetary Events", "Statements"  # sheets of USMPD.xlsx


def _parse_shiller_date(text: str) -> dates.ParsedDate | None:
    """Parse Shiller's dates, which have the month as two decimals: 1871.1 is October 1871."""
    if match := re.fullmatch(r"([12])\W?(\d{3})[.,](\d{1,20})", dates.strip_number_format(text)):
        return dates.ParsedDate(int(match[1] + match[2]), round(100 * float(f"0.{match[3]}")), 1)
    return dates.parse_date(text)


LAYOUTS = {
    "fred": Layout(header="observation_date (or DATE) and a series ID", column_pattern=r"[a-z]\w*"),
    "fred_md": Layout(  # and FRED-QD
        header="sasdate and series IDs",
        column_pattern=r"[a-z]\w*",
        skip=r"(?i)(transform|factors)\W*",  # rows of transformation codes below the header
        frequency="monthly",  # tried first, to tell day from month
    ),
    "acm": Layout(
        header="DATE and columns such as ACMY10 or ACMTP10",
        column_pattern=r"acm(y|tp|rny)\d\d",
        sheet="ACM Monthly",
    ),
    "gsw": Layout(
        header="Date and yields such as SVENY10 or TIPSY10",
        column_pattern=r"(sven|tips|bkeven)\w*\d",
        missing=(-999.99,),
        frequency="daily",
    ),
    "french": Layout(
        header="Mkt-RF and RF",
        column_pattern="mktrf",
        names=("Mkt-RF", "SMB", "HML", "RMW", "CMA", "RF"),
        missing=(-99.99, -999),
        unnamed_date=True,
        skip=r"(1\W?9|2\W?0)\d\d([.,]0+)?",  # the table of annual returns below the monthly one
    ),
    "fomc": Layout(
        header="date and funds_surprise (or a publisher's MP1 or wide_surprise)",
        column_pattern="mp1|widesurprise|fundssurprise",
        names=(
            *("description", "Unscheduled", "MP1", "SP500"),
            *("SP500_tight", "SP500_wide", "tight_suprise", "wide_surprise", "actual change"),
            *("funds_surprise", "stock_return", "scheduled", "intraday_breakeven_change"),
        ),
        text=("description",),
        flags=("scheduled", "Unscheduled"),
        frequency="irregular",
        missing=(-99, -99.99),
        sheet=EVENTS,
        unused=meetings.may_repeat,
    ),
    "shiller": Layout(
        header="Date, P and D",
        column_pattern="p",
        names=("P", "D", "E", "CPI", "Rate GS10", "CAPE"),
        only_named_columns=True,  # the others are derived, and their names span several rows
        frequency="monthly",
        parse_date=_parse_shiller_date,
    ),
    "stocks": Layout(
        header="date and stock_return",
        column_pattern="stockreturn",
        names=("stock_return",),
        missing=(-66, -77, -88, -99, -99.99),  # CRSP's codes, and French's
        missing_text=("A", "B", "C", "D", "E"),  # CRSP's letter codes, as WRDS exports them
        explain_content=prices.explain_prices,
    ),
    "quarterly": Layout(
        header=f"a date and any of {', '.join(OWN_COLUMNS['quarterly'])}",
        column_pattern="|".join(map(normalise_name, OWN_COLUMNS["quarterly"])),
        names=OWN_COLUMNS["quarterly"],
        only_named_columns=True,
        missing_text=(":",),  # Eurostat's
        frequency="quarterly",
    ),
    "events": Layout(
        header=f"a date and any of {', '.join(OWN_COLUMNS['events'])}",
        column_pattern="|".join(map(normalise_name, OWN_COLUMNS["events"])),
        names=(*OWN_COLUMNS["events"], *meetings.FLAGS),
        only_named_columns=True,
        flags=meetings.FLAGS,
        missing=(-99, -99.99),
        frequency="irregular",
        unused=meetings.may_repeat,
    ),
}
_FRED_FREQUENCIES = {s.columns[0]: s.frequency for s in SOURCES.values() if s.format == "fred"}


def read(
    format: str,
    path: Path,
    *,
    columns: Collection[str] | None = None,
    frequency: Frequency | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Read a data file into a frame with a sorted `date` index, in the file's own units.

    `format` is a key of LAYOUTS. `columns` limits what is read, `frequency` helps to tell day from
    month, and `sheet` chooses between USMPD's event windows. The values are not validated here:
    `checks.read_source` does that. If several sheets fit, the first is read, with a warning.
    """
    if format not in LAYOUTS:
        raise SettingsError(f"The format must be one of {', '.join(LAYOUTS)}, not {format!r}.")
    path = Path(path)

    def is_wanted(table: Table) -> bool:
        if format == "fred":  # a user's file is named after the series that it is to supply
            return bool(_series_columns(table, path.name.partition(".")[0].upper()))
        return columns is None or not set(columns).isdisjoint(table.names)

    table, *others = _candidate_tables(format, path, is_wanted, sheet)
    _warn_of_other_tables(table, others)
    if format == "fred":
        known = (_FRED_FREQUENCIES.get(series_id(name)) for name in table.names)
        frequency = frequency or next(filter(None, known), None)
    if sheet:
        _check_event_window(table, sheet)
    return to_frame(table, columns=columns, frequency=frequency)


def read_layout(path: Path, layout: Layout) -> pd.DataFrame:
    """Read a file whose column names the user has chosen, as `read` reads those of `LAYOUTS`."""
    tables = find_tables(path, layout)
    table = next(tables)
    others: list[Table] = []
    with suppress(DataError):  # a fault on a sheet that is not used does not matter
        others += tables
    _warn_of_other_tables(table, others)
    return to_frame(table)


def read_fred_series(source: Source, path: Path) -> pd.DataFrame:
    """Return the source's one series, under its ID, from any sheet of a FRED or ALFRED file."""
    (series,) = source.columns
    tables = _candidate_tables("fred", path, lambda table: bool(_series_columns(table, series)))
    frame = to_frame(tables[0], frequency=source.frequency)
    names = [name for name in _series_columns(tables[0], series) if name in frame]
    if len(names) > 1:
        raise DataError(f"{path}: there are several vintages ({', '.join(names)}). Keep one.")
    if not names:
        held = [*frame, *(name for table in tables[1:] for name in table.names if name)]
        raise DataError(
            f"{path}: the file holds the series {', '.join(held[:5])}, not {series} "
            f"({source.title}). Download {series}, with its units unchanged."
        )
    _warn_of_other_tables(tables[0], tables[1:])
    return at_own_frequency(frame[names].set_axis([series], axis="columns"), source.frequency)


def at_own_frequency(frame: pd.DataFrame, frequency: Frequency | None) -> pd.DataFrame:
    """Drop the empty rows of a series that shared its table with a more frequent one."""
    known = frame.dropna(how="all")
    is_sparse = dates.frequency(frame.index) != frequency == dates.frequency(known.index)
    return known if is_sparse else frame


def series_id(column: str) -> str:
    """Return FRED's ID for a column, to which ALFRED adds the vintage: GDPC1_20200901."""
    return re.sub(r"_\d{8}$", "", column)


def read_extras(format: str, path: Path) -> pd.DataFrame:
    """Return, as text, the columns of a file that are not among its format's own."""
    return text_columns(_candidate_tables(format, path, lambda table: True)[0])


def describe(source: Source, path: Path, days: pd.Index | None = None) -> dict[str, str]:
    """Return a file's provenance: its name, origin, SHA-256 checksum, and first and last dates.

    The entry has no absolute path, so it is the same on every machine. Pass the file's dates as
    `days` to avoid reading it again.
    """
    if days is None and source.format == "fred":
        days = read_fred_series(source, path).index
    elif days is None:
        days = read(source.format, path, columns=source.columns, frequency=source.frequency).index
    if origin_file(path).is_file():
        origin = origin_file(path).read_text(encoding="utf-8").strip()
    else:
        origin = "downloaded" if path.match(f"downloaded/{source.path}") else "user"
    return {
        "file": path.name if origin == "user" and not source.shares_name else source.path,
        "origin": origin,
        "sha256": fingerprint(path),
        "first": f"{days[0]:%Y-%m-%d}",
        "last": f"{days[-1]:%Y-%m-%d}",
    }


def _candidate_tables(
    format: str, path: Path, is_wanted: Callable[[Table], bool], sheet: str | None = None
) -> list[Table]:
    """Return the tables of a file for which `is_wanted` holds, or all of them if there is none.

    A publisher's table on the sheet that is looked for by name is returned alone.
    """
    sheet = sheet or LAYOUTS[format].sheet
    tables = find_tables(path, LAYOUTS[format], sheet)
    if format == "fred":
        tables = map(_name_value_column, tables)
    unwanted = []
    for first in tables:
        if is_wanted(first):
            break
        unwanted.append(first)
    else:
        return unwanted
    wanted = [first]
    is_named = normalise_name(first.sheet.name) == normalise_name(sheet or "?") != ""
    if not is_named or "funds_surprise" in first.names:
        with suppress(DataError):  # a fault on a sheet that is not used does not matter
            wanted.extend(filter(is_wanted, tables))
    return wanted


def _warn_of_other_tables(used: Table, others: list[Table]) -> None:
    if others:
        message = (
            f"{used.path}: several tables fit, and {used.sheet.label} is used, not "
            f"{' or '.join(table.sheet.label for table in others)}. Keep only the one you want."
        )
        warnings.warn(message, MacrofinWarning, stacklevel=3)


def _series_columns(table: Table, series: str) -> list[str]:
    """Return the names of the columns that hold a FRED series: one for each vintage."""
    return [name for name in dict.fromkeys(table.names) if series_id(name) in (series, "VALUE")]


def _name_value_column(table: Table) -> Table:
    """Rename the column VALUE of FRED's text export to the series ID given above the table."""
    if not (named := re.search(r"series id\W+(\w+)", "\n".join(table.preamble), re.IGNORECASE)):
        return table
    line, cells = table.header
    return replace(
        table, header=(line, [named[1] if normalise_name(c) == "value" else c for c in cells])
    )


def _check_event_window(table: Table, sheet: str) -> None:
    """Raise DataError unless the table is the requested sheet of USMPD.

    A sheet that was saved as CSV has lost its name, but only Monetary Events has a column PC.
    """
    if normalise_name(table.sheet.name) != normalise_name(sheet) and ("PC" in table.names) != (
        sheet == EVENTS
    ):
        raise DataError(
            f"{table.path}: this is not USMPD's sheet '{sheet}'. Supply the whole workbook, or "
            "choose between its windows with surprises=usmpd and surprises=usmpd_statements."
        )
