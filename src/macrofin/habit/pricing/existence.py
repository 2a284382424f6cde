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

from dataclasses import replace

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
    permanent = (p.gamma - 1) * _permanent_effects(economy)
    convexity = float(permanent @ d.shock_covariance @ permanent) / 2
    return p.gamma * (1 - p.theta0) / 2 + p.r_bar - p.g - convexity


def existence_margin(economy: Economy) -> float:
    """Return a number that is positive if the consumption claim has a finite price.

    It is the expression in condition 1 above divided by σ_c, which equals 1 with i.i.d. growth. If
    `long_run_discount_rate` is not positive, that rate is returned instead.
    """
    if (rate := long_run_discount_rate(economy)) <= 0:
        return rate
    return float(_margin_by_shock(economy).sum())


def no_price_advice(economy: Economy) -> str:
    """Say which shocks deny stocks a finite price in a Dynare model, and which setting gives one.

    A setting is advised only if the existence margin is positive with it.
    """
    d, gamma = economy.dynamics, economy.preferences.gamma
    if long_run_discount_rate(economy) <= 0:  # the wedge plays no part in this condition
        return _long_run_risk_advice(economy)
    shares = _margin_by_shock(economy)
    ranked = np.argsort(shares, kind="stable")
    # The fewest shocks without whose shares the margin would be positive.
    count = 1 + int(np.argmax(shares.sum() - np.cumsum(shares[ranked]) > 0))
    names = ", ".join(d.shocks[i] for i in ranked[:count])
    cause = (
        f"The cause is the shock{'s' * (count > 1)} {names}: when consumption rises on impact, "
        "higher real rates or lower growth later outweigh it, so stocks fall."
    )
    readings = {"residual": d.with_residual_wedge(gamma), "none": d.without_wedge()}
    for setting, dynamics in readings.items():
        if existence_margin(replace(economy, dynamics=dynamics)) > 0:
            return (
                f"{cause} Stocks have a finite price with 'bond_wedge: {setting}' in the "
                f"calibration file, or --set bond_wedge={setting}. That is another reading of the "
                "Euler equation; see docs/dynare.md."
            )
    return (
        f"{cause} Neither 'bond_wedge: residual' nor 'bond_wedge: none' gives a price. Look at the "
        "shock's size, which 'stderr' sets, and at consumption_growth."
    )


def _long_run_risk_advice(economy: Economy) -> str:
    """Name the shock that adds most to the convexity in `long_run_discount_rate`, if it matters."""
    p, d = economy.preferences, economy.dynamics
    if p.gamma * (1 - p.theta0) / 2 + p.r_bar - p.g <= 0:
        return "The cause lies in the preferences alone: no shock or bond_wedge changes it."
    permanent = _permanent_effects(economy)
    shock = d.shocks[np.argmax(permanent * (d.shock_covariance @ permanent))]
    return (
        f"The cause is long-run risk in consumption, most of all from the shock {shock}, whose "
        "size 'stderr' sets. A gamma closer to 1 makes it matter less."
    )


def _permanent_effects(economy: Economy) -> Array:
    """Return each shock's effect on log consumption in the long run, (k,)."""
    d = economy.dynamics
    cumulated = np.linalg.solve((np.eye(len(d.states)) - d.transition).T, d.growth)
    return d.consumption_shock + cumulated @ d.impact


def _margin_by_shock(economy: Economy) -> Array:
    """Split the expression in condition 1, divided by σ_c, into a term for each shock, (k,)."""
    d = economy.dynamics
    exposure = long_run_exposure(
        economy.preferences.theta0,
        d.transition,
        d.impact,
        d.growth - d.real_rate,
        d.consumption_shock,
    )
    return exposure * (d.shock_covariance @ d.consumption_shock) / d.sigma_c**2
