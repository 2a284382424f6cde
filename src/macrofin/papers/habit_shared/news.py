"""How much of a shock can be announced on FOMC days.

News is a part of its quarter's shock, so its variance cannot exceed the shock's. If it does, the
simulated investors meet surprises larger than any that their prices allow for.
"""

import warnings

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import MacrofinWarning
from macrofin.habit.dynamics import MacroDynamics

BASIS_POINTS = 40_000  # annual basis points in one quarterly decimal


def largest_news_sd(dynamics: MacroDynamics, shock: str) -> float:
    """Return the largest standard deviation of news about `shock`, in the shock's own units.

    News is independent of the other shocks, so this is the shock's standard deviation conditional
    on them. With uncorrelated shocks it is simply the shock's own.
    """
    covariance, own = dynamics.shock_covariance, dynamics.shocks.index(shock)
    others = np.arange(len(covariance)) != own
    cross = covariance[own, others]
    explained = cross @ np.linalg.pinv(covariance[np.ix_(others, others)]) @ cross
    return float(np.sqrt(max(covariance[own, own] - explained, 0.0)))


def warn_of_excess_news(dynamics: MacroDynamics, news_sd: Array, setting: str) -> None:
    """Warn of each shock to a rate that is less volatile than its news.

    `news_sd`, (k,), is in quarterly decimals, and `setting` names the keys that set it. This is no
    error, because Pflueger and Rinaldi's Table A1 itself keeps the news of a shock that is off.
    """
    for shock, sd in zip(dynamics.shocks, news_sd, strict=True):
        limit = largest_news_sd(dynamics, shock)
        if sd > limit and not np.isclose(sd, limit, atol=0):
            message = (
                f"The FOMC-day news about the shock '{shock}' has a standard deviation of "
                f"{BASIS_POINTS * sd:.3g} bp, but the whole shock has only "
                f"{BASIS_POINTS * limit:.3g} bp. Investors do not anticipate the excess, so the "
                f"model's slopes are not those of an equilibrium. Lower {setting}, or raise the "
                "shock's volatility."
            )
            warnings.warn(message, MacrofinWarning, stacklevel=2)
