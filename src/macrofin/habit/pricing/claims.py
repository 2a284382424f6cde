"""The three assets as one recursion, and what any solver of it gives back.

The log price of a claim that pays after n quarters obeys, for every asset,

    p_n(Y, ŝ) = log E exp(m' + log payoff growth + p_{n−1}(Y', ŝ')).

This is Pflueger and Rinaldi's eq. (A123) for a consumption strip, (A134) for a real bond and
(A139) for a nominal one. Strips are scaled by consumption, and nominal bonds by exp(−n π*).
"""

from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.economy import Economy

Bond = Literal["real", "nominal"]
BONDS: tuple[Bond, ...] = ("real", "nominal")
ZeroCoupon = Literal["real", "nominal", "strip"]  # a strip pays one quarter's consumption
ZERO_COUPONS: tuple[ZeroCoupon, ...] = ("real", "nominal", "strip")

LONGEST_BOND = 80  # quarters; the 10-on-10-year breakeven needs 20-year bonds
PAPER_STRIPS = 300  # quarters at which both papers cut off the consumption claim


class Prices(Protocol):
    """Asset prices at T points: `states` is (T, n), `surplus` is (T,), and so is the result."""

    def log_price_consumption(self, states: Array, surplus: Array) -> Array:
        """Log price of all future consumption, over one quarter's consumption."""

    def log_bond_price(
        self, bond: ZeroCoupon, quarters: int, states: Array, surplus: Array
    ) -> Array:
        """Log price of a zero-coupon bond, at zero trend inflation.

        Strips, and maturities beyond `LONGEST_BOND`, need `Solution.up_to`.
        """


@dataclass(frozen=True, kw_only=True, eq=False)
class Claim:
    """Log payoff growth less the real rate: constant + on_states @ Y + on_shocks(n) @ v'."""

    constant: float
    on_states: Array  # (n,)
    on_any_shock: Array  # (k,)
    on_shock_per_quarter: Array  # (k,) a trend shock hits a nominal bond once per quarter left
    is_bond: bool  # one-quarter bonds pay the short rate by definition, eq. (35)

    def on_shocks(self, maturities: int) -> Array:
        """Return the loadings on the shocks at maturities 0, 1, ..., (maturities + 1, k)."""
        return self.on_any_shock + np.outer(np.arange(maturities + 1), self.on_shock_per_quarter)

    def slopes(self, transition: Array, maturities: int, start: Array | float = 0) -> Array:
        """Return the risk-neutral log price's slopes in Y, from `start` on, (maturities + 1, n)."""
        slopes = np.full((maturities + 1, len(transition)), start, dtype=float)
        for n in range(maturities):
            slopes[n + 1] = self.on_states + slopes[n] @ transition
        return slopes


def consumption_strip(economy: Economy) -> Claim:
    """The claim to one future quarter's consumption."""
    p, d = economy.preferences, economy.dynamics
    return Claim(
        constant=p.g - p.r_bar,
        on_states=d.growth - d.real_rate,
        on_any_shock=d.consumption_shock,
        on_shock_per_quarter=np.zeros(len(d.shocks)),
        is_bond=False,
    )


def zero_coupon_bond(economy: Economy, bond: ZeroCoupon) -> Claim:
    """The claim to one unit of goods or of money, which earns the bond rate; or else a strip."""
    if bond == "strip":
        return consumption_strip(economy)
    d = economy.dynamics
    nominal = float(bond == "nominal")
    return Claim(
        constant=-economy.preferences.r_bar,
        on_states=-(d.nominal_rate if nominal else d.bond_rate),
        on_any_shock=-nominal * d.inflation @ d.impact,
        on_shock_per_quarter=-nominal * d.trend_shock,
        is_bond=True,
    )
