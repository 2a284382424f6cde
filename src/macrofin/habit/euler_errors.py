"""How far a solution is from satisfying its own Euler equations, between the grid points."""

import numpy as np
from scipy import special

from macrofin.arrays import Array
from macrofin.habit.claims import BONDS
from macrofin.habit.solution import Solution


def euler_errors(
    solution: Solution, states: Array, surplus: Array, bond_quarters: int
) -> dict[str, Array]:
    """Return log E[M' R'], which should be zero, for each asset at each of the T points."""
    economy, prices = solution.economy, solution.prices
    p, d = economy.preferences, economy.dynamics
    nodes, log_weight = _nodes(len(d.shocks))
    factor = d.consumption_first_factor

    # Centre the consumption shock on its mean under the pricing measure. Axes: point, node.
    shocks = nodes - economy.price_of_risk(surplus)[:, None, None] * np.eye(len(factor))[0]
    shocks = shocks @ factor.T
    surprise = shocks @ d.consumption_shock
    next_states = (states @ d.transition.T)[:, None] + shocks @ d.impact.T
    next_surplus = (p.theta0 * surplus + states @ economy.surplus_drift)[:, None]
    next_surplus = next_surplus + economy.sensitivity(surplus)[:, None] * surprise
    tomorrow = next_states.reshape(-1, len(d.states)), next_surplus.ravel()
    discount = economy.discount_excess(surplus) - p.r_bar - states @ d.real_rate

    def value(log_payoff: Array, known_in_the_state: Array) -> Array:
        total = log_payoff + known_in_the_state.reshape(surprise.shape)
        return discount + special.logsumexp(total + log_weight, axis=1)

    growth = (p.g + states @ d.growth)[:, None] + surprise
    with_dividend = np.logaddexp(0, prices.log_price_consumption(*tomorrow))
    errors = {"claim": value(growth, with_dividend) - prices.log_price_consumption(states, surplus)}
    inflation = next_states @ d.inflation + bond_quarters * shocks @ d.trend_shock
    for bond in BONDS:
        resale = prices.log_bond_price(bond, bond_quarters - 1, *tomorrow)
        today = prices.log_bond_price(bond, bond_quarters, states, surplus)
        errors[f"{bond}_bond"] = value(-inflation * (bond == "nominal"), resale) - today
    return errors


def _nodes(n_shocks: int) -> tuple[Array, Array]:
    """A fine rule for the consumption shock, times the 2m-point cubature for the m others."""
    first, weight = special.roots_hermitenorm(60)
    m = n_shocks - 1
    others = np.sqrt(m) * np.vstack([np.eye(m), -np.eye(m)]) if m else np.zeros((1, 0))
    nodes = np.column_stack([np.repeat(first, len(others)), np.tile(others, (len(first), 1))])
    return nodes, np.log(np.repeat(weight / weight.sum() / len(others), len(others)))
