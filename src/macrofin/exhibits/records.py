"""What is stored of each exhibit, for the scorecard, the macros, the check and the report."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Recorded:
    """One number of a table. `table.Number` explains the fields."""

    label: str  # "Section: row | column", in the table's own words
    value: float
    digits: int
    given: bool
    standard_error: float
    sampling_error: float
    rounding_error: float


@dataclass(frozen=True, kw_only=True)
class TableRecord:
    """A table's text and numbers."""

    title: str
    note: str
    html: str
    numbers: dict[str, Recorded]  # by key


@dataclass(frozen=True, kw_only=True)
class Series:
    """A curve has one y for each x. An outline, such as a contour, is a path in the plane."""

    panel: int
    kind: Literal["curve", "outline"]
    x: list[float | None]  # None breaks the line
    y: list[float | None]


@dataclass(frozen=True, kw_only=True)
class FigureRecord:
    """A figure's text, and all that it plots."""

    title: str
    note: str
    plotted: dict[str, Series]  # by names like "panel 1, line 2"


Record = TableRecord | FigureRecord
