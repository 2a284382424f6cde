"""Compare an exhibit's finished files with its record, which holds the numbers behind them.

This needs no archive, and allows only for the rounding of what is printed.
"""

import functools
import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal, InvalidOperation
from pathlib import Path

from macrofin.exhibits.records import FigureRecord, RecordedNumber, Series, TableRecord
from macrofin.pipeline.check import readers
from macrofin.pipeline.check.items import CheckItem
from macrofin.pipeline.check.p_values import p_value_faults
from macrofin.pipeline.check.report import Misprint

# These repeat the formatter's conventions on purpose: imported, they could not catch its faults.
STAR_LEVELS = (0.1, 0.05, 0.01)
MACRO_DECIMALS = 2
CSV_RELATIVE_ERROR = 5.001e-6  # of six significant digits


def misprints(item: CheckItem) -> Iterator[Misprint]:
    """Yield each place where one of the item's finished files differs from its record."""
    record = item.record()
    for file in item.printed:
        try:
            faults = list(_file_faults(item, record, file))
        except (ValueError, LookupError, InvalidOperation):
            faults = ["it does not have the layout that macrofin writes"]
        yield from (Misprint(item.title, file, fault) for fault in faults)
    if isinstance(record, TableRecord):
        for fault in (*_html_faults(record), *p_value_faults(record, item.results)):
            yield Misprint(item.title, item.file, fault)


def _file_faults(item: CheckItem, record: TableRecord | FigureRecord, file: str) -> Iterator[str]:
    if file.endswith(".csv"):
        if isinstance(record, TableRecord):
            yield from _csv_table_faults(record, readers.read_csv_table(file))
        else:
            yield from _csv_figure_faults(record, readers.read_csv(file))
        return
    source, name = Path(file).read_text(encoding="utf-8"), Path(file).name
    if name == f"{item.name}.tex":
        caption = readers.parse_caption(source)
        yield from _text_fault("the caption", caption, record.title, readers.same_wording)
    if isinstance(record, FigureRecord):
        if (picture := f"figures/{item.title}.pdf") not in source:
            yield f"it does not include {picture}"
    elif name == "macros.tex":
        yield from _macro_faults(record, dict(item.macros), readers.parse_macros(source))
    else:
        yield from _latex_table_faults(record, readers.parse_tabular(source))


def _latex_table_faults(record: TableRecord, table: readers.PrintedTable) -> Iterator[str]:
    columns = [column for column in record.columns if column not in record.csv_only]
    rows = [
        row
        for row in record.rows
        if not record.csv_only or any(f"{row.key}/{column}" in record.numbers for column in columns)
    ]
    labels = {row.key: row.label if row.show_label else "" for row in rows}
    return _table_faults(record, table, columns, labels, readers.same_wording, _cell_fault)


def _csv_table_faults(record: TableRecord, table: readers.PrintedTable) -> Iterator[str]:
    def number_fault(place: str, cell: str, number: RecordedNumber) -> Iterator[str]:
        return _csv_number_fault(place, cell, number.value)

    labels = {row.key: row.label for row in record.rows}
    return _table_faults(record, table, list(record.columns), labels, _same_csv_text, number_fault)


def _table_faults(
    record: TableRecord,
    table: readers.PrintedTable,
    columns: Sequence[str],
    labels: Mapping[str, str],
    same_text: Callable[[str, str], bool],
    number_fault: Callable[[str, str, RecordedNumber], Iterator[str]],
) -> Iterator[str]:
    """Compare a table, which must have the keys `columns`, and the rows `labels` by their keys."""
    if (len(table.rows), len(table.headers)) != (len(labels), len(columns)):
        yield (
            f"it has {len(table.rows)} rows and {len(table.headers)} columns, "
            f"for {len(labels)} and {len(columns)}"
        )
        return
    text_fault = functools.partial(_text_fault, same=same_text)
    for column, header in zip(columns, table.headers, strict=True):
        yield from text_fault(f"column {column}", header, record.columns[column])
    rows = (row for row in record.rows if row.key in labels)
    for row, printed in zip(rows, table.rows, strict=True):
        yield from text_fault(f"the section of {row.key}", printed.section, row.section)
        yield from text_fault(f"row {row.key}", printed.label, labels[row.key])
        for column, cell in zip(columns, printed.cells, strict=True):
            if (key := f"{row.key}/{column}") in record.numbers:
                yield from number_fault(key, cell, record.numbers[key])
            else:
                yield from text_fault(key, cell, (row.texts | row.symbols).get(column, ""))


def _html_faults(record: TableRecord) -> Iterator[str]:
    """Compare the numbers of the table that the report shows."""
    for key, cell in readers.parse_html_cells(record.html).items():
        if key in record.numbers:
            yield from _cell_fault(f"{key} in the report", cell, record.numbers[key])


def _cell_fault(place: str, cell: str, number: RecordedNumber) -> Iterator[str]:
    """Compare a typeset cell's digits, parentheses and stars with the number behind it."""
    printed = readers.parse_number(cell)
    if printed is None or not _rounds_to(number.value, number.digits, printed.digits):
        yield f"{place} is '{cell}', for {number.value:.6g}"
    elif printed.parentheses != number.parentheses:
        yield f"{place} is '{cell}', {'without its' if number.parentheses else 'in'} parentheses"
    elif printed.stars != len([level for level in STAR_LEVELS if number.p_value < level]):
        yield f"{place} has {printed.stars} of 3 stars, for a p-value of {number.p_value:.3g}"


def _rounds_to(value: float, decimals: int, digits: str) -> bool:
    """Whether `digits` has this many decimals, and is within half of the last one of `value`."""
    error = abs(Decimal(digits) - Decimal(value))
    return len(digits.partition(".")[2]) == decimals and 2 * error <= Decimal(10) ** -decimals


def _macro_faults(
    record: TableRecord, macros: Mapping[str, str], definitions: Sequence[tuple[str, str]]
) -> Iterator[str]:
    r"""Compare both forms of each macro, \PrBeta and \macrofin{SCENARIO}{Beta}, with its cell."""
    short_names = {name.rpartition("/")[2] for name, _ in definitions if "/" in name}
    for macro, key in (item for item in macros.items() if item[1] in record.numbers):
        short = max(filter(macro.endswith, short_names), key=len, default=macro)
        forms = {
            f"\\{macro}": [text for name, text in definitions if name == macro],
            f"\\macrofin's {short}": [x for name, x in definitions if name.endswith(f"/{short}")],
        }
        value = record.numbers[key].value
        decimals = record.numbers[key].digits if "." in macro else MACRO_DECIMALS
        for form, texts in forms.items():
            if not texts:
                yield f"{form} is not defined"
            for text in texts:
                if not _rounds_to(value, decimals, text):
                    yield f"{form} is '{text}', for {value:.6g}"


def _csv_figure_faults(record: FigureRecord, lines: Sequence[Sequence[str]]) -> Iterator[str]:
    by_series: dict[str, list[dict[str, str]]] = {}
    for line in lines[1:]:
        point = dict(zip(lines[0], line, strict=True))
        by_series.setdefault(f"panel {point['panel']}, {point['series']}", []).append(point)
    for name, series in record.plotted.items():
        if series.is_guide:
            continue
        if len(points := by_series.pop(name, [])) != len(series.x):
            yield f"{name} has {len(points)} points, for {len(series.x)}"
        elif fault := next(_series_faults(record, name, series, points), None):
            yield fault
    yield from (f"{name} is not in the figure" for name in by_series)


def _series_faults(
    record: FigureRecord, name: str, series: Series, points: Sequence[Mapping[str, str]]
) -> Iterator[str]:
    panel = record.panels[series.panel - 1]
    for point, x, y in zip(points, series.x, series.y, strict=True):
        yield from _csv_number_fault(f"x of {name}", point["x"], x)
        yield from _csv_number_fault(f"y of {name}", point["y"], y)
        texts = {
            "title": panel.title,
            "x_label": panel.x_label,
            "y_label": panel.y_label,
            "legend": series.label,
            "category": _category(panel.x_categories, x) or _category(panel.y_categories, y),
        }
        for column, text in texts.items():
            yield from _text_fault(f"{column} of {name}", point[column], text, _same_csv_text)


def _category(categories: Mapping[int, str], position: float | None) -> str:
    return "" if position is None else categories.get(round(position), "")


def _csv_number_fault(place: str, cell: str, value: float | None) -> Iterator[str]:
    """Compare a CSV cell with a number. None stands for a break in a line, and an empty cell."""
    if value is None:
        yield from _text_fault(place, cell, "", operator.eq)
    elif not cell or not math.isclose(float(cell), value, rel_tol=CSV_RELATIVE_ERROR):
        yield f"{place} is '{cell}', for {value:.6g}"


def _same_csv_text(cell: str, text: str) -> bool:
    """A leading apostrophe only stops a spreadsheet from reading text as a formula."""
    return cell in (text, f"'{text}")


def _text_fault(
    place: str, printed: str, text: str, same: Callable[[str, str], bool]
) -> Iterator[str]:
    if not same(printed, text):
        yield f"{place} is '{printed}', for '{text}'"
