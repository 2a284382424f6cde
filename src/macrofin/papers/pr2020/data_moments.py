"""The quarterly estimates: what the estimation matches, and the data column of Table 2."""

from typing import Any

import pandas as pd

from macrofin.data.samples import quarters_before, select, span
from macrofin.empirics.asset_moments import return_moments
from macrofin.empirics.macro_var import VarDesign
from macrofin.papers.habit_shared.var_estimate import estimate_var

# Appendix E.
DESIGN = VarDesign(error_correction=True, lag_data_gap=False, horizons=(0, 1, 2, 4, 8, 12))


def vecm(macro: pd.DataFrame, start: str, end: str | None, seed: int) -> dict[str, Any]:
    """The VAR of Appendix E.1."""
    return estimate_var(macro, DESIGN, start, end, seed)


def returns(panel: pd.DataFrame, start: str, end: str | None) -> dict[str, Any]:
    """Table 2's data column. With no `end`, stocks and bonds each run as far as their data do."""
    stocks = select(panel, ["stock"], start, end, name="stock returns")
    bonds = select(panel, ["stock", "nominal_bond", "real_bond"], start, end, name="bond returns")
    level = select(panel, ["forward_breakeven"], quarters_before(start, 1), end, name="breakeven")
    changes = level["forward_breakeven"].diff().iloc[1:]
    squares = (changes - changes.mean()) ** 2
    return {
        "stock_sample": span(stocks),
        "bond_sample": span(bonds),
        **return_moments(bonds),
        **return_moments(stocks),
        "forward_breakeven_volatility": changes.std(),
        # By the delta method, which does not assume normal changes.
        "forward_breakeven_volatility_se": squares.sem() / (2 * changes.std()),
    }
