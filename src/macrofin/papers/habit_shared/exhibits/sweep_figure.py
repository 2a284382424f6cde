"""The figure that plots model moments as one parameter varies."""

import math
import warnings

from macrofin.errors import MacrofinWarning
from macrofin.exhibits.figure import LINES, ORANGE, Chart, legend_above, panels
from macrofin.habit.accuracy.grid_error import describe_sweep
from macrofin.papers.habit_shared.results import SweepPoint

FAILURES = {
    "no_equilibrium": ("No unique equilibrium", "x"),
    "no_price": ("No finite price", "^"),
    "no_answer": ("Not computable", "s"),
}
UNITS = {"volatility": "Annual %", "premium": "Annual %", "consumption": "Quarters"}


def figure_sweep(points: list[SweepPoint], title: str, axis: str, moments: list[str]) -> Chart:
    """Plot each of `moments` against the swept parameter, and mark the values with no result."""
    points = sorted(points, key=lambda point: point.value)
    if errors := [point.grid_error for point in points if point.grid_error]:
        warnings.warn(describe_sweep(errors), MacrofinWarning, stacklevel=1)
    if missed := max(point.missed_error for point in points):
        message = f"Some points miss the tolerance, with an error in prices of up to {missed:.2%}."
        warnings.warn(message, MacrofinWarning, stacklevel=1)
    columns = min(len(moments), 2)
    rows = math.ceil(len(moments) / columns)
    figure, grid = panels(rows, columns, height=0.6 + 2.2 * rows)
    for axes, name in zip(grid.flat, moments, strict=False):
        values = [point.moments.get(name, math.nan) for point in points]
        axes.plot(
            [point.value for point in points],
            values,
            marker="o",
            markersize=3,
            label="Model",
            **LINES[0],
        )
        for status, (label, marker) in FAILURES.items():
            if failed := [point.value for point in points if point.status == status]:
                on_the_axis = {"transform": axes.get_xaxis_transform(), "clip_on": False}
                axes.plot(
                    failed, [0] * len(failed), marker, color=ORANGE, label=label, **on_the_axis
                )
        axes.set_title(
            name.replace("price_consumption", "price-consumption ratio")
            .replace("_", " ")
            .capitalize()
        )
        axes.set_xlabel(axis)
        axes.set_ylabel(UNITS.get(name.rpartition("_")[2], "Ratio"))
    for axes in grid.flat[len(moments) :]:
        axes.remove()
    legend_above(figure, grid[0, 0])
    return Chart(
        f"Moments against one parameter: {title}",
        f"Each point solves and simulates the model with {points[0].numerics} numerics, on the "
        "same shocks. Marks on the horizontal axis show values that give no result.",
        figure,
    )
