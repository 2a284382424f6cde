"""Exhibits that the paper does not have: later data, intraday breakevens, and filtered states."""

from typing import Any

import numpy as np
import pandas as pd

from macrofin.empirics.constants import BAND_COVERAGE, BAND_STANDARD_ERRORS
from macrofin.exhibits.cells import STARS_NOTE, add_regressions
from macrofin.exhibits.figure import BAND, LINES, Chart, panels, shade_recessions, zero_line
from macrofin.exhibits.table import Table
from macrofin.papers.pr2020.constants import END_OF_PAPER

Values = dict[str, Any]
TERMS = {
    "funds_surprise": "Funds surprise",
    "breakeven_change": "Daily breakeven",
    "intraday_breakeven_change": "Intraday breakeven",
}


def table_coverage(coverage: Values) -> Table:
    table = Table(
        "Where each series starts and stops",
        ["First", "Last"],
        "Quarterly series, then series by FOMC meeting. A sample without an end runs as far as all "
        "the series that an estimate needs.",
    )
    for name, dates in coverage.items():
        table.add(name.replace("_", " ").capitalize(), *dates)
    return table


def table_subsamples(fits: Values) -> Table:
    month = f"{END_OF_PAPER.month_name()} {END_OF_PAPER.year}"
    groups = {"before": f"To {month}", "after": f"After {month}"}
    found = [(groups[period], fit) for period in groups for fit in fits[period].values()]
    table = Table(
        "Stock returns on FOMC dates, within and after the paper's sample",
        [f"{group}: ({number})" for number, (group, _) in enumerate(found, 1)],
        "Regressions as in Table 3, each on the scheduled meetings for which its series exist. The "
        "intraday breakeven is the change in the 10-year nominal yield less the TIPS yield, in the "
        f"same window as the stock return. Robust (HC1) standard errors. {STARS_NOTE}",
    )
    add_regressions(table, [fit for _, fit in found], TERMS)
    table.add("Years", *(fit["years"] for _, fit in found))
    return table


def figure_rolling(rolling: Values) -> Chart:
    figure, grid = panels(1, 3, sharex=True)
    for axes, (name, title) in zip(grid[0], TERMS.items(), strict=True):
        year, estimate, error = (
            np.array(rolling["coefficients"][name][k]) for k in ("year", "estimate", "se")
        )
        axes.plot(year, estimate, **LINES[0])
        margin = BAND_STANDARD_ERRORS * error
        axes.fill_between(year, estimate - margin, estimate + margin, **BAND)
        axes.set(title=title, xlabel="End of window")
        axes.locator_params(axis="x", integer=True, nbins=4)
        zero_line(axes)
    grid[0, 0].set_ylabel("Stock return (% per point)")
    return Chart(
        "The FOMC regressions in rolling windows",
        f"Slopes of the stock return in windows of {rolling['window']} scheduled meetings, with "
        f"robust {BAND_COVERAGE:.0%} bands. The breakeven regressions also include the funds "
        "surprise.",
        figure,
    )


def figure_history(history: Values, recessions: pd.DataFrame) -> Chart:
    figure, grid = panels(4, 1, height=7, sharex=True)
    labels = {
        "surplus_ratio": "Surplus consumption\nratio",
        "risk_aversion": "Relative risk\naversion",
        "equity_premium": "Equity premium\n(annual %)",
        "stock_response": f"Stock response to a\n{history['surprise_bp']:g} bp surprise (%)",
    }
    year = history["year"]
    for axes, (name, label) in zip(grid[:, 0], labels.items(), strict=True):
        axes.plot(year, history[name], **LINES[0])
        shade_recessions(axes, recessions)
        axes.set(ylabel=label, xlim=(year[0], year[-1]))
    grid[1, 0].set_yscale("log")
    grid[-1, 0].set_xlabel("Year")
    figure.align_ylabels()
    lockdown, correlation = history["lockdown"], history["surplus_correlation"]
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
        f"{history['sample']}, with surplus consumption starting at its steady state.{missing} "
        "NBER recessions are shaded. Read the path as an illustration, since trend inflation is "
        f"not observed: in {correlation['samples']:,} simulated samples of "
        f"{correlation['quarters']:,} quarters, the filtered log surplus has a mean correlation of "
        f"{correlation['mean']:.2f} with the true one, and {correlation['coverage']:.0%} of the "
        f"correlations lie between {correlation['lower']:z.2f} and {correlation['upper']:z.2f}.",
        figure,
    )
