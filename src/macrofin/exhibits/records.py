"""What is stored of each exhibit, for the scorecard, the macros, the check and the report."""

from dataclasses import dataclass
from typing import Any, Literal

from macrofin.exhibits.status import Status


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
class ExhibitText:
    """An exhibit's words."""

    title: str
    note: str  # as it is printed, with the status at its end
    status: str = ""  # that end, whose parts follow
    scenario: str = ""
    marks: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def recorded_text(title: str, note: str, status: Status) -> dict[str, Any]:
    """Return the fields of an `ExhibitText`."""
    end = " ".join(status.sentences())
    return {"title": title, "note": f"{note} {end}".strip(), "status": end, **vars(status)}


@dataclass(frozen=True, kw_only=True)
class TableRecord(ExhibitText):
    """A table's text and numbers."""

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
class FigureRecord(ExhibitText):
    """A figure's text, and all that it plots."""

    plotted: dict[str, Series]  # by names like "panel 1, line 2"


Record = TableRecord | FigureRecord
