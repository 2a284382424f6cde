"""Figures S1 to S7, and risk premia over time."""

from typing import Any

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.ticker import NullFormatter, ScalarFormatter

from macrofin.exhibits.figure import (
    BAND,
    BLACK,
    BLUE,
    GREY,
    LINES,
    Chart,
    panels,
    zero_line,
)
from macrofin.papers.cw2020.exhibits.tables import CASES, LEVEL_AND_SLOPE, LONG_BOND
from macrofin.papers.cw2020.inputs import (
    BAND_PERCENTILES,
    FIGURE_BETA,
    FIGURE_PSI,
    MODEL_LABELS,
    PERCENTILES,
)
from macrofin.papers.cw2020.labels import SHOCKS

Values = dict[str, Any]
_FEASIBLE = to_rgba(BLUE, 0.3)
_THIN: dict[str, Any] = {"linewidth": 0.9}
_BAND_LABEL = "Percentiles {} to {}".format(*BAND_PERCENTILES)


def existence(solutions: Values, model: str) -> Chart:
    figure, grid = panels(3, 2, height=7.2, sharex=True)
    gamma, psi = solutions["gamma"], solutions["psi"]
    for (left, right), (case, title) in zip(grid, CASES.items(), strict=True):
        region = solutions[model]["existence"][case]
        # The limit plunges where (E.1) starts to fail. Damp that, or it drags the contour.
        room = np.arcsinh((np.transpose(region["largest_beta_by_psi"]) - FIGURE_BETA) / 3e-4)
        left.contourf(gamma, psi, room, levels=[0, np.inf], colors=[_FEASIBLE])
        left.contour(gamma, psi, room, levels=[0], colors=BLACK, linewidths=1.1)
        left.axhline(1, **LINES[1], **_THIN, label="Bounds of Corollary 1")
        if case == "gaussian":
            left.axvline(region["critical_gamma"], **LINES[1], **_THIN)
        left.set_ylabel("Elasticity ψ")
        left.set_title(title, loc="left", fontsize=9)

        limit = np.array(region["largest_beta"])
        span = max(1 - limit.min(), 1e-3)
        right.plot(gamma, limit, label="Boundary", **LINES[0], linewidth=1.1)
        right.fill_between(gamma, 0, limit, color=_FEASIBLE, linewidth=0, label="A solution exists")
        right.set(ylabel="Discount factor β", ylim=(1 - 1.2 * span, limit.max() + 0.15 * span))
        right.ticklabel_format(axis="y", useOffset=False)
    for axes in grid[-1]:
        axes.set(xscale="log", xlabel="Risk aversion γ (log scale)", xlim=(gamma[0], gamma[-1]))
        axes.set_xticks([2, 5, 10, 20, 50, 100, 300])
        axes.xaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
    _finish(grid)
    return Chart(
        f"Where a solution exists: the {MODEL_LABELS[model]} model",
        f"Shading marks a fixed point for the price-consumption ratio, at β = {FIGURE_BETA} on the "
        f"left and ψ = {FIGURE_PSI[model]} on the right. Boundaries are interpolated on a grid. "
        "The authors' Gaussian estimates and preference shock are not printed, so the top and "
        "bottom rows use ours. The bottom row holds the persistence under Q fixed as γ and ψ vary.",
        figure,
    )


def densities(posterior: Values, model: str) -> Chart:
    figure, grid = panels(2, 3, height=4.4)
    labels = {
        "mean_pi": "Mean inflation (% a year)",
        "phi_pi": r"Inflation on itself, $\phi_\pi$",
        "phi_pi_c": r"Inflation on growth, $\phi_{\pi,c}$",
        "mean_c": "Mean growth (% a year)",
        "phi_c_pi": r"Growth on inflation, $\phi_{c,\pi}$",
        "phi_c": r"Growth on itself, $\phi_c$",
    }
    styles: dict[str, Any] = {
        "prior_percentiles": {"label": "Prior", "fill": True, "color": _FEASIBLE},
        "percentiles": {"label": "Our posterior", **LINES[0], "linewidth": 1.1},
    }
    for axes, (name, label) in zip(grid.flat, labels.items(), strict=True):
        for key, style in styles.items():
            edges = np.array(posterior[key][name]) * (1200 if name.startswith("mean") else 1)
            edges, first = np.unique(edges, return_index=True)  # a short chain repeats its draws
            shares = np.diff(np.take(PERCENTILES, first)) / 100
            axes.stairs(shares / np.diff(edges), edges, **style)
        axes.set_xlabel(label)
    for axes in grid[:, 0]:
        axes.set_ylabel("Density")
    _finish(grid)
    return Chart(
        f"Priors and posteriors: the {MODEL_LABELS[model]} model",
        f"Histograms of the central {PERCENTILES[-1] - PERCENTILES[0]:g}% of the draws, with bins "
        "between percentiles. The prior is cut to stationary trends. CPI inflation and real "
        f"consumption growth per head, {posterior['sample']}.",
        figure,
    )


def factors(values: Values, model: str) -> Chart:
    titles = {"trend_c": "Expected growth", "trend_pi": "Expected inflation"}
    order = ("c", "pi", "c2", "pi2", "c1", "pi1")
    titles |= {key: f"Volatility of {SHOCKS[key]}" for key in order if key in values["series"]}
    rows = len(titles) // 2
    figure, grid = panels(rows, 2, height=0.6 + 2 * rows, sharex=True)
    for axes, (key, title) in zip(grid.flat, titles.items(), strict=True):
        series = values["series"][key]
        _draw_band(axes, values["year"], series, "Smoothed")
        axes.plot(
            values["year"],
            series["filtered"],
            color=GREY,
            linewidth=0.4,
            zorder=1.5,
            label="Filtered",
        )
        axes.set_title(title)
        if key in SHOCKS:
            axes.set_ylim(0, 1.1 * max(*series["upper"], *series["filtered"]))
    _label_by_year(grid, ["Percent a year"] * rows)
    return Chart(
        f"Trends and volatilities: the {MODEL_LABELS[model]} model",
        "Posterior means and bands from CPI inflation and real consumption growth per head, "
        f"{values['sample']}. A volatility is the square root of its factor, and all values are "
        "multiplied by 1200. Filtered values are from the mixture Kalman filter at the posterior "
        "mean of the parameters; a filtered volatility is the root of the factor's filtered mean.",
        figure,
    )


def level_and_slope(lines: Values) -> Chart:
    figure, grid = panels(2, 1, height=5.2, sharex=True)
    for axes, name in zip(grid[:, 0], ("level", "slope"), strict=True):
        axes.plot(lines["year"], lines["data"][name], color=GREY, linewidth=0.7, label="Data")
        _compare_variants(axes, lines, name)
    zero_line(grid[1, 0])
    _label_by_year(grid, ["Level (% a year)", "Slope (% a year)"])
    return Chart(
        "Level and slope of the yield curve",
        f"{LEVEL_AND_SLOPE} {_variants_note(lines)}",
        figure,
    )


def premia(lines: Values) -> Chart:
    figure, grid = panels(3, 1, height=6.2, sharex=True)
    labels = {
        "term_premium": "Term premium\n(% a year)",
        "excess_return": "Expected excess return\n(% a year)",
        "sharpe_ratio": "Conditional Sharpe ratio\n(annualised)",
    }
    for axes, name in zip(grid[:, 0], labels, strict=True):
        _compare_variants(axes, lines, name)
        zero_line(axes)
    _label_by_year(grid, list(labels.values()))
    return Chart(
        f"Risk premia of the {LONG_BOND}",
        "The term premium is the yield less the average one-month rate expected over the bond's "
        f"life. The return is over one month. {_variants_note(lines)}",
        figure,
    )


def _draw_band(axes: Any, year: list[float], series: Values, label: str) -> None:
    axes.plot(year, series["mean"], label=label, **LINES[0], linewidth=1.1)
    if "lower" in series:
        axes.fill_between(
            year, series["lower"], series["upper"], label=_BAND_LABEL, **BAND | {"alpha": 0.25}
        )


def _compare_variants(axes: Any, lines: Values, name: str) -> None:
    _draw_band(axes, lines["year"], lines["four_factor"][name], "Four factors")
    others = {"gaussian": "Gaussian", "four_factor_no_shock": "Four factors, no shock"}
    for (variant, label), style in zip(others.items(), LINES[1:], strict=False):
        axes.plot(
            lines["year"], lines[variant][name]["mean"], label=label, **style | {"linewidth": 0.9}
        )


def _variants_note(lines: Values) -> str:
    return (
        f"Our estimates at the smoothed factors, {lines['sample']}. The band is that of the "
        "four-factor model with the preference shock, across draws of the factors, each shifted to "
        "the same sample mean. It leaves out the uncertainty about the preferences, which is large."
    )


def _label_by_year(grid: Any, rows: list[str]) -> None:
    for axes, label in zip(grid[:, 0], rows, strict=True):
        axes.set_ylabel(label)
    for axes in grid[-1]:
        axes.set_xlabel("Year")
    _finish(grid)


def _finish(grid: Any) -> None:
    """Line up the labels, and put the legend of the top panels in one row above them."""
    figure = grid[0, 0].figure
    entries: Values = {}
    for axes in grid[0]:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    figure.legend(
        entries.values(), entries, loc="outside upper center", ncols=len(entries), columnspacing=1.4
    )
    figure.align_ylabels()
