"""Pruned paths under switching, and generalised impulse responses: Amisano and Tristani, B.6."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from macrofin.arrays import Array
from macrofin.dsge.switching.moments import state_moments
from macrofin.dsge.switching.solution import Dynamics, Quadratic, half_squares, square_root


class Paths(NamedTuple):
    """The regimes, (quarters, paths), and the states' parts of each order, (quarters, paths, m)."""

    regimes: NDArray[np.int64]
    first: Array
    second: Array

    def of(self, outputs: Quadratic) -> Array:
        """Return the outputs along the paths, (quarters, paths, outputs)."""
        linear = outputs.constant[self.regimes] + (self.first + self.second) @ outputs.slope.T
        return linear + np.array([half_squares(outputs.curvature, x) for x in self.first])


def simulate(
    dynamics: Dynamics, quarters: int, paths: int, rng: np.random.Generator, burn_in: int = 200
) -> Paths:
    """Simulate pruned `paths` of `quarters` each.

    They start from the states' unconditional mean and covariance, `burn_in` quarters earlier.
    """
    chains, motion = dynamics.chains, dynamics.motion
    mean, covariance = state_moments(dynamics)
    first = rng.standard_normal((paths, len(mean))) @ square_root(covariance)
    second, probabilities, kept = np.tile(mean, (paths, 1)), np.tile(chains.ergodic, (paths, 1)), []
    for quarter in range(burn_in + quarters):
        regimes = (probabilities.cumsum(axis=1)[:, :-1] < rng.random((paths, 1))).sum(axis=1)
        first[:, -1] = dynamics.levels[regimes]
        if quarter >= burn_in:
            kept.append((regimes, first, second))
        shocks = np.sqrt(dynamics.variances[regimes]) * rng.standard_normal(first.shape)
        second = motion.constant[regimes] + second @ motion.slope.T
        second += half_squares(motion.curvature, first)
        first, probabilities = first @ motion.slope.T + shocks, chains.transition[regimes]
    return Paths(*map(np.array, zip(*kept, strict=True)))


def shock_responses(
    dynamics: Dynamics, outputs: Quadratic, state: ArrayLike, quarters: int
) -> Array:
    """Return responses, (quarters + 1, outputs), to one low-regime s.d. in the shock to `state`.

    Several states give a leading axis, and take hardly longer than one.
    """
    shift = np.diag(np.sqrt(dynamics.variances[0]))[np.asarray(state)]
    probabilities = np.zeros((*shift.shape[:-1], len(dynamics.levels)))
    square = shift[..., None] * shift[..., None, :]
    return _responses(dynamics, outputs, probabilities, shift, square, quarters)


def regime_responses(
    dynamics: Dynamics, outputs: Quadratic, chain: ArrayLike, quarters: int
) -> Array:
    """Return responses to a chain's being high today and not low. It moves freely afterwards.

    Several chains give a leading axis.
    """
    chains, level = dynamics.chains, np.eye(len(dynamics.motion.slope))[-1]
    changes = np.where(chains.high, 1 / chains.share_high, -1 / (1 - chains.share_high))
    probabilities = chains.ergodic * changes.T[np.asarray(chain)]
    shift = np.multiply.outer(probabilities @ dynamics.levels, level)
    square = np.multiply.outer(probabilities @ dynamics.levels**2, np.diag(level))
    return _responses(dynamics, outputs, probabilities, shift, square, quarters)


def _responses(
    dynamics: Dynamics,
    outputs: Quadratic,
    probabilities: Array,
    first: Array,
    square: Array,
    quarters: int,
) -> Array:
    """Follow a change in the regimes' probabilities, and in the first-order states' E x and E xx'.

    Expectations in a pruned solution are linear in these three. So this is exactly the mean
    difference between paired histories that Koop, Pesaran and Potter (1996) simulate, when the
    histories start from the unconditional distribution.
    """
    motion, second, rows = dynamics.motion, np.zeros_like(first), []
    identity, transition = np.eye(len(motion.slope)), dynamics.chains.transition

    def expected(form: Quadratic, states: Array) -> Array:
        curvature = form.curvature.reshape(len(form.curvature), -1)
        convexity = square.reshape(*states.shape[:-1], -1) @ curvature.T / 2
        return probabilities @ form.constant + states @ form.slope.T + convexity

    for _ in range(quarters + 1):
        rows.append(expected(outputs, first + second))
        first, second = first @ motion.slope.T, expected(motion, second)
        shocks = (probabilities @ dynamics.variances)[..., None] * identity
        square = motion.slope @ square @ motion.slope.T + shocks
        probabilities = probabilities @ transition
    return np.stack(rows, axis=-2)
