"""The stock's dividends. Equations are those of Campbell, Pflueger and Viceira's appendix."""

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.simulation import BankruptcyError, Path

SMOOTHING = 64  # quarters over which dividends are averaged, eq. (D.82); a power of two
AUTHORS_DEBT_SHARE = 0.25  # see `dividend_consumption`


def dividend_consumption(path: Path, price_consumption: Array, *, consistent: bool) -> Array:
    """Return the dividend over consumption, from the path's second quarter on.

    It is consumption plus new debt less old debt with interest, and is negative when the firm
    raises equity. The authors' code sizes the debt at a quarter of the `consistent` one, and only
    that gives their published rows. Equation (D.76) is a third version, and a misprint.
    """
    share = (1 - path.economy.equity_share) * (1 if consistent else AUTHORS_DEBT_SHARE)
    debt, interest = share * price_consumption, path.short_rate("real")[:-1]
    return 1 + debt[1:] - debt[:-1] * np.exp(interest - path.consumption_growth)


def log_price_dividend(path: Path, price_consumption: Array, *, consistent: bool) -> Array:
    """Log price of equity over a year's smoothed dividends, from the path's second quarter on.

    The first quarters have no smoothed dividend, and are NaN.
    """
    # Means over 2, 4, ... quarters, each relative to the consumption of its last quarter.
    smoothed = dividend_consumption(path, price_consumption, consistent=consistent)
    shrinkage, span = np.exp(-path.consumption_growth), 1
    while span < SMOOTHING:
        smoothed = (smoothed[:-span] * shrinkage[span:] + smoothed[span:]) / 2
        shrinkage, span = shrinkage[:-span] * shrinkage[span:], 2 * span
    if smoothed.min() <= 0:
        raise BankruptcyError
    ratio = np.log(path.economy.equity_share * price_consumption[SMOOTHING:] / (4 * smoothed))
    return np.append(np.full(SMOOTHING - 1, np.nan), ratio)
