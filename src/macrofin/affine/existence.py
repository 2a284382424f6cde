"""The fixed point for the mean price-consumption ratio, and when it exists (Appendices E, F).

Each mean ratio implies one beta (see `consumption_claim`), which at first rises with the ratio. A
solution therefore exists for every beta up to the maximum of that function. Proposition 1 uses its
limit as the ratio tends to infinity. That condition is sufficient but not necessary: it misses the
solutions at finite ratios when condition (E.1) fails at higher ones.
"""

import math

import numpy as np
from scipy.optimize import brentq

from macrofin.affine.consumption_claim import solve_claim
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import CONSUMPTION, StateProcess
from macrofin.errors import InfinitePriceError, SettingsError

_RATIOS = np.linspace(-30, 30, 121)  # mean log ratios; at 30, kappa_1 is within 1e-13 of one
# The grid is refined many times, because beta can peak with an infinite slope where (E.1) starts to
# fail.
_REFINEMENTS, _REFINEMENT_POINTS = 7, 21


def _peak_beta(process: StateProcess, preferences: Preferences) -> tuple[float, float]:
    """Maximise the implied beta by grid refinement. Return the mean log ratio and log beta."""
    ratios = _RATIOS
    for _ in range(_REFINEMENTS + 1):
        log_beta = solve_claim(process, preferences, ratios).log_beta
        best = int(log_beta.argmax())
        found = float(ratios[best]), float(log_beta[best])
        if found[0] > 20:  # the limit of Proposition 1, where the function is flat
            break
        low, high = ratios.take([best - 1, best + 1], mode="clip")
        ratios = np.linspace(low, high, _REFINEMENT_POINTS)
    return found


def largest_beta(process: StateProcess, preferences: Preferences) -> float:
    """Return the monthly discount factor below which a solution exists. It may be above one."""
    return math.exp(min(_peak_beta(process, preferences)[1], 700))


def mean_ratio(process: StateProcess, preferences: Preferences, beta: float) -> float:
    """Return the mean log price-consumption ratio at the monthly discount factor `beta`.

    This is the fixed point of Appendix C, found by Brent's method. If there are several, the lowest
    is returned. If there is none, an `InfinitePriceError` gives the largest beta that has one.
    """
    if not 1e-6 < beta < math.inf:
        raise SettingsError(f"beta must be a monthly discount factor such as 0.9998, not {beta}.")
    peak_ratio, log_limit = _peak_beta(process, preferences)
    if math.log(beta) >= log_limit:
        raise InfinitePriceError(
            f"The consumption claim has no finite price at beta = {beta:g}, gamma = "
            f"{preferences.gamma:g} and psi = {preferences.psi:g}. Lower beta below "
            f"{math.exp(log_limit):.6f}, or change gamma or psi."
        )

    def excess(pc: float) -> float:
        return float(solve_claim(process, preferences, pc).log_beta) - math.log(beta)

    ratios = np.append(_RATIOS[peak_ratio > _RATIOS], peak_ratio)
    above = int(np.argmax(solve_claim(process, preferences, ratios).log_beta > math.log(beta)))
    return brentq(excess, ratios[above - 1], ratios[above], xtol=1e-13)


def critical_gamma(process: StateProcess, preferences: Preferences | None = None) -> float:
    """Return the critical risk aversion, gamma-bar, of Corollary 1 (Appendix E.2).

    It is 1 + 2 m / v, where m and v are the long-run mean and variance of consumption growth under
    Q, with volatility fixed at its mean. Only the preference shock of `preferences` is used, and
    the default is no shock. A solution exists for every beta up to one if gamma < gamma-bar and psi
    < 1, or if gamma > gamma-bar and psi > 1.
    """
    phi_q = process.phi_g - (preferences.tilt if preferences else 0)
    long_run_loading = np.linalg.solve(np.eye(4) - phi_q.T, CONSUMPTION)
    long_run_variance = (
        long_run_loading @ process.shock_covariance(process.mean_h)[:4, :4] @ long_run_loading
    )
    return float(1 + 2 * (long_run_loading @ process.mu_g) / long_run_variance)
