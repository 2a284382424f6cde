"""A figure's plotted numbers as CSV, under the labels that the figure gives them."""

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
    """Return a row for each point. An empty x or y is a break in a line."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    for panel, axes in enumerate(figure.axes, 1):
        labels = [_words(label) for label in _labels(axes)]
        x_names, y_names = _categories(axes.xaxis), _categories(axes.yaxis)
        for name, artist, _, points in drawn_series(axes):
            if artist.get_gid() == GUIDE:
                continue
            legend = _words(str(artist.get_label()))
            for x, y in points.T:
                numbers = (f"{value:z.6g}" if math.isfinite(value) else "" for value in (x, y))
                category = x_names.get(x.round()) or y_names.get(y.round(), "")
                writer.writerow([panel, *labels, name, legend, *numbers, category])
    return text.getvalue()


def _labels(axes: Axes) -> tuple[str, str, str]:
    """Return the title and both axes' labels. In a grid only the outer panels carry them."""
    place = axes.get_subplotspec()
    row, column = [], []
    for other in axes.figure.axes if place else ():
        if place and (theirs := other.get_subplotspec()):
            if theirs.get_gridspec() is not place.get_gridspec():
                continue
            if theirs.rowspan == place.rowspan:
                row.append(other)
            if theirs.colspan == place.colspan:
                column.append(other)

    def first(label: Callable[[Axes], str], others: Iterable[Axes]) -> str:
        return next(filter(None, map(label, [axes, *others])), "")

    return (
        first(lambda one: one.get_title() or one.get_title("left"), column),
        first(Axes.get_xlabel, column) or axes.figure.get_supxlabel(),
        first(Axes.get_ylabel, row) or axes.figure.get_supylabel(),
    )


def _categories(axis: Axis) -> dict[float, str]:
    """Return the words on an axis of names by their places, and nothing for one of numbers."""
    places = axis.get_majorticklocs()
    ticks = list(zip(places, axis.get_major_formatter().format_ticks(list(places)), strict=True))
    if all(re.fullmatch(r"[-−\d.%]*|\$.*\$", words) for _, words in ticks):
        return {}
    return {round(tick): _words(words) for tick, words in ticks}


def _words(label: str) -> str:
    """Matplotlib names an artist that has no label with a leading underscore."""
    return "" if label.startswith("_") else csv_text(" ".join(label.split()))
