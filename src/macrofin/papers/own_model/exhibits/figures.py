"""Figures of the impulse responses, and of the FOMC-day regressions by surplus consumption."""

import textwrap
from collections.abc import Mapping

from matplotlib.figure import Figure

from macrofin.exhibits.figure import LINES, Chart, label_grid, legend_above, panels, zero_line
from macrofin.papers.habit_shared.exhibits.cells import PARTS, simulation_note
from macrofin.papers.habit_shared.exhibits.numerics_figure import figure_numerics as figure_numerics
from macrofin.papers.habit_shared.exhibits.sweep_figure import figure_sweep as figure_sweep
from macrofin.papers.own_model.exhibits.labels import ASSET_LABELS
from macrofin.papers.own_model.results import DECILES, AnnouncementSlopes, ShockResponses

MACRO = {
    "consumption": "Consumption (%)",
    "inflation": "Inflation (annual %)",
    "funds_rate": "Nominal rate (annual %)",
}
ASSETS = {
    "stock_excess": "Cumulative excess\nstock return (%)",
    "nominal_yield": "10-year nominal\nyield (annual %)",
    "real_yield": "10-year real\nyield (annual %)",
}


def figure_macro_responses(responses: ShockResponses) -> Chart:
    """Draw consumption, inflation and the nominal rate after each shock."""
    figure = _responses(responses, MACRO, {"overall": "Overall"})
    return Chart("Responses of the macroeconomy", _note(responses), figure)


def figure_asset_responses(responses: ShockResponses) -> Chart:
    """Draw stocks and yields after each shock, with and without risk premia."""
    figure = _responses(responses, ASSETS, PARTS)
    legend_above(figure, figure.axes[0])
    note = f"{_note(responses)} The risk-neutral and risk-premium parts add up to the whole."
    return Chart("Responses of asset prices", note, figure)


def figure_state_dependence(model: AnnouncementSlopes) -> Chart:
    """Draw the slopes on the funds surprise by decile of surplus consumption."""
    assets = {
        name: title for name, title in ASSET_LABELS.items() if f"{name}_overall" in model.mean
    }
    figure, grid = panels(1, len(assets), height=2.7)
    for axes, (asset, title) in zip(grid.flat, assets.items(), strict=True):
        for (part, label), style in zip(PARTS.items(), LINES, strict=False):
            slopes = [model.mean[f"{asset}_{part}_{decile}"] for decile in DECILES]
            axes.plot(DECILES, slopes, label=label, **style)
        axes.set(title=title, xlabel="Decile of surplus", xticks=DECILES[::3])
        zero_line(axes)
    grid[0, 0].set_ylabel("% per point of surprise")
    legend_above(figure, grid[0, 0])
    return Chart(
        "State dependence of the responses to policy news",
        "Slopes on the funds surprise within deciles of surplus consumption just before the "
        f"announcement; low deciles have high risk aversion. {simulation_note(model)}",
        figure,
    )


def _responses(
    responses: ShockResponses, titles: Mapping[str, str], parts: Mapping[str, str]
) -> Figure:
    """Draw a grid with a row for each shock, a column for each variable, and a line per part."""
    shocks = responses.paths
    titles = {name: text for name, text in titles.items() if name in next(iter(shocks.values()))}
    height = 0.9 + min(1.3, 6.3 / len(shocks)) * len(shocks)
    figure, grid = panels(len(shocks), len(titles), height=height, sharex=True)
    for row, paths in zip(grid, shocks.values(), strict=True):
        for axes, name in zip(row, titles, strict=True):
            for (part, label), style in zip(parts.items(), LINES, strict=False):
                column = name if part == "overall" else f"{name}_{part}"
                axes.plot(paths[column], label=label, **style)
    names = [textwrap.fill(name.replace("_", " "), 12, max_lines=3) for name in shocks]
    label_grid(grid, names, list(titles.values()), "Quarters")
    return figure


def _note(responses: ShockResponses) -> str:
    others = f" {responses.left_out} more, which move asset prices less, are not shown."
    return (
        "Each row is one of the model's shocks, of one standard deviation, from the steady state."
        + others * (responses.left_out > 0)
    )
