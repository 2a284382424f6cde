"""The one table reader under all formats: find the header, then read dates and numbers."""

import itertools
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.data import dates, values
from macrofin.data.catalogue import Frequency
from macrofin.data.files import Row, Sheet, sheets
from macrofin.errors import DataError

_DATE_NAMES = ("date", "observationdate", "start", "caldt", "quarter", "month", "period", "day")


@dataclass(frozen=True, kw_only=True)
class Layout:
    """What tells one format from another."""

    header: str  # what the header holds, in words, for the message when there is none
    marker: str  # a regular expression that the `key` of some column matches
    names: tuple[str, ...] = ()  # the publisher's spellings; other names become capitals
    only_these: bool = False  # leave out the columns that are not in `names`
    text: tuple[str, ...] = ()  # columns of words
    flags: tuple[str, ...] = ()  # columns of 0 and 1, or no and yes
    missing: tuple[float, ...] = ()  # numbers that stand for a missing value
    frequency: Frequency | None = None
    unnamed_date: bool = False  # the date column may have no name
    skip: str | None = None  # a regular expression for the date cell of rows to leave out
    spell: Callable[[str], dates.Spelled | None] = dates.spell


@dataclass(frozen=True)
class Table:
    """The cells below a header, still as text."""

    path: Path
    layout: Layout
    sheet: Sheet
    preamble: list[str]
    header: Row
    date_column: int
    body: list[Row]

    @property
    def names(self) -> list[str]:
        """The name of each column as the publisher spells it; "" for one that is not read."""
        known = {key(name): name for name in self.layout.names}
        return [
            ""
            if i == self.date_column or not key(cell)
            else known.get(key(cell), "" if self.layout.only_these else cell.upper())
            for i, cell in enumerate(self.header[1])
        ]

    def at(self, line: int) -> str:
        """Name a line for a message."""
        if self.sheet.delimiter is None:
            return f"{self.path}, sheet '{self.sheet.name}', row {line}"
        return f"{self.path}, line {line}"


def key(name: str) -> str:
    """Reduce a column name to what survives retyping: its letters and digits."""
    return re.sub(r"[\W_]", "", name.lower())


def find_table(path: Path, layout: Layout, sheet_name: str | None = None) -> Table:
    """Return the first table with the layout's header, looking first on the sheet named."""
    without_dates = None
    for sheet in sorted(sheets(path), key=lambda sheet: key(sheet.name) != key(sheet_name or "?")):
        preamble: list[str] = []
        table = None
        for line, cells in sheet.rows:
            if (column := _date_column(cells, layout)) is not None:
                header = (line, cells if column >= 0 else ["", *cells])
                table = Table(path, layout, sheet, preamble, header, max(column, 0), [])
            elif table is None:
                preamble.append(" ".join(cells)[:200])
            else:
                table.body.append((line, cells))
                if layout.spell(_cell(cells, table.date_column)):
                    table.body.extend(sheet.rows)
                    return table
        without_dates = without_dates or table
    if without_dates is None:
        raise DataError(f"{path}: found no header row with {layout.header}. Is it the right file?")
    return without_dates  # reading it will name the first line that has no date


def to_frame(
    table: Table, *, columns: Collection[str] | None = None, frequency: Frequency | None = None
) -> pd.DataFrame:
    """Read a table, or those of `columns` that it has, into a frame with sorted dates.

    A month or quarter is dated by its first day. `frequency` is the one expected: it serves to
    tell day from month, and is not enforced here.
    """
    layout, frequency = table.layout, frequency or table.layout.frequency
    rows, spelled = _observations(table)

    def date_at(i: int) -> str:
        return f"{table.at(rows[i][0])}: '{rows[i][1][table.date_column]}'"

    def cell_at(name: str, i: int) -> str:
        return f"{table.at(rows[i][0])}: '{cells[name][i][:40]}' in column {name}"

    index = dates.settle(spelled, frequency, date_at)
    found = dates.frequency(index) or frequency
    if found in ("monthly", "quarterly") and layout.frequency not in ("daily", "irregular"):
        index = index.to_period(found[0].upper()).to_timestamp().as_unit("us")

    cells: dict[str, list[str]] = {}
    for i, name in enumerate(table.names):
        if name and (columns is None or name in columns):
            column = [row[i] if i < len(row) else "" for _, row in rows]
            column = list(map(values.flag, column)) if name in layout.flags else column
            if cells.setdefault(name, column) != column:
                raise DataError(f"{table.at(table.header[0])}: two columns are named {name}.")
    # A column without a single number holds someone's remarks. If it is wanted, it is at fault.
    words = {
        name
        for name, column in cells.items()
        if name in layout.text or (columns is None and _is_remarks(name, column, table))
    }
    numeric = {name: column for name, column in cells.items() if name not in words}
    converted = values.numbers(numeric, table.sheet.delimiter, cell_at)
    for array in converted.values():
        array[np.isin(array, layout.missing)] = np.nan

    kept = {
        name: converted.get(name, cells[name]) for name in cells if name in (*numeric, *layout.text)
    }
    frame = pd.DataFrame(kept, index=pd.DatetimeIndex(index.to_numpy(), name="date"))
    # Only a file that dates its events by their start can have several on one day.
    timed = key(table.header[1][table.date_column]) == "start"
    minutes = np.array([date.minute * timed for date in spelled], dtype="timedelta64[m]")
    return _in_order(frame, frame.index.to_numpy() + minutes, [line for line, _ in rows], table)


def _cell(cells: list[str], i: int) -> str:
    return cells[i] if i < len(cells) else ""


def _is_remarks(name: str, column: list[str], table: Table) -> bool:
    if name in table.layout.names or sum(map(bool, table.names)) == 1:
        return False
    if any(map(values.is_number, column)):
        return False
    return any(values.number(cell, ".") is None for cell in column) or not (
        any(column) or re.fullmatch(table.layout.marker, key(name))
    )


def _date_column(cells: list[str], layout: Layout) -> int | None:
    """If the row is a header, say where its dates are: -1 is before its first cell."""
    keys = [key(cell) for cell in cells]
    others = (name for name in keys if name not in _DATE_NAMES)
    if not any(re.fullmatch(layout.marker, name) for name in others):
        return None
    for name in _DATE_NAMES:
        if name in keys:
            return keys.index(name)
    if layout.unnamed_date and sum(map(bool, keys)) > 1:
        return next(i for i, name in enumerate(keys) if name not in ("", "unnamed0")) - 1
    return None


def _observations(table: Table) -> tuple[list[Row], list[dates.Spelled]]:
    """Return the dated rows. Notes are passed over; a row of numbers never is."""
    rows, spelled = [], []
    for (line, cells), date, is_footer in _dated(table):
        text = _cell(cells, table.date_column)
        if table.layout.skip and re.fullmatch(table.layout.skip, text):
            continue
        if date:
            _check_width(table, line, cells)
            rows.append((line, cells))
            spelled.append(date)
        elif _date_column(cells, table.layout) is not None:
            if [*filter(None, map(key, cells))] != [*filter(None, map(key, table.header[1]))]:
                raise DataError(f"{table.at(line)}: a second table begins, with other columns.")
        elif text[:1].isdigit() or (any(map(values.is_number, cells)) and not is_footer):
            fault = f"'{text[:40]}' is not a date" if text else "the date is missing"
            raise DataError(f"{table.at(line)}: {fault}. Write dates as YYYY-MM-DD.")
    if not rows:
        raise DataError(f"{table.at(table.header[0])}: there are no data below this header.")
    return rows, spelled


def _dated(table: Table) -> Iterator[tuple[Row, dates.Spelled | None, bool]]:
    """Yield each row with its date, and whether it is a footer such as "Mean" or "Copyright"."""
    texts = [_cell(cells, table.date_column) for _, cells in table.body]
    found = [table.layout.spell(text) for text in texts]
    end = max(itertools.compress(itertools.count(), found), default=len(found))
    for i, (row, text, date) in enumerate(zip(table.body, texts, found, strict=True)):
        yield row, date, i > end and bool(re.fullmatch(r"\D+", text))


def _check_width(table: Table, line: int, cells: list[str]) -> None:
    """In a text file, a cell too many or too few shifts values into the wrong columns."""
    header = table.header[1]
    if table.sheet.delimiter is None or len(cells) == len(header):
        return
    named = max(i for i, name in enumerate(header) if name) + 1
    if any(cells[len(header) :]):
        advice = "Look for a stray separator, or a number with a comma that is not in quotes."
    elif table.date_column + 1 < len(cells) < named and not table.layout.only_these:
        advice = "The line is cut short, or a separator is missing."
    else:
        return
    raise DataError(f"{table.at(line)}: {len(cells)} cells under a header of {named}. {advice}")


def _in_order(
    frame: pd.DataFrame, times: np.ndarray, lines: list[int], table: Table
) -> pd.DataFrame:
    """Sort by time, drop rows that repeat another, and refuse those that contradict one."""
    order = np.argsort(times, kind="stable")
    repeats = np.flatnonzero(np.diff(times[order]) == np.timedelta64(0, "us")) + 1
    earlier, later = frame.iloc[order[repeats - 1]], frame.iloc[order[repeats]]
    differs = ((earlier != later) & (earlier.notna() | later.notna())).to_numpy()
    if differs.any():
        i, column = np.argwhere(differs)[0]
        raise DataError(
            f"{table.at(lines[order[repeats[i]]])}: duplicate date {later.index[i]:%Y-%m-%d}, with "
            f"{frame.columns[column]} = {later.iloc[i, column]} here but {earlier.iloc[i, column]} "
            f"on line {lines[order[repeats[i] - 1]]}. Delete the wrong row."
        )
    return frame.iloc[np.delete(order, repeats)]
