"""Draw an own model's figures on given axes, for the workflow and for `macrofin.plot`.

A `grid` is a two-dimensional array of axes. Results are keyed by the name of their variant. Several
variants get a line each. A single one gets a line for each part of a return or a yield.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from matplotlib.axes import Axes

from macrofin.empirics.constants import BAND_STANDARD_ERRORS
from macrofin.empirics.moment_names import VAR_MOMENTS
from macrofin.exhibits.figure import (
    BAND,
    BLACK,
    GREY,
    LINES,
    ORANGE,
    label_grid,
    literal,
)
from macrofin.exhibits.plotted import GUIDE
from macrofin.papers.habit_shared.exhibits.cells import PARTS
from macrofin.papers.own_model.blocks import MAX_SHOCKS
from macrofin.papers.own_model.exhibits.labels import ASSET_LABELS, wrapped
from macrofin.papers.own_model.results import (
    DECILES,
    AnnouncementSlopes,
    EstimationRecord,
    ShockResponses,
    slope_name,
)

Result = TypeVar("Result")
ASSETS = {
    "stock_excess": "Cumulative excess stock return (%)",
    "nominal_yield": "10-year nominal yield (annual %)",
    "real_yield": "10-year real yield (annual %)",
}
_VAR_ROW = "Responses of the VAR"


def response_grid(
    variants: Mapping[str, ShockResponses],
    series: Mapping[str, str],
    shocks: Mapping[str, str],
    chosen: Sequence[str] = (),
) -> tuple[dict[str, str], dict[str, str]]:
    """Return the labels of the rows and columns: the `shocks` and `series` that can be drawn.

    The shocks are the `chosen` ones, or else the highest in the variants' rankings.
    """
    ranked = list(dict.fromkeys(name for model in variants.values() for name in model.ranking))
    shown = chosen or [name for name in shocks if name in ranked[:MAX_SHOCKS]]
    known = {name for x in variants.values() for paths in x.paths.values() for name in paths}
    rows = {name: shocks[name] for name in shown if name in ranked}
    return rows, {name: label for name, label in series.items() if name in known}


def draw_responses(
    grid: Any,
    variants: Mapping[str, ShockResponses],
    rows: Mapping[str, str],
    columns: Mapping[str, str],
) -> None:
    """Draw impulse responses, with a row for each shock and a column for each series."""
    for row, shock in zip(grid, rows, strict=True):
        for axes, name in zip(row, columns, strict=True):
            for model, part, style in _lines(variants):
                column = name if part == "overall" else f"{name}_{part}"
                if path := model.paths.get(shock, {}).get(column):
                    # Or the axis would magnify the rounding error in a response that is zero.
                    axes.plot(np.round(path, 10), **style)
    width = max(13, min(24, 66 // len(columns)))
    label_grid(
        grid,
        [literal(wrapped(label, 14)) for label in rows.values()],
        [literal(wrapped(label, width)) for label in columns.values()],
        "Quarters",
    )


def assets_with_slopes(variants: Mapping[str, AnnouncementSlopes]) -> dict[str, str]:
    """Return the labels of the assets that some variant prices."""
    priced = {name.partition("_")[0] for model in variants.values() for name in model.mean}
    return {name: label for name, label in ASSET_LABELS.items() if name in priced}


def draw_state_dependence(
    grid: Any, variants: Mapping[str, AnnouncementSlopes], regressors: Mapping[str, str]
) -> None:
    """Draw slopes by decile, with a row for each regressor and a column for each asset."""
    assets = assets_with_slopes(variants)
    for row, regressor in zip(grid, regressors, strict=True):
        for axes, asset in zip(row, assets, strict=True):
            for model, part, style in _lines(variants):
                names = [slope_name(asset, part, regressor, decile) for decile in DECILES]
                if names[0] in model.mean:
                    axes.plot(DECILES, [model.mean[name] for name in names], **style)
            axes.set_xticks(DECILES[::3])
    rows = [literal(wrapped(f"Slope on {label}", 24)) for label in regressors.values()]
    label_grid(grid, rows, list(assets.values()), "Decile of surplus")


def gaps_by_row(
    estimation: EstimationRecord, labels: Mapping[str, str]
) -> dict[tuple[str, str], list[float]]:
    """Return the gaps of each row of the figure of fit, by its group and label."""
    rows: dict[tuple[str, str], list[float]] = {}
    for group, moments in (("Targeted", estimation.moments), ("Untargeted", estimation.untargeted)):
        for name, fit in moments.items():
            if fit.gap is not None:
                label = _VAR_ROW if name in VAR_MOMENTS else labels.get(name, name)
                rows.setdefault((group, label), []).append(fit.gap)
    return rows


def draw_fit(axes: Axes, estimation: EstimationRecord, labels: Mapping[str, str]) -> None:
    """Draw each moment's gap in standard errors. The VAR's responses share one row."""
    rows = gaps_by_row(estimation, labels)
    styles: dict[str, dict[str, Any]] = {
        "Targeted": {"color": BLACK},
        "Untargeted": {"color": ORANGE, "fillstyle": "none"},
    }
    for group, style in styles.items():
        points = [
            (x, y) for y, (key, gaps) in enumerate(rows.items()) if key[0] == group for x in gaps
        ]
        if points:
            x, y = zip(*points, strict=True)
            axes.plot(x, y, "o", markersize=4, label=group, **style)
    axes.axvspan(-BAND_STANDARD_ERRORS, BAND_STANDARD_ERRORS, gid=GUIDE, **BAND)
    axes.axvline(0, color=GREY, linewidth=0.5, zorder=0, gid=GUIDE)
    axes.set_yticks(range(len(rows)), [literal(label[:60]) for _, label in rows])
    axes.set(ylim=(len(rows) - 0.4, -0.6), xlabel="Model less target, in standard errors")
    axes.grid(axis="y", color=GREY, linewidth=0.3, alpha=0.5)


def _lines(variants: Mapping[str, Result]) -> Iterator[tuple[Result, str, dict[str, Any]]]:
    """Yield each line's result, its part, and its style with its label."""
    if len(variants) == 1:
        lines = [(model, *part) for model in variants.values() for part in PARTS.items()]
    else:
        lines = [(model, "overall", name) for name, model in variants.items()]
    for (model, part, label), style in zip(lines, LINES, strict=False):
        yield model, part, {**style, "label": literal(label)}
