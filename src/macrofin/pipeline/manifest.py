"""The list of the data files that the panels were built from."""

import csv
import io
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields

from macrofin.exhibits.text import csv_text


@dataclass(frozen=True, kw_only=True)
class DataFile:
    """One row of the manifest. `first` and `last` are the dates that the file covers."""

    file: str
    title: str
    origin: str
    first: str
    last: str
    sha256: str
    credit: str


@dataclass(frozen=True, kw_only=True)
class PanelProvenance:
    """The data files behind one panel."""

    files: list[DataFile]


def to_csv(panels: Iterable[PanelProvenance]) -> str:
    """Return one row for each distinct file."""
    rows = {tuple(map(csv_text, astuple(file))) for panel in panels for file in panel.files}
    text = io.StringIO()
    heads = [column.name for column in fields(DataFile)]
    csv.writer(text, lineterminator="\n").writerows([heads, *sorted(rows)])
    return text.getvalue()
