"""Figures 1 to 5 and A1. The other figures are imported, so that the workflow finds them here."""

import warnings

import numpy as np
from matplotlib.axes import Axes

from macrofin.empirics.results import Regression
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
from macrofin.papers.habit_shared.exhibits.cells import stock_source
from macrofin.papers.habit_shared.exhibits.numerics_figure import figure_numerics as figure_numerics
from macrofin.papers.habit_shared.exhibits.sweep_figure import figure_sweep as figure_sweep
from macrofin.papers.habit_shared.exhibits.var_figure import (
    INNOVATIONS,
    RESPONSE_LABELS,
    draw_response,
    method_note,
)
from macrofin.papers.habit_shared.var_results import VarResponses
from macrofin.papers.pr2020.exhibits.extension_figures import figure_history as figure_history
from macrofin.papers.pr2020.exhibits.extension_figures import figure_rolling as figure_rolling
from macrofin.papers.pr2020.exhibits.labels import SLOPES, SURPRISE_WINDOWS
from macrofin.papers.pr2020.results import (
    DECILES,
    FomcRegressions,
    Meetings,
    ShockResponses,
    SlopesByNewsSize,
    SlopesByState,
)

SHOCKS = {
    "demand": "Demand",
    "phillips_curve": "Phillips curve",
    "short_term_policy": "Short-term policy",
    "long_term_policy": "Long-term policy",
}
PARTS = {"overall": "Overall", "risk_neutral": "Risk-neutral", "risk_premium": "Risk premium"}
SLOPE_UNIT = "Stock return (% per point)"


def figure_1(
    meetings: Meetings, fomc: FomcRegressions, surprises: str, stocks: str, source: str = ""
) -> Chart:
    """Plot stock returns against the funds surprise and the breakeven, with fitted lines.

    `source` describes the user's own data, and is empty for US data.
    """
    figure, grid = panels(1, 2)
    left, right = grid[0]
    left.plot(meetings.funds_surprise, meetings.stock_return, **POINTS)
    _fitted_line(left, fomc.stocks_on_funds, "funds_surprise", meetings.funds_surprise)
    right.plot(meetings.breakeven_change, meetings.daily_stock_return, **POINTS)
    _fitted_line(
        right, fomc.daily_stocks_on_breakeven, "breakeven_change", meetings.breakeven_change
    )
    left.set(
        title="A. Stocks and the funds rate",
        xlabel="Funds surprise (percentage points)",
        ylabel="Stock return in the window (%)",
    )
    right.set(
        title="B. Stocks and breakeven inflation",
        xlabel="Change in 10-year breakeven (percentage points)",
        ylabel=f"Stock return {'in the window' if source else 'on the day'} (%)",
    )
    source = source or (
        f"Panel A uses {SURPRISE_WINDOWS[surprises]}. Panel B uses the whole day, with "
        f"{stock_source(stocks)} and Gürkaynak-Sack-Wright breakeven rates."
    )
    return Chart(
        "Stocks and bonds on FOMC dates",
        f"Each point is a scheduled meeting, {fomc.sample}. {source} Lines are least-squares fits.",
        figure,
    )


def figure_2(fit: VarResponses, source: str = "") -> Chart:
    """Draw the VECM's impulse responses in the data and on the model's simulated samples."""
    figure, grid = panels(3, 3, height=6, sharex=True, sharey="row")
    for (variable, shock), axes in np.ndenumerate(grid):
        draw_response(axes, fit, variable, shock)
    label_grid(grid, RESPONSE_LABELS, [f"{name} innovation" for name in INNOVATIONS], "Quarters")
    legend_above(figure, grid[0, 0])
    return Chart(
        "Reduced-form macro impulse responses",
        "A VAR(1) in the output gap, the change in inflation and the funds rate less inflation, on "
        f"{'data' if source else 'FRED data'} for {fit.sample}. {source and source + ' '}"
        f"{method_note(fit)}",
        figure,
    )


def figure_3(responses: ShockResponses) -> Chart:
    """Draw the responses of output, inflation and the funds rate to each structural shock."""
    figure, grid = panels(3, 4, height=5.4, sharex=True, sharey="row")
    for row, variable in zip(grid, ("output_gap", "inflation", "funds_rate"), strict=True):
        for axes, shock in zip(row, SHOCKS, strict=True):
            axes.plot(responses.path(shock, variable), **LINES[0])
    label_grid(grid, RESPONSE_LABELS, list(SHOCKS.values()), "Quarters")
    return Chart(
        "Structural macro impulse responses",
        f"The model's linear solution. {_shock_note(responses)}",
        figure,
    )


def figure_4(responses: ShockResponses) -> Chart:
    """Draw the responses of stocks and yields, with their risk-neutral and risk-premium parts."""
    if responses.grid_warning:
        warnings.warn(responses.grid_warning, MacrofinWarning, stacklevel=1)
    figure, grid = panels(3, 4, height=5.8, sharex=True, sharey="row")
    for row, variable in zip(grid, ("stock", "nominal_yield", "real_yield"), strict=True):
        for axes, shock in zip(row, SHOCKS, strict=True):
            for (part, label), style in zip(PARTS.items(), LINES, strict=False):
                axes.plot(responses.path(shock, variable, part), label=label, **style)
    years = responses.bond_quarters / 4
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


def figure_5(slopes: SlopesByState) -> Chart:
    """Draw the stock response to policy news by decile of surplus consumption."""
    figure, grid = panels(1, 2)
    for axes, (regressor, title) in zip(grid[0], SLOPES.items(), strict=True):
        for (part, label), style in zip(PARTS.items(), LINES, strict=False):
            axes.plot(DECILES, slopes.by_decile(part, regressor), label=label, **style)
        axes.set(title=title, xlabel="Decile of surplus consumption", xticks=DECILES)
        zero_line(axes)
    grid[0, 0].set_ylabel(SLOPE_UNIT)
    legend_above(figure, grid[0, 0])
    return Chart(
        "State dependence of the stock response to policy news",
        "The model's joint regression of announcement returns on the funds surprise and the "
        "breakeven, within deciles of surplus consumption just before the "
        f"announcement; low deciles have high risk aversion. Averages of {slopes.runs} runs of "
        f"{slopes.quarters:,} quarters.",
        figure,
    )


def figure_a1(slopes: SlopesByNewsSize) -> Chart:
    """Draw the stock response to policy news against the size of short-term news."""
    figure, grid = panels(1, 2)
    overall = {"funds": slopes.overall_on_funds, "breakeven": slopes.overall_on_breakeven}
    for axes, (regressor, title) in zip(grid[0], SLOPES.items(), strict=True):
        values = overall[regressor]
        axes.plot(slopes.ratio, values, marker="o", markersize=3, **LINES[0])
        axes.set(title=title, xlabel="Std. of short-term over long-term news")
        axes.set_ylim(1.25 * min(0, *values), 1.25 * max(0, *values))
    grid[0, 0].set_ylabel(SLOPE_UNIT)
    return Chart(
        "Model slopes against the size of short-term policy news",
        "The model's joint regression of announcement returns on the funds surprise and the "
        "breakeven. The standard deviation of long-term news stays at "
        f"{slopes.long_term_bp:g} bp. Each point is one run of {slopes.quarters:,} "
        "quarters, on the same draws.",
        figure,
    )


def _fitted_line(axes: Axes, fit: Regression | None, term: str, x: list[float]) -> None:
    """Draw the fitted line of a regression on the one regressor `term`, over the range of `x`."""
    if fit is None:
        return
    slope, ends = fit.terms[term], np.array([min(x), max(x)])
    line = fit.terms["constant"].estimate + slope.estimate * ends
    axes.plot(ends, line, label=f"Slope ${slope.estimate:.2f}$ (s.e. {slope.se:.2f})", **LINES[0])
    axes.margins(y=0.15)  # room for the legend
    axes.legend(loc="upper left", borderaxespad=0)
    zero_line(axes)


def _shock_note(responses: ShockResponses) -> str:
    size = responses.shock_size
    unit = "standard deviation" if size == 1 else "standard deviations"
    return (
        f"Shocks are {in_words(size)} {unit} and start from the steady state. The long-term policy "
        "shock is negative, a fall in trend inflation; the others are positive."
    )
