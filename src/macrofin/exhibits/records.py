"""What is stored of each exhibit, for the scorecard, the macros, the check and the report."""

from dataclasses import dataclass, field
from typing import Any, Literal

from macrofin.exhibits.status import Status


@dataclass(frozen=True, kw_only=True)
class RecordedNumber:
    """One number of a table. `table.Number` explains the fields."""

    label: str  # "Section: row | column", in the table's own words
    value: float
    digits: int
    given: bool
    standard_error: float
    sampling_error: float
    rounding_error: float
    p_value: float = 1.0
    parentheses: bool = False


@dataclass(frozen=True, kw_only=True)
class RecordedRow:
    """All of a table's row but its numbers. `table.Row` explains the fields."""

    key: str
    section: str
    label: str
    show_label: bool
    texts: dict[str, str]  # its cells of plain text, by the column's key
    symbols: dict[str, str]  # likewise its symbols, in Unicode


@dataclass(frozen=True, kw_only=True)
class ExhibitText:
    """An exhibit's title, note and status."""

    title: str
    note: str  # as printed, ending with `status`
    status: str = ""  # the next three fields as text; see `status.Status`
    scenario: str = ""
    marks: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def recorded_text(title: str, note: str, status: Status) -> dict[str, Any]:
    """Return the fields of an `ExhibitText`."""
    status_text = " ".join(status.sentences())
    return {
        "title": title,
        "note": f"{note} {status_text}".strip(),
        "status": status_text,
        **vars(status),
    }


@dataclass(frozen=True, kw_only=True)
class TableRecord(ExhibitText):
    """A table's text and numbers."""

    html: str
    numbers: dict[str, RecordedNumber]  # by "section/row/column"
    columns: dict[str, str] = field(default_factory=dict)  # each column's header, by its key
    rows: tuple[RecordedRow, ...] = ()
    csv_only: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Series:
    """One plotted series, in data coordinates.

    A "curve" has one y for each x. An "outline", such as a contour, is any path in the plane.
    """

    panel: int
    kind: Literal["curve", "outline"]
    x: list[float | None]  # None breaks the line
    y: list[float | None]
    label: str = ""  # given when it was plotted, and written to the CSV
    legend: str = ""  # of the legend's entry that has its colour, dash and marker
    is_guide: bool = False  # a reference line, which the CSV leaves out


@dataclass(frozen=True, kw_only=True)
class PanelLabels:
    """The text of one panel of a figure."""

    title: str
    x_label: str
    y_label: str
    x_categories: dict[int, str]  # the tick labels of a categorical axis, by position
    y_categories: dict[int, str]
    legend: list[str]  # the entries of its own legend, then of the figure's
    annotations: list[str]


@dataclass(frozen=True, kw_only=True)
class FigureRecord(ExhibitText):
    """A figure's text, and all that it plots."""

    plotted: dict[str, Series]  # by names like "panel 1, line 2"
    panels: tuple[PanelLabels, ...] = ()


Record = TableRecord | FigureRecord
