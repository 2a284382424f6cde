"""Convert between tables and data frames, for the user's own exhibits."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from macrofin.exhibits.records import RecordedNumber, TableRecord
from macrofin.exhibits.table import Cell, Number, Table


def as_frame(table: TableRecord) -> pd.DataFrame:
    """Return a table with the labels of its CSV file, and its numbers unrounded.

    The rows are indexed by section and row, or by row alone if the table has no sections.
    """
    values = {key: number.value for key, number in table.numbers.items()}
    cells = [
        [
            values.get(f"{row.key}/{column}", (row.texts | row.symbols).get(column) or np.nan)
            for column in table.columns
        ]
        for row in table.rows
    ]
    labels = [(row.section, row.label) for row in table.rows]
    index = pd.MultiIndex.from_tuples(labels, names=["section", "row"])
    frame = pd.DataFrame(cells, index, list(table.columns.values()))
    return frame if any(row.section for row in table.rows) else frame.droplevel("section")


def as_table(
    frame: pd.DataFrame, title: str, note: str, digits: int, sources: Iterable[TableRecord] = ()
) -> Table:
    """Convert a data frame. Two levels of rows give sections, and of columns, spanning headers.

    A number that is copied from one of the tables `sources` keeps its tolerances in the check.
    """
    known = {number.value: number for source in sources for number in source.numbers.values()}
    heads = [": ".join(filter(None, _levels(column))) for column in frame.columns]
    table = Table(title, dict(zip(_keys(heads, "column"), heads, strict=True)), note)
    labels = [_levels(label) for label in frame.index]
    keys = _keys(map("_".join, labels), "row")
    rows = frame.itertuples(index=False, name=None)
    for key, (*sections, label), row in zip(keys, labels, rows, strict=True):
        table.section("", ", ".join(filter(None, sections)))
        table.add(key, label, *(_cell(value, digits, known) for value in row))
    return table


def _levels(label: Any) -> list[str]:
    return [_text(level) for level in (label if isinstance(label, tuple) else [label])]


def _keys(labels: Iterable[str], default: str) -> list[str]:
    """Return a distinct key for each label, which stays the same if others are added after it."""
    keys: dict[str, None] = {}
    for label in labels:
        spelled = re.sub(r"[^\0-\x7f]", lambda match: f"u{ord(match[0]):x}", label.lower())
        key = re.sub("[^a-z0-9]+", "_", spelled).strip("_") or default
        while key in keys:
            key += "_"
        keys[key] = None
    return list(keys)


def _text(value: Any) -> str:
    return "" if pd.isna(value) is True else str(value)


def _cell(value: Any, digits: int, known: Mapping[float, RecordedNumber]) -> Cell:
    if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
        return _text(value) or None
    if isinstance(value, int | np.integer):
        return Number(float(value), 0)
    if np.isnan(value):
        return None
    if (source := known.get(float(value))) is None:
        return Number(float(value), digits)
    return Number(
        source.value,
        digits,
        standard_error=source.standard_error,
        rounding_error=source.rounding_error,
        given=source.given,
    )
