"""Convert the cells below a header to a data frame of numbers by date, for every file format."""

import itertools
import re
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.dtypes import StringDType

from macrofin.data import dates, values
from macrofin.data.catalogue import Frequency
from macrofin.data.files import BEFORE_1900, Row, Sheet, check_table_size
from macrofin.errors import DataError, MacrofinWarning

_DATE_NAMES = (
    *("date", "observationdate", "sasdate", "start", "caldt"),
    *("quarter", "month", "period", "day"),
    *("mthcaldt", "dlycaldt"),  # CRSP's files have other dates beside these
)
_MISSING_CODES = (-999, -9999, -99999)  # no series that is read comes near these


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The description of a file format: its columns, missing-value codes and frequency."""

    header: str  # a description of the expected header, for error messages
    column_pattern: str  # a regular expression that some column's normalised name must match
    names: tuple[str, ...] = ()  # the publisher's column names; others follow, in capitals
    only_named_columns: bool = False  # leave out the columns that are not in `names`
    text: tuple[str, ...] = ()  # columns that hold text
    flags: tuple[str, ...] = ()  # columns of 0 and 1, or no and yes
    missing: tuple[float, ...] = ()  # numbers that stand for a missing value
    missing_text: tuple[str, ...] = ()  # text that does so, besides the usual NA, #N/A and so on
    frequency: Frequency | None = None
    sheet: str | None = None  # the sheet to prefer, if a workbook has several such tables
    unnamed_date: bool = False  # the date column may have no name
    skip: str | None = None  # a regular expression for the date cell of rows to leave out
    parse_date: Callable[[str], dates.ParsedDate | None] = dates.parse_date
    # Flags the rows that no panel uses. These may repeat a date.
    unused: Callable[[pd.DataFrame], np.ndarray] = lambda frame: np.zeros(len(frame), dtype=bool)
    # Given the first rows of a file that lacks the header, says what it holds instead, or "".
    explain_content: Callable[[list[list[str]]], str] = lambda rows: ""

    def has_format_column(self, cells: list[str]) -> bool:
        """Tell whether a row has a column name, other than the date's, that fits this format."""
        keys = (normalise_name(cell) for cell in cells if cell)
        return any(
            re.fullmatch(self.column_pattern, name) for name in keys if name not in _DATE_NAMES
        )

    def date_column(self, cells: list[str]) -> int | None:
        """Return the position of the date column if this row is a header, and otherwise None.

        -1 means that the dates have no heading and come before the first named column.
        """
        if not self.has_format_column(cells):
            return None
        keys = [normalise_name(cell) for cell in cells]
        for name in _DATE_NAMES:
            if name in keys:
                return keys.index(name)
        if self.unnamed_date and sum(map(bool, keys)) > 1:
            unnamed = [i for i, name in enumerate(keys) if name in ("", "unnamed0")]
            leading = [i for place, i in enumerate(unnamed) if place == i]
            return leading[-1] if leading else next(iter(unnamed), -1)
        return None


@dataclass(frozen=True)
class Table:
    """The cells below a header, still as text."""

    path: Path
    layout: Layout
    sheet: Sheet
    preamble: list[str]  # the lines above the header
    header: Row
    date_column: int  # its position, from 0
    body: Iterable[Row]  # the rows below the header; can be read only once

    @cached_property
    def width(self) -> int:
        """The number of columns up to the last that has a heading."""
        return max(i for i, name in enumerate(self.header[1]) if name) + 1

    @cached_property
    def names(self) -> list[str]:
        """Each column's name as the publisher writes it, or "" for one that is not read."""
        known = {normalise_name(name): name for name in self.layout.names}
        return [
            ""
            if i == self.date_column or not normalise_name(cell)
            else known.get(
                normalise_name(cell), "" if self.layout.only_named_columns else cell.upper()
            )
            for i, cell in enumerate(self.header[1])
        ]

    def at(self, line: int) -> str:
        """Return the location of a line for an error message: the file, sheet and line number."""
        unit = "row" if self.sheet.delimiter is None else "line"
        return ", ".join(filter(None, (str(self.path), self.sheet.label, f"{unit} {line}")))


def normalise_name(name: str) -> str:
    """Return a name's letters and digits in lower case, so that Mkt-RF matches MKT_RF."""
    # At the wrong delimiter a whole line is one cell, which may be very long.
    return re.sub(r"[\W_]", "", name[:200].lower())


def to_frame(
    table: Table, *, columns: Collection[str] | None = None, frequency: Frequency | None = None
) -> pd.DataFrame:
    """Read a table, or those of `columns` that it has, into a frame with sorted dates.

    A month or quarter is dated by its first day. `frequency` is the one expected: it serves to
    tell day from month, and is not enforced here.
    """
    layout, frequency = table.layout, frequency or table.layout.frequency
    lines, parsed, date_cells, cells = _collect_columns(table, columns)

    def date_at(i: int) -> str:
        return f"{table.at(lines[i])}: '{date_cells[i]}'"

    def value_at(name: str, i: int) -> str:
        return f"{table.at(lines[i])}: '{cells[name][i][:40]}' in column {name}"

    index = dates.resolve_dates(parsed, frequency, date_at)
    found = dates.frequency(index) or frequency
    if found in ("monthly", "quarterly") and layout.frequency not in ("daily", "irregular"):
        index = index.to_period(found[0].upper()).to_timestamp().as_unit("us")

    text_values = {name: cells.pop(name).tolist() for name in layout.text if name in cells}
    if columns is None:  # a column that was requested by name is never dropped as comments
        cells = {name: c for name, c in cells.items() if not _is_comment_column(name, c, table)}
    for name in set(layout.flags) & set(cells):
        cells[name] = np.array([values.flag_to_digit(cell) for cell in cells[name]])
    for column in cells.values() if layout.missing_text else ():
        column[[cell in layout.missing_text for cell in column]] = ""
    numbers = values.parse_columns(cells, table.sheet.delimiter, value_at)
    for array in numbers.values():
        array[np.isin(array, (*layout.missing, *_MISSING_CODES))] = np.nan

    content = text_values | numbers
    order = [name for name in layout.names if name in content]
    order += sorted(set(content) - set(order))
    frame = pd.DataFrame(content, pd.DatetimeIndex(index.to_numpy(), name="date"), order)
    # The time of day counts only under the heading `start`, where events may share a day.
    timed = normalise_name(table.header[1][table.date_column]) == "start"
    minutes = np.array([date.minute * timed for date in parsed], dtype="timedelta64[m]")
    return _sort_and_deduplicate(frame, frame.index.to_numpy() + minutes, lines, table)


def text_columns(table: Table) -> pd.DataFrame:
    """Return the columns that the format does not name, as text, under the file's own headings."""
    extras = [i for i, name in enumerate(table.names) if name and name not in table.layout.names]
    body = [cells for (_, cells), _ in _observations(table)]
    check_table_size(table.path, cells=len(body) * len(extras))
    rows = [[cell_at(cells, i) for i in extras] for cells in body]
    return pd.DataFrame(rows, columns=[table.header[1][i] for i in extras], dtype=object)


def _collect_columns(
    table: Table, columns: Collection[str] | None
) -> tuple[list[int], list[dates.ParsedDate], np.ndarray, dict[str, np.ndarray]]:
    """Return the line numbers, the dates, the date column's text and that of the others."""
    names = table.names
    wanted = [i for i, name in enumerate(names) if name and (columns is None or name in columns)]
    lines, parsed, blocks = [], [], []
    observations = _observations(table)
    # Convert a block of rows at a time, since arrays need far less memory than Python strings.
    while block := list(itertools.islice(observations, 200)):
        lines += [line for (line, _), _ in block]
        parsed += [date for _, date in block]
        check_table_size(table.path, cells=len(lines) * len(wanted))  # short rows are padded
        rows = [cells for (_, cells), _ in block]
        shortest = min(map(len, rows))
        block_columns = [
            list(map(itemgetter(i), rows)) if i < shortest else [cell_at(row, i) for row in rows]
            for i in (table.date_column, *wanted)
        ]
        blocks.append(np.array(block_columns, StringDType()))
    if not blocks:
        raise DataError(f"{table.at(table.header[0])}: there are no data below this header.")

    date_cells, *others = np.concatenate(blocks, axis=1)
    cells: dict[str, np.ndarray] = {}
    for i, column in zip(wanted, others, strict=True):
        if names[i] in cells and not np.array_equal(cells[names[i]], column):
            raise DataError(f"{table.at(table.header[0])}: two columns are named {names[i]}.")
        cells[names[i]] = column
    return lines, parsed, date_cells, cells


def cell_at(cells: list[str], i: int) -> str:
    """Return a row's cell, which is empty if the row stops before it."""
    return cells[i] if i < len(cells) else ""


def _is_comment_column(name: str, column: np.ndarray, table: Table) -> bool:
    """Tell whether a column is not one of the format's own and holds no numbers."""
    if name in table.layout.names or sum(map(bool, table.names)) == 1:
        return False
    if any(map(values.is_number, column)):
        return False
    return any(values.parse_number(cell, ".") is None for cell in column) or not (
        any(column) or re.fullmatch(table.layout.column_pattern, normalise_name(name))
    )


def _observations(table: Table) -> Iterator[tuple[Row, dates.ParsedDate]]:
    """Yield each row that has a date, with that date.

    Rows of text and footers are skipped. A row among the data that has numbers but no valid date
    raises DataError, so that no observation is lost silently. A workbook's rows that are dated
    before 1900 are skipped with a warning.
    """
    layout = table.layout
    header = [normalise_name(cell) for cell in table.header[1] if cell]
    # A row such as "Mean, 2.5" is a footer if no data follow it, and an error otherwise.
    pending_error = None
    too_early = []
    for line, cells in table.body:
        text = cell_at(cells, table.date_column)
        if layout.skip and re.fullmatch(layout.skip, text):
            continue
        if date := layout.parse_date(text):
            if pending_error:
                raise DataError(pending_error)
            _check_width(table, line, cells)
            yield (line, cells), date
        elif text == BEFORE_1900 and table.sheet.delimiter is None:
            too_early.append(line)
        elif layout.date_column(cells) is not None or _repeats_header(table, cells):
            if [normalise_name(cell) for cell in cells if cell] != header:
                pending_error = f"{table.at(line)}: a second table begins, with other columns."
        elif text[:1].isdigit() or any(map(values.is_number, cells)):
            problem = f"'{text[:40]}' is not a date" if text else "the date is missing"
            counts = ", not as counts of days, months or quarters" if values.is_number(text) else ""
            advice = f"Write the whole date in one column, as YYYY-MM-DD{counts}."
            pending_error = pending_error or f"{table.at(line)}: {problem}. {advice}"
            if not re.fullmatch(r"\D+", text):
                raise DataError(pending_error)
    if too_early:
        message = (
            f"{table.at(too_early[0])}: dates before 1900 cannot be read from a workbook, so the "
            f"rows that have them are left out ({len(too_early)} in all). To keep them, use CSV."
        )
        warnings.warn(message, MacrofinWarning, stacklevel=2)


def _repeats_header(table: Table, cells: list[str]) -> bool:
    """Tell whether a row is another header, with the same unusual heading for its dates."""
    heading = normalise_name(table.header[1][table.date_column])
    return normalise_name(
        cell_at(cells, table.date_column)
    ) == heading != "" and table.layout.has_format_column(cells)


def _check_width(table: Table, line: int, cells: list[str]) -> None:
    """Refuse a line of text with too many or too few cells, which would shift its values."""
    header = table.header[1]
    if table.sheet.delimiter is None or len(cells) == len(header):
        return
    named = table.width
    if any(cells[len(header) :]):
        advice = "Look for a stray separator, or a number with a comma that is not in quotes."
    elif table.date_column + 1 < len(cells) < named and not table.layout.only_named_columns:
        advice = "The line is cut short, or a separator is missing."
    else:
        return
    raise DataError(f"{table.at(line)}: {len(cells)} cells under a header of {named}. {advice}")


def _sort_and_deduplicate(
    frame: pd.DataFrame, times: np.ndarray, lines: list[int], table: Table
) -> pd.DataFrame:
    """Sort by time and drop identical rows. Raise DataError if rows of one date disagree."""
    order = np.argsort(times, kind="stable")
    if (np.diff(times[order]) > np.timedelta64(0, "us")).all():
        return frame.iloc[order]
    duplicates = frame.assign(**{"": times}).iloc[order].duplicated().to_numpy()
    order = order[~duplicates]
    used = order[~table.layout.unused(frame)[order]]
    if (repeats := np.diff(times[used]) == np.timedelta64(0, "us")).any():
        i = repeats.argmax()
        earlier, later = frame.iloc[used[i]], frame.iloc[used[i + 1]]
        name = ((earlier != later) & (earlier.notna() | later.notna())).idxmax()
        events = ", or mark it 0 in a column `scheduled`" if table.layout.flags else ""
        raise DataError(
            f"{table.at(lines[used[i + 1]])}: duplicate date {later.name:%Y-%m-%d}, with {name} = "
            f"{later[name]} here but {earlier[name]} on line {lines[used[i]]}. Delete the wrong "
            f"row{events}."
        )
    return frame.iloc[order]
