"""What a paper supplies to join the comparison.

Its scenario's `compared()` names stored results, and a rule of its own saves each as `entry(...)`.
Yields are nominal, zero-coupon and continuously compounded. Returns are quarterly, nominal log
returns less the short rate. Every key is in percent a year, unless it is a ratio.

    short_rate          mean three-month yield
    slope_Ny            mean N-year yield less the three-month one, for N in CURVE
    term_premium_Ny     mean of the N-year yield less the average short rate expected over its life
    term_premium_sd_Ny  its standard deviation over time; this and the last for N in BONDS
    equity_volatility   twice the standard deviation of the stock market's return
    equity_premium      four times its mean, plus Jensen's term: half its variance over a year
    equity_sharpe       the premium over the volatility
    leverage            of what stands for the stock market: assets over equity, 1 if unlevered
    beta_Ny             slope of the N-year bond's return on the stock market's, for N in BONDS

`statistics.summarise` computes all but `leverage` from quarterly series.
"""

from collections.abc import Mapping
from typing import Any

CURVE = (1, 2, 3, 5, 7, 10)  # years
BONDS = (5, 10)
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
        By the keys listed above, and in their units.
    undefined
        For each of the other keys, a sentence for the table's note that says why it has no number.
    remark
        Anything else that the table's note should say of the model.

    Returns
    -------
    The values that the exhibits read as `results.Quantities`.
    """
    undefined = undefined or {}
    faults = [key for key in KEYS if (key in numbers) == (key in undefined)]
    faults += sorted({*numbers, *undefined} - set(KEYS))
    if faults:
        raise ValueError(f"Each key needs either a number or a reason. See {', '.join(faults)}.")
    return {
        "numbers": {key: float(numbers[key]) for key in KEYS if key in numbers},
        "undefined": dict(undefined),
        "remark": remark,
    }
