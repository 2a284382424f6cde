"""The quantities on which the models are compared, with their definitions and units.

To join the comparison, a paper's scenario names its results in `compared()`, and one of the paper's
rules stores each of them as `entry(...)`.

Yields are nominal, zero-coupon and continuously compounded. Returns are quarterly nominal log
returns in excess of the short rate. Every quantity is in percent a year, unless it is a ratio.

    short_rate          mean three-month yield
    slope_Ny            mean N-year yield minus the three-month yield, for N in CURVE
    term_premium_Ny     mean of the N-year yield minus the average short rate expected over the
                        bond's life, for N in BONDS
    term_premium_sd_Ny  standard deviation of that term premium over time
    equity_volatility   annualised standard deviation of the stock return: twice the quarterly one
    equity_premium      four times the mean stock return, plus half its annual variance (Jensen's
                        inequality term)
    equity_sharpe       Sharpe ratio: the equity premium divided by the volatility
    leverage            assets over equity of the claim that represents stocks; 1 if unlevered
    beta_Ny             regression slope of the N-year bond's return on the stock return, for N in
                        BONDS

`statistics.summarise` computes all but `leverage` from quarterly series.
"""

from collections.abc import Mapping
from typing import Any

CURVE = (1, 2, 3, 5, 7, 10)  # maturities of the yield curve, in years
BONDS = (5, 10)  # maturities of the term premia and betas, in years
KEYS = (
    "short_rate",
    *(f"slope_{years}y" for years in CURVE),
    *(f"{name}_{years}y" for name in ("term_premium", "term_premium_sd") for years in BONDS),
    *("equity_premium", "equity_volatility", "equity_sharpe", "leverage"),
    *(f"beta_{years}y" for years in BONDS),
)


def entry(
    numbers: Mapping[str, float],
    *,
    undefined: Mapping[str, str] | None = None,
    remark: str = "",
) -> dict[str, Any]:
    """Check a model's quantities, and return them in the form to store.

    Parameters
    ----------
    numbers
        The model's quantities, with the keys and units in this module's docstring.
    undefined
        For each of the other keys, a sentence for the table's note that says why it has no number.
    remark
        Anything else that the table's note should say of the model.

    Returns
    -------
    A dictionary with the fields of `results.Quantities`.
    """
    undefined = undefined or {}
    bad_keys = [key for key in KEYS if (key in numbers) == (key in undefined)]
    bad_keys += sorted({*numbers, *undefined} - set(KEYS))
    if bad_keys:
        raise ValueError(f"Each key needs either a number or a reason. See {', '.join(bad_keys)}.")
    return {
        "numbers": {key: float(numbers[key]) for key in KEYS if key in numbers},
        "undefined": dict(undefined),
        "remark": remark,
    }
