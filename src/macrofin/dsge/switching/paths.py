"""Pruned paths under switching, and generalised impulse responses: Amisano and Tristani, B.6."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from macrofin.arrays import Array
from macrofin.distributions import symmetric_root
from macrofin.dsge.switching.moments import state_moments
from macrofin.dsge.switching.solution import Dynamics, Quadratic, second_order_term


class Paths(NamedTuple):
    """Simulated regimes, and the first- and second-order parts of the m states."""

    regimes: NDArray[np.int64]  # (quarters, paths)
    first: Array  # (quarters, paths, m)
    second: Array  # (quarters, paths, m)

    def of(self, outputs: Quadratic) -> Array:
        """Evaluate the decision rules `outputs` along the paths, (quarters, paths, outputs)."""
        linear = outputs.constant[self.regimes] + (self.first + self.second) @ outputs.slope.T
        return linear + np.array([second_order_term(outputs.curvature, x) for x in self.first])


def simulate(
    dynamics: Dynamics, quarters: int, paths: int, rng: np.random.Generator, burn_in: int = 200
) -> Paths:
    """Simulate `paths` independent paths of the pruned solution, each `quarters` long.

    Each starts from a draw with the states' unconditional mean and covariance, and its first
    `burn_in` quarters are discarded.
    """
    chains, motion = dynamics.chains, dynamics.motion
    mean, covariance = state_moments(dynamics)
    first = rng.standard_normal((paths, len(mean))) @ symmetric_root(covariance)
    second, probabilities, kept = np.tile(mean, (paths, 1)), np.tile(chains.ergodic, (paths, 1)), []
    for quarter in range(burn_in + quarters):
        regimes = (probabilities.cumsum(axis=1)[:, :-1] < rng.random((paths, 1))).sum(axis=1)
        first[:, -1] = dynamics.levels[regimes]
        if quarter >= burn_in:
            kept.append((regimes, first, second))
        shocks = np.sqrt(dynamics.variances[regimes]) * rng.standard_normal(first.shape)
        second = motion.constant[regimes] + second @ motion.slope.T
        second += second_order_term(motion.curvature, first)
        first, probabilities = first @ motion.slope.T + shocks, chains.transition[regimes]
    return Paths(*map(np.array, zip(*kept, strict=True)))


def shock_responses(
    dynamics: Dynamics, outputs: Quadratic, state: ArrayLike, quarters: int
) -> Array:
    """Return generalised impulse responses to a shock, (quarters + 1, outputs).

    The shock is to the state at position `state`, and its size is one standard deviation in the low
    regime. An array of positions adds a leading axis to the result, at little extra cost.
    """
    shift = np.diag(np.sqrt(dynamics.variances[0]))[np.asarray(state)]
    probabilities = np.zeros((*shift.shape[:-1], len(dynamics.levels)))
    square = shift[..., None] * shift[..., None, :]
    return _responses(dynamics, outputs, probabilities, shift, square, quarters)


def regime_responses(
    dynamics: Dynamics, outputs: Quadratic, chain: ArrayLike, quarters: int
) -> Array:
    """Return generalised impulse responses to a change of regime, (quarters + 1, outputs).

    A response is the expected path if the chain at position `chain` is high today, less that if it
    is low. In both cases it switches as usual afterwards. An array of positions adds a leading axis
    to the result.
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
    """Propagate a change in today's distribution to the outputs' expected paths.

    The change is in the regimes' `probabilities`, (..., regimes), and in the moments E x and E xx'
    of the first-order states: `first`, (..., m), and `square`, (..., m, m). Expectations in a
    pruned solution are linear in these three. So the result, (..., quarters + 1, outputs), is
    exactly the generalised impulse response that Koop, Pesaran and Potter (1996) simulate, for
    histories that start from the unconditional distribution.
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
