"""The figure that plots model moments against one parameter, or as contours over two."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from macrofin.calibrations.dynare import FILE_UNITS
from macrofin.errors import MacrofinWarning
from macrofin.exhibits.figure import BLACK, LINES, ORANGE, Chart, legend_above, literal, panels
from macrofin.exhibits.mathematics import plain_mathematics
from macrofin.habit.accuracy.grid_error import describe_sweep
from macrofin.papers.habit_shared.results import SweepPoint

FAILURES = {
    "no_equilibrium": ("No unique equilibrium", "x"),
    "no_price": ("No finite price", "^"),
    "no_answer": ("Not computable", "s"),
}
UNITS = {"volatility": "Annual %", "premium": "Annual %", "consumption": "Quarters"}
_RETURNS = ("equity", "nominal_bond", "real_bond", "breakeven", "forward_breakeven", "price")


def figure_sweep(
    variants: dict[str, list[SweepPoint]], parameters: list[list[str]], moments: dict[str, str]
) -> Chart:
    """Plot each of the `moments` over the sweep, and mark the points with no result.

    `parameters` has each swept parameter's label, name, symbol and unit. With one parameter each
    variant has a line, and with two there must be only one variant.
    """
    points = [point for line in variants.values() for point in line]
    if errors := [point.grid_error for point in points if point.grid_error]:
        warnings.warn(describe_sweep(errors), MacrofinWarning, stacklevel=1)
    if missed := max(point.missed_error for point in points):
        message = f"Some points miss the tolerance, with an error in prices of up to {missed:.2%}."
        warnings.warn(message, MacrofinWarning, stacklevel=1)
    columns = min(len(moments), 2)
    rows, contours = math.ceil(len(moments) / columns), len(parameters) == 2
    figure, grid = panels(rows, columns, height=0.6 + min(2.2 + 0.4 * contours, 7.6 / rows) * rows)
    axis_labels = [_axis_label(*parameter) for parameter in parameters]
    for axes, (name, label) in zip(grid.flat, moments.items(), strict=False):
        if contours:
            _draw_contours(axes, points, name)
        else:
            _draw_lines(axes, variants, name)
        _mark_failures(axes, points)
        axes.set_title(literal(label))
        axes.set(xlabel=axis_labels[0], ylabel=axis_labels[1] if contours else _unit(name))
    for axes in grid.flat[len(moments) :]:
        axes.remove()
    legend_above(figure, *figure.axes)
    titles = [label if label == name else label.lower() for label, name, _, _ in parameters]
    count = "two parameters" if contours else "one parameter"
    note = f"Each point solves and simulates the model with {points[0].numerics} numerics, on the "
    note += "same shocks."
    if any(point.status in FAILURES for point in points):
        marks = "Marks show points" if contours else "Marks on the horizontal axis show values"
        note += f" {marks} that give no result."
    if contours:
        note += " Contours interpolate between the dots; returns are in annual percent."
        note += "".join(f" The variant is {name}." for name in variants if name != "Model")
    return Chart(f"Moments against {count}: {' and '.join(titles)}", note, figure)


def _draw_lines(axes: Axes, variants: dict[str, list[SweepPoint]], moment: str) -> None:
    for (name, points), style in zip(variants.items(), LINES, strict=False):
        points = sorted(points, key=lambda point: point.value)
        values = [point.moments.get(moment, math.nan) for point in points]
        x = [point.value for point in points]
        axes.plot(x, values, marker="o", markersize=3, label=literal(name), **style)


def _draw_contours(axes: Axes, points: Sequence[SweepPoint], moment: str) -> None:
    values = {(x.value, x.second_value or 0.0): x.moments.get(moment, math.nan) for x in points}
    x, y = (sorted(set(coordinates)) for coordinates in zip(*values, strict=True))
    heights = np.ma.masked_invalid([[values[a, b] for a in x] for b in y])
    if not (min(heights.shape) > 1 and heights.count() and np.ptp(heights.compressed()) > 0):
        return
    # A colour bar, because labels on the contours are cut off at the edges of a coarse grid.
    bands = axes.contourf(x, y, heights, cmap="Blues")
    axes.figure.colorbar(bands, cax=axes.inset_axes((1.06, 0, 0.05, 1)))
    solved, (grid_x, grid_y) = ~np.ma.getmaskarray(heights), np.meshgrid(x, y)
    axes.scatter(
        grid_x[solved],
        grid_y[solved],
        c=heights.compressed(),
        s=min(12, 600 / heights.size),
        cmap=bands.cmap,
        vmin=min(bands.levels),
        vmax=max(bands.levels),
        edgecolors=BLACK,
        linewidths=0.5,
        clip_on=False,
    )


def _mark_failures(axes: Axes, points: Sequence[SweepPoint]) -> None:
    """Mark each point without a result where it lies or, with one parameter, on the axis."""
    on_axis = points[0].second_value is None
    placement: dict[str, Any] = {"transform": axes.get_xaxis_transform()} if on_axis else {}
    for status, (label, marker) in FAILURES.items():
        if failed := sorted((x.value, x.second_value or 0) for x in points if x.status == status):
            x, y = zip(*failed, strict=True)
            axes.plot(x, y, marker, color=ORANGE, label=label, clip_on=False, **placement)


def _axis_label(label: str, name: str, symbol: str, unit: str) -> str:
    mathematics = plain_mathematics(symbol)
    shown = f"${mathematics}$" if mathematics else name
    return shown if unit == FILE_UNITS.name else f"{shown} ({unit})"


def _unit(moment: str) -> str:
    subject, _, kind = moment.rpartition("_")
    if moment.startswith("fomc_"):
        return "Slope"
    if kind in UNITS and subject not in _RETURNS:
        return "Standard deviation"
    return UNITS.get(kind, "Annual %" if moment == "spread_mean" else "Ratio")
