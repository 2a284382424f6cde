"""Dimension reduction for the converged solver, by balanced truncation (Moore 1981).

A log price is a linear term in Y with the risk-neutral slopes, plus a nonlinear remainder that
depends on Y only through the expected path of ŝ. Even with many states, only a few linear
combinations of them ("directions") move that path much. Balanced truncation ranks the directions.
The solver computes the remainder in the first few, and keeps the linear term exact in all.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.habit.economy import Economy


@dataclass(frozen=True, kw_only=True, eq=False)
class Directions:
    """A basis for the macro states, in decreasing order of each direction's effect on ŝ."""

    vectors: Array  # (n, n) the directions as columns, each about one standard deviation long
    effects: Array  # (n,) Hankel singular values, as the shift in ŝ that has the same effect

    @classmethod
    def ranked(cls, economy: Economy) -> "Directions":
        """Rank the directions by balancing two Gramians.

        The controllability Gramian, the covariance of Y, says how far each direction moves. The
        observability Gramian says how strongly the expected path of ŝ responds to it.
        """
        d, theta0 = economy.dynamics, economy.preferences.theta0
        n, variances = len(d.states), np.diag(d.state_covariance)
        # A user may ask for prices at nonzero values of a constant state, so give it an s.d. of 1%.
        floor = 1e-4 * np.diag(np.where(variances > 1e-20, variances, 1))
        controllability = scipy.linalg.solve_discrete_lyapunov(
            d.transition, d.innovation_covariance + floor
        )
        joint = np.block([[d.transition, np.zeros((n, 1))], [economy.surplus_drift, theta0]])
        on_surplus = np.diag(np.append(np.zeros(n), 1 - theta0**2))
        observability = scipy.linalg.solve_discrete_lyapunov(joint.T, on_surplus)[:n, :n]
        factor = np.linalg.cholesky(controllability)
        squares, axes = np.linalg.eigh(factor.T @ observability @ factor)
        return cls(vectors=factor @ axes[:, ::-1], effects=np.sqrt(squares[::-1].clip(0)))

    def needed(self, effect: float) -> int:
        """Return how many directions to keep, so the omitted effects sum to at most `effect`."""
        return int((np.cumsum(self.effects[::-1]) > effect).sum())


def state_basis(economy: Economy, kept: int) -> Array:
    """Return the change of basis T, (n, n), in Y = T z.

    z[:kept] spans the directions with the largest effects on ŝ. Among them only z[0] moves the
    drift of ŝ, and it is measured in standard deviations of that drift.
    """
    drift = economy.surplus_drift
    if kept == len(drift):
        return _drift_first(drift, economy.dynamics.state_covariance)
    first, others = np.hsplit(Directions.ranked(economy).vectors, [kept])
    return np.hstack([first @ _drift_first(drift @ first, np.eye(kept)), others])


def _drift_first(drift: Array, covariance: Array) -> Array:
    """Return a basis in which only the first vector moves `drift` @ Y, and by one s.d."""
    if np.abs(drift).max() < 1e-12:
        return np.eye(len(drift)) * 1e-2
    covariance = covariance + 1e-12 * np.eye(len(drift))  # some states may never move
    typical = covariance @ drift / math.sqrt(drift @ covariance @ drift)
    return np.column_stack([typical, scipy.linalg.null_space(drift[None]) * 1e-2])
