"""The scorecard as a figure: our numbers against the published ones, by paper and kind."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure
from matplotlib.lines import Line2D

from macrofin.exhibits import scorecard
from macrofin.exhibits.figure import BLACK, BLUE, GREEN, GREY, ORANGE, Chart, panels
from macrofin.exhibits.scorecard import Line

KIND_STYLES: dict[str, dict[str, Any]] = {
    "data": {"color": ORANGE, "marker": "s"},
    "estimate": {"color": GREEN, "marker": "^"},
    "model": {"color": BLUE, "marker": "o"},
}
STATUS_STYLES: dict[str, dict[str, Any]] = {
    "match": {"markeredgewidth": 0},
    "differs": {"markerfacecolor": "none"},
    "not_comparable": {"marker": "x"},
}
POINT: dict[str, Any] = {"linestyle": "", "markersize": 3.4, "markeredgewidth": 0.6, "alpha": 0.75}
# The numbers have either sign and span five orders of magnitude, so the scale is a symmetric log.
LINEAR_THRESHOLD = 0.1
RELATIVE_TICKS = {0.001: "≤0.1", 0.01: "1", 0.1: "10", 1.0: "100", 10.0: "≥1,000"}
ERROR_TICKS = {0.01: "≤0.01", 0.1: "0.1", 1.0: "1", 10.0: "≥10"}
PAPERS_IN_A_ROW = 5
NAME_WIDTH = 18  # characters in a line of the authors' names


def draw(lines: Sequence[Line], authors: Mapping[str, str]) -> Chart:
    """Draw a scatter plot for each paper and, below them, the gaps by paper and kind.

    `authors` gives the names to print for each paper's key.
    """
    papers, groups = scorecard.by_paper(lines), scorecard.by_kind(lines)
    if not groups:
        figure, grid = panels(height=1.0)
        grid[0, 0].set_axis_off()
        grid[0, 0].text(0.5, 0.5, "No scenario has published numbers to compare.", ha="center")
        return Chart(scorecard.TITLE, "", figure)

    rows = math.ceil(len(papers) / PAPERS_IN_A_ROW)
    heights = [0.3 + 1.85 * rows, 0.75 + 0.24 * len(groups) + 0.1 * len(papers)]
    figure, grid = panels(height=sum(heights) + 0.3)
    grid[0, 0].remove()
    above, below = figure.subfigures(2, 1, squeeze=False, height_ratios=heights).flat
    scatters = above.subplots(rows, min(len(papers), PAPERS_IN_A_ROW), squeeze=False)
    for axes, (paper, group) in zip(scatters.flat, papers.items(), strict=False):
        _scatter(axes, [line for line in group if scorecard.is_counted(line) and line["ours"]])
        axes.set_title(textwrap.fill(authors[paper], NAME_WIDTH), fontsize=9)
    for axes in scatters.flat[len(papers) :]:
        axes.remove()
    for axes in scatters[:, 0]:
        axes.set_ylabel("Ours", fontsize=9)
    _gap_panels(below, groups, authors)

    legend_style: dict[str, Any] = POINT | {"markersize": 5, "alpha": 1}
    handles = [
        Line2D([], [], label=kind.capitalize(), **legend_style | style)
        for kind, style in KIND_STYLES.items()
    ]
    for status, style in STATUS_STYLES.items():
        marker_style: dict[str, Any] = legend_style | {"color": BLACK, "marker": "o"} | style
        handles.append(Line2D([], [], label=status.replace("_", " ").capitalize(), **marker_style))
    figure.legend(
        handles=handles, loc="outside upper center", ncols=len(handles), handletextpad=0.1
    )
    return Chart(scorecard.TITLE, _note(lines), figure)


def _plot(axes: Axes, lines: Sequence[Line], x: Any, y: Any) -> None:
    """Plot a point for each line, in the style of its kind and status."""
    # The most numerous kind is drawn first, so that it does not hide the others.
    for kind, kind_style in reversed(KIND_STYLES.items()):
        for status, status_style in STATUS_STYLES.items():
            chosen = [(line["kind"], line["status"]) == (kind, status) for line in lines]
            if any(chosen):
                axes.plot(x[chosen], y[chosen], **POINT | kind_style | status_style)


def _scatter(axes: Axes, lines: Sequence[Line]) -> None:
    """Plot our numbers against the published ones, with the 45-degree line."""
    axes.set_box_aspect(1)
    axes.set_xlabel("Published", fontsize=9)
    if not lines:
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "Not computed", ha="center", color=GREY, fontsize=9)
        return
    values = np.array([[float(line[key]) for line in lines] for key in ("published", "ours")])
    limits = 2 * min(values.min(), -LINEAR_THRESHOLD), 2 * max(values.max(), 1)
    axes.set_xscale("symlog", linthresh=LINEAR_THRESHOLD, linscale=0.5)
    axes.set_yscale("symlog", linthresh=LINEAR_THRESHOLD, linscale=0.5)
    largest = 100 if limits[1] > 100 else 10
    ticks = [tick for tick in (-100, -1, 0, 1, largest) if limits[0] < tick < limits[1]]
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks(ticks, [str(tick).replace("-", "−") for tick in ticks], fontsize=8)
    axes.minorticks_off()
    axes.plot(limits, limits, color=GREY, linewidth=0.6)
    _plot(axes, lines, *values)
    axes.set(xlim=limits, ylim=limits)


def _gap_panels(
    figure: SubFigure, groups: Mapping[tuple[str, str], list[Line]], authors: Mapping[str, str]
) -> None:
    """Plot each group's absolute gaps: in percent on the left, in standard errors on the right."""
    relative, in_errors = figure.subplots(1, 2, sharey=True, width_ratios=[4, 3])
    _gap_axis(relative, RELATIVE_TICKS, "Gap, percent of the published number", "Match")
    _gap_axis(in_errors, ERROR_TICKS, "Gap in standard errors", "Within 1")
    in_errors.axvline(1, color=BLACK, linewidth=0.6, linestyle="--", zorder=0)

    positions: dict[tuple[str, str], float] = {}
    for order, paper in enumerate(dict.fromkeys(paper for paper, _ in groups)):
        keys = [key for key in groups if key[0] == paper]
        paper_positions = {key: len(positions) + i + order / 2 for i, key in enumerate(keys)}
        positions |= paper_positions
        first, last = min(paper_positions.values()), max(paper_positions.values())
        for axes in (relative, in_errors):
            axes.axhspan(first - 0.55, last + 0.55, color=GREY, alpha=0.1, linewidth=0, zorder=0)
        _margin_text(
            relative, textwrap.fill(authors[paper], NAME_WIDTH), (first + last) / 2, 0, -118
        )

    for key, group in groups.items():
        _strip_plot(relative, group, "relative_gap", positions[key], list(RELATIVE_TICKS))
        _strip_plot(in_errors, group, "gap_in_standard_errors", positions[key], list(ERROR_TICKS))
        counts = scorecard.count_statuses(group)
        compared = counts["match"] + counts["differs"]
        _margin_text(
            relative, f"{counts['match']} of {compared}" if compared else "–", positions[key]
        )
        _margin_text(in_errors, scorecard.count_within_one_se(group) or "–", positions[key])
    relative.set_yticks(list(positions.values()), [kind for _, kind in positions])
    relative.set_ylim(max(positions.values()) + 0.75, -0.75)


def _gap_axis(axes: Axes, ticks: Mapping[float, str], label: str, count_label: str) -> None:
    """Set up a logarithmic axis of gaps, and the heading of the counts to its right."""
    axes.set_xscale("log")
    axes.set_xlim(min(ticks) / 1.4, max(ticks) * 1.4)
    axes.set_xticks(list(ticks), list(ticks.values()))
    axes.minorticks_off()
    axes.set_xlabel(label, fontsize=9)
    axes.spines["left"].set_visible(False)
    axes.tick_params(left=False)
    _margin_text(axes, count_label, -1.1, style="italic")


def _margin_text(
    axes: Axes, text: str, height: float, side: int = 1, offset: float = 4, **font: Any
) -> None:
    """Write text `offset` points from the left (`side` 0) or right (1) edge, at y = `height`."""
    axes.annotate(
        text,
        (side, height),
        (offset, 0),
        xycoords=("axes fraction", "data"),
        textcoords="offset points",
        annotation_clip=False,
        va="center",
        fontsize=9,
        **font,
    )


def _strip_plot(
    axes: Axes, lines: Sequence[Line], column: str, height: float, ticks: Sequence[float]
) -> None:
    """Plot one row of absolute gaps, clipped to the range of `ticks`, and a bar at their median."""
    lines = [line for line in lines if line[column]]
    if not lines:
        return
    sizes = np.array(scorecard.gaps(lines, column))
    # Vertical jitter from the golden-ratio sequence, which is even and the same in every run.
    jitter = (0.5 + np.arange(len(lines)) * (math.sqrt(5) - 1) / 2) % 1 - 0.5
    _plot(axes, lines, np.clip(sizes, ticks[0], ticks[-1]), height + 0.65 * jitter)
    median = np.clip(np.median(sizes), ticks[0], ticks[-1])
    axes.vlines(median, height - 0.42, height + 0.42, color=BLACK, linewidth=1.4, zorder=3)


def _note(lines: Sequence[Line]) -> str:
    counted = [line for line in lines if scorecard.is_counted(line)]
    drawn = sum(bool(line["ours"]) for line in counted)
    return (
        f"Each point is one of {drawn:,} published numbers. Left out are "
        f"{len(lines) - len(counted)} that are inputs or hold at any parameters, and "
        f"{len(counted) - drawn} for which we have no value. "
        f"The upper panels' scales are logarithmic beyond ±{LINEAR_THRESHOLD}. Below, gaps "
        "are absolute and a bar marks their median; a published zero has no percentage. The "
        "standard error is the paper's, else ours, else the simulation's, where there is one. A "
        "number is not comparable if the paper does not state what lies behind it."
    )
