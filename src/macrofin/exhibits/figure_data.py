"""Export a figure's plotted numbers as CSV, with its titles, axis labels and legend entries."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterable

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from macrofin.exhibits.plotted import GUIDE, drawn_series
from macrofin.exhibits.text import csv_text

COLUMNS = ("panel", "title", "x_label", "y_label", "series", "legend", "x", "y", "category")


def figure_csv(figure: Figure) -> str:
    """Return CSV with a row for each plotted point. An empty x or y is a break in a line."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    for panel, axes in enumerate(figure.axes, 1):
        labels = [_clean_label(label) for label in _labels(axes)]
        x_names, y_names = _categories(axes.xaxis), _categories(axes.yaxis)
        for name, artist, _, points in drawn_series(axes):
            if artist.get_gid() == GUIDE:
                continue
            legend = _clean_label(str(artist.get_label()))
            for x, y in points.T:
                numbers = (f"{value:z.6g}" if math.isfinite(value) else "" for value in (x, y))
                category = x_names.get(x.round()) or y_names.get(y.round(), "")
                writer.writerow([panel, *labels, name, legend, *numbers, category])
    return text.getvalue()


def _labels(axes: Axes) -> tuple[str, str, str]:
    """Return a panel's title, x-label and y-label.

    In a grid only the outer panels are labelled, so missing labels are taken from the same row or
    column.
    """
    spec = axes.get_subplotspec()
    row, column = [], []
    for other in axes.figure.axes if spec else ():
        if spec and (other_spec := other.get_subplotspec()):
            if other_spec.get_gridspec() is not spec.get_gridspec():
                continue
            if other_spec.rowspan == spec.rowspan:
                row.append(other)
            if other_spec.colspan == spec.colspan:
                column.append(other)

    def first(label: Callable[[Axes], str], others: Iterable[Axes]) -> str:
        return next(filter(None, map(label, [axes, *others])), "")

    return (
        first(lambda one: one.get_title() or one.get_title("left"), column),
        first(Axes.get_xlabel, column) or axes.figure.get_supxlabel(),
        first(Axes.get_ylabel, row) or axes.figure.get_supylabel(),
    )


def _categories(axis: Axis) -> dict[float, str]:
    """Return the tick labels of a categorical axis by position. A numeric axis has none."""
    positions = axis.get_majorticklocs()
    ticks = list(
        zip(positions, axis.get_major_formatter().format_ticks(list(positions)), strict=True)
    )
    if all(re.fullmatch(r"[-−\d.%]*|\$.*\$", label) for _, label in ticks):
        return {}
    return {round(tick): _clean_label(label) for tick, label in ticks}


def _clean_label(label: str) -> str:
    """Return a label as one line of CSV text. A leading _ is matplotlib's sign for no label."""
    return "" if label.startswith("_") else csv_text(" ".join(label.split()))
