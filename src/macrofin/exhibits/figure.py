"""The style of all figures. Lines differ in dash as well as colour, for greyscale printing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from macrofin.exhibits.figure_labels import panel_labels
from macrofin.exhibits.floats import figure_float
from macrofin.exhibits.plotted import GUIDE, plotted_series
from macrofin.exhibits.records import FigureRecord, recorded_text
from macrofin.exhibits.status import Status
from macrofin.exhibits.wording import replace_terms

WIDTH = 7.0  # inches
BLACK, BLUE, ORANGE, GREEN, PURPLE, GREY = (
    "#111111",
    "#1f6fb2",
    "#d9730d",
    "#1b8a5a",
    "#7b4ea3",
    "#8a8a8a",
)
LINES: tuple[dict[str, Any], ...] = (
    {"color": BLACK, "linestyle": "-"},
    {"color": BLUE, "linestyle": "--"},
    {"color": ORANGE, "linestyle": ":", "linewidth": 1.9},
    {"color": GREEN, "linestyle": "-."},
    {"color": PURPLE, "linestyle": (0, (6, 1.5, 1, 1.5, 1, 1.5))},
    {"color": GREY, "linestyle": (0, (2.5, 2.5))},
    {"color": BLACK, "linestyle": (0, (1, 3))},
    {"color": ORANGE, "linestyle": (0, (8, 2))},
)
BAND: dict[str, Any] = {"color": BLUE, "alpha": 0.16, "linewidth": 0}
POINTS: dict[str, Any] = {
    "color": BLUE,
    "marker": "o",
    "markersize": 3,
    "alpha": 0.6,
    "linestyle": "",
}
STYLE: dict[Any, Any] = {
    "font.family": "STIXGeneral",  # ships with matplotlib, so every machine draws the same
    "mathtext.fontset": "stix",
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    "lines.linewidth": 1.4,
    "figure.constrained_layout.w_pad": 0.06,  # inches; leaves space for unlabelled tick marks
    "figure.constrained_layout.h_pad": 0.06,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "pdf.fonttype": 42,
    "savefig.dpi": 160,
}


@dataclass
class Chart:
    """A drawn figure, with its title and its note."""

    title: str
    note: str
    figure: Figure
    status: Status = field(default_factory=Status)

    def record(self) -> FigureRecord:
        """Return the title, note, labels and plotted numbers, for the report and the check."""
        text = recorded_text(self.title, self.note, self.status)
        labels = tuple(panel_labels(self.figure, axes) for axes in self.figure.axes)
        return FigureRecord(**text, plotted=plotted_series(self.figure), panels=labels)

    def reword(self, terms: Mapping[str, str]) -> None:
        """Replace `terms` in the title, the note and the figure's own text."""
        self.title, self.note = (replace_terms(x, terms) for x in (self.title, self.note))
        for text in self.figure.findobj(Text):
            text.set_text(replace_terms(text.get_text(), {x: literal(y) for x, y in terms.items()}))

    def to_latex(self, scenario: str, name: str) -> str:
        """Return the float that shows figures/`scenario`/`name`.pdf, with its caption and note."""
        return figure_float(scenario, name, self.title, self.note, self.status)

    def save(self, pdf: str, png: str) -> None:
        """Write the figure as PDF and PNG, with any status labels below it but no title or note.

        The PDF omits its creation date, and the PNG matplotlib's version, for reproducible bytes.
        """
        if marks := self.status.figure_labels():
            self.figure.text(0.01, -0.01, ". ".join(marks), fontsize=9, va="top", color=ORANGE)
        self.figure.savefig(
            pdf, bbox_inches="tight", pad_inches=0.05, metadata={"CreationDate": None}
        )
        self.figure.set_layout_engine("none")  # the PNG keeps the layout of the PDF
        self.figure.savefig(png, bbox_inches="tight", pad_inches=0.05, metadata={"Software": None})


def use_style() -> None:
    """Set matplotlib's defaults to the project's style."""
    mpl.rcdefaults()  # a user's own matplotlibrc must not change the exhibits
    mpl.rcParams.update(STYLE)


def literal(text: str) -> str:
    """Escape a user's text, which matplotlib would read as mathematics or leave out of a legend."""
    return text.replace("$", r"\$").lstrip("_")


def panels(
    rows: int = 1, columns: int = 1, *, height: float = 3.0, **subplot_options: Any
) -> tuple[Figure, Any]:
    """Return a figure in the project's style, and its axes as a (rows, columns) array.

    `height` is in inches. Other keywords, such as `sharex`, go to `Figure.subplots`.
    """
    use_style()
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **subplot_options)


def zero_line(axes: Axes) -> None:
    """Draw a thin line at zero."""
    axes.axhline(0, color=GREY, linewidth=0.5, zorder=0, gid=GUIDE)


def shade_recessions(axes: Axes, recessions: Any) -> None:
    """Shade recessions, given the monthly panel `recessions`. The x-axis must be in years."""
    months = recessions.index.year + (recessions.index.month - 1) / 12
    shading: dict[str, Any] = {"color": GREY, "alpha": 0.25, "linewidth": 0, "step": "post"}
    axes.fill_between(
        months, recessions["recession"], transform=axes.get_xaxis_transform(), **shading
    )


def label_grid(grid: Any, rows: Sequence[str], columns: Sequence[str], x_label: str) -> None:
    """Label the outer axes of a grid of impulse responses, and draw a zero line in each.

    `rows` are the y-labels of the first column, and `columns` the titles of the first row.
    """
    for axes, label in zip(grid[:, 0], rows, strict=True):
        axes.set_ylabel(label)
    for top, bottom, title in zip(grid[0], grid[-1], columns, strict=True):
        top.set_title(title)
        bottom.set_xlabel(x_label)
    for axes in grid.flat:
        zero_line(axes)


def legend_entries(*panels: Axes) -> dict[str, Any]:
    """Return a handle for each distinct label of these panels."""
    entries: dict[str, Any] = {}
    for axes in panels:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    return entries


def legend_above(figure: Figure, *panels: Axes) -> None:
    """Put the legend of these panels above the whole figure, if they have any labels."""
    if entries := legend_entries(*panels):
        columns = min(len(entries), 4)
        figure.legend(entries.values(), entries.keys(), loc="outside upper center", ncols=columns)
