"""The paper's figures. Inputs that are dictionaries are by period: period1 and period2."""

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
from macrofin.papers.cpv2020.constants import PERIODS
from macrofin.papers.cpv2020.results import DetrendedSeries, FilteredBetas
from macrofin.papers.habit_shared.exhibits.numerics_figure import figure_numerics as figure_numerics
from macrofin.papers.habit_shared.exhibits.sweep_figure import figure_sweep as figure_sweep
from macrofin.papers.habit_shared.exhibits.var_figure import (
    RESPONSE_LABELS,
    draw_response,
    method_note,
)
from macrofin.papers.habit_shared.var_results import VarResponses

OUTPUT_GAP, INFLATION, FUNDS_RATE = range(3)  # the order of the VAR's innovations
INNOVATION_NAMES = ("the output gap", "inflation", "the funds rate")


def figure_1(betas: FilteredBetas) -> Chart:
    """Plot each quarter's bond-stock beta and correlation, and their filtered values."""
    figure, grid = panels(2, 1, height=4.8, sharex=True)
    year, band = betas.year, f"{BAND_COVERAGE:.0%} band"
    statistics = {"beta": betas.beta, "correlation": betas.correlation}
    for axes, (name, series) in zip(grid[:, 0], statistics.items(), strict=True):
        axes.plot(year, series.observed, label="Each quarter", **POINTS)
        axes.plot(year, series.filtered, label="Filtered", **LINES[0])
        axes.fill_between(year, series.lower, series.upper, label=band, **BAND)
        axes.set_ylabel(f"Bond-stock {name}")
        zero_line(axes)
    grid[-1, 0].set_xlabel("Year")
    legend_above(figure, grid[0, 0])
    return Chart(
        "Treasury bonds turn from risks into hedges",
        "Daily returns on five-year Gürkaynak-Sack-Wright bonds against daily stock market "
        f"returns, within each quarter, {betas.sample}. The line is the Kalman filter of "
        "Appendix F.6.",
        figure,
    )


def figure_3(responses: dict[str, VarResponses]) -> Chart:
    """Plot the VAR's responses to an innovation in the output gap."""
    return _response_chart(responses, OUTPUT_GAP)


def figure_4(responses: dict[str, VarResponses]) -> Chart:
    """Plot the VAR's responses to an innovation in inflation."""
    return _response_chart(responses, INFLATION)


def figure_5(responses: dict[str, VarResponses]) -> Chart:
    """Plot the VAR's responses to an innovation in the funds rate."""
    return _response_chart(responses, FUNDS_RATE)


def figure_a1(series: DetrendedSeries) -> Chart:
    """Plot detrended consumption, and the fitted values of Table A1's regressions."""
    figure, grid = panels(height=3.4)
    lines = {
        "Detrended consumption": series.detrended,
        "Fitted: output gap": series.gap,
        "With inflation": series.with_inflation,
        "With the funds rate": series.with_funds_rate,
    }
    for (label, values), style in zip(lines.items(), LINES, strict=False):
        grid[0, 0].plot(series.year, values, label=label, **style)
    grid[0, 0].set(xlabel="Year", ylabel="Consumption above its trend (%)")
    legend_above(figure, grid[0, 0])
    return Chart(
        "Detrended consumption and the output gap",
        "Log real consumption of nondurables and services less the exponential average of its "
        f"past, with φ = {series.phi}, and fitted values from its regressions on the output gap. "
        f"FRED data, {series.sample}.",
        figure,
    )


def figure_g2(responses: dict[str, VarResponses]) -> Chart:
    """Plot the VAR's responses to an innovation in the output gap, with θ1 = θ2 = 0."""
    return _response_chart(responses, OUTPUT_GAP, restricted=True)


def figure_g3(responses: dict[str, VarResponses]) -> Chart:
    """Plot the VAR's responses to an innovation in inflation, with θ1 = θ2 = 0."""
    return _response_chart(responses, INFLATION, restricted=True)


def figure_g4(responses: dict[str, VarResponses]) -> Chart:
    """Plot the VAR's responses to an innovation in the funds rate, with θ1 = θ2 = 0."""
    return _response_chart(responses, FUNDS_RATE, restricted=True)


def _response_chart(
    responses: dict[str, VarResponses], shock: int, *, restricted: bool = False
) -> Chart:
    """Draw the responses to one innovation, with variables in rows and periods in columns."""
    fits = [responses[period] for period in PERIODS]
    figure, grid = panels(3, 2, height=5.8, sharex=True, sharey="row")
    for variable, row in enumerate(grid):
        for axes, fit in zip(row, fits, strict=True):
            draw_response(axes, fit, variable, shock)
    label_grid(grid, RESPONSE_LABELS, [fit.sample for fit in fits], "Quarters")
    legend_above(figure, grid[0, 0])
    title = f"Responses to an innovation in {INNOVATION_NAMES[shock]}"
    return Chart(
        f"{title}, with θ_1 = θ_2 = 0" if restricted else title,
        "A VAR(1) in the lagged output gap, inflation and the funds rate, on FRED data. "
        + method_note(*fits),
        figure,
    )
