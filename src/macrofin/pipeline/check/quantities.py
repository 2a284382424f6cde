"""Extract from a table, a figure or an estimate the numbers that the check compares."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from macrofin.arrays import Array
from macrofin.exhibits.records import FigureRecord, Series, TableRecord
from macrofin.nested import flatten
from macrofin.pipeline.check.items import CheckItem
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import as_type

MAX_CURVE_POINTS = 64  # a longer curve is compared through summary statistics
COSINE_TERMS = 4  # coefficients of the discrete cosine transform among those statistics


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """One number, or the numbers of one plotted series."""

    values: Array  # (n,)
    given: bool = False  # an input or an axis, as opposed to a computed result
    standard_error: float = 0.0  # in the units of `values`, like the fields below; 0 if none
    rounding_error: float = 0.0  # added to the tight tolerance
    last_digit: float = 0.0  # one unit of the last digit that a table prints
    scale: float | None = (
        None  # for a plotted series, the size that its differences are relative to
    )


def quantities(item: CheckItem, file: str, archive_format: int = 2) -> dict[str, Quantity]:
    """Return the quantities in `file` by name, as an archive of `archive_format` stores them.

    `file` is the item's own, or a copy built from the archived estimates or with another seed.
    """
    values = Result.load(file).values
    if item.is_estimate:
        return estimate_quantities(values)
    if item.name.startswith("table_"):
        return _table(as_type(TableRecord, values, file), by_label=archive_format == 1)
    plotted = as_type(FigureRecord, values, file).plotted
    if archive_format == 1:
        return _root_mean_squares(plotted)
    return dict(
        _figure(plotted, any(dependency.is_time_series for dependency in item.dependencies))
    )


def estimate_quantities(values: Mapping[str, Any]) -> dict[str, Quantity]:
    """Return each number of an estimate, keyed by its path in the nested `values`.

    An estimate may give additional tolerances, by the same paths, under "rounding_errors".
    """
    return {
        path: Quantity(
            values=np.array([value], float),
            given=path.startswith(("design/", "run/")),
            rounding_error=values.get("rounding_errors", {}).get(path, 0.0),
        )
        for path, value in flatten(values)
        if not path.startswith(("rounding_errors/", "monte_carlo_errors/"))  # latter in format 1
    }


def _table(record: TableRecord, by_label: bool) -> dict[str, Quantity]:
    """Return a table's numbers, keyed by their printed labels if `by_label`, else by their keys."""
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


def _figure(plotted: Mapping[str, Series], is_time_series: bool) -> Iterator[tuple[str, Quantity]]:
    """Yield the name and the quantity of each plotted series.

    A short curve is compared point by point. Long curves and time series are summarised, since the
    archive must not contain rows of data. A contour is compared by its extent.
    """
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
        if is_time_series or len(y) > MAX_CURVE_POINTS:
            yield name, Quantity(values=_summary(y), scale=np.sqrt(np.mean(y**2)))
        else:
            yield name, Quantity(values=y, scale=_panel_height(plotted, series.panel))


def _summary(values: Array) -> Array:
    """Return a series' mean, standard deviation and first discrete cosine coefficients.

    These detect a change of sign, order or timing, but no observation can be recovered from them.
    """
    positions = (np.arange(len(values)) + 0.5) / len(values)
    orders = np.arange(1, min(COSINE_TERMS, len(values) // 4) + 1)
    terms = np.sqrt(2) * np.cos(np.pi * np.outer(orders, positions)) @ values / len(values)
    return np.array([values.mean(), values.std(), *terms])


def _extents(points: Array) -> Array:
    """Return the minimum, mean and maximum (columns) of an outline's x and y (rows), shape (2, 3).

    `points` has shape (2, n). The mean weights each segment by its length, so it does not depend on
    where the outline starts or which way it runs.
    """
    low, high = np.nanmin(points, axis=1), np.nanmax(points, axis=1)
    lengths = np.hypot(*(np.diff(points) / np.where(high > low, high - low, 1)[:, None]))
    midpoints, drawn = (points[:, 1:] + points[:, :-1]) / 2, lengths > 0
    mean = np.average(midpoints[:, drawn], axis=1, weights=lengths[drawn]) if drawn.any() else low
    return np.column_stack([low, mean, high])


def _panel_height(plotted: Mapping[str, Series], panel: int) -> float:
    """Return the largest absolute value that is plotted in a panel."""
    shown = (y for series in plotted.values() if series.panel == panel for y in series.y)
    return max(abs(y) for y in shown if y is not None)


def _root_mean_squares(plotted: Mapping[str, Series]) -> dict[str, Quantity]:
    """Return the root mean square of each line, which is all that format 1 stores of a figure."""
    found = {}
    for name, series in plotted.items():
        y = np.array([y for y in series.y if y is not None])
        if ", line " in name and y.any():
            size = np.sqrt([np.mean(y**2)])
            found[name] = Quantity(values=size, scale=_panel_height(plotted, series.panel))
    return found
