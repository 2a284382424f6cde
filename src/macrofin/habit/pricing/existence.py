"""Conditions for the claim to all future consumption to have a finite price.

The price is the sum of the prices of the strips, and can diverge in two ways.

1. Distant consumption is a hedge. Under the risk-neutral (pricing) measure, −ŝ grows by the factor
   2 − θ0 a quarter, so the price of risk grows by z = √(2 − θ0). A distant strip's risk premium is
   that growing price of risk times

       σ_c + ℓ (z I − B)⁻¹ p,

   where B is the transition matrix, p is the covariance of Y's innovation with the standardised
   consumption surprise, and ℓ is the loading on Y of expected growth less the real rate. The sum
   diverges if this expression is negative.

2. Growth outweighs discounting. βⁿ E[Cₙ^(1−γ)] bounds the strips from below, so the sum diverges if
   it does not fall with n. This happens with a very persistent habit or fast growth.

Otherwise the sum is finite. These are asymptotic arguments and not proofs; the tests compare them
with computed prices.
"""

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.economy import Economy


def long_run_exposure(
    theta0: float, transition: Array, impact: Array, net_growth: Array, consumption_shock: Array
) -> Array:
    """Return the loading of a distant strip's log return on the shocks, (..., k).

    A finite price needs this return to covary positively with the consumption surprise, and also
    needs a positive `long_run_discount_rate`. `transition` is (..., n, n), `impact` is (..., n, k),
    `net_growth` is ℓ, (..., n), and `consumption_shock` is (..., k). Leading axes broadcast.
    """
    resolvent = np.sqrt(2 - theta0) * np.eye(transition.shape[-1]) - transition
    discounted = np.linalg.solve(np.swapaxes(resolvent, -1, -2), net_growth[..., None])
    return consumption_shock + (discounted * impact).sum(axis=-2)


def long_run_discount_rate(economy: Economy) -> float:
    """Return the quarterly rate at which βⁿ E[Cₙ^(1−γ)] falls; distant strips fall no faster."""
    p, d = economy.preferences, economy.dynamics
    cumulated = np.linalg.solve((np.eye(len(d.states)) - d.transition).T, d.growth)
    permanent = (p.gamma - 1) * (d.consumption_shock + cumulated @ d.impact)
    convexity = float(permanent @ d.shock_covariance @ permanent) / 2
    return p.gamma * (1 - p.theta0) / 2 + p.r_bar - p.g - convexity


def existence_margin(economy: Economy) -> float:
    """Return a number that is positive if the consumption claim has a finite price.

    It is the expression in condition 1 above divided by σ_c, which equals 1 with i.i.d. growth. If
    `long_run_discount_rate` is not positive, that rate is returned instead.
    """
    if (rate := long_run_discount_rate(economy)) <= 0:
        return rate
    d = economy.dynamics
    exposure = long_run_exposure(
        economy.preferences.theta0,
        d.transition,
        d.impact,
        d.growth - d.real_rate,
        d.consumption_shock,
    )
    return float(exposure @ d.shock_covariance @ d.consumption_shock) / d.sigma_c**2
