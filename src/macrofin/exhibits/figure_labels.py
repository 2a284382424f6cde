"""Read the titles, axis labels and legends back from a drawn figure."""

import re
from collections.abc import Callable, Iterable

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import Collection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from macrofin.exhibits.records import PanelLabels


def panel_labels(figure: Figure, axes: Axes) -> PanelLabels:
    """Return the text of one panel of `figure`.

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

    texts = [axes.figure.get_suptitle(), *(text.get_text() for text in axes.texts)]
    return PanelLabels(
        title=_one_line(first(lambda one: one.get_title() or one.get_title("left"), column)),
        x_label=_one_line(first(Axes.get_xlabel, column) or axes.figure.get_supxlabel()),
        y_label=_one_line(first(Axes.get_ylabel, row) or axes.figure.get_supylabel()),
        x_categories=_categories(axes.xaxis),
        y_categories=_categories(axes.yaxis),
        legend=[text for text, _ in _legend_entries(figure, axes)],
        annotations=[_one_line(text) for text in texts if text],
    )


def own_label(artist: Artist) -> str:
    """Return the label that a series was given when it was plotted, or an empty string."""
    return _one_line(str(artist.get_label()))


def legend_entry(figure: Figure, axes: Axes, artist: Artist) -> str:
    """Return the text of the legend entry that looks like a series, or an empty string.

    A reader matches the two by colour, dash and marker, so this may differ from `own_label`.
    """
    appearance = _appearance(artist)
    matches = [
        text
        for text, handle in _legend_entries(figure, axes)
        if appearance and appearance.items() <= _appearance(handle).items()
    ]
    return own_label(artist) if own_label(artist) in matches else next(iter(matches), "")


def _legend_entries(figure: Figure, axes: Axes) -> list[tuple[str, Artist | None]]:
    """Return the text and the handle of each entry of the panel's legend and of the figure's."""
    legends = dict.fromkeys([axes.get_legend(), *axes.figure.legends, *figure.legends])
    return [
        (_one_line(text.get_text()), handle)
        for legend in legends
        if legend
        for text, handle in zip(legend.get_texts(), legend.legend_handles, strict=True)
    ]


def _appearance(artist: Artist | None) -> dict[str, object]:
    """Return the visible properties that tell a series, or a legend's handle, from the others."""
    if isinstance(artist, Line2D):
        style = {"dash": artist.get_linestyle(), "marker": str(artist.get_marker())}
        if style["dash"] == "None":  # markers alone also match an entry that has a line
            del style["dash"]
        return {"line": to_hex(artist.get_color()), **style}
    if isinstance(artist, Patch):
        return {"area": to_hex(artist.get_facecolor() if artist.fill else artist.get_edgecolor())}
    if isinstance(artist, Collection) and len(colours := artist.get_facecolor()):
        return {"area": to_hex(colours[0])}  # type: ignore[arg-type]
    return {}


def _categories(axis: Axis) -> dict[int, str]:
    """Return the tick labels of a categorical axis by position. A numeric axis has none."""
    positions = axis.get_majorticklocs()
    ticks = list(
        zip(positions, axis.get_major_formatter().format_ticks(list(positions)), strict=True)
    )
    if all(re.fullmatch(r"[-−\d.%]*|\$.*\$", label) for _, label in ticks):
        return {}
    return {round(tick): _one_line(label) for tick, label in ticks}


def _one_line(label: str) -> str:
    """Return a label on one line. A leading _ is matplotlib's sign for no label."""
    return "" if label.startswith("_") else " ".join(label.split())
