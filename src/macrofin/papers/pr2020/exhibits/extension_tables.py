"""Tables that the paper does not have: the data's coverage, and later FOMC meetings."""

import re

from macrofin.exhibits.cells import STARS_NOTE, add_regressions
from macrofin.exhibits.table import Table
from macrofin.papers.pr2020.constants import END_OF_PAPER
from macrofin.papers.pr2020.exhibits.labels import EXTENSION_TERMS
from macrofin.papers.pr2020.results import Coverage, Subsamples


def table_coverage(coverage: Coverage) -> Table:
    """List the first and last date of each series."""
    table = Table(
        "Where each series starts and stops",
        {"first": "First", "last": "Last"},
        "Quarterly series, then series by FOMC meeting. A sample without an end runs as far as all "
        "the series that an estimate needs.",
    )
    for name, dates in coverage.items():
        label = re.sub(r" (\d+)y change", r" change, \1 years", name.replace("_", " "))
        table.add(name, label.capitalize(), *dates)
    return table


def table_subsamples(fits: Subsamples) -> Table:
    """Compare the stock regressions within the paper's sample with those after it."""
    month = f"{END_OF_PAPER:%B %Y}"
    periods = {"before": (f"To {month}", fits.before), "after": (f"After {month}", fits.after)}
    columns: dict[str, str] = {}
    regressions = []
    for period, (heading, by_term) in periods.items():
        for term, fit in by_term.items():
            regressions.append(fit)
            columns[f"{period}_{term}"] = f"{heading}: ({len(regressions)})"
    table = Table(
        "Stock returns on FOMC dates, within and after the paper's sample",
        columns,
        "Regressions of stock returns, each on the scheduled meetings for which its series exist. "
        "The "
        "intraday breakeven is the change in the 10-year nominal yield less the TIPS yield, in the "
        f"same window as the stock return. Robust (HC1) standard errors. {STARS_NOTE}",
    )
    add_regressions(table, regressions, EXTENSION_TERMS)
    table.add("years", "Years", *(fit.years for fit in regressions))
    return table
