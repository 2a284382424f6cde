"""A solved habit model as a state space that is linear, given the path of ŝ.

Log prices are taken to be exact in ŝ and linear in the macro states Y, with the slopes of the
steady state. The linear state is Y, last quarter's Y and the consumption surprise, in percent a
quarter; then trend inflation, three constants and five measurement errors, in the data's units.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.economy import Economy
from macrofin.habit.solution import Solution

# The gap and the log excess return are in percent, the others in annual percent.
MACRO = ("output_gap", "inflation", "funds_rate")
MARKETS = ("stock", "nominal_yield")
OBSERVED = (*MACRO, *MARKETS)
BOND_QUARTERS = 40

# The model has no mean for the gap, and may miss those of the real rate and the term premium.
# These are the three constants' loadings, (observable, constant).
CONSTANTS = np.array([[1, 0, 0], [0, 0, 0], [0, 1, 0], [0, 0, 0], [0, 1, 1]], float)
CONSTANT_SD, TREND_SD = 2.0, 5.0  # of the priors, in percent


@dataclass(frozen=True, kw_only=True)
class MeasurementErrors:
    """What the model does not explain: an independent AR(1) process in each of `OBSERVED`."""

    innovation_sd: tuple[float, ...]
    persistence: tuple[float, ...]

    @property
    def sd(self) -> Array:
        """Unconditional standard deviations, (5,)."""
        return np.array(self.innovation_sd) / np.sqrt(1 - np.square(self.persistence))


@dataclass(frozen=True, kw_only=True, eq=False)
class StateSpace:
    """x' = transition @ x + noise, and `observed` less its terms in ŝ = design @ x."""

    economy: Economy
    transition: Array  # (N, N)
    noise: Array  # (N, N) covariance
    prior: Array  # (N, N) covariance, around zero
    design: Array  # (6, N) the rows of `OBSERVED`, then the consumption surprise
    drift: Array  # (N,) x' @ drift is the move of ŝ that last quarter's Y causes
    surplus: Array  # increasing values of ŝ, at which the next three are tabulated for Y = 0
    bought: Array  # 100 × the log price-consumption ratio
    sold: Array  # the same with the dividend, plus mean growth less the mean real rate
    bond_yield: Array  # in annual percent, less trend inflation

    def observed(self, data: Array) -> Array:
        """Turn (..., 5) data into what the model predicts: stocks are unlevered, eq. (A153)."""
        p, result = self.economy.preferences, np.array(data, float)
        result[..., 2] -= 400 * p.r_bar
        result[..., 3] = 100 * np.log1p(p.delta * np.expm1(result[..., 3] / 100))
        return result


def state_space(solution: Solution, errors: MeasurementErrors) -> StateSpace:
    """Build the state space of a model whose first state is the output gap."""
    economy, prices = solution.economy, solution.prices
    p, d, n = economy.preferences, economy.dynamics, len(economy.dynamics.states)
    now, before, surprise, trend = slice(n), slice(n, 2 * n), 2 * n, 2 * n + 1
    constants, error, size = slice(trend + 1, trend + 4), slice(trend + 4, None), trend + 9

    surplus = np.append((1 - np.linspace(6, 0, 1200) ** 2) / 2, np.linspace(0.501, 1, 100))
    log_price, on_price = _tabulate(prices.log_price_consumption, surplus, n)
    log_bond, on_bond = _tabulate(
        partial(prices.log_bond_price, "nominal", BOND_QUARTERS), surplus, n
    )

    transition = np.eye(size)
    transition[:trend] = 0
    transition[now, now], transition[before, now] = d.transition, np.eye(n)
    transition[error, error] = np.diag(errors.persistence)

    impact = np.zeros((size, len(d.shocks)))
    impact[now], impact[surprise] = 100 * d.impact, 100 * d.consumption_shock
    impact[trend] = 400 * d.trend_shock
    noise = impact @ d.shock_covariance @ impact.T
    noise[error, error] = np.diag(errors.innovation_sd) ** 2

    prior = np.zeros((size, size))
    prior[now, now], prior[trend, trend] = 1e4 * d.state_covariance, TREND_SD**2
    prior[constants, constants] = CONSTANT_SD**2 * np.eye(3)
    prior[error, error] = np.diag(errors.sd**2)

    design = np.zeros((6, size))
    on_yield = -4 * on_bond / BOND_QUARTERS
    design[:5, now] = np.eye(n)[0], 4 * d.inflation, 4 * d.nominal_rate, on_price, on_yield
    design[3, before] = d.growth - d.real_rate - on_price
    design[[3, 5], surprise] = design[[1, 2, 4], trend] = 1
    design[:5, constants], design[:5, error] = CONSTANTS, np.diag([1, 1, 1, p.delta, 1])

    drift = np.zeros(size)
    drift[before] = economy.surplus_drift / 100
    return StateSpace(
        economy=economy,
        transition=transition,
        noise=noise,
        prior=prior,
        design=design,
        drift=drift,
        surplus=surplus,
        bought=100 * log_price,
        sold=100 * (np.logaddexp(0, log_price) + p.g - p.r_bar),
        bond_yield=-400 * log_bond / BOND_QUARTERS,
    )


def _tabulate(
    price: Callable[[Array, Array], Array], surplus: Array, n: int
) -> tuple[Array, Array]:
    """Return a log price along ŝ at Y = 0, and its slopes in Y at the steady state."""
    step = 1e-3
    up, down = (price(sign * step * np.eye(n), np.zeros(n)) for sign in (1, -1))
    return price(np.zeros((len(surplus), n)), surplus), (up - down) / (2 * step)
