"""One-quarter expectations of a solution, by quadrature of its own: Euler errors and premia."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from macrofin.arrays import Array
from macrofin.habit.pricing.claims import Bond
from macrofin.habit.solution import Solution


class _NextQuarter:
    """Quadrature nodes for next quarter at each of T points; arrays are (point, node, ...)."""

    def __init__(self, solution: Solution, states: Array, surplus: Array, *, priced: bool) -> None:
        """With `priced`, expectations include the discount factor's shock."""
        economy, self.prices = solution.economy, solution.prices
        p, d = economy.preferences, economy.dynamics
        self.dynamics = d
        self.today = states, surplus
        nodes, self.log_weight = _nodes(len(d.shocks))
        shift = priced * economy.price_of_risk(surplus)[:, None, None] * np.eye(len(d.shocks))[0]
        self.shocks = (nodes - shift) @ d.consumption_first_factor.T
        self.states = (states @ d.transition.T)[:, None] + self.shocks @ d.impact.T
        drift = p.theta0 * surplus + states @ economy.surplus_drift
        surprise = economy.sensitivity(surplus)[:, None] * (self.shocks @ d.consumption_shock)
        self.tomorrow = self.states.reshape(-1, len(d.states)), (drift[:, None] + surprise).ravel()
        self.discount = priced * economy.discount_excess(surplus) - p.r_bar - states @ d.bond_rate
        # The discount factor alone prices consumption, without the bonds' wedge.
        self.growth = p.g + states @ (d.growth + priced * (d.bond_rate - d.real_rate))

    def claim(self) -> Array:
        """Log expected return on the consumption claim, discounted."""
        d, read = self.dynamics, self.prices.log_price_consumption
        resale = np.logaddexp(0, read(*self.tomorrow))
        value = self._mean(self.shocks @ d.consumption_shock, resale)
        return value + self.growth - read(*self.today)

    def strip(self, quarters: int) -> Array:
        """The same for the claim to one quarter's consumption."""
        d, read = self.dynamics, self.prices.log_bond_price
        resale = read("strip", quarters - 1, *self.tomorrow)
        value = self._mean(self.shocks @ d.consumption_shock, resale)
        return value + self.growth - read("strip", quarters, *self.today)

    def bond(self, bond: Bond, quarters: int) -> Array:
        """Log expected real return on a bond, discounted."""
        d, read = self.dynamics, self.prices.log_bond_price
        inflation = self.states @ d.inflation + quarters * self.shocks @ d.trend_shock
        resale = read(bond, quarters - 1, *self.tomorrow)
        value = self._mean(-inflation * (bond == "nominal"), resale)
        return value - read(bond, quarters, *self.today)

    def _mean(self, log_payoff: Array, log_resale: Array) -> Array:
        total = log_payoff + log_resale.reshape(log_payoff.shape) + self.log_weight
        return self.discount + special.logsumexp(total, axis=1)


def euler_errors(
    solution: Solution, states: Array, surplus: Array, bond_quarters: int
) -> dict[str, Array]:
    """Return log E[M' R'], which should be zero, for each asset at each of the T points."""
    quarter = _NextQuarter(solution, states, surplus, priced=True)
    return {
        "claim": quarter.claim(),
        "real_bond": quarter.bond("real", bond_quarters),
        "nominal_bond": quarter.bond("nominal", bond_quarters),
    }


def expected_claim_return(solution: Solution, states: Array, surplus: Array) -> Array:
    """Return log E[R'] − r for the consumption claim, per quarter."""
    return _NextQuarter(solution, states, surplus, priced=False).claim()


def expected_strip_returns(
    solution: Solution, states: Array, surplus: Array, maturities: Sequence[int]
) -> list[Array]:
    """Return the same for strips, which `solution` must price; see `Solution.up_to`."""
    quarter = _NextQuarter(solution, states, surplus, priced=False)
    return [quarter.strip(maturity) for maturity in maturities]


def _nodes(n_shocks: int) -> tuple[Array, Array]:
    """A fine rule for the consumption shock, times the 2m-point cubature for the m others."""
    first, weight = special.roots_hermitenorm(60)
    m = n_shocks - 1
    others = np.sqrt(m) * np.vstack([np.eye(m), -np.eye(m)]) if m else np.zeros((1, 0))
    nodes = np.column_stack([np.repeat(first, len(others)), np.tile(others, (len(first), 1))])
    return nodes, np.log(np.repeat(weight / weight.sum() / len(others), len(others)))
