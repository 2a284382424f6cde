"""A second-order solution whose shock variances, and one level, follow a Markov chain.

The form is that of Amisano and Tristani (2023), (S1) to (S3). The state x_t holds last quarter's
endogenous variables, today's exogenous ones, and last the level that switches. Today's regime sets
the constants, and the variances of next quarter's shocks.
"""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.distributions import symmetric_root
from macrofin.dsge.perturbation import Solution, switching_constants

square_root = symmetric_root


class Quadratic(NamedTuple):
    """n functions of the regime s and the m states: constant[s] + slope x + x' curvature x / 2."""

    constant: Array  # (regimes, n)
    slope: Array  # (n, m)
    curvature: Array  # (n, m, m)

    def rows(self, rows: Sequence[int]) -> "Quadratic":
        """Return some of the functions, by position."""
        rows = list(rows)
        return Quadratic(self.constant[:, rows], self.slope[rows], self.curvature[rows])

    def times(self, scales: Array | float) -> "Quadratic":
        """Multiply each function by its own number, or all by one."""
        column = np.reshape(scales, (-1, 1))
        return Quadratic(
            self.constant * column.T, self.slope * column, self.curvature * column[:, None]
        )


def stack(*forms: Quadratic) -> Quadratic:
    """Put the functions of several forms, with the same regimes and states, into one."""
    constants, slopes, curvatures = zip(*forms, strict=True)
    return Quadratic(np.hstack(constants), np.concatenate(slopes), np.concatenate(curvatures))


def half_squares(curvature: Array, x: Array) -> Array:
    """Return x' curvature x / 2, (points, n), for `x`, (points, m)."""
    columns = np.ascontiguousarray(x.T)  # NumPy is far quicker along a long last axis
    slopes = (curvature.reshape(-1, len(columns)) @ columns).reshape(len(curvature), *columns.shape)
    return np.einsum("kap,ap->kp", slopes, columns).T / 2


@dataclass(frozen=True)
class RegimeChains:
    """Independent two-state Markov chains, each low or high, whose joint state is the regime.

    In a regime's number, written in binary, the first chain is the leading digit.
    """

    stay: Array  # (chains, 2): the probabilities of staying low and of staying high

    @functools.cached_property
    def high(self) -> Array:
        """(regimes, chains): 1 where the chain is high, else 0."""
        count = len(self.stay)
        return (np.arange(2**count)[:, None] >> np.arange(count)[::-1] & 1).astype(float)

    @functools.cached_property
    def transition(self) -> Array:
        """(regimes, regimes): the probability of going from the row to the column."""
        stay = self.by_regime(self.stay)[:, None]
        return np.where(self.high[:, None] == self.high, stay, 1 - stay).prod(axis=2)

    @functools.cached_property
    def share_high(self) -> Array:
        """(chains,): the share of time that each is high."""
        return (1 - self.stay[:, 0]) / (2 - self.stay.sum(axis=1))

    @functools.cached_property
    def ergodic(self) -> Array:
        """(regimes,): the share of time in each."""
        return np.where(self.high, self.share_high, 1 - self.share_high).prod(axis=1)

    @property
    def persistence(self) -> Array:
        """(chains,): being high is exactly an AR(1), with this coefficient."""
        return self.stay.sum(axis=1) - 1

    @property
    def surprise_variances(self) -> Array:
        """(regimes, chains): the variance of the innovation in that AR(1)."""
        return self.by_regime(self.stay * (1 - self.stay))

    def by_regime(self, pairs: Array) -> Array:
        """Spread each chain's low and high value, (chains, 2), over the regimes."""
        return np.where(self.high, pairs[:, 1], pairs[:, 0])


@dataclass(frozen=True, kw_only=True)
class Dynamics:
    """x_{t+1} = motion(s_t, x_t) + innovations, which are uncorrelated with each other.

    All are normal but the last, which takes the level to its value in the next regime. That level
    is a deviation from its mean, and the first chain moves it.
    """

    chains: RegimeChains
    motion: Quadratic  # of all m states
    variances: Array  # (regimes, m): 0 for the lagged variables
    levels: Array  # (regimes,)


def reduce(
    solution: Solution,
    chains: RegimeChains,
    *,
    lagged: Sequence[str],
    persistence: Sequence[float],
    variances: Array,
    levels: Array,
) -> tuple[Dynamics, Quadratic, Mapping[str, Array]]:
    """Turn a second-order solution into one whose variances, and one level, switch.

    Each of the model's shocks must enter its own AR(1) with a coefficient of one, so that a
    derivative in the shock is one in the exogenous variable. The last shock moves the level.

    Parameters
    ----------
    solution
        Of order 2 or more.
    chains
        The first of them moves the level.
    lagged
        The endogenous variables whose lags are states.
    persistence
        (shocks,): the AR(1) coefficients, in the order of the shocks.
    variances
        (regimes, shocks): of next quarter's shocks, given today's regime.
    levels
        (regimes,): the level that switches, less its mean.

    Returns
    -------
    Dynamics
        Of the m states: `lagged`, then the exogenous processes.
    Quadratic
        The rules of all the model's variables, in its own units.
    Mapping[str, Array]
        For each log discount factor, its slopes in next quarter's state, (m,).
    """
    model, (steady, first, second) = solution.model, solution.rule[:3]
    rows = [model.variables.index(name) for name in lagged]
    shocks = len(model.states) + np.arange(len(model.shocks))
    columns = np.array([*map(model.states.index, rows), *shocks])
    risk = switching_constants(solution, variances, chains.transition) / 2
    rule = Quadratic(steady + risk, first[:, columns], second[:, columns[:, None], columns])

    k, m = len(rows), len(columns)
    motion = Quadratic(
        np.zeros((len(risk), m)), np.diag([0.0] * k + [*persistence]), np.zeros((m,) * 3)
    )
    motion.constant[:, :k] = risk[:, rows]
    motion.slope[:k], motion.curvature[:k] = rule.slope[rows], rule.curvature[rows]
    padded = np.hstack([np.zeros((len(risk), k)), variances])
    dynamics = Dynamics(chains=chains, motion=motion, variances=padded, levels=levels)

    in_leads = model.blocks(model.log_discounts.jacobian(solution.log_discounts))[0]
    exposures = in_leads @ rule.slope[model.forward]
    return dynamics, rule, dict(zip(model.discounts, exposures, strict=True))
