"""Dimension reduction for the converged solver, by balanced truncation (Moore 1981).

A log price is a linear term in Y with the risk-neutral slopes, plus a nonlinear remainder that
depends on Y only through the expected path of ŝ. Even with many states, only a few linear
combinations of them ("directions") move that path much. Balanced truncation ranks the directions.
The solver computes the remainder in the first few, and keeps the linear term exact in all.

The consumption claim sums strips with different slopes, so its log price is curved in their
directions too. The slopes change smoothly with maturity, so these directions are few as well, and a
singular value decomposition finds them.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.errors import SettingsError
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import MAX_STRIPS, consumption_strip

# Limits on a model's size. Memory grows with the square of the first and the last, and with the
# fourth power of the second.
MAX_STATES = 1000  # and as many shocks
MAX_DIRECTIONS = 60  # in which the log prices of bonds and strips are nonlinear
MAX_CLAIM_DIRECTIONS = 120  # on which the consumption claim depends
NEGLIGIBLE_SLOPE = 1e-8  # in log prices per standard deviation; a hundredth of the least tolerance


@dataclass(frozen=True, kw_only=True, eq=False)
class StateBasis:
    """The m linear combinations z of the n macro states on which the consumption claim depends.

    z[:kept] spans the directions with the largest effects on ŝ. Among them only z[0] moves the
    drift of ŝ, and it is measured in standard deviations of that drift. The other elements span
    what is left of the strips' risk-neutral slopes.
    """

    to_y: Array  # (n, m) the change in Y for a unit change in each element of z
    to_z: Array  # (m, n)
    kept: int

    @classmethod
    def full(cls, economy: Economy) -> "StateBasis":
        """Return the basis that keeps all n directions."""
        to_y = _drift_first(economy.surplus_drift, economy.dynamics.state_covariance)
        return cls(to_y=to_y, to_z=np.asarray(scipy.linalg.inv(to_y), float), kept=len(to_y))


@dataclass(frozen=True, kw_only=True, eq=False)
class Directions:
    """A basis for the macro states, in decreasing order of each direction's effect on ŝ."""

    vectors: Array  # (n, n) the directions as columns, each about one standard deviation long
    inverse: Array  # (n, n) its rows give each direction's coordinate from Y
    effects: Array  # (n,) Hankel singular values, as the shift in ŝ that has the same effect
    drift: Array  # (n,) the loading of the drift of ŝ on the coordinates
    slopes: Array  # (maturities, n) the strips' risk-neutral slopes in the coordinates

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
        # Rounding errors would otherwise count as hundreds of directions with tiny effects.
        squares[squares < n * np.finfo(float).eps * squares.max()] = 0
        vectors = factor @ axes[:, ::-1]
        return cls(
            vectors=vectors,
            inverse=np.linalg.inv(vectors).astype(float),
            effects=np.sqrt(squares[::-1].clip(0)),
            drift=economy.surplus_drift @ vectors,
            slopes=_strip_slopes(economy, vectors),
        )

    def needed(self, effect: float) -> int:
        """Return how many directions to keep, so the omitted effects sum to at most `effect`."""
        return int((np.cumsum(self.effects[::-1]) > effect).sum())

    def basis(self, kept: int) -> StateBasis:
        """Return the basis in which log prices are nonlinear in the first `kept` directions."""
        _, singular_values, axes = np.linalg.svd(self.slopes[:, kept:], full_matrices=False)
        axes = axes[singular_values > NEGLIGIBLE_SLOPE]
        if (needed := kept + len(axes)) > MAX_CLAIM_DIRECTIONS:
            raise SettingsError(
                f"The model is too large to price: stocks depend on {needed} independent "
                f"combinations of its states, and the limit is {MAX_CLAIM_DIRECTIONS}."
            )
        rotation = _drift_first(self.drift[:kept], np.eye(kept))
        return StateBasis(
            to_y=self.vectors @ scipy.linalg.block_diag(rotation, axes.T),
            to_z=scipy.linalg.block_diag(np.linalg.inv(rotation), axes) @ self.inverse,
            kept=kept,
        )


def require_few_states(economy: Economy) -> None:
    """Raise an error if the model has more than `MAX_STATES` states or shocks."""
    n, k = economy.dynamics.impact.shape
    if max(n, k) > MAX_STATES:
        raise SettingsError(
            f"The model is too large to price: it has {n:,} states and {k:,} shocks, and the limit "
            f"is {MAX_STATES:,} of each."
        )


def require_few_directions(directions: int, tolerance: float) -> None:
    """Raise an error if meeting `tolerance` needs more than `MAX_DIRECTIONS` directions."""
    if directions > MAX_DIRECTIONS:
        raise SettingsError(
            f"The model is too large to price: a tolerance of {tolerance:g} needs prices that are "
            f"nonlinear in {directions} combinations of its states, and the limit is "
            f"{MAX_DIRECTIONS}. A higher tolerance may need fewer."
        )


def _strip_slopes(economy: Economy, vectors: Array) -> Array:
    """Return the strips' risk-neutral slopes along `vectors`, by maturity until they converge."""
    strip, transition = consumption_strip(economy), economy.dynamics.transition
    blocks, latest, size = [], np.zeros(len(transition)), 100
    for _ in range(0, MAX_STRIPS, size):
        slopes = strip.slopes(transition, size, latest)
        blocks.append(slopes[1:] @ vectors)
        latest = slopes[-1]
        if np.ptp(blocks[-1], axis=0).max() < NEGLIGIBLE_SLOPE:
            break
    return np.vstack(blocks)


def _drift_first(drift: Array, covariance: Array) -> Array:
    """Return a basis in which only the first vector moves `drift` @ Y, and by one s.d."""
    if np.abs(drift).max() < 1e-12:
        return np.eye(len(drift)) * 1e-2
    covariance = covariance + 1e-12 * np.eye(len(drift))  # some states may never move
    typical = covariance @ drift / math.sqrt(drift @ covariance @ drift)
    return np.column_stack([typical, scipy.linalg.null_space(drift[None]) * 1e-2])
