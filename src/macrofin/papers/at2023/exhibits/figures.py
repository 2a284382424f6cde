"""Posteriors, regimes, impulse responses, and Figures B.1, B.2 and C.1."""

import math
import textwrap
from collections.abc import Mapping
from typing import Any, cast

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from macrofin.estimation.mcmc.priors import Prior
from macrofin.exhibits.figure import (
    BAND,
    BLUE,
    LINES,
    Chart,
    label_grid,
    legend_above,
    panels,
    shade_recessions,
)
from macrofin.papers.at2023.exhibits import labels
from macrofin.papers.at2023.exhibits.labels import CASES, FILTERS, VARIABLES, estimated_on
from macrofin.papers.at2023.parameters import PARAMETERS
from macrofin.papers.at2023.results import (
    BAND_PERCENTILES,
    PERCENTILES,
    FilterSeries,
    History,
    Implications,
    Posterior,
    regime_source,
)

_THIN_LINES: list[dict[str, Any]] = [{**style, "linewidth": 1.0} for style in LINES]
_RESPONSE_VARIABLES = (
    "consumption",
    "inflation",
    "funds_rate",
    "natural_rate",
    "yield_10y",
    "equity_price",
)
_SWITCH_NOTE = (
    "Responses compare one Markov chain's high state in quarter 0 with its low state; afterwards "
    "the chain follows its transition probabilities."
)
_RESPONSES_NOTE = (
    "Responses are exact means over histories of the pruned solution. Rates are in percent a year; "
    f"consumption and the equity price are in percent, relative to the trend. {labels.NATURAL_RATE}"
)


def figure_posterior(posterior: Posterior) -> Chart:
    """Plot each estimated parameter's prior density and a histogram of its posterior."""
    estimated, columns = posterior.parameters, 5
    rows = math.ceil(len(estimated) / columns)
    figure, grid = panels(rows, columns, height=0.4 + 1.15 * rows)
    for axes, (name, ours) in zip(grid.flat, estimated.items(), strict=False):
        spec = PARAMETERS[name]
        edges, prior = np.array(ours.percentiles), cast(Prior, spec.prior_or_value).distribution()
        points = np.linspace(min(prior.ppf(0.02), edges[0]), max(prior.ppf(0.98), edges[-1]), 200)
        densities = np.diff(PERCENTILES) / 100 / np.maximum(np.diff(edges), 1e-12)
        shading = {"fill": True, "color": BLUE, "alpha": 0.55, "linewidth": 0}
        axes.stairs(densities, spec.unit * edges, label="Our posterior", **shading)
        axes.plot(spec.unit * points, prior.pdf(points), label="Prior", **_THIN_LINES[0])
        axes.set(title=f"${spec.symbol}$", yticks=[])
        axes.xaxis.set_major_locator(MaxNLocator(3))
        axes.tick_params(labelsize=8)
        axes.spines["left"].set_visible(False)
    for axes in grid.flat[len(estimated) :]:
        axes.remove()
    legend_above(figure, grid[0, 0])
    return Chart(
        "Prior and posterior densities",
        f"{estimated_on(posterior.sample)} Histograms show the central "
        f"{PERCENTILES[-1] - PERCENTILES[0]:g}% of the draws, with bins between percentiles. The "
        "table of priors gives each symbol and its unit.",
        figure,
    )


def figure_regimes(history: History, recessions: pd.DataFrame) -> Chart:
    """Plot the filtered and smoothed probability that each regime chain is high."""
    figure, grid = panels(3, 1, height=5.6, sharex=True)
    year = history.year
    for axes, (chain, title) in zip(grid[:, 0], labels.REGIMES.items(), strict=True):
        axes.plot(year, history.smoothed[chain], label="Smoothed", **LINES[0])
        axes.plot(year, history.filtered[chain], label="Filtered", **_THIN_LINES[1])
        shade_recessions(axes, recessions)
        axes.set(title=title, ylabel="Probability", xlim=(year[0], year[-1]), ylim=(-0.03, 1.03))
    grid[-1, 0].set_xlabel("Year")
    legend_above(figure, grid[0, 0])
    return Chart(
        "Regimes over time",
        f"{estimated_on(history.sample)} Kim's filter and smoother, at the posterior's centre. "
        "A volatile regime raises the variance of the next quarter's shock. NBER recessions are "
        "shaded.",
        figure,
    )


def figure_shock_responses(solution: Implications) -> Chart:
    """Plot the generalised impulse responses to the five continuous shocks."""
    return Chart(
        "Responses to the shocks",
        f"{estimated_on(solution.sample)} Each shock is one standard deviation, in its calm "
        f"regime. {_bands_note(solution)}",
        _plot_responses(solution, labels.SHOCKS, _RESPONSE_VARIABLES),
    )


def figure_regime_responses(solution: Implications) -> Chart:
    """Plot the generalised impulse responses to each regime chain's being high."""
    return Chart(
        "Responses to a change of regime",
        f"{estimated_on(solution.sample)} {_SWITCH_NOTE} {_bands_note(solution)}",
        _plot_regime_responses(solution),
    )


def figure_restricted_responses(solution: Implications) -> Chart:
    """Plot the responses to a change of regime, at the mode with the published preferences."""
    return Chart(
        "Responses to a change of regime, at the published preferences",
        f"{estimated_on(solution.sample)} {labels.RESTRICTED} {_SWITCH_NOTE} {_RESPONSES_NOTE}",
        _plot_regime_responses(solution),
    )


def _plot_regime_responses(solution: Implications) -> Figure:
    sources = {regime_source(chain): label for chain, label in labels.REGIMES.items()}
    variables = (*_RESPONSE_VARIABLES[:4], "expectations_10y", "yield_10y", "equity_premium")
    return _plot_responses(solution, sources, variables)


def _bands_note(solution: Implications) -> str:
    lower, upper = BAND_PERCENTILES
    return (
        f"Lines are at the posterior's centre, and bands cover {upper - lower:g}% of "
        f"{solution.draws:,} posterior draws. {_RESPONSES_NOTE}"
    )


def _plot_responses(
    solution: Implications, sources: Mapping[str, str], names: tuple[str, ...]
) -> Figure:
    figure, grid = panels(len(names), len(sources), height=0.6 + 1.1 * len(names), sharex=True)
    for row, name in zip(grid, names, strict=True):
        for axes, source in zip(row, sources, strict=True):
            response = solution.responses[source][name]
            # Where a response is zero, rounding error would otherwise fill the panel.
            centre, lower, upper = np.round([response.centre, response.lower, response.upper], 8)
            quarters = range(len(centre))
            if solution.draws:
                axes.fill_between(quarters, lower, upper, **BAND)
            axes.plot(quarters, centre, **LINES[0])
            axes.yaxis.set_major_locator(MaxNLocator(3))
            axes.tick_params(labelsize=8)
    row_labels = [textwrap.fill(VARIABLES[name], 12) for name in names]
    label_grid(grid, row_labels, list(sources.values()), "Quarters")
    figure.align_ylabels()
    return figure


def figure_b1(filters: FilterSeries) -> Chart:
    """Figure B.1: each filter's log likelihood by quarter."""
    figure, grid = panels(2, 1, height=5, sharex=True)
    (top, bottom), log_likelihoods = grid[:, 0], filters.log_likelihoods
    for (name, label), style in zip(FILTERS.items(), _THIN_LINES, strict=False):
        top.plot(filters.year, log_likelihoods[name], label=label, **style)
        if name != "kim":
            bottom.plot(
                filters.year, np.subtract(log_likelihoods[name], log_likelihoods["kim"]), **style
            )
    top.set_ylabel("Log likelihood of the quarter")
    bottom.set(ylabel="Less that of Kim + EKF", xlabel="Year")
    legend_above(figure, top)
    note = f"{labels.filter_note(filters)} The others are described in the table of filters."
    return Chart("The filters compared: log likelihoods", note, figure)


def figure_b2(filters: FilterSeries) -> Chart:
    """Figure B.2: the states according to Kim's filter and to the full particle filter."""
    lagged = {"c": "consumption", "y": "output", "pi": "inflation", "i": "policy rate"}
    titles = {name: f"Lagged {label}" for name, label in lagged.items()} | labels.SHOCKS
    figure, grid = panels(3, 3, height=5.6, sharex=True)
    for axes, (state, title) in zip(grid.flat, titles.items(), strict=True):
        for (name, paths), style in zip(filters.states.items(), _THIN_LINES, strict=False):
            axes.plot(filters.year, paths[state], label=FILTERS[name], **style)
        axes.set_title(title)
    for left, bottom in zip(grid[:, 0], grid[-1], strict=True):
        left.set_ylabel("Percent")
        bottom.set_xlabel("Year")
    legend_above(figure, grid[0, 0])
    note = (
        f"Log deviations from the steady state; rates are quarterly. {labels.filter_note(filters)}"
    )
    return Chart("The filters compared: filtered states", note, figure)


def figure_c1(history: History) -> Chart:
    """Figure C.1: expected excess returns on bonds by date, under three kinds of preferences."""
    figure, grid = panels(2, 1, height=4.8, sharex=True)
    three_year, ten_year = grid[:, 0]
    for (case, label), style in zip(CASES.items(), LINES, strict=False):
        premia = history.premia[case]
        three_year.plot(history.year, premia.excess_return_3y, label=label, **style)
        ten_year.plot(history.year, premia.excess_return_10y, label=label, **style)
    three_year.set(title="3-year bond", ylabel="Percent a year")
    ten_year.set(title="10-year bond", ylabel="Percent a year")
    grid[-1, 0].set_xlabel("Year")
    legend_above(figure, grid[0, 0])
    return Chart(
        "Filtered expected excess returns, with and without habits and recursive utility",
        f"{estimated_on(history.sample)} Returns are over the next quarter. The baseline is the "
        "posterior's centre; the variants set h to 0 or γ to ψ, and change nothing else. All use "
        "the baseline's filtered probabilities of the regimes.",
        figure,
    )
