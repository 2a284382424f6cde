"""Compare the user's stock returns with French's, to find mistakes that their size cannot show.

A finding is only a warning, since the returns may be those of another market.
"""

import warnings
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.data import dates
from macrofin.errors import MacrofinWarning

_MIN_OBSERVATIONS = 12
_SHIFTS = (-3, -2, -1, 1, 2, 3)
# The absolute correlation that shows a wrong date or sign. It is higher for daily returns, because
# Asian markets do follow the previous day's US return, with a correlation of up to about 0.6.
_STRONG = {"month": 0.5, "day": 0.75}
_UNRELATED = 0.3  # monthly returns of the large foreign markets have 0.5 to 0.9
_SAME_MARKET, _SAME_SERIES = 0.95, 0.999  # such as the S&P 500; French's own series, transformed


def market_return(factors: pd.DataFrame) -> pd.Series:
    """Return the simple market return in percent: French's excess return plus the bill's."""
    return factors["Mkt-RF"] + factors["RF"]


def warn_if_unlike_market(path: Path, returns: pd.Series, french: Iterable[pd.DataFrame]) -> None:
    """Warn if the returns in `path` seem misdated, reversed, unrelated or without dividends.

    `returns` are simple returns in percent, daily or monthly. `french` holds French's daily
    factors, monthly factors, both or neither.
    """
    markets = {dates.frequency(factors.index): market_return(factors) for factors in french}
    if not markets:
        return
    problem = ""
    if dates.frequency(returns.index) == "daily" and "daily" in markets:
        problem = _wrong_date_or_sign(returns, markets["daily"], "day")
    # The monthly file is preferred, since compounding adds up the daily one's rounding errors.
    market = markets["monthly"] if "monthly" in markets else _monthly(markets.popitem()[1])
    own = _monthly(returns)
    problem = problem or _wrong_date_or_sign(own, market, "month") or _wrong_level(own, market)
    if problem:
        warnings.warn(f"{path}: {problem}", MacrofinWarning, stacklevel=2)


def _monthly(returns: pd.Series) -> pd.Series:
    """Compound daily returns to months, less the first and last, which may be incomplete."""
    if dates.frequency(returns.index) != "daily":
        return returns
    gross = (1 + returns / 100).resample("MS").prod(min_count=15)
    return 100 * (gross.iloc[1:-1] - 1)


def _correlation(own: pd.Series, market: pd.Series) -> float:
    """Return the correlation over the common dates, or NaN if they are too few to judge by."""
    with np.errstate(invalid="ignore", divide="ignore"):  # a constant series gives NaN
        return float(own.corr(market, min_periods=_MIN_OBSERVATIONS))


def _wrong_date_or_sign(own: pd.Series, market: pd.Series, period: str) -> str:
    """Describe the shift or change of sign that makes `own` track `market`, or return ""."""
    same_date = _correlation(own, market)
    if np.isnan(same_date):
        return ""
    # At a positive shift, the user's return matches that of an earlier period.
    shifted = pd.Series({k: _correlation(own, market.shift(k)) for k in _SHIFTS}).fillna(0)
    shift = int(shifted.abs().idxmax())
    found = f"the returns have a correlation of {same_date:.2f} with French's US market return"
    if abs(shifted[shift]) > max(_STRONG[period], abs(same_date) + 0.2):
        distance = f"a {period}" if abs(shift) == 1 else f"{abs(shift)} {period}s"
        found += f", but of {shifted[shift]:.2f} with that of {distance} "
        found += "earlier" if shift > 0 else "later"
        if shifted[shift] > 0:
            return (
                f"{found}. They seem to be dated {distance} {'late' if shift > 0 else 'early'}: "
                f"date each return by the {period} in which it was earned."
            )
    elif same_date > -_STRONG[period]:
        return ""
    return (
        f"{found}. They seem to be computed backwards, as from a price list with the newest date "
        "first: sort it with the oldest first, and compute 100 * (price / previous price - 1)."
    )


def _wrong_level(own: pd.Series, market: pd.Series) -> str:
    """Describe monthly returns that are unrelated to the market or lie below it, or return ""."""
    correlation = _correlation(own, market)
    if correlation < _UNRELATED:
        return (
            f"the monthly returns have a correlation of only {correlation:.2f} with French's US "
            "market return. Unless they are those of another market, check the column, and that "
            "each return stands beside its own date."
        )
    shortfall = 12 * (market - own).dropna()  # percent a year
    # Two broad US indexes can differ by up to a point a year, though both include dividends.
    tolerance = max(0.25 if correlation > _SAME_SERIES else 1.0, 2 * shortfall.sem())
    if correlation > _SAME_MARKET and shortfall.mean() > tolerance:
        return (
            f"the returns track French's US market return, with a correlation of "
            f"{correlation:.2f}, but lie below it by {shortfall.mean():.1f}% a year. They seem to "
            "lack dividends, or to be excess or log returns, which lowers the equity premium. "
            "Give simple returns with dividends."
        )
    return ""
