"""The pricing recursion that all three assets share, and the interface of its solvers.

A zero-coupon claim makes one payment after n quarters. With m the log stochastic discount factor
and p_0 = 0, its log price satisfies

    p_n(Y, ŝ) = log E exp(m' + log payoff growth + p_{n−1}(Y', ŝ')).

This is Pflueger and Rinaldi's eq. (A123) for a consumption strip, which pays one quarter's
consumption, (A134) for a real bond and (A139) for a nominal bond. To make prices stationary, a
strip's is divided by current consumption and a nominal bond's by exp(−n π*), where π* is trend
inflation. The consumption claim is the sum of the strips of all maturities.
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

LONGEST_BOND = 80  # quarters; the ten-year breakeven ten years forward needs 20-year bonds
MAX_STRIPS = 10_000  # quarters within which the sum of strips must converge
PAPER_STRIPS = 300  # quarters at which both papers cut off the consumption claim


class Prices(Protocol):
    """Asset prices as functions of the state.

    Each method takes T points, as the macro states Y, (T, n), and ŝ, (T,), and returns (T,).
    """

    def log_price_consumption(self, states: Array, surplus: Array) -> Array:
        """Return the log price of the claim to all future consumption, over this quarter's."""

    def log_bond_price(
        self, bond: ZeroCoupon, quarters: int, states: Array, surplus: Array
    ) -> Array:
        """Return the log price of a zero-coupon claim due in `quarters`, at zero trend inflation.

        For strips, and for maturities beyond `LONGEST_BOND`, first call `Solution.up_to`.
        """


@dataclass(frozen=True, kw_only=True, eq=False)
class Claim:
    """The payoff of a zero-coupon claim, as linear coefficients for the pricing recursion.

    With h quarters to maturity, log payoff growth less the real rate r_m is

        constant + on_states @ Y + (on_any_shock + h × on_shock_per_quarter) @ v'.
    """

    constant: float
    on_states: Array  # (n,)
    on_any_shock: Array  # (k,) the part of the loading that is the same at every maturity
    on_shock_per_quarter: Array  # (k,) a trend shock changes inflation in every remaining quarter
    is_bond: bool  # one-quarter bonds pay the short rate by definition, eq. (35)

    def on_shocks(self, maturities: int) -> Array:
        """Return the loadings on the shocks at maturities 0, 1, ..., (maturities + 1, k)."""
        return self.on_any_shock + np.outer(np.arange(maturities + 1), self.on_shock_per_quarter)

    def slopes(self, transition: Array, maturities: int, start: Array | float = 0) -> Array:
        """Return the risk-neutral log price's slopes in Y at each maturity, (maturities + 1, n).

        They follow b_{h+1} = on_states + b_h @ transition, from b_0 = `start`.
        """
        slopes = np.full((maturities + 1, len(transition)), start, dtype=float)
        for n in range(maturities):
            slopes[n + 1] = self.on_states + slopes[n] @ transition
        return slopes


def consumption_strip(economy: Economy) -> Claim:
    """Return the claim to consumption in one future quarter."""
    p, d = economy.preferences, economy.dynamics
    return Claim(
        constant=p.g - p.r_bar,
        on_states=d.growth - d.real_rate,
        on_any_shock=d.consumption_shock,
        on_shock_per_quarter=np.zeros(len(d.shocks)),
        is_bond=False,
    )


def zero_coupon_bond(economy: Economy, bond: ZeroCoupon) -> Claim:
    """Return the claim to one unit of goods ("real") or money ("nominal"), or a "strip".

    Bonds are discounted at the rate on bonds, which includes any wedge.
    """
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
