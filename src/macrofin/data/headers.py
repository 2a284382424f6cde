"""Find a table's header row, and its column of dates: by name, or else by content."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from macrofin.data import dates, values
from macrofin.data.file_types import SUPPORTED_TYPES
from macrofin.data.files import Row, Sheet, sheets
from macrofin.data.table import Layout, Table, cell_at, key
from macrofin.errors import DataError

_ROWS_SEEN = 30  # to tell which column holds dates
_TIME_WORDS = re.compile(r"dat|dt|time|day|index|tag|fecha|jour|^t$|^$|^unnamed|q")


def find_table(path: Path, layout: Layout, sheet_name: str | None = None) -> Table:
    """Return the first table with the layout's header, looking first on the sheet named."""

    def in_order() -> list[Sheet]:
        return sorted(sheets(path), key=lambda sheet: key(sheet.name) != key(sheet_name or "?"))

    without_dates = None
    for sheet in in_order():
        table, has_dates = _by_name(path, layout, sheet)
        if table and has_dates:
            return table
        without_dates = without_dates or table
    for sheet in in_order():
        if table := _by_content(path, layout, sheet):
            return table
    if without_dates:
        return without_dates  # reading it will name the first line that has no date
    raise DataError(_no_table(path, layout, in_order()))


def _by_name(path: Path, layout: Layout, sheet: Sheet) -> tuple[Table | None, bool]:
    """Look for a header that names its dates as usual. Say too whether dates follow it."""
    preamble: list[str] = []
    table, shifted = None, False
    below: list[Row] = []
    for line, cells in sheet.rows:
        if (column := layout.date_column(cells)) is not None:
            shifted = column < 0
            header = (line, ["", *cells] if shifted else cells)
            below = []
            table = Table(path, layout, sheet, preamble, header, max(column, 0), below)
        elif table is None:
            preamble.append(" ".join(cells)[:200])
        else:
            below.append((line, cells))
            date = layout.spell(cell_at(cells, table.date_column))
            if date and _fits(sheet, cells, table.date_column):
                if shifted and len(cells) < len(table.header[1]):
                    break  # the dates have a heading after all, though an unusual one
                return replace(table, body=itertools.chain(below, sheet.rows)), True
    return table, False


def _by_content(path: Path, layout: Layout, sheet: Sheet) -> Table | None:
    """Look for a header with one column of dates below it, whatever that column is called."""
    preamble: list[str] = []
    header = None
    rows: Iterator[Row] = sheet.rows
    for line, cells in rows:
        if layout.skip and re.fullmatch(layout.skip, cells[0]):
            continue
        if not any(map(layout.spell, cells)):
            preamble.append(" ".join(cells)[:200])
            header = (line, cells) if layout.is_marked(cells) else header
        elif header:
            first = [(line, cells), *itertools.islice(rows, _ROWS_SEEN)]
            if len(cells) == len(header[1]) + 1 and cells[-1]:  # R gives row names no heading
                header = (header[0], ["", *header[1]])
            table = Table(path, layout, sheet, preamble, header, 0, itertools.chain(first, rows))
            column = _dates_among(table, [cells for _, cells in first])
            if column is None or not _fits(sheet, cells, column):
                return None
            return replace(table, date_column=column)
    return None


def _dates_among(table: Table, rows: list[list[str]]) -> int | None:
    """Return the column of dates. Where several hold them, they must agree."""
    layout, names = table.layout, table.header[1]
    written: dict[int, list[dates.Spelled | None]] = {}
    counted: dict[int, list[dates.Spelled | None]] = {}
    for i, name in enumerate(names):
        cells = [cell_at(row, i) for row in rows]
        spelled = [layout.spell(cell) for cell in cells]
        known = [(cell, date) for cell, date in zip(cells, spelled, strict=True) if date]
        if not spelled[0] or not layout.is_marked(names[:i] + names[i + 1 :]):
            continue
        if not any(values.is_number(cell) for cell, _ in known):
            written[i] = spelled
        elif len(known) < sum(map(values.is_number, cells)):
            continue  # numbers, of which some happen to look like dates
        elif not any(date.serial or len(cell) == 4 for cell, date in known):
            if i == 0 or _TIME_WORDS.search(key(name)) or "yy" in key(name):
                written[i] = spelled
        elif _TIME_WORDS.search(key(name)) and all(date.serial for _, date in known):
            counted[i] = spelled  # 36922 may as well be a value, so its heading must say
    found = written or counted
    # A column with one date throughout is that of the download.
    found = {i: column for i, column in found.items() if len(set(column)) > 1} or found
    if not found:
        return None
    best = max(found, key=lambda i: (any(date and date.day > 1 for date in found[i]), -i))
    if not all(all(map(_agree, found[best], column)) for column in found.values()):
        raise DataError(
            f"{table.at(table.header[0])}: the columns {', '.join(repr(names[i]) for i in found)} "
            "hold different dates. Rename the right one `date`."
        )
    return best


def _agree(date: dates.Spelled | None, other: dates.Spelled | None) -> bool:
    """Is `other` the same day, or the start of its month or quarter?"""
    if date is None or other is None:
        return True
    starts = [(date.month, date.day), (date.month, 1), ((date.month - 1) // 3 * 3 + 1, 1)]
    return date.year == other.year and (other.month, other.day) in starts


def _fits(sheet: Sheet, cells: list[str], date_column: int) -> bool:
    """Split at blanks, two lines of prose can pass for a header and a date."""
    others = (cell for i, cell in enumerate(cells) if i != date_column)
    return sheet.delimiter != " " or all(
        values.is_number(cell) or values.number(cell, ".") is not None for cell in others
    )


def _no_table(path: Path, layout: Layout, views: list[Sheet]) -> str:
    """Tell a table that lacks only its dates from another table altogether."""
    for sheet in views:
        rows = [cells for _, cells in itertools.islice(sheet.rows, 1000)]
        if len(rows) == 1 and len(rows[0]) > 1 and layout.is_marked(rows[0]):
            return f"{path}: there are no data below the header."
        for above, cells in itertools.pairwise(rows):
            if len(above) != len(cells) or any(map(values.is_number, above)):
                continue
            if not any(map(values.is_number, cells)):
                continue
            has = ", ".join(repr(cell[:30]) for cell in above[:8])
            if layout.is_marked(above):
                return (
                    f"{path}: found no column of dates among {has}. Put the whole date in one "
                    "column named `date`, as YYYY-MM-DD."
                )
            return (
                f"{path}: found no header row with {layout.header}. The columns are {has}: "
                "rename them, if it is the right file."
            )
    return (
        f"{path}: found no header row with {layout.header}. Is it the right file? {SUPPORTED_TYPES}"
    )
