"""Euler equation errors and conditional risk premia of a solution.

Both are expectations over next quarter's shocks. They use a different quadrature rule from the
solvers, so that they check the solvers' integration too.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from macrofin.arrays import Array
from macrofin.habit.pricing.claims import Bond
from macrofin.habit.solution import Solution

BLOCK_SIZE = 10**7  # next quarter's states and shocks held at once, which bounds the memory


class _NextQuarter:
    """Next quarter's state at each quadrature node, from each of T states today.

    With `risk_adjusted`, the methods return log E[M' R'], under the risk-neutral measure, by
    shifting the mean of the consumption shock. Otherwise they return log E[R'] − r, the risk
    premium under the physical measure. Arrays are (point, node, ...).
    """

    def __init__(
        self, solution: Solution, states: Array, surplus: Array, *, risk_adjusted: bool
    ) -> None:
        economy, self.prices = solution.economy, solution.prices
        p, d = economy.preferences, economy.dynamics
        self.dynamics = d
        self.today = states, surplus
        nodes, self.log_weight = _nodes(len(d.shocks))
        shift = (
            risk_adjusted * economy.price_of_risk(surplus)[:, None, None] * np.eye(len(d.shocks))[0]
        )
        self.shocks = (nodes - shift) @ d.consumption_first_factor.T
        self.states = (states @ d.transition.T)[:, None] + self.shocks @ d.impact.T
        drift = p.theta0 * surplus + states @ economy.surplus_drift
        surprise = economy.sensitivity(surplus)[:, None] * (self.shocks @ d.consumption_shock)
        self.tomorrow = self.states.reshape(-1, len(d.states)), (drift[:, None] + surprise).ravel()
        self.discount = (
            risk_adjusted * economy.discount_excess(surplus) - p.r_bar - states @ d.bond_rate
        )
        # `discount` includes the bond wedge, which does not apply to consumption: add it back.
        self.growth = p.g + states @ (d.growth + risk_adjusted * (d.bond_rate - d.real_rate))

    def claim(self) -> Array:
        """Return the log expected discounted return on the consumption claim, (T,)."""
        d, log_price = self.dynamics, self.prices.log_price_consumption
        resale = np.logaddexp(0, log_price(*self.tomorrow))
        value = self._mean(self.shocks @ d.consumption_shock, resale)
        return value + self.growth - log_price(*self.today)

    def strip(self, quarters: int) -> Array:
        """Return the log expected discounted return on a consumption strip, (T,)."""
        d, log_price = self.dynamics, self.prices.log_bond_price
        resale = log_price("strip", quarters - 1, *self.tomorrow)
        value = self._mean(self.shocks @ d.consumption_shock, resale)
        return value + self.growth - log_price("strip", quarters, *self.today)

    def bond(self, bond: Bond, quarters: int) -> Array:
        """Return the log expected discounted real return on a zero-coupon bond, (T,)."""
        d, log_price = self.dynamics, self.prices.log_bond_price
        inflation = self.states @ d.inflation + quarters * self.shocks @ d.trend_shock
        resale = log_price(bond, quarters - 1, *self.tomorrow)
        value = self._mean(-inflation * (bond == "nominal"), resale)
        return value - log_price(bond, quarters, *self.today)

    def _mean(self, log_payoff: Array, log_resale: Array) -> Array:
        total = log_payoff + log_resale.reshape(log_payoff.shape) + self.log_weight
        return self.discount + special.logsumexp(total, axis=1)


def euler_errors(
    solution: Solution, states: Array, surplus: Array, bond_quarters: int
) -> dict[str, Array]:
    """Return each asset's Euler equation error log E[M' R'], (T,). Exact prices give zero.

    `states` is (T, n) and `surplus` is (T,). The errors are in quarterly decimals.
    """
    quarter = _NextQuarter(solution, states, surplus, risk_adjusted=True)
    return {
        "claim": quarter.claim(),
        "real_bond": quarter.bond("real", bond_quarters),
        "nominal_bond": quarter.bond("nominal", bond_quarters),
    }


def expected_claim_return(solution: Solution, states: Array, surplus: Array) -> Array:
    """Return the consumption claim's risk premium log E[R'] − r, (T,), in quarterly decimals."""
    return _NextQuarter(solution, states, surplus, risk_adjusted=False).claim()


def expected_strip_returns(
    solution: Solution, states: Array, surplus: Array, maturities: Sequence[int]
) -> Array:
    """Return the strips' risk premia log E[R'] − r, (maturities, T).

    Premia are in quarterly decimals. `solution` must include strips; see `Solution.up_to`.
    """
    n, k = solution.economy.dynamics.impact.shape
    size = max(BLOCK_SIZE // (len(_nodes(k)[0]) * (n + k)), 1)
    blocks = []
    for start in range(0, len(surplus), size):
        rows = slice(start, start + size)
        quarter = _NextQuarter(solution, states[rows], surplus[rows], risk_adjusted=False)
        blocks.append([quarter.strip(maturity) for maturity in maturities])
    return np.hstack(blocks)


def _nodes(n_shocks: int) -> tuple[Array, Array]:
    """Return quadrature nodes, (nodes, n_shocks), and log weights for standard normal shocks.

    The rule is the product of 60-point Gauss-Hermite quadrature for the consumption shock and the
    2m-point monomial rule of degree three for the m other shocks.
    """
    first, weight = special.roots_hermitenorm(60)
    m = n_shocks - 1
    others = np.sqrt(m) * np.vstack([np.eye(m), -np.eye(m)]) if m else np.zeros((1, 0))
    nodes = np.column_stack([np.repeat(first, len(others)), np.tile(others, (len(first), 1))])
    return nodes, np.log(np.repeat(weight / weight.sum() / len(others), len(others)))
