"""Moments of quarterly returns in the data, and the dates that each series covers."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from macrofin.data.samples import (
    MIN_QUARTERS,
    date_range_label,
    quarters_before,
    select,
    select_any,
    warn_if_short,
    with_gaps,
)
from macrofin.empirics.asset_moments import return_moments
from macrofin.empirics.regression import volatility_standard_error
from macrofin.papers.pr2020.results import Coverage, ReturnMoments

FEWEST = 8  # quarters; a shorter series of the user's own counts as missing


def measure_returns(
    panel: pd.DataFrame, start: str | None, end: str | None, leave_out: Sequence[str] = ()
) -> ReturnMoments:
    """Compute Table 2's data column, which includes the SMM's target for the breakeven.

    Parameters
    ----------
    panel
        By quarter, the log excess returns `stock`, `nominal_bond` and `real_bond` in percent, and
        the 10-on-10-year `forward_breakeven` in annual percent.
    start, end
        The sample's first and last quarter. With no `end`, stocks and bonds each run as far as
        their data do.
    leave_out
        Years and quarters that are not used.

    Returns
    -------
    Annualised moments. Betas and correlations are with stocks, over the bonds' sample.
    """
    if "forward_breakeven" not in panel:
        return _measure_own_returns(panel, start, end, leave_out)
    select_sample = partial(select, panel, end=end, leave_out=leave_out)
    stocks = select_sample(["stock"], start, name="stock returns")
    bonds = select_sample(["stock", "nominal_bond", "real_bond"], start, name="bond returns")
    level = select_sample(["forward_breakeven"], quarters_before(start, 1), name="breakeven")
    warn_if_short(len(bonds), MIN_QUARTERS, "quarters", "means and betas of returns")
    changes = with_gaps(level)["forward_breakeven"].diff().dropna()
    squares = (changes - changes.mean()) ** 2
    return ReturnMoments(
        stock_sample=date_range_label(stocks, leave_out),
        bond_sample=date_range_label(bonds, leave_out),
        **(return_moments(bonds) | return_moments(stocks)),
        forward_breakeven_volatility=changes.std(),
        # By the delta method, which does not assume normal changes.
        forward_breakeven_volatility_se=squares.sem() / (2 * changes.std()),
        forward_breakeven_volatility_hac_se=volatility_standard_error(changes),
    )


def _measure_own_returns(
    panel: pd.DataFrame, start: str | None, end: str | None, leave_out: Sequence[str]
) -> ReturnMoments:
    """Like `measure_returns`, with each of the user's series over the quarters that it covers."""
    rows = select_any(panel, start, end, name="returns", leave_out=leave_out)
    returns = rows[["stock", "nominal_bond", "real_bond"]].dropna(axis="columns", thresh=FEWEST)
    warn_if_short(len(rows), MIN_QUARTERS, "quarters", "means and betas of returns")
    moments = return_moments(returns)
    if len(changes := with_gaps(rows)["breakeven"].diff().dropna()) >= FEWEST:
        moments["breakeven_change_volatility"] = changes.std()
        moments["breakeven_change_volatility_hac_se"] = volatility_standard_error(changes)

    def dates(*columns: str) -> str:
        known = returns.filter(columns).dropna()
        return date_range_label(known if known.size else rows, leave_out)

    bonds = dates("nominal_bond", "real_bond")
    return ReturnMoments(stock_sample=dates("stock"), bond_sample=bonds, **moments)


def measure_coverage(*panels: pd.DataFrame) -> Coverage:
    """Return the first and last date of each series in `panels`, skipping empty series."""
    coverage = {}
    for panel in panels:
        for name, column in panel.items():
            if len(known := column.dropna()):
                first, last = date_range_label(known).split(" to ")
                coverage[name] = first, last
    return coverage
