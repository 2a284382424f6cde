"""Figures that the paper does not have: rolling regressions, and filtered states."""

import numpy as np
import pandas as pd
from matplotlib import ticker

from macrofin.empirics.constants import BAND_COVERAGE, BAND_STANDARD_ERRORS
from macrofin.exhibits.figure import BAND, LINES, Chart, panels, shade_recessions, zero_line
from macrofin.papers.pr2020.exhibits.labels import EXTENSION_TERMS
from macrofin.papers.pr2020.history_results import FilterAccuracy, SurplusHistory
from macrofin.papers.pr2020.results import RollingRegressions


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


def figure_history(
    history: SurplusHistory, accuracy: FilterAccuracy, recessions: pd.DataFrame
) -> Chart:
    """Draw the estimated path of surplus consumption, and what it implies for stocks."""
    figure, grid = panels(4, 1, height=7, sharex=True)
    labels = {
        "surplus_ratio": "Surplus consumption\nratio",
        "risk_aversion": "Relative risk\naversion",
        "equity_premium": "Equity premium\n(annual %)",
        "stock_response": f"Stock response to a\n{history.surprise_bp:g} bp surprise (%)",
    }
    year = history.year
    for axes, (name, label) in zip(grid[:, 0], labels.items(), strict=True):
        paths = [getattr(at, name) for at in (history, history.low_surplus, history.high_surplus)]
        axes.plot(year, paths[0], **LINES[0])
        # The stock response is not monotone in surplus, so the mean can lie outside the two ends.
        axes.fill_between(year, np.min(paths, axis=0), np.max(paths, axis=0), **BAND)
        shade_recessions(axes, recessions)
        axes.set(ylabel=label, xlim=(year[0], year[-1]))
    grid[1, 0].set_yscale("log")
    grid[1, 0].yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    grid[1, 0].yaxis.set_major_formatter("{x:,g}")
    grid[1, 0].minorticks_off()
    grid[-1, 0].set_xlabel("Year")
    figure.align_ylabels()
    ignored = (
        f" Macro data for {', '.join(history.ignored)} are ignored." if history.ignored else ""
    )
    usual = accuracy.with_errors
    return Chart(
        "How much a surprise would move stocks, quarter by quarter",
        "Surplus consumption as smoothed from stock returns, the 10-year yield, the output gap, "
        f"inflation and the funds rate over {history.sample}, with {history.coverage:.0%} bands."
        f"{ignored} NBER recessions are shaded. In {accuracy.samples:,} simulated samples of "
        f"{accuracy.quarters:,} quarters with measurement errors, its log has a mean correlation "
        f"of {usual.mean:.2f} with the true one ({accuracy.coverage:.0%} lie between "
        f"{usual.lower:z.2f} and {usual.upper:z.2f}); from past data alone, of "
        f"{accuracy.real_time.mean:.2f}. On half of those samples without errors it is "
        f"{accuracy.without_errors.mean:.2f}. "
        "Path and bands assume that the model explains returns to "
        f"within {accuracy.stock_error:g}% a quarter. If it misses them by "
        f"{accuracy.large_stock_error:g}%, as the years 2001 to 2019 suggest, the correlation "
        f"is {accuracy.noisy_returns.mean:.2f}.{_weaker_response_note(history)}",
        figure,
    )


def _weaker_response_note(history: SurplusHistory) -> str:
    """Explain why stocks respond less than usual when surplus is lowest, if they do."""
    response = np.abs(history.stock_response)
    worst, median = np.argmin(history.surplus_ratio), np.median(response)
    if response[worst] >= median:
        return ""
    return (
        f" Stocks respond less in {int(history.year[worst])}, when risk aversion peaks: by "
        f"{response[worst]:.2f}%, against a median of {median:.2f}%. A surprise then moves log "
        "surplus consumption more, but prices are already so low that they depend much less on "
        "it. So the response is hump-shaped: it grows from good times to moderately bad ones, "
        "as the figure of state dependence shows, and shrinks in the rare, extreme states that "
        "that figure averages into its lowest decile."
    )
