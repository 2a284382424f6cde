"""Figures 1, 3 to 5, A.1 and G.2 to G.4."""

from typing import Any

from macrofin.empirics.constants import BAND_COVERAGE
from macrofin.exhibits.figure import (
    BAND,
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


def figure_1(filtered: Values) -> Chart:
    figure, grid = panels(2, 1, height=4.8, sharex=True)
    year, band = filtered["year"], f"{BAND_COVERAGE:.0%} band"
    for axes, name in zip(grid[:, 0], ("beta", "correlation"), strict=True):
        series = filtered[name]
        axes.plot(year, series["observed"], label="Each quarter", **POINTS)
        axes.plot(year, series["filtered"], label="Filtered", **LINES[0])
        axes.fill_between(year, series["lower"], series["upper"], label=band, **BAND)
        axes.set_ylabel(f"Bond-stock {name}")
        zero_line(axes)
    grid[-1, 0].set_xlabel("Year")
    legend_above(figure, grid[0, 0])
    return Chart(
        "Treasury bonds turn from risks into hedges",
        "Daily returns on five-year Gürkaynak-Sack-Wright bonds against daily stock market "
        f"returns, within each quarter, {filtered['sample']}. The line is the Kalman filter of "
        "Appendix F.6.",
        figure,
    )


def responses(*periods: Values, shock: int, restricted: bool) -> Chart:
    figure, grid = panels(3, 2, height=5.8, sharex=True, sharey="row")
    for variable, row in enumerate(grid):
        for axes, fit in zip(row, periods, strict=True):
            draw_response(axes, fit, variable, shock)
    label_grid(grid, RESPONSE_LABELS, [fit["sample"] for fit in periods], "Quarters")
    legend_above(figure, grid[0, 0])
    title = f"Responses to an innovation in the {INNOVATIONS[shock].lower()}".replace(
        "the infl", "infl"
    )
    return Chart(
        f"{title}, with θ1 = θ2 = 0" if restricted else title,
        "A VAR(1) in the lagged output gap, inflation and the funds rate, on FRED data. "
        + method_note(periods[0]),
        figure,
    )


def figure_a1(lines: Values) -> Chart:
    figure, grid = panels(height=3.4)
    labels = {
        "detrended": "Detrended consumption",
        "gap": "Fitted: output gap",
        "with_inflation": "With inflation",
        "with_funds_rate": "With the funds rate",
    }
    for (name, label), style in zip(labels.items(), LINES, strict=False):
        grid[0, 0].plot(lines["year"], lines[name], label=label, **style)
    grid[0, 0].set(xlabel="Year", ylabel="Consumption above its trend (%)")
    legend_above(figure, grid[0, 0])
    return Chart(
        "Detrended consumption and the output gap",
        "Log real consumption of nondurables and services less the exponential average of its "
        f"past, with φ = {lines['phi']}, and fitted values from the regressions of Table A1. FRED "
        f"data, {lines['sample']}.",
        figure,
    )
