"""The panel against which all the models are compared."""

import pandas as pd

from macrofin.data import aggregate
from macrofin.data.recipes.inputs import Inputs
from macrofin.data.recipes.returns import (
    bill_yield,
    bond_return,
    next_quarter,
    quarterly_stock_return,
)

_YIELD_MATURITIES, _BOND_MATURITIES = (1, 2, 3, 5, 7, 10), (5, 10)  # years
_LONG_END_STARTS = pd.Period("1971Q3")  # until then the published curve stops at seven years


def comparison(inputs: Inputs) -> pd.DataFrame:
    """Quarterly yields, term premia and returns.

    Percent a year, at the quarter's end:
        short_rate       log yield of the three-month bill
        yield_Ny         Gürkaynak, Sack and Wright's zero-coupon yields for 1, 2, 3, 5, 7 and 10
                         years; before 1971Q3 the last is ACM's fitted yield
        term_premium_Ny  ACM's, for 5 and 10 years
    Percent a quarter, log returns less a quarter of the previous `short_rate`:
        bond_Ny          5- and 10-year zero-coupon bonds, sold at an interpolated yield
        stock            the stock market, with dividends
    """
    maturities = sorted({*_YIELD_MATURITIES, *(n - 1 for n in _BOND_MATURITIES)})
    curve = inputs.columns("nominal_yields", (f"SVENY{n:02}" for n in maturities))
    acm = inputs.columns("term_structure", ("ACMY09", "ACMY10", "ACMTP05", "ACMTP10"))
    acm = acm.apply(aggregate.last_month)
    yields = {n: aggregate.last_day(curve[f"SVENY{n:02}"]) for n in maturities}
    for n in (9, 10):
        yields[n] = yields[n].combine_first(acm.loc[acm.index < _LONG_END_STARTS, f"ACMY{n:02}"])
    short = bill_yield(inputs)
    riskless = next_quarter(short) / 4
    columns = {"short_rate": short} | {f"yield_{n}y": yields[n] for n in _YIELD_MATURITIES}
    for n in _BOND_MATURITIES:
        sale_yield = 0.75 * yields[n] + 0.25 * yields[n - 1]
        columns[f"term_premium_{n}y"] = acm[f"ACMTP{n:02}"]
        columns[f"bond_{n}y"] = bond_return(n, yields[n], sale_yield) - riskless
    frame = pd.DataFrame(columns | {"stock": quarterly_stock_return(inputs) - riskless})
    return frame[frame.index >= curve.index[0].to_period("Q")]
