"""Figures that the paper does not have: rolling regressions, and filtered states."""

from typing import TYPE_CHECKING

import numpy as np

from macrofin.empirics.constants import BAND_COVERAGE, BAND_STANDARD_ERRORS
from macrofin.exhibits.figure import BAND, LINES, Chart, panels, shade_recessions, zero_line
from macrofin.papers.pr2020.exhibits.labels import EXTENSION_TERMS
from macrofin.papers.pr2020.results import FilteredHistory, RollingRegressions

if TYPE_CHECKING:
    import pandas as pd


def figure_rolling(rolling: RollingRegressions) -> Chart:
    """Draw the slopes of the FOMC regressions in rolling windows."""
    figure, grid = panels(1, 3, sharex=True)
    for axes, (name, title) in zip(grid[0], EXTENSION_TERMS.items(), strict=True):
        slope = rolling.coefficients[name]
        year, estimate, error = np.array(slope.year), np.array(slope.estimate), np.array(slope.se)
        axes.plot(year, estimate, **LINES[0])
        margin = BAND_STANDARD_ERRORS * error
        axes.fill_between(year, estimate - margin, estimate + margin, **BAND)
        axes.set(title=title, xlabel="End of window")
        axes.locator_params(axis="x", integer=True, nbins=4)
        zero_line(axes)
    grid[0, 0].set_ylabel("Stock return (% per point)")
    return Chart(
        "The FOMC regressions in rolling windows",
        f"Slopes of the stock return in windows of {rolling.window} scheduled meetings, with "
        f"robust {BAND_COVERAGE:.0%} bands. The breakeven regressions also include the funds "
        "surprise.",
        figure,
    )


def figure_history(history: FilteredHistory, recessions: "pd.DataFrame") -> Chart:
    """Draw filtered surplus consumption, and what it implies for stocks."""
    figure, grid = panels(4, 1, height=7, sharex=True)
    series = {
        "Surplus consumption\nratio": history.surplus_ratio,
        "Relative risk\naversion": history.risk_aversion,
        "Equity premium\n(annual %)": history.equity_premium,
        f"Stock response to a\n{history.surprise_bp:g} bp surprise (%)": history.stock_response,
    }
    year = history.year
    for axes, (label, values) in zip(grid[:, 0], series.items(), strict=True):
        axes.plot(year, values, **LINES[0])
        shade_recessions(axes, recessions)
        axes.set(ylabel=label, xlim=(year[0], year[-1]))
    grid[1, 0].set_yscale("log")
    grid[-1, 0].set_xlabel("Year")
    figure.align_ylabels()
    lockdown, correlation = history.lockdown, history.surplus_correlation
    dates = " to ".join(dict.fromkeys(lockdown[:1] + lockdown[-1:]))
    missing = (
        f" The data reported for {dates} are treated as missing: the lockdown lies far outside the "
        "model's shocks."
        if lockdown
        else ""
    )
    return Chart(
        "How much a surprise would move stocks, quarter by quarter",
        "The model's states, filtered from the output gap, inflation and the funds rate over "
        f"{history.sample}, with surplus consumption starting at its steady state.{missing} "
        "NBER recessions are shaded. Read the path as an illustration, since trend inflation is "
        f"not observed: in {correlation.samples:,} simulated samples of "
        f"{correlation.quarters:,} quarters, the filtered log surplus has a mean correlation of "
        f"{correlation.mean:.2f} with the true one, and {correlation.coverage:.0%} of the "
        f"correlations lie between {correlation.lower:z.2f} and {correlation.upper:z.2f}.",
        figure,
    )
