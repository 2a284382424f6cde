"""Whether the claim to all future consumption has a finite price.

Under the pricing measure −ŝ grows by a factor 2 − θ0 a quarter, so the price of risk grows by
z = √(2 − θ0). A distant strip is then discounted at that growing price of risk times

    σ_c + ℓ (z I − B)⁻¹ p,

where p = Cov(Y innovation, standardised consumption surprise) and ℓ is the loading of expected
growth less the real rate. The strips' sum is infinite if this is negative.

It is infinite too if β is so high that βⁿ E[Cₙ^(1−γ)] does not fall with n, for that bounds the
strips from below; this takes a very persistent habit or fast growth. Otherwise the sum is finite.
The arguments are asymptotic, not proofs; the tests compare them with computed prices.
"""

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.economy import Economy


def long_run_exposure(
    theta0: float, transition: Array, impact: Array, net_growth: Array, consumption_shock: Array
) -> Array:
    """Return the loading of a distant strip on the shocks, (..., k). Leading axes broadcast.

    A finite price needs this loading to covary positively with the consumption surprise, and
    needs a positive `long_run_discount_rate` too.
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
    """Return a number that is positive if prices exist.

    It is the first expression above over σ_c, which is 1 with i.i.d. growth, unless the long-run
    discount rate is not positive: then it is that rate.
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
