"""Economies given directly by their matrices, and a way to read their prices."""

import numpy as np

from macrofin import Economy, MacroDynamics, Preferences

PREFERENCES = {"g": 0.004725, "gamma": 2, "r_bar": 0.00235, "theta0": 0.87**0.25, "delta": 0.6}


def small_economy(transition, impact, volatilities=(0.0075, 0.0005), **loadings):
    """Shocks are independent and the first is consumption's. Loadings not given are zero."""
    n, k = np.shape(impact)
    defaults = dict.fromkeys(("real_rate", "growth", "inflation"), np.zeros(n))
    defaults |= {"consumption_shock": np.eye(k)[0], "trend_shock": np.zeros(k)}
    dynamics = MacroDynamics(
        states=tuple(f"state_{i}" for i in range(n)),
        shocks=tuple(f"shock_{i}" for i in range(k)),
        transition=transition,
        impact=impact,
        shock_covariance=np.diag(np.square(volatilities)),
        **defaults | loadings,
    )
    return Economy(Preferences(**PREFERENCES), dynamics)


def far_points(economy):
    """Y at zero and with its first state two standard deviations out; ŝ from its maximum to −3."""
    covariance = economy.dynamics.state_covariance
    far = 2 * covariance[0] / np.sqrt(max(covariance[0, 0], 1e-300))
    top = economy.max_surplus
    return np.outer([0, 0, 0, 1, 1, -1, -1], far), np.array([top, 0, -3, top, -3, top, -3])


def log_prices(prices, states, surplus, quarters=40):
    """The claim, the real bond and the nominal bond: the columns of `monte_carlo_prices`."""
    bonds = [prices.log_bond_price(bond, quarters, states, surplus) for bond in ("real", "nominal")]
    return np.column_stack([prices.log_price_consumption(states, surplus), *bonds])
