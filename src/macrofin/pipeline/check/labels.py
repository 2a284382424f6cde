"""The labels that an exhibit's numbers stand under, and their comparison with the archive.

A label is a title, header, row label, symbol, legend entry or axis label. Each has a *place*, such
as "column model" or "panel 2, title". The cell that a macro prints, the words in a cell of text,
and whether a cell has stars, are stored as labels too. Notes are not.
"""

import hashlib
import json
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from macrofin.exhibits.records import FigureRecord, TableRecord
from macrofin.pipeline.archive import LABELS_FORMAT, labels_file
from macrofin.pipeline.check.items import CheckItem
from macrofin.pipeline.check.report import LabelChange
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import as_type

MACRO, TEXT = "macro \\", "text "  # how the places of a macro and of a cell of text begin


@dataclass(frozen=True)
class Labels:
    """One exhibit's labels, as archive/SCENARIO/labels.json stores them."""

    data: str  # a checksum of the checksums of its data files
    by_place: dict[str, str]


def built_labels(item: CheckItem) -> Labels:
    """Return the labels of an exhibit of this build."""
    record = item.record()
    cells = record.numbers if isinstance(record, TableRecord) else {}
    labels = {
        "title": record.title,
        **dict(_table(record) if isinstance(record, TableRecord) else _figure(record)),
        **{MACRO + macro: key for macro, key in item.macros if key in cells},
    }
    checksums = json.dumps(Result.load(item.file).inputs, sort_keys=True)
    return Labels(
        hashlib.sha256(checksums.encode()).hexdigest()[:16],
        {place: label for place, label in labels.items() if label},
    )


def archived_labels(scenario: str) -> dict[str, Labels]:
    """Return a scenario's archived labels by exhibit. Those of 0.1.0 and 0.2.0 have none."""
    if not (file := labels_file(scenario)).exists():
        return {}
    return as_type(dict[str, Labels], Result.load(file, LABELS_FORMAT).values, file)


def label_changes(item: CheckItem, archived: Labels, built: Labels) -> Iterator[LabelChange]:
    """Yield each archived label that the build has changed or lost.

    Other data or Monte Carlo draws may change the numbers within a label, such as a sample's dates
    or a fitted slope. They may also remove a row or a series, and change a cell of text, which can
    be a result. They never bring a label from another place, nor change a macro's cell.
    """
    may_vary = built.data != archived.data or any(x.monte_carlo for x in item.dependencies)
    places = {label: place for place, label in reversed(archived.by_place.items())}
    for place, old in archived.by_place.items():
        new = built.by_place.get(place, "")
        if new != old and not (may_vary and _data_can_explain(place, old, new, places)):
            yield LabelChange(item.title, place, old, new, places.get(new, ""))


def _data_can_explain(place: str, old: str, new: str, archived: Collection[str]) -> bool:
    if place.startswith(TEXT):
        return True
    if place.startswith(MACRO) or new in archived:
        return False
    return not new or _without_numbers(new) == _without_numbers(old)


def _without_numbers(label: str) -> str:
    return re.sub(r"[-−]?\d+(?:[.,]\d+)*(?:e[-+]\d+)?", "#", label)


def _table(record: TableRecord) -> Iterator[tuple[str, str]]:
    for column, header in record.columns.items():
        yield f"column {column}", header
    for row in record.rows:
        yield f"row {row.key}", f"{row.section}: {row.label}".removeprefix(": ")
        for column, symbol in row.symbols.items():
            yield f"symbol {row.key}/{column}", symbol
        for column, text in row.texts.items():  # its digits may depend on the processor
            yield f"{TEXT}{row.key}/{column}", _without_numbers(text)
    for key, number in record.numbers.items():
        if number.p_value != 1:
            yield f"cell {key}", "stars by its p-value"


def _figure(record: FigureRecord) -> Iterator[tuple[str, str]]:
    for number, panel in enumerate(record.panels, 1):
        yield f"panel {number}, title", panel.title
        yield f"panel {number}, x label", panel.x_label
        yield f"panel {number}, y label", panel.y_label
        for axis, categories in (("x", panel.x_categories), ("y", panel.y_categories)):
            for position, category in categories.items():
                yield f"panel {number}, category at {axis} = {position}", category
        for position, text in enumerate(panel.annotations, 1):
            yield f"panel {number}, annotation {position}", text
    for name, series in record.plotted.items():
        yield f"{name}, legend", series.legend
        yield f"{name}, legend in the CSV", series.label
    matched = {series.legend for series in record.plotted.values()}
    entries = dict.fromkeys(text for panel in record.panels for text in panel.legend)
    for position, text in enumerate(entries, 1):
        if text not in matched:
            yield f"legend entry {position}", text
