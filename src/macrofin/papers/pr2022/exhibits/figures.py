"""Figures 3 and 5. The other figures are imported, so that the workflow finds them here."""

from macrofin.exhibits.figure import LINES, Chart, legend_above, panels, zero_line
from macrofin.papers.habit_shared.exhibits.cells import PARTS, simulation_note
from macrofin.papers.habit_shared.exhibits.numerics_figure import figure_numerics as figure_numerics
from macrofin.papers.habit_shared.exhibits.sweep_figure import figure_sweep as figure_sweep
from macrofin.papers.pr2022.results import DECILES, ModelRegressions, PolicyResponses

RESPONSES = {
    "output_gap": "Output gap (%)",
    "inflation": "Inflation (annual %)",
    "funds_rate": "Funds rate (annual %)",
    "stock_excess": "Cumulative excess\nstock return (%)",
    "nominal_yield": "10-year nominal\nyield (annual %)",
    "real_yield": "10-year real\nyield (annual %)",
}


def figure_3(responses: PolicyResponses) -> Chart:
    """Draw the mean responses of the economy and of asset prices to a policy shock."""
    figure, grid = panels(2, 3, height=4.6, sharex=True)
    for axes, (name, title) in zip(grid.flat, RESPONSES.items(), strict=True):
        for (part, label), style in zip(PARTS.items(), LINES, strict=False):
            column = name if part == "overall" else f"{name}_{part}"
            if column in responses.paths:
                axes.plot(responses.paths[column], label=label, **style)
        axes.set_title(title)
        zero_line(axes)
    for axes in grid[1]:
        axes.set_xlabel("Quarters")
    legend_above(figure, grid[1, 0])
    return Chart(
        "Responses to a monetary policy shock",
        f"A shock of one standard deviation is added to {responses.draws:,} random paths from "
        "random states, and its effects are averaged. The risk-neutral and risk-premium parts add "
        "up to the overall response.",
        figure,
    )


def figure_5(model: ModelRegressions) -> Chart:
    """Draw the stock response to the funds surprise by decile of surplus consumption."""
    figure, grid = panels()
    axes = grid[0, 0]
    for (part, label), style in zip(PARTS.items(), LINES, strict=False):
        slopes = [model.mean[f"decile_{decile}_{part}"] for decile in DECILES]
        axes.plot(DECILES, slopes, label=label, **style)
    axes.set(
        xlabel="Decile of surplus consumption", xticks=DECILES, ylabel="Stock return (% per point)"
    )
    zero_line(axes)
    legend_above(figure, axes)
    return Chart(
        "State dependence of the stock response to policy news",
        "The regression of the stock return on the funds surprise, within deciles of surplus "
        "consumption just after the announcement; low deciles have high risk aversion. "
        f"{simulation_note(model)}",
        figure,
    )
