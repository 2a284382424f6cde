"""Export a figure's plotted numbers as CSV, with its titles, axis labels and legend entries."""

import csv
import io
import math

from matplotlib.figure import Figure

from macrofin.exhibits.figure_labels import own_label, panel_labels
from macrofin.exhibits.plotted import GUIDE, drawn_series
from macrofin.exhibits.text import csv_text

COLUMNS = ("panel", "title", "x_label", "y_label", "series", "legend", "x", "y", "category")


def figure_csv(figure: Figure) -> str:
    """Return CSV with a row for each plotted point. An empty x or y is a break in a line."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    for panel, axes in enumerate(figure.axes, 1):
        shown = panel_labels(figure, axes)
        labels = [csv_text(label) for label in (shown.title, shown.x_label, shown.y_label)]
        x_names, y_names = shown.x_categories, shown.y_categories
        for name, artist, _, points in drawn_series(axes):
            if artist.get_gid() == GUIDE:
                continue
            legend = csv_text(own_label(artist))
            for x, y in points.T:
                numbers = (f"{value:z.6g}" if math.isfinite(value) else "" for value in (x, y))
                category = x_names.get(x.round()) or y_names.get(y.round(), "")
                writer.writerow([panel, *labels, name, legend, *numbers, csv_text(category)])
    return text.getvalue()
