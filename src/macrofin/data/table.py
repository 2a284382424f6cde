"""The one table reader under all formats: find the header, then read dates and numbers."""

import itertools
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.dtypes import StringDType

from macrofin.data import dates, values
from macrofin.data.catalogue import Frequency
from macrofin.data.files import Row, Sheet, sheets
from macrofin.errors import DataError

_DATE_NAMES = (
    *("date", "observationdate", "sasdate", "start", "caldt"),
    *("quarter", "month", "period", "day"),
)


@dataclass(frozen=True, kw_only=True)
class Layout:
    """What tells one format from another."""

    header: str  # what the header holds, in words, for the message when there is none
    marker: str  # a regular expression that the `key` of some column matches
    names: tuple[str, ...] = ()  # the publisher's spellings and order; others follow, in capitals
    only_these: bool = False  # leave out the columns that are not in `names`
    text: tuple[str, ...] = ()  # columns of words
    flags: tuple[str, ...] = ()  # columns of 0 and 1, or no and yes
    missing: tuple[float, ...] = ()  # numbers that stand for a missing value
    frequency: Frequency | None = None
    sheet: str | None = None  # of a workbook with several such tables, the one to prefer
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
    body: Iterable[Row]  # can be read once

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
        below: list[Row] = []
        for line, cells in sheet.rows:
            if (column := _date_column(cells, layout)) is not None:
                header = (line, cells if column >= 0 else ["", *cells])
                below = []
                table = Table(path, layout, sheet, preamble, header, max(column, 0), below)
            elif table is None:
                preamble.append(" ".join(cells)[:200])
            else:
                below.append((line, cells))
                # Split at blanks, two lines of prose can pass for a header and a date.
                fits = sheet.delimiter != " " or _is_numeric(cells, table.date_column)
                if fits and layout.spell(_cell(cells, table.date_column)):
                    return replace(table, body=itertools.chain(below, sheet.rows))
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
    lines, spelled, date_cells, cells = _gather(table, columns)

    def date_at(i: int) -> str:
        return f"{table.at(lines[i])}: '{date_cells[i]}'"

    def cell_at(name: str, i: int) -> str:
        return f"{table.at(lines[i])}: '{cells[name][i][:40]}' in column {name}"

    index = dates.settle(spelled, frequency, date_at)
    found = dates.frequency(index) or frequency
    if found in ("monthly", "quarterly") and layout.frequency not in ("daily", "irregular"):
        index = index.to_period(found[0].upper()).to_timestamp().as_unit("us")

    words = {name: cells.pop(name).tolist() for name in layout.text if name in cells}
    if columns is None:  # a column that was asked for by name cannot be someone's remarks
        cells = {name: c for name, c in cells.items() if not _is_remarks(name, c, table)}
    for name in set(layout.flags) & set(cells):
        cells[name] = np.array([values.flag(cell) for cell in cells[name]])
    numbers = values.numbers(cells, table.sheet.delimiter, cell_at)
    for array in numbers.values():
        array[np.isin(array, layout.missing)] = np.nan

    content = words | numbers
    order = [name for name in layout.names if name in content]
    order += sorted(set(content) - set(order))
    frame = pd.DataFrame(content, pd.DatetimeIndex(index.to_numpy(), name="date"), order)
    # Only a file that dates its events by their start can have several on one day.
    timed = key(table.header[1][table.date_column]) == "start"
    minutes = np.array([date.minute * timed for date in spelled], dtype="timedelta64[m]")
    return _in_order(frame, frame.index.to_numpy() + minutes, lines, table)


def _gather(
    table: Table, columns: Collection[str] | None
) -> tuple[list[int], list[dates.Spelled], np.ndarray, dict[str, np.ndarray]]:
    """Return the line numbers, the dates, the date column's text and that of the others."""
    names = table.names
    wanted = [i for i, name in enumerate(names) if name and (columns is None or name in columns)]
    lines, spelled, blocks = [], [], []
    observations = _observations(table)
    # Packed into arrays a block at a time, the cells take a fraction of the memory of strings.
    while block := list(itertools.islice(observations, 200)):
        lines += [line for (line, _), _ in block]
        spelled += [date for _, date in block]
        padded = (cells + [""] * (len(names) - len(cells)) for (_, cells), _ in block)
        across = list(zip(*padded, strict=False))
        blocks.append(np.array([across[i] for i in (table.date_column, *wanted)], StringDType()))
    if not blocks:
        raise DataError(f"{table.at(table.header[0])}: there are no data below this header.")

    date_cells, *others = np.concatenate(blocks, axis=1)
    cells: dict[str, np.ndarray] = {}
    for i, column in zip(wanted, others, strict=True):
        if names[i] in cells and not np.array_equal(cells[names[i]], column):
            raise DataError(f"{table.at(table.header[0])}: two columns are named {names[i]}.")
        cells[names[i]] = column
    return lines, spelled, date_cells, cells


def _cell(cells: list[str], i: int) -> str:
    return cells[i] if i < len(cells) else ""


def _is_numeric(cells: list[str], date_column: int) -> bool:
    others = (cell for i, cell in enumerate(cells) if i != date_column)
    return all(values.is_number(cell) or values.number(cell, ".") is not None for cell in others)


def _is_remarks(name: str, column: np.ndarray, table: Table) -> bool:
    """Is this an extra column, without a single number?"""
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
        unnamed = [i for i, name in enumerate(keys) if name in ("", "unnamed0")]
        leading = [i for place, i in enumerate(unnamed) if place == i]
        return leading[-1] if leading else next(iter(unnamed), -1)
    return None


def _observations(table: Table) -> Iterator[tuple[Row, dates.Spelled]]:
    """Yield the dated rows. Notes are passed over, but no row of numbers among the data is."""
    layout = table.layout
    header = [key(cell) for cell in table.header[1] if cell]
    unless_last = None  # what is wrong with an earlier row, unless it was a footer: "Mean, 2.5"
    for line, cells in table.body:
        text = _cell(cells, table.date_column)
        if layout.skip and re.fullmatch(layout.skip, text):
            continue
        if date := layout.spell(text):
            if unless_last:
                raise DataError(unless_last)
            _check_width(table, line, cells)
            yield (line, cells), date
        elif _date_column(cells, layout) is not None:
            if [key(cell) for cell in cells if cell] != header:
                unless_last = f"{table.at(line)}: a second table begins, with other columns."
        elif text[:1].isdigit() or any(map(values.is_number, cells)):
            fault = f"'{text[:40]}' is not a date" if text else "the date is missing"
            unless_last = unless_last or f"{table.at(line)}: {fault}. Write dates as YYYY-MM-DD."
            if not re.fullmatch(r"\D+", text):
                raise DataError(unless_last)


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
