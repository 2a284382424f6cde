"""Moments of quarterly returns in the data, and the dates that each series covers."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from macrofin.data.samples import (
    MIN_QUARTERS,
    date_range_label,
    quarters_before,
    select,
    warn_if_short,
    with_gaps,
)
from macrofin.empirics.asset_moments import return_moments
from macrofin.empirics.regression import volatility_standard_error
from macrofin.papers.pr2020.results import Coverage, ReturnMoments


def measure_returns(
    panel: pd.DataFrame, start: str, end: str | None, leave_out: Sequence[str] = ()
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


def measure_coverage(*panels: pd.DataFrame) -> Coverage:
    """Return the first and last date of each series in `panels`, skipping empty series."""
    coverage = {}
    for panel in panels:
        for name, column in panel.items():
            if len(known := column.dropna()):
                first, last = date_range_label(known).split(" to ")
                coverage[name] = first, last
    return coverage
