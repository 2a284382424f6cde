"""Figures 2, 4, 5, 6 and 8. `figure_sweep` is imported so that the workflow finds it here."""

from collections.abc import Mapping

import numpy as np

from macrofin.empirics.constants import BAND_COVERAGE, BAND_STANDARD_ERRORS
from macrofin.exhibits.figure import (
    BAND,
    GREY,
    LINES,
    Chart,
    label_grid,
    legend_above,
    panels,
    zero_line,
)
from macrofin.exhibits.plotted import GUIDE
from macrofin.papers.habit_shared.exhibits.sweep_figure import figure_sweep as figure_sweep
from macrofin.papers.p2025.exhibits.labels import (
    GROUP_LABELS,
    PROJECTION_LABELS,
    PROJECTIONS_NOTE,
    betas_note,
)
from macrofin.papers.p2025.results import (
    CASES,
    HORIZONS,
    IMPULSES,
    INERTIAS,
    INFLATION_WEIGHTS,
    SUPPLY_VOLATILITIES,
    Betas,
    Counterfactuals,
    ModelProjections,
    PeriodData,
    PolicyMap,
    Responses,
)

IMPULSES_NOTE = (
    "Responses from the steady state to a demand shock of 1% of output, and to supply and policy "
    "shocks of one point a year. The demand shock lowers the preference for bonds."
)


def figure_2(models: dict[str, ModelProjections], data: dict[str, PeriodData]) -> Chart:
    """Draw the local projections in the data, with bands, and in the model."""
    figure, grid = panels(3, 2, height=6.2, sharex=True)
    for row, name in zip(grid, PROJECTION_LABELS, strict=True):
        for axes, (period, estimates) in zip(row, data.items(), strict=True):
            fit = estimates.projections[name]
            half_width = BAND_STANDARD_ERRORS * np.array(fit.standard_errors)
            axes.fill_between(HORIZONS, fit.slopes - half_width, fit.slopes + half_width, **BAND)
            axes.plot(HORIZONS, fit.slopes, label="Data", **LINES[1])
            cases = [case for case in models if case.startswith(period)]
            for case, label, style in zip(cases, ("Model", "Model B"), LINES[::2], strict=False):
                slopes = [models[case].mean[f"{name}_{h}"] for h in HORIZONS]
                axes.plot(HORIZONS, slopes, label=label, **style)
    rows = [label.replace(" on ", "\non ") for label in PROJECTION_LABELS.values()]
    label_grid(grid, rows, [period.sample for period in data.values()], "Quarters ahead, h")
    legend_above(figure, grid[0, 1])
    first = models["1980s"]
    return Chart(
        "Local projections in the data and the model",
        f"{PROJECTIONS_NOTE} The bands are {BAND_COVERAGE:.0%} intervals. Model values average "
        f"{first.runs} samples of {first.quarters:,} quarters.",
        figure,
    )


def figure_4(betas: Counterfactuals) -> Chart:
    """Draw the bond betas when a group of parameters moves halfway to the other period's."""
    figure, grid = panels(1, 2, height=3.2, sharey=True)
    labels, shown = ["Unchanged", *GROUP_LABELS.values()], []
    positions = np.arange(len(labels))
    for axes, (case, groups) in zip(grid[0], betas.changed.items(), strict=True):
        points = [betas.unchanged[case], *(groups[group]["halfway"] for group in GROUP_LABELS)]
        for bond, marker, style in zip(("nominal", "real"), "os", LINES, strict=False):
            values = [_beta(point, bond) for point in points]
            axes.plot(values, positions, marker, color=style["color"], label=f"{bond.title()} bond")
        axes.axvline(0, color=GREY, linewidth=0.5, zorder=0, gid=GUIDE)
        axes.grid(axis="y", linewidth=0.3)
        axes.set(title=f"Starting from {CASES[case]}", xlabel="Stock beta")
        shown += points
    grid[0, 0].set_yticks(positions, labels)
    grid[0, 0].invert_yaxis()
    legend_above(figure, grid[0, 0])
    return Chart(
        "Bond betas on the way to the other period",
        "Each row moves one group of parameters halfway to the other period's values. "
        f"{betas_note(shown)}",
        figure,
    )


def figure_5(responses: dict[str, Responses]) -> Chart:
    """Draw the responses of the economy to the three shocks."""
    rows = {
        "output_gap": "Output gap (%)",
        "wage_inflation": "Wage inflation\n(annual %)",
        "funds_rate": "Funds rate\n(annual %)",
        "real_rate": "Real rate\n(annual %)",
    }
    note = f"{IMPULSES_NOTE} The real rate is the funds rate less expected wage inflation."
    return _responses("Macroeconomic impulse responses", note, responses, rows)


def figure_6(responses: dict[str, Responses]) -> Chart:
    """Draw the responses of the dividend yield and of bond yields to the three shocks."""
    rows = {
        "dividend_yield": "Log dividend-price\nratio (%)",
        "nominal_yield": "10-year nominal\nyield (annual %)",
        "real_yield": "10-year real\nyield (annual %)",
    }
    note = (
        f"{IMPULSES_NOTE} Bonds move with stocks where their yields move with the dividend-price "
        "ratio. Prices are not linear in the shocks: these are the responses to shocks a hundredth "
        "as large, times 100."
    )
    return _responses("Asset price impulse responses", note, responses, rows)


def figure_8(policy: PolicyMap) -> Chart:
    """Draw the nominal bond's beta against the size of supply shocks, under several rules."""
    figure, grid = panels(1, len(INERTIAS), sharey=True)
    for axes, inertia, lines in zip(grid[0], INERTIAS, policy.betas, strict=True):
        for weight, points, style in zip(INFLATION_WEIGHTS, lines, LINES, strict=False):
            values = [_beta(point, "nominal") for point in points]
            axes.plot(SUPPLY_VOLATILITIES, values, label=f"Weight on inflation {weight:g}", **style)
        axes.set(title=f"Policy inertia {inertia:g}", xlabel="Std. of supply shocks (annual %)")
        zero_line(axes)
    grid[0, 0].set_ylabel("Stock beta of the nominal bond")
    legend_above(figure, grid[0, 0])
    every_point = (point for lines in policy.betas for points in lines for point in points)
    return Chart(
        "When do supply shocks make nominal bonds risky?",
        f"The other parameters are those of 2000s A. {betas_note(every_point)}",
        figure,
    )


def _responses(
    title: str, note: str, responses: Mapping[str, Responses], rows: Mapping[str, str]
) -> Chart:
    figure, grid = panels(len(rows), len(IMPULSES), height=1.6 * len(rows) + 0.6, sharex=True)
    for row, variable in zip(grid, rows, strict=True):
        for axes, shock in zip(row, IMPULSES, strict=True):
            for (case, result), style in zip(responses.items(), LINES, strict=False):
                axes.plot(result.paths[shock][variable], label=CASES[case], **style)
    label_grid(grid, list(rows.values()), [f"{x.title()} shock" for x in IMPULSES], "Quarters")
    legend_above(figure, grid[0, 0])
    return Chart(title, note, figure)


def _beta(point: Betas, bond: str) -> float:
    """Return the bond's beta, or NaN, which leaves a gap in the plot, if there is none."""
    return point.mean.get(f"{bond}_bond_beta", np.nan)
