"""Where the fixed point exists (Appendices E and F), and the fixed point itself.

As the mean price-consumption ratio rises from zero, so does the beta that supports it. A solution
exists for every beta up to the largest that any ratio supports. Proposition 1 takes the limit at an
infinite ratio, which is sufficient but misses the solutions below a ratio at which (E.1) fails.
"""

import math

import numpy as np
from scipy.optimize import brentq

from macrofin.affine.consumption_claim import claim_at
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import CONSUMPTION, StateProcess
from macrofin.errors import InfinitePriceError, SettingsError

_RATIOS = np.linspace(-30, 30, 121)  # at the top, kappa_1 is within 1e-13 of one
_ZOOMS, _ZOOM_POINTS = 7, 21  # many, as beta can peak with an infinite slope where (E.1) fails


def _peak_beta(process: StateProcess, preferences: Preferences) -> tuple[float, float]:
    """Return the mean ratio that supports the largest beta, and the log of that beta."""
    ratios = _RATIOS
    for _ in range(_ZOOMS + 1):
        log_beta = claim_at(process, preferences, ratios).log_beta
        best = int(log_beta.argmax())
        found = float(ratios[best]), float(log_beta[best])
        if found[0] > 20:  # the limit of Proposition 1, where the function is flat
            break
        low, high = ratios.take([best - 1, best + 1], mode="clip")
        ratios = np.linspace(low, high, _ZOOM_POINTS)
    return found


def largest_beta(process: StateProcess, preferences: Preferences) -> float:
    """Return the monthly discount factor below which a solution exists. It may be above one."""
    return math.exp(min(_peak_beta(process, preferences)[1], 700))


def mean_ratio(process: StateProcess, preferences: Preferences, beta: float) -> float:
    """Return the fixed point for the mean log price-consumption ratio, the lowest if several."""
    if not 1e-6 < beta < math.inf:
        raise SettingsError(f"beta must be a monthly discount factor such as 0.9998, not {beta}.")
    top, log_limit = _peak_beta(process, preferences)
    if math.log(beta) >= log_limit:
        raise InfinitePriceError(
            f"The consumption claim has no finite price at beta = {beta:g}, gamma = "
            f"{preferences.gamma:g} and psi = {preferences.psi:g}. Lower beta below "
            f"{math.exp(log_limit):.6f}, or change gamma or psi."
        )

    def excess(pc: float) -> float:
        return float(claim_at(process, preferences, pc).log_beta) - math.log(beta)

    ratios = np.append(_RATIOS[top > _RATIOS], top)
    above = int(np.argmax(claim_at(process, preferences, ratios).log_beta > math.log(beta)))
    return brentq(excess, ratios[above - 1], ratios[above], xtol=1e-13)


def critical_gamma(process: StateProcess, preferences: Preferences | None = None) -> float:
    """Return gamma-bar of Corollary 1 (Appendix E.2), with volatility fixed at its mean.

    It is one plus twice the long-run mean of consumption growth over its long-run variance, both
    under Q. Of the `preferences` only the shock matters, and by default there is none. Any beta up
    to one has a solution if gamma and psi are both below gamma-bar and 1, or both above.
    """
    phi_q = process.phi_g - (preferences.tilt if preferences else 0)
    total = np.linalg.solve(np.eye(4) - phi_q.T, CONSUMPTION)
    long_run_variance = total @ process.shock_covariance(process.mean_h)[:4, :4] @ total
    return float(1 + 2 * (total @ process.mu_g) / long_run_variance)
