"""Figures S1 to S7, and risk premia over time."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.ticker import NullFormatter, ScalarFormatter

from macrofin.arrays import Array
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
from macrofin.papers.cw2020.exhibits.wording import (
    CASES,
    LEVEL_AND_SLOPE,
    LONG_BOND,
    filled_in_values,
)
from macrofin.papers.cw2020.inputs import (
    BAND_PERCENTILES,
    FIGURE_BETA,
    FIGURE_PSI,
    GAUSSIAN_CRITICAL_GAMMA,
    MODEL_LABELS,
    PERCENTILES,
)
from macrofin.papers.cw2020.labels import SHOCKS
from macrofin.papers.cw2020.results import (
    Band,
    FactorPath,
    Factors,
    Line,
    Posterior,
    Premia,
    PremiaPaths,
    Solutions,
)

_FEASIBLE = to_rgba(BLUE, 0.3)
_THIN: dict[str, Any] = {"linewidth": 0.9}
_BAND_LABEL = "Percentiles {} to {}".format(*BAND_PERCENTILES)


def figure_s1(solutions: Solutions) -> Chart:
    """Where a solution exists, with two volatility factors."""
    return _existence(solutions, "two_factor")


def figure_s2(solutions: Solutions) -> Chart:
    """Where a solution exists, with four volatility factors."""
    return _existence(solutions, "four_factor")


def figure_s3(posterior: Posterior) -> Chart:
    """Prior and posterior densities of the trends' parameters, with two volatility factors."""
    return _densities(posterior, "two_factor")


def figure_s4(factors: Factors) -> Chart:
    """Smoothed and filtered trends and volatilities, with two volatility factors."""
    return _factors(factors, "two_factor")


def figure_s5(premia: Premia) -> Chart:
    """The level and the slope of the yield curve by date, in the data and in three variants."""
    figure, grid = panels(2, 1, height=5.2, sharex=True)
    level, slope = grid[:, 0]
    level.plot(premia.year, premia.data["level"], color=GREY, linewidth=0.7, label="Data")
    _compare_variants(level, premia, lambda paths: paths.level)
    slope.plot(premia.year, premia.data["slope"], color=GREY, linewidth=0.7, label="Data")
    _compare_variants(slope, premia, lambda paths: paths.slope)
    zero_line(slope)
    _label_by_year(grid, ["Level (% a year)", "Slope (% a year)"])
    return Chart(
        "Level and slope of the yield curve",
        f"{LEVEL_AND_SLOPE} {_variants_note(premia)}",
        figure,
    )


def figure_s6(posterior: Posterior) -> Chart:
    """Prior and posterior densities of the trends' parameters, with four volatility factors."""
    return _densities(posterior, "four_factor")


def figure_s7(factors: Factors) -> Chart:
    """Smoothed and filtered trends and volatilities, with four volatility factors."""
    return _factors(factors, "four_factor")


def figure_premia(premia: Premia) -> Chart:
    """The longest bond's term premium, expected excess return and Sharpe ratio by date."""
    figure, grid = panels(3, 1, height=6.2, sharex=True)
    rows: dict[str, Callable[[PremiaPaths], Line | Band]] = {
        "Term premium\n(% a year)": lambda paths: paths.term_premium,
        "Expected excess return\n(% a year)": lambda paths: paths.excess_return,
        "Conditional Sharpe ratio\n(annualised)": lambda paths: paths.sharpe_ratio,
    }
    for axes, series in zip(grid[:, 0], rows.values(), strict=True):
        _compare_variants(axes, premia, series)
        zero_line(axes)
    _label_by_year(grid, list(rows))
    return Chart(
        f"Risk premia of the {LONG_BOND}",
        "The term premium is the yield less the average one-month rate expected over the bond's "
        f"life. The return is over one month. {_variants_note(premia)}",
        figure,
    )


def _existence(solutions: Solutions, model: str) -> Chart:
    """Shade the regions of (γ, ψ) and of (γ, β) that have a solution, a row for each case."""
    figure, grid = panels(3, 2, height=7.2, sharex=True)
    gamma, psi = solutions.gamma, solutions.psi
    for (left, right), (case, title) in zip(grid, CASES.items(), strict=True):
        region = solutions.model(model).existence[case]
        # The largest beta drops steeply where (E.1) starts to fail. The arcsinh compresses that
        # drop, which would otherwise distort the interpolated contour.
        margin = np.arcsinh((region.largest_beta_by_psi.T - FIGURE_BETA) / 3e-4)
        left.contourf(gamma, psi, margin, levels=[0, np.inf], colors=[_FEASIBLE])
        left.contour(gamma, psi, margin, levels=[0], colors=BLACK, linewidths=1.1)
        left.axhline(1, **LINES[1], **_THIN, label="Bounds of Corollary 1")
        if case == "gaussian":
            left.axvline(region.critical_gamma, **LINES[1], **_THIN)
        left.set_ylabel("Elasticity ψ")
        if (model, case) == ("two_factor", "published"):
            title = title.replace("published", "published and substitutes")
        left.set_title(title, loc="left", fontsize=9)

        limit = region.largest_beta
        span = max(1 - limit.min(), 1e-3)
        right.plot(gamma, limit, label="Boundary", **LINES[0], linewidth=1.1)
        right.fill_between(gamma, 0, limit, color=_FEASIBLE, linewidth=0, label="A solution exists")
        right.set(ylabel="Discount factor β", ylim=(1 - 1.2 * span, limit.max() + 0.15 * span))
        right.ticklabel_format(axis="y", useOffset=False)
    _draw_recovered(grid[0], solutions, model)
    for axes in grid[-1]:
        axes.set(xscale="log", xlabel="Risk aversion γ (log scale)", xlim=(gamma[0], gamma[-1]))
        axes.set_xticks([2, 5, 10, 20, 50, 100, 300])
        axes.xaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
    _add_legend(grid)
    completed = ""
    if model == "two_factor":
        completed = f" The middle row adds {filled_in_values()} to the authors' estimates."
    return Chart(
        f"Where a solution exists: the {MODEL_LABELS[model]} model",
        "Shading marks where a solution for the price-consumption ratio exists, at β = "
        f"{FIGURE_BETA} on the left and ψ = {FIGURE_PSI[model]} on the right. Boundaries are "
        "interpolated on a grid. The authors' Gaussian estimates and preference shock are not "
        "printed, so the top and bottom rows use ours. Their Gaussian boundary is recovered from "
        f"the printed critical γ of {GAUSSIAN_CRITICAL_GAMMA} and the mean growth of their "
        f"two-factor model.{completed} The bottom row holds the persistence under Q fixed as γ "
        "and ψ vary.",
        figure,
    )


def _draw_recovered(row: Any, solutions: Solutions, model: str) -> None:
    """Add the authors' Gaussian boundary to the two panels that show ours."""
    (left, right), region = row, solutions.model(model).existence["recovered"]
    margin = region.largest_beta_by_psi.T - FIGURE_BETA
    style = {f"{name}s": [value] for name, value in LINES[2].items()}
    left.contour(solutions.gamma, solutions.psi, margin, levels=[0], **style)
    right.plot(solutions.gamma, region.largest_beta, label="Authors' boundary", **LINES[2])


def _densities(posterior: Posterior, model: str) -> Chart:
    figure, grid = panels(2, 3, height=4.4)
    labels = {
        "mean_pi": "Mean inflation (% a year)",
        "phi_pi": r"Inflation on itself, $\phi_\pi$",
        "phi_pi_c": r"Inflation on growth, $\phi_{\pi,c}$",
        "mean_c": "Mean growth (% a year)",
        "phi_c_pi": r"Growth on inflation, $\phi_{c,\pi}$",
        "phi_c": r"Growth on itself, $\phi_c$",
    }
    histograms: list[tuple[dict[str, Array], dict[str, Any]]] = [
        (posterior.prior_percentiles, {"label": "Prior", "fill": True, "color": _FEASIBLE}),
        (posterior.percentiles, {"label": "Our posterior", **LINES[0], "linewidth": 1.1}),
    ]
    for axes, (name, label) in zip(grid.flat, labels.items(), strict=True):
        for percentiles, style in histograms:
            edges = percentiles[name] * (1200 if name.startswith("mean") else 1)
            edges, first = np.unique(edges, return_index=True)  # a short chain repeats its draws
            shares = np.diff(np.take(PERCENTILES, first)) / 100
            axes.stairs(shares / np.diff(edges), edges, **style)
        axes.set_xlabel(label)
    for axes in grid[:, 0]:
        axes.set_ylabel("Density")
    _add_legend(grid)
    return Chart(
        f"Priors and posteriors: the {MODEL_LABELS[model]} model",
        f"Histograms of the central {PERCENTILES[-1] - PERCENTILES[0]:g}% of the draws, with bins "
        "between percentiles. The prior is truncated so that the trends are stationary. CPI "
        f"inflation and real consumption growth per head, {posterior.sample}.",
        figure,
    )


def _factors(factors: Factors, model: str) -> Chart:
    titles = {"trend_c": "Expected growth", "trend_pi": "Expected inflation"}
    order = ("c", "pi", "c2", "pi2", "c1", "pi1")
    titles |= {key: f"Volatility of {SHOCKS[key]}" for key in order if key in factors.series}
    rows = len(titles) // 2
    figure, grid = panels(rows, 2, height=0.6 + 2 * rows, sharex=True)
    for axes, (key, title) in zip(grid.flat, titles.items(), strict=True):
        series = factors.series[key]
        _draw_band(axes, factors.year, series, "Smoothed")
        axes.plot(
            factors.year,
            series.filtered,
            color=GREY,
            linewidth=0.4,
            zorder=1.5,
            label="Filtered",
        )
        axes.set_title(title)
        if key in SHOCKS:
            axes.set_ylim(0, 1.1 * max(*series.upper, *series.filtered))
    _label_by_year(grid, ["Percent a year"] * rows)
    return Chart(
        f"Trends and volatilities: the {MODEL_LABELS[model]} model",
        "Posterior means and bands from CPI inflation and real consumption growth per head, "
        f"{factors.sample}. A volatility is the square root of its factor, and all values are "
        "multiplied by 1200. Filtered values are from the mixture Kalman filter at the posterior "
        "mean of the parameters; a filtered volatility is the root of the factor's filtered mean.",
        figure,
    )


def _draw_band(axes: Any, year: Array, series: Line | Band | FactorPath, label: str) -> None:
    axes.plot(year, series.mean, label=label, **LINES[0], linewidth=1.1)
    if not isinstance(series, Line):
        axes.fill_between(
            year, series.lower, series.upper, label=_BAND_LABEL, **BAND | {"alpha": 0.25}
        )


def _compare_variants(
    axes: Any, premia: Premia, series: Callable[[PremiaPaths], Line | Band]
) -> None:
    """Draw one series of three variants, with a band for the first if it has one."""
    _draw_band(axes, premia.year, series(premia.four_factor), "Four factors")
    others = {"Gaussian": premia.gaussian, "Four factors, no shock": premia.four_factor_no_shock}
    for (label, paths), style in zip(others.items(), LINES[1:], strict=False):
        axes.plot(premia.year, series(paths).mean, label=label, **style | _THIN)


def _variants_note(premia: Premia) -> str:
    return (
        f"Our estimates at the smoothed factors, {premia.sample}. The band is that of the "
        "four-factor model with the preference shock, across draws of the factors, each shifted to "
        "the same sample mean. It leaves out the uncertainty about the preferences, which is large."
    )


def _label_by_year(grid: Any, rows: list[str]) -> None:
    for axes, label in zip(grid[:, 0], rows, strict=True):
        axes.set_ylabel(label)
    for axes in grid[-1]:
        axes.set_xlabel("Year")
    _add_legend(grid)


def _add_legend(grid: Any) -> None:
    """Align the y labels, and put the legend of the top panels in one row above them."""
    figure = grid[0, 0].figure
    entries: dict[str, Any] = {}
    for axes in grid[0]:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    figure.legend(
        entries.values(), entries, loc="outside upper center", ncols=len(entries), columnspacing=1.4
    )
    figure.align_ylabels()
