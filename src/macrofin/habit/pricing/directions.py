"""The few directions of the macro states that bend log prices.

A log price is its risk-neutral slope times Y, plus a rest that depends on Y only through the
expected path of ŝ. Few combinations of many states move that path, and balanced truncation (Moore
1981) ranks them. The converged solver iterates on the first few, and keeps the slopes exact.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.habit.economy import Economy


@dataclass(frozen=True, kw_only=True, eq=False)
class Directions:
    """A basis of the states, in order of how much each direction moves ŝ."""

    vectors: Array  # (n, n) in columns, each about one standard deviation long
    effects: Array  # (n,) the shift in ŝ that would move its path as much

    @classmethod
    def ranked(cls, economy: Economy) -> "Directions":
        """Weigh how far each direction moves against how much the path of ŝ responds to it."""
        d, theta0 = economy.dynamics, economy.preferences.theta0
        n, variances = len(d.states), np.diag(d.state_covariance)
        # A state that never moves may still be priced away from zero, so it counts as moving by 1%.
        floor = 1e-4 * np.diag(np.where(variances > 1e-20, variances, 1))
        moves = scipy.linalg.solve_discrete_lyapunov(d.transition, d.innovation_covariance + floor)
        joint = np.block([[d.transition, np.zeros((n, 1))], [economy.surplus_drift, theta0]])
        on_surplus = np.diag(np.append(np.zeros(n), 1 - theta0**2))
        responds = scipy.linalg.solve_discrete_lyapunov(joint.T, on_surplus)[:n, :n]
        factor = np.linalg.cholesky(moves)
        squares, axes = np.linalg.eigh(factor.T @ responds @ factor)
        return cls(vectors=factor @ axes[:, ::-1], effects=np.sqrt(squares[::-1].clip(0)))

    def needed(self, effect: float) -> int:
        """Return how many directions to keep, so that the others' effects sum to at most this."""
        return int((np.cumsum(self.effects[::-1]) > effect).sum())


def state_basis(economy: Economy, kept: int) -> Array:
    """Return T in Y = T z, (n, n), where z[:kept] spans the directions that bend prices most.

    z[0] is the drift of ŝ in standard deviations, and the rest of z[:kept] omit it.
    """
    drift = economy.surplus_drift
    if kept == len(drift):
        return _drift_first(drift, economy.dynamics.state_covariance)
    first, others = np.hsplit(Directions.ranked(economy).vectors, [kept])
    return np.hstack([first @ _drift_first(drift @ first, np.eye(kept)), others])


def _drift_first(drift: Array, covariance: Array) -> Array:
    if np.abs(drift).max() < 1e-12:
        return np.eye(len(drift)) * 1e-2
    covariance = covariance + 1e-12 * np.eye(len(drift))  # some states may never move
    typical = covariance @ drift / math.sqrt(drift @ covariance @ drift)
    return np.column_stack([typical, scipy.linalg.null_space(drift[None]) * 1e-2])
