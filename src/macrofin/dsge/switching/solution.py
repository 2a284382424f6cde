"""The second-order solution of a model with Markov-switching shock variances and one mean.

The form is that of Amisano and Tristani (2023), eqs. (S1) to (S3). The state x_t holds last
quarter's endogenous variables, then today's exogenous variables, and last "the level": the one
exogenous variable whose value switches with the regime. Today's regime determines the constant
terms of the decision rules and the variances of next quarter's shocks.
"""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.dsge.perturbation import Solution, switching_constants


class Quadratic(NamedTuple):
    """A vector of n quadratic functions of the m states x, whose constants depend on the regime s.

    Its value is constant[s] + slope x + x' curvature x / 2.
    """

    constant: Array  # (regimes, n)
    slope: Array  # (n, m)
    curvature: Array  # (n, m, m)

    def rows(self, rows: Sequence[int]) -> "Quadratic":
        """Return the functions at the positions `rows`."""
        rows = list(rows)
        return Quadratic(self.constant[:, rows], self.slope[rows], self.curvature[rows])

    def times(self, scales: Array | float) -> "Quadratic":
        """Multiply the functions by `scales`: one factor for each, (n,), or a common factor."""
        column = np.reshape(scales, (-1, 1))
        return Quadratic(
            self.constant * column.T, self.slope * column, self.curvature * column[:, None]
        )


def stack(*forms: Quadratic) -> Quadratic:
    """Concatenate several `Quadratic`s that have the same regimes and states."""
    constants, slopes, curvatures = zip(*forms, strict=True)
    return Quadratic(np.hstack(constants), np.concatenate(slopes), np.concatenate(curvatures))


def second_order_term(curvature: Array, x: Array) -> Array:
    """Return the second-order term x' curvature x / 2 at each point, (points, n).

    `curvature` is (n, m, m), and `x` is (points, m).
    """
    columns = np.ascontiguousarray(x.T)  # NumPy is much faster along a long last axis
    slopes = (curvature.reshape(-1, len(columns)) @ columns).reshape(len(curvature), *columns.shape)
    return np.einsum("kap,ap->kp", slopes, columns).T / 2


@dataclass(frozen=True)
class RegimeChains:
    """Independent two-state Markov chains (low or high), whose joint state is the regime.

    Regimes are numbered in binary, with 1 for high and the first chain as the leading digit. With
    two chains, regime 2 (binary 10) has the first chain high and the second low.
    """

    stay: Array  # (chains, 2): the probabilities of staying low and of staying high

    @functools.cached_property
    def high(self) -> Array:
        """Indicators, (regimes, chains): 1 if the chain is high in that regime, and 0 if low."""
        count = len(self.stay)
        return (np.arange(2**count)[:, None] >> np.arange(count)[::-1] & 1).astype(float)

    @functools.cached_property
    def transition(self) -> Array:
        """Transition probabilities, (regimes, regimes), from the row's regime to the column's."""
        stay = self.by_regime(self.stay)[:, None]
        return np.where(self.high[:, None] == self.high, stay, 1 - stay).prod(axis=2)

    @functools.cached_property
    def share_high(self) -> Array:
        """Each chain's ergodic probability of being high, (chains,)."""
        return (1 - self.stay[:, 0]) / (2 - self.stay.sum(axis=1))

    @functools.cached_property
    def ergodic(self) -> Array:
        """The ergodic probability of each regime, (regimes,)."""
        return np.where(self.high, self.share_high, 1 - self.share_high).prod(axis=1)

    @property
    def persistence(self) -> Array:
        """The coefficient of the AR(1) that each chain's indicator follows exactly, (chains,)."""
        return self.stay.sum(axis=1) - 1

    @property
    def surprise_variances(self) -> Array:
        """The variance of the innovation in each indicator, given the regime, (regimes, chains)."""
        return self.by_regime(self.stay * (1 - self.stay))

    def by_regime(self, pairs: Array) -> Array:
        """Turn each chain's (low, high) values, (chains, 2), into (regimes, chains)."""
        return np.where(self.high, pairs[:, 1], pairs[:, 0])


@dataclass(frozen=True, kw_only=True)
class Dynamics:
    """The states' law of motion, x_{t+1} = motion(s_t, x_t) + innovations.

    The innovations are mutually uncorrelated. All are normal except the last, which moves the
    switching level to its value in next quarter's regime. The first chain drives that level.
    """

    chains: RegimeChains
    motion: Quadratic  # the conditional means of all m states
    variances: Array  # (regimes, m) of the innovations; 0 for the lagged variables
    levels: Array  # (regimes,) the switching level, as a deviation from its mean


def reduce(
    solution: Solution,
    chains: RegimeChains,
    *,
    lagged: Sequence[str],
    persistence: Sequence[float],
    variances: Array,
    levels: Array,
) -> tuple[Dynamics, Quadratic, Mapping[str, Array]]:
    """Add regime switching in the shock variances and in one level to a second-order solution.

    Each of the model's shocks must enter its own AR(1) with a coefficient of one, so that a
    derivative with respect to the shock equals the derivative with respect to the exogenous
    variable. The last shock moves the switching level.

    Parameters
    ----------
    solution
        A perturbation solution of order 2 or higher.
    chains
        The Markov chains. The first drives the switching level.
    lagged
        The endogenous variables whose lags are states.
    persistence
        (shocks,): the AR(1) coefficients, in the order of the shocks.
    variances
        (regimes, shocks): the variances of next quarter's shocks, given today's regime.
    levels
        (regimes,): the level that switches, less its mean.

    Returns
    -------
    Dynamics
        The law of motion of the m states: `lagged`, then the exogenous processes.
    Quadratic
        The decision rules of all the model's variables, in the model's units.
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
