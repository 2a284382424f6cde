"""Figures 1 to 5 and A1."""

import warnings
from typing import Any

import numpy as np

from macrofin.errors import MacrofinWarning
from macrofin.exhibits.cells import in_words
from macrofin.exhibits.figure import (
    LINES,
    POINTS,
    Chart,
    label_grid,
    legend_above,
    panels,
    zero_line,
)
from macrofin.papers.habit_shared.exhibits.var_figure import (
    INNOVATIONS,
    RESPONSE_LABELS,
    draw_response,
    method_note,
)

Values = dict[str, Any]
SHOCKS = {
    "demand": "Demand",
    "phillips_curve": "Phillips curve",
    "short_term_policy": "Short-term policy",
    "long_term_policy": "Long-term policy",
}
PARTS = {"overall": "Overall", "risk_neutral": "Risk-neutral", "risk_premium": "Risk premium"}
SLOPES = {"funds": "On the funds surprise", "breakeven": "On the 10-year breakeven"}
SLOPE_UNIT = "Stock return (% per point)"


def figure_1(meetings: Values, fomc: Values, window: str) -> Chart:
    figure, grid = panels(1, 2)
    content = (
        ("funds_surprise", "stock_return", "stocks_on_funds"),
        ("breakeven_change", "daily_stock_return", "daily_stocks_on_breakeven"),
    )
    for axes, (x, y, regression) in zip(grid[0], content, strict=True):
        terms, ends = fomc[regression]["terms"], np.array([min(meetings[x]), max(meetings[x])])
        line = terms["constant"]["estimate"] + terms[x]["estimate"] * ends
        axes.plot(meetings[x], meetings[y], **POINTS)
        slope = f"Slope ${terms[x]['estimate']:.2f}$ (s.e. {terms[x]['se']:.2f})"
        axes.plot(ends, line, label=slope, **LINES[0])
        axes.margins(y=0.15)  # room for the legend
        axes.legend(loc="upper left", borderaxespad=0)
        zero_line(axes)
    grid[0, 0].set(
        title="A. Stocks and the funds rate",
        xlabel="Funds surprise (percentage points)",
        ylabel="Stock return in the window (%)",
    )
    grid[0, 1].set(
        title="B. Stocks and breakeven inflation",
        xlabel="Change in 10-year breakeven (percentage points)",
        ylabel="Stock return on the day (%)",
    )
    return Chart(
        "Stocks and bonds on FOMC dates",
        f"Each point is a scheduled meeting, {fomc['sample']}. Panel A uses {window}. Panel B uses "
        "the whole day, with French's market index and Gürkaynak-Sack-Wright breakeven rates. "
        "Lines are least-squares fits.",
        figure,
    )


def figure_2(fit: Values) -> Chart:
    figure, grid = panels(3, 3, height=6, sharex=True, sharey="row")
    for (variable, shock), axes in np.ndenumerate(grid):
        draw_response(axes, fit, variable, shock)
    label_grid(grid, RESPONSE_LABELS, [f"{name} innovation" for name in INNOVATIONS], "Quarters")
    legend_above(figure, grid[0, 0])
    return Chart(
        "Reduced-form macro impulse responses",
        "A VAR(1) in the output gap, the change in inflation and the funds rate less inflation, on "
        f"FRED data for {fit['sample']}. {method_note(fit)}",
        figure,
    )


def figure_3(responses: Values) -> Chart:
    figure, grid = panels(3, 4, height=5.4, sharex=True, sharey="row")
    for row, variable in zip(grid, ("output_gap", "inflation", "funds_rate"), strict=True):
        for axes, shock in zip(row, SHOCKS, strict=True):
            axes.plot(responses[shock][variable], **LINES[0])
    label_grid(grid, RESPONSE_LABELS, list(SHOCKS.values()), "Quarters")
    return Chart(
        "Structural macro impulse responses",
        f"The model's linear solution. {_shock_note(responses)}",
        figure,
    )


def figure_4(responses: Values) -> Chart:
    if responses["grid_warning"]:
        warnings.warn(responses["grid_warning"], MacrofinWarning, stacklevel=1)
    figure, grid = panels(3, 4, height=5.8, sharex=True, sharey="row")
    for row, variable in zip(grid, ("stock", "nominal_yield", "real_yield"), strict=True):
        for axes, shock in zip(row, SHOCKS, strict=True):
            for (part, label), style in zip(PARTS.items(), LINES, strict=False):
                name = variable if part == "overall" else f"{variable}_{part}"
                axes.plot(responses[shock][name], label=label, **style)
    years = responses["bond_quarters"] / 4
    rows = (
        "Cumulative stock\nreturn (%)",
        f"{years:g}-year nominal\nyield (annual %)",
        f"{years:g}-year real\nyield (annual %)",
    )
    label_grid(grid, rows, list(SHOCKS.values()), "Quarters")
    legend_above(figure, grid[0, 0])
    return Chart(
        "Structural asset price impulse responses",
        f"{_shock_note(responses)} Stock returns are in excess of the steady-state return. The "
        "risk-neutral and risk-premium parts add up to the overall response.",
        figure,
    )


def figure_5(slopes: Values) -> Chart:
    figure, grid = panels(1, 2)
    deciles = range(1, 11)
    for axes, (regressor, title) in zip(grid[0], SLOPES.items(), strict=True):
        for (part, label), style in zip(PARTS.items(), LINES, strict=False):
            heights = [slopes["mean"][f"{part}_on_{regressor}_{decile}"] for decile in deciles]
            axes.plot(deciles, heights, label=label, **style)
        axes.set(title=title, xlabel="Decile of surplus consumption", xticks=deciles)
        zero_line(axes)
    grid[0, 0].set_ylabel(SLOPE_UNIT)
    legend_above(figure, grid[0, 0])
    return Chart(
        "State dependence of the stock response to policy news",
        "The model regression of Table 4, within deciles of surplus consumption just before the "
        f"announcement; low deciles have high risk aversion. Averages of {slopes['runs']} runs of "
        f"{slopes['quarters']:,} quarters.",
        figure,
    )


def figure_a1(slopes: Values) -> Chart:
    figure, grid = panels(1, 2)
    for axes, (regressor, title) in zip(grid[0], SLOPES.items(), strict=True):
        heights = slopes[f"overall_on_{regressor}"]
        axes.plot(slopes["ratio"], heights, marker="o", markersize=3, **LINES[0])
        axes.set(title=title, xlabel="Std. of short-term over long-term news")
        axes.set_ylim(1.25 * min(0, *heights), 1.25 * max(0, *heights))
    grid[0, 0].set_ylabel(SLOPE_UNIT)
    return Chart(
        "Model slopes against the size of short-term policy news",
        "The regression of Table 4, column (2). The standard deviation of long-term news stays at "
        f"{slopes['long_term_bp']:g} bp. Each point is one run of {slopes['quarters']:,} "
        "quarters, on the same draws.",
        figure,
    )


def _shock_note(responses: Values) -> str:
    size = responses["shock_size"]
    unit = "standard deviation" if size == 1 else "standard deviations"
    return (
        f"Shocks are {in_words(size)} {unit} and start from the steady state. The long-term policy "
        "shock is negative, a fall in trend inflation; the others are positive."
    )
