"""Whether the claim to all future consumption has a finite price.

Under the pricing measure −ŝ grows by a factor 2 − θ0 a quarter, so the price of risk grows by
z = √(2 − θ0). A distant strip is then discounted at that growing price of risk times

    σ_c + ℓ (z I − B)⁻¹ p,

where p = Cov(Y innovation, standardised consumption surprise) and ℓ is the loading of expected
growth less the real rate. The strips' sum is finite if this is positive, and infinite if it is
negative. The argument is asymptotic, not a proof; the tests compare it with Monte Carlo.
"""

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.economy import Economy


def long_run_exposure(
    theta0: float, transition: Array, impact: Array, net_growth: Array, consumption_shock: Array
) -> Array:
    """Return the loading of a distant strip on the shocks, (..., k). Leading axes broadcast.

    The price is finite if this loading covaries positively with the consumption surprise.
    """
    resolvent = np.sqrt(2 - theta0) * np.eye(transition.shape[-1]) - transition
    discounted = np.linalg.solve(np.swapaxes(resolvent, -1, -2), net_growth[..., None])
    return consumption_shock + (discounted * impact).sum(axis=-2)


def existence_margin(economy: Economy) -> float:
    """Return the expression above over σ_c: 1 with i.i.d. growth, positive if prices exist."""
    d = economy.dynamics
    exposure = long_run_exposure(
        economy.preferences.theta0,
        d.transition,
        d.impact,
        d.growth - d.real_rate,
        d.consumption_shock,
    )
    return float(exposure @ d.shock_covariance @ d.consumption_shock) / d.sigma_c**2
