"""A solved habit model in a state-space form that is linear conditional on the path of ŝ.

Log prices are exact in ŝ, and linearised in the macro states Y around the steady state. The N
linear states are, in order: Y, last quarter's Y and the consumption surprise, in percent a quarter;
then trend inflation, three constants and five measurement errors, in the units of the data.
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

# Three unknown constants let the means of the output gap, the real rate and the term premium differ
# from the model's. These are their loadings, (observable, constant).
CONSTANTS = np.array([[1, 0, 0], [0, 0, 0], [0, 1, 0], [0, 0, 0], [0, 1, 1]], float)
CONSTANT_SD, TREND_SD = 2.0, 5.0  # prior s.d. of the constants and of trend inflation, in percent


@dataclass(frozen=True, kw_only=True)
class MeasurementErrors:
    """An independent AR(1) measurement error in each series of `OBSERVED`, in the data's units."""

    innovation_sd: tuple[float, ...]
    persistence: tuple[float, ...]

    @property
    def sd(self) -> Array:
        """Unconditional standard deviations, (5,)."""
        return np.array(self.innovation_sd) / np.sqrt(1 - np.square(self.persistence))


@dataclass(frozen=True, kw_only=True, eq=False)
class StateSpace:
    """The transition and measurement equations of the linear states x.

    The transition is x' = transition @ x + noise. Each series of `observed` is design @ x, plus a
    nonlinear term in ŝ for the stock return and the bond yield.
    """

    economy: Economy
    transition: Array  # (N, N)
    noise: Array  # (N, N) the covariance of the innovations
    prior: Array  # (N, N) the covariance of the initial x, whose mean is zero
    design: Array  # (6, N) the rows of `OBSERVED`, then the consumption surprise
    drift: Array  # (N,) x @ drift is the drift in ŝ that last quarter's Y causes
    surplus: Array  # increasing values of ŝ, at which the next three are tabulated for Y = 0
    log_purchase_price: Array  # 100 × the log price-consumption ratio
    log_payoff: Array  # 100 × (log(1 + that ratio) + g − r_bar)
    bond_yield: Array  # in annual percent, less trend inflation

    def observed(self, data: Array) -> Array:
        """Convert data, (..., 5), to the variables of the measurement equation.

        The steady-state real rate is subtracted from the funds rate, and the stock return is
        unlevered by eq. (A153).
        """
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
        log_purchase_price=100 * log_price,
        log_payoff=100 * (np.logaddexp(0, log_price) + p.g - p.r_bar),
        bond_yield=-400 * log_bond / BOND_QUARTERS,
    )


def _tabulate(
    price: Callable[[Array, Array], Array], surplus: Array, n: int
) -> tuple[Array, Array]:
    """Return a log price along ŝ at Y = 0, and its slopes in Y at the steady state."""
    step = 1e-3
    up, down = (price(sign * step * np.eye(n), np.zeros(n)) for sign in (1, -1))
    return price(np.zeros((len(surplus), n)), surplus), (up - down) / (2 * step)
