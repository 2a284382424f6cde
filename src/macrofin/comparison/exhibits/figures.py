"""The comparison's figure."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from macrofin.comparison.layout import Layout
from macrofin.comparison.quantities import CURVE
from macrofin.comparison.results import ModelAndData
from macrofin.exhibits.figure import GREY, LINES, Chart, panels, zero_line

MOMENTS = {
    "term_premium_5y": "Five-year term premium: mean",
    "term_premium_sd_5y": "Five-year term premium: standard deviation",
    "equity_premium": "Equity premium",
    "beta_5y": "Five-year bond's beta on stocks",
}
CURVES_IN_A_ROW = 5
MARKERS = "osD^v"  # the data's, then each variant's
SPACING = 0.17  # between a group's markers, where groups are 1 apart


def figure_models(results: dict[str, ModelAndData], layout: Mapping[str, Layout]) -> Chart:
    """Plot each model's mean yield curve beside the data's, then four moments of all the models."""
    rows = math.ceil(len(layout) / CURVES_IN_A_ROW)
    page, _ = panels(height=4.6 + 1.6 * rows)
    page.clear()  # the two parts have different numbers of columns
    parts = page.add_gridspec(2, 1, height_ratios=(0.3 + 1.5 * rows, 4.2))
    top, bottom = (page.add_subfigure(parts[row]) for row in range(2))

    curves = top.subplots(rows, math.ceil(len(layout) / rows), sharey=True, squeeze=False)
    for axes, (model, naming) in zip(curves.flat, layout.items(), strict=False):
        _plot_yield_curves(axes, results[model], naming)
    for axes in curves.flat[len(layout) :]:
        axes.remove()
    top.supylabel("Mean yield less the\nthree-month one, %", fontsize=10, ma="center")
    top.supxlabel("Maturity in years", fontsize=10)

    for axes, (key, title) in zip(bottom.subplots(2, 2).flat, MOMENTS.items(), strict=True):
        _plot_moment(axes, results, layout, key)
        axes.set(title=title, ylabel="" if key.startswith("beta") else "% a year")

    handles = [Line2D([], [], **_style(position)) for position in range(2)]
    labels = ["Data over the model's sample", "Model"]
    for naming in layout.values():
        for position, label in list(enumerate(naming["labels"].values(), 1))[1:]:
            handles.append(Line2D([], [], **_style(position)))
            labels.append(f"{naming['initials']}, {label.lower()}")
    page.legend(handles, labels, loc="outside upper center", ncols=len(labels))
    names = "; ".join(f"{naming['initials']}: {_full_name(naming)}" for naming in layout.values())
    note = (
        f"{names}. The table defines each quantity, and says why a model lacks those marked n.a. "
        "The equity premium and the beta are at each model's own leverage, which the table gives."
    )
    return Chart("Yield curves, risk premia and betas", note, page)


def _full_name(naming: Layout) -> str:
    first, *others = naming["labels"].values()
    return f"{naming['name']}, with {first.lower()} as the model" if others else naming["name"]


def _style(position: int, **changes: Any) -> dict[str, Any]:
    """Return the line style of the data (`position` 0) or of a model's variant (1, 2, ...)."""
    return {**LINES[position], "marker": MARKERS[position], "markersize": 5, **changes}


def _plot_yield_curves(axes: Axes, model: ModelAndData, naming: Layout) -> None:
    """Plot mean yields minus the three-month yield against maturity, for the data and the model."""
    for position, result in enumerate([model.data, *model.variants.values()]):
        keys = {n: f"slope_{n}y" for n in CURVE if f"slope_{n}y" in result.numbers}
        slopes = [0, *(result.numbers[key] for key in keys.values())]
        axes.plot([0.25, *keys], slopes, **_style(position, markersize=2.5))
    zero_line(axes)
    first, last = naming["sample"][:4], model.data.sample.split()[-1][:4]
    axes.set_title(f"{naming['initials']}, {first}–{last[2:]}")
    axes.set_xticks([0, 5, 10])


def _plot_moment(
    axes: Axes, results: Mapping[str, ModelAndData], layout: Mapping[str, Layout], key: str
) -> None:
    """Plot the quantity `key` for every model, each in a group with its data and variants."""
    for place, model in enumerate(layout):
        group = [results[model].data, *results[model].variants.values()]
        offsets = SPACING * (np.arange(len(group)) - (len(group) - 1) / 2)
        for position, (result, x) in enumerate(zip(group, place + offsets, strict=True)):
            if key in result.numbers:
                value, style = result.numbers[key], _style(position, linestyle="")
                axes.vlines(x, 0, value, color=style["color"], linewidth=0.6)
                axes.plot(x, value, **style)
            else:
                axes.annotate(
                    "n.a.", (x, 0), (-2, 3), textcoords="offset points", color=GREY, fontsize=8
                )
    zero_line(axes)
    labels = [naming["initials"].replace(" ", "\n") for naming in layout.values()]
    axes.set_xticks(range(len(layout)), labels)
    axes.set_xlim(-0.5, len(layout) - 0.5)
