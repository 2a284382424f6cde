"""Prices without risk premia, in closed form: Pflueger and Rinaldi's Appendix C.6.

The discount factor is exp(−r_m), so log prices are exactly affine in the macro states and do not
depend on surplus consumption. Because g exceeds r_bar, the sum of all strips diverges. The
risk-neutral consumption claim is therefore defined as the first `PAPER_STRIPS` strips.
"""

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import (
    LONGEST_BOND,
    PAPER_STRIPS,
    ZERO_COUPONS,
    Claim,
    ZeroCoupon,
    consumption_strip,
    zero_coupon_bond,
)
from macrofin.habit.pricing.log_sums import log_sum_exp

BLOCK = 128  # states at a time, which keeps (states × strips) arrays in the processor's cache


class RiskNeutralPrices:
    """Exact risk-neutral prices; see `claims.Prices` for the methods."""

    def __init__(self, economy: Economy, longest: int = LONGEST_BOND) -> None:
        self._strips = _coefficients(economy, consumption_strip(economy), PAPER_STRIPS)
        self._bonds = {
            bond: _coefficients(economy, zero_coupon_bond(economy, bond), longest)
            for bond in ZERO_COUPONS
        }

    def log_price_consumption(self, states: Array, surplus: Array) -> Array:
        constants, slopes = self._strips
        coefficients = np.column_stack([constants, slopes])[1:]
        blocks = np.split(np.insert(states, 0, 1, axis=1), range(BLOCK, len(states), BLOCK))
        return np.concatenate([log_sum_exp(coefficients @ block.T) for block in blocks])

    def log_bond_price(
        self, bond: ZeroCoupon, quarters: int, states: Array, surplus: Array
    ) -> Array:
        constants, slopes = self._bonds[bond]
        return constants[quarters] + states @ slopes[quarters]


def _coefficients(economy: Economy, claim: Claim, maturities: int) -> tuple[Array, Array]:
    """Return a and b in the log price a[h] + b[h] @ Y, for maturities h = 0, ..., `maturities`."""
    d = economy.dynamics
    slopes = claim.slopes(d.transition, maturities)
    exposure = claim.on_shocks(maturities)[1:] + slopes[:-1] @ d.impact
    convexity = ((exposure @ d.shock_covariance) * exposure).sum(axis=1) / 2
    if claim.is_bond:
        convexity[0] = 0
    return np.append(0, np.cumsum(claim.constant + convexity)), slopes
