"""Find a table's header row and its column of dates, by the column's name or by its content."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from macrofin.data import dates, values
from macrofin.data.file_types import SUPPORTED_TYPES
from macrofin.data.files import BEFORE_1900, Row, Sheet, sheets
from macrofin.data.table import Layout, Table, cell_at, normalise_name
from macrofin.errors import DataError

# A table must begin within this much of its sheet, so that a huge file is refused quickly.
HEAD_ROWS, HEAD_CELLS = 10_000, 200_000
_SAMPLE_ROWS = 30  # to tell which column holds dates
_DATE_HEADING = re.compile(r"dat|dt|time|day|index|tag|fecha|jour|^t$|^$|^unnamed|q")


def find_tables(path: Path, layout: Layout, sheet_name: str | None = None) -> Iterator[Table]:
    """Yield the table of each sheet whose header fits `layout`, trying `sheet_name` first.

    Tables whose date column has a usual name come before those in which it is recognised by its
    content. Sheets are read only as the search reaches them. Raises DataError if there is no table.
    """
    candidates = sorted(
        sheets(path),
        key=lambda sheet: normalise_name(sheet.name) != normalise_name(sheet_name or "?"),
    )
    found = set()  # labels, which the sheets of one text file share
    unmatched, without_dates = [], None
    for sheet in candidates:
        if sheet.label in found:
            continue
        head = _head(sheet)
        table, has_dates = _find_by_date_heading(path, layout, sheet, iter(head))
        if table and has_dates:
            found.add(sheet.label)
            yield table
        else:
            unmatched.append((sheet, head))
            without_dates = without_dates or table
    for sheet, head in unmatched:
        if sheet.label not in found and (
            table := _find_by_date_content(path, layout, sheet, iter(head))
        ):
            found.add(sheet.label)
            yield table
    if found:
        return
    if not without_dates:
        raise DataError(_explain_no_table(path, layout, unmatched))
    yield without_dates  # reading it raises an error at the first line without a date


def _head(sheet: Sheet) -> list[Row]:
    """Take the first rows from a sheet, up to HEAD_ROWS or HEAD_CELLS."""
    head, cells = [], 0
    for row in itertools.islice(sheet.rows, HEAD_ROWS):
        head.append(row)
        cells += len(row[1])
        if cells > HEAD_CELLS:
            break
    return head


def _find_by_date_heading(
    path: Path, layout: Layout, sheet: Sheet, head: Iterator[Row]
) -> tuple[Table | None, bool]:
    """Look for a header that has a usual name for its dates, such as `date`.

    Returns the table, or None, and whether any row with a date follows its header.
    """
    preamble: list[str] = []
    table, lacks_date_heading = None, False
    below: list[Row] = []
    for line, cells in head:
        if (column := layout.date_column(cells)) is not None:
            lacks_date_heading = column < 0
            header = (line, ["", *cells] if lacks_date_heading else cells)
            below = []
            table = Table(path, layout, sheet, preamble, header, max(column, 0), below)
        elif table is None:
            preamble.append(" ".join(cells)[:200])
        else:
            below.append((line, cells))
            date = layout.parse_date(cell_at(cells, table.date_column))
            if date and _is_data_row(sheet, cells, table.date_column):
                if lacks_date_heading and len(cells) < len(table.header[1]):
                    break  # the dates have a heading after all, though an unusual one
                return replace(table, body=itertools.chain(below, head, sheet.rows)), True
    return table, False


def _find_by_date_content(
    path: Path, layout: Layout, sheet: Sheet, head: Iterator[Row]
) -> Table | None:
    """Look for a header with one column of dates below it, whatever that column is called."""
    preamble: list[str] = []
    header = None
    too_early: list[Row] = []
    for line, cells in head:
        if layout.skip and re.fullmatch(layout.skip, cells[0]):
            continue
        has_date = any(map(layout.parse_date, filter(None, cells)))
        if header and not has_date and BEFORE_1900 in cells:
            too_early.append((line, cells))
        elif not has_date:
            preamble.append(" ".join(cells)[:200])
            header = (line, cells) if layout.has_format_column(cells) else header
        elif header:
            first = [(line, cells), *itertools.islice(head, _SAMPLE_ROWS)]
            if len(cells) == len(header[1]) + 1 and cells[-1]:  # R gives row names no heading
                header = (header[0], ["", *header[1]])
            body = itertools.chain(too_early, first, head, sheet.rows)
            table = Table(path, layout, sheet, preamble, header, 0, body)
            column = _find_date_column(table, [cells for _, cells in first])
            if column is None or not _is_data_row(sheet, cells, column):
                return None
            return replace(table, date_column=column)
    return None


def _find_date_column(table: Table, rows: list[list[str]]) -> int | None:
    """Return the position of the column that holds dates in these sample rows, or None.

    If several columns hold dates, they must agree. Serial day numbers are used only if no column
    has dates in another format.
    """
    layout, names = table.layout, table.header[1]
    date_columns: dict[int, list[dates.ParsedDate | None]] = {}
    serial_columns: dict[int, list[dates.ParsedDate | None]] = {}
    format_columns = [i for i, name in enumerate(names) if layout.has_format_column([name])]
    for i, name in enumerate(names):
        if not layout.parse_date(cell_at(rows[0], i)) or format_columns == [i]:
            continue
        cells = [cell_at(row, i) for row in rows]
        parsed = [layout.parse_date(cell) for cell in cells]
        known = [(cell, date) for cell, date in zip(cells, parsed, strict=True) if date]
        if not any(values.is_number(cell) for cell, _ in known):
            date_columns[i] = parsed
        elif len(known) < sum(map(values.is_number, cells)):
            continue  # numbers, of which some happen to look like dates
        elif not any(date.serial or len(cell) == 4 for cell, date in known):
            if i == 0 or _DATE_HEADING.search(normalise_name(name)) or "yy" in normalise_name(name):
                date_columns[i] = parsed  # such as 200104 or 20010430
        elif _DATE_HEADING.search(normalise_name(name)) and all(date.serial for _, date in known):
            serial_columns[i] = parsed  # 36922 could be a value, so the heading decides
    found = date_columns or serial_columns
    # A column with the same date in every row is probably the date of the download.
    found = {i: column for i, column in found.items() if len(set(column)) > 1} or found
    if not found:
        return None
    # Prefer exact days to the first days of months, and then the leftmost column.
    best = max(found, key=lambda i: (any(date and date.day > 1 for date in found[i]), -i))
    if not all(all(map(_same_period, found[best], column)) for column in found.values()):
        raise DataError(
            f"{table.at(table.header[0])}: the columns {', '.join(repr(names[i]) for i in found)} "
            "hold different dates. Rename the right one `date`."
        )
    return best


def _same_period(date: dates.ParsedDate | None, other: dates.ParsedDate | None) -> bool:
    """Tell whether `other` is the same day as `date`, or the start of its month or quarter."""
    if date is None or other is None:
        return True
    starts = [(date.month, date.day), (date.month, 1), ((date.month - 1) // 3 * 3 + 1, 1)]
    return date.year == other.year and (other.month, other.day) in starts


def _is_data_row(sheet: Sheet, cells: list[str], date_column: int) -> bool:
    """In a file split at blanks, tell whether all cells but the date are numbers or missing.

    Without this test, two lines of prose could pass for a header and a dated row.
    """
    others = (cell for i, cell in enumerate(cells) if i != date_column)
    return sheet.delimiter != " " or all(
        values.is_number(cell) or values.parse_number(cell, ".") is not None for cell in others
    )


def _explain_no_table(path: Path, layout: Layout, heads: list[tuple[Sheet, list[Row]]]) -> str:
    """Return an error message that says what is lacking: data, dates, or the right columns."""
    for _, head in heads:
        rows = [cells for _, cells in head[:1000]]
        if not any(map(layout.has_format_column, rows)) and (held := layout.explain_content(rows)):
            return f"{path}: {held}"
        if len(rows) == 1 and len(rows[0]) > 1 and layout.has_format_column(rows[0]):
            return f"{path}: there are no data below the header."
        for above, cells in itertools.pairwise(rows):
            if len(above) != len(cells) or any(map(values.is_number, above)):
                continue
            if not any(map(values.is_number, cells)):
                continue
            columns = ", ".join(repr(cell[:30]) for cell in above[:8])
            if layout.has_format_column(above):
                return (
                    f"{path}: found no column of dates among {columns}. Put the whole date in one "
                    "column named `date`, as YYYY-MM-DD."
                )
            return (
                f"{path}: found no header row with {layout.header}. The columns are {columns}: "
                "rename them, if it is the right file."
            )
    is_cut_short = any(next(sheet.rows, None) for sheet, _ in heads)
    limit = f" within the limit of the first {HEAD_ROWS:,} rows and {HEAD_CELLS:,} cells"
    return (
        f"{path}: found no header row with {layout.header}{limit if is_cut_short else ''}. Is it "
        f"the right file? {SUPPORTED_TYPES}"
    )
