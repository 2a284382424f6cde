"""Dividends of levered equity. Equation numbers are Campbell, Pflueger and Viceira's appendix's."""

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.simulation import BankruptcyError, Path

SMOOTHING = 64  # quarters over which dividends are averaged, eq. (D.82); must be a power of two
AUTHORS_DEBT_SHARE = 0.25  # see `dividend_consumption`


def dividend_consumption(path: Path, price_consumption: Array, *, consistent: bool) -> Array:
    """Return the ratio of dividends to consumption, (T − 1,), from the path's second quarter on.

    The dividend is consumption plus new debt, less old debt with interest. It is negative when the
    firm issues equity. `price_consumption`, (T,), is the price-consumption ratio along the path.

    With `consistent`, debt is the share 1 − δ of the firm's value, as it is in stock returns.
    Otherwise it is a quarter of that, as in the authors' code; only this version reproduces their
    published moments. Equation (D.76) is a third version, and a misprint.
    """
    share = (1 - path.economy.equity_share) * (1 if consistent else AUTHORS_DEBT_SHARE)
    debt, interest = share * price_consumption, path.short_rate("real")[:-1]
    return 1 + debt[1:] - debt[:-1] * np.exp(interest - path.consumption_growth)


def log_price_dividend(path: Path, price_consumption: Array, *, consistent: bool) -> Array:
    """Return the log price-dividend ratio of equity, (T − 1,), from the path's second quarter on.

    The denominator is four times the mean quarterly dividend over the last `SMOOTHING` quarters.
    The result is NaN until that many have passed. The arguments are those of
    `dividend_consumption`.
    """
    # Double the window at each step. Each mean is relative to consumption in its last quarter.
    smoothed = dividend_consumption(path, price_consumption, consistent=consistent)
    inverse_growth, window = np.exp(-path.consumption_growth), 1
    while window < SMOOTHING:
        smoothed = (smoothed[:-window] * inverse_growth[window:] + smoothed[window:]) / 2
        inverse_growth, window = inverse_growth[:-window] * inverse_growth[window:], 2 * window
    if smoothed.min() <= 0:
        raise BankruptcyError
    ratio = np.log(path.economy.equity_share * price_consumption[SMOOTHING:] / (4 * smoothed))
    return np.append(np.full(SMOOTHING - 1, np.nan), ratio)
