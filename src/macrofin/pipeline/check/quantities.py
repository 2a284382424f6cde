"""The numbers by which the check knows a table, a figure or an estimate."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from macrofin.arrays import Array
from macrofin.exhibits.records import FigureRecord, Series, TableRecord
from macrofin.nested import flatten
from macrofin.pipeline.check.subjects import Subject
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import as_type

LONGEST_CURVE = 64  # points; a longer curve is summarised
COSINES = 4


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """One number, or the numbers of one plotted series."""

    values: Array  # (n,)
    given: bool = False  # an input or an axis, which nothing computes
    standard_error: float = 0.0
    rounding_error: float = 0.0
    last_digit: float = 0.0  # one unit of the last digit that a table prints
    scale: float | None = None  # against which a plotted series' moves are measured


def quantities(subject: Subject, file: str, archive_format: int = 2) -> dict[str, Quantity]:
    """Read `file`, which is the subject's own or a repeat's, as an archive of that format would."""
    values = Result.load(file).values
    if subject.is_estimate:
        return estimate_quantities(values)
    if subject.name.startswith("table_"):
        return _table(as_type(TableRecord, values, file), by_label=archive_format == 1)
    plotted = as_type(FigureRecord, values, file).plotted
    if archive_format == 1:
        return _root_mean_squares(plotted)
    return dict(_figure(plotted, any(basis.by_date for basis in subject.bases)))


def estimate_quantities(values: Mapping[str, Any]) -> dict[str, Quantity]:
    """Return each number of an estimate by its path, under which it may list "rounding_errors"."""
    return {
        path: Quantity(
            values=np.array([value], float),
            given=path.startswith(("design/", "run/")),
            rounding_error=values.get("rounding_errors", {}).get(path, 0.0),
        )
        for path, value in flatten(values)
        if not path.startswith(("rounding_errors/", "monte_carlo_errors/"))  # the latter: format 1
    }


def _table(record: TableRecord, by_label: bool) -> dict[str, Quantity]:
    return {
        number.label if by_label else key: Quantity(
            values=np.array([number.value]),
            given=number.given,
            standard_error=number.standard_error,
            rounding_error=number.rounding_error,
            last_digit=10.0**-number.digits,
        )
        for key, number in record.numbers.items()
    }


def _figure(plotted: Mapping[str, Series], by_date: bool) -> Iterator[tuple[str, Quantity]]:
    """A short curve counts point by point, unless the figure shows rows of data."""
    for name, series in plotted.items():
        points = np.array([series.x, series.y], float)
        x, y = points[:, np.isfinite(points).all(axis=0)]
        if not len(x):
            continue
        if series.kind == "outline":
            for axis, extent in zip("xy", _extents(points), strict=True):
                yield f"{name}, {axis}", Quantity(values=extent, scale=np.abs(extent).max())
            continue
        yield f"{name}, x", Quantity(values=_summary(x)[:3], given=True, scale=np.abs(x).max())
        if by_date or len(y) > LONGEST_CURVE:
            yield name, Quantity(values=_summary(y), scale=np.sqrt(np.mean(y**2)))
        else:
            yield name, Quantity(values=y, scale=_panel_height(plotted, series.panel))


def _summary(values: Array) -> Array:
    """Return the mean, the standard deviation, and the first terms of a cosine expansion.

    They notice a change of sign, order or timing, but give back no single value.
    """
    places = (np.arange(len(values)) + 0.5) / len(values)
    orders = np.arange(1, min(COSINES, len(values) // 4) + 1)
    terms = np.sqrt(2) * np.cos(np.pi * np.outer(orders, places)) @ values / len(values)
    return np.array([values.mean(), values.std(), *terms])


def _extents(points: Array) -> Array:
    """Return an outline's lowest, mean and highest x and y, (2, 3), in any order of vertices."""
    low, high = np.nanmin(points, axis=1), np.nanmax(points, axis=1)
    lengths = np.hypot(*(np.diff(points) / np.where(high > low, high - low, 1)[:, None]))
    middles, drawn = (points[:, 1:] + points[:, :-1]) / 2, lengths > 0
    mean = np.average(middles[:, drawn], axis=1, weights=lengths[drawn]) if drawn.any() else low
    return np.column_stack([low, mean, high])


def _panel_height(plotted: Mapping[str, Series], panel: int) -> float:
    """Return the largest absolute value that is plotted in a panel."""
    shown = (y for series in plotted.values() if series.panel == panel for y in series.y)
    return max(abs(y) for y in shown if y is not None)


def _root_mean_squares(plotted: Mapping[str, Series]) -> dict[str, Quantity]:
    """An archive of format 1 knows only lines, and only by their size."""
    found = {}
    for name, series in plotted.items():
        y = np.array([y for y in series.y if y is not None])
        if ", line " in name and y.any():
            size = np.sqrt([np.mean(y**2)])
            found[name] = Quantity(values=size, scale=_panel_height(plotted, series.panel))
    return found
