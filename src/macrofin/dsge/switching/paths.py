"""Pruned paths under switching, and generalised impulse responses: Amisano and Tristani, B.6."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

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


def shock_responses(dynamics: Dynamics, outputs: Quadratic, state: int, quarters: int) -> Array:
    """Return responses, (quarters + 1, outputs), to one low-regime s.d. in the shock to `state`."""
    shift = np.eye(len(dynamics.motion.slope))[state] * np.sqrt(dynamics.variances[0, state])
    probabilities = np.zeros(len(dynamics.levels))
    return _responses(dynamics, outputs, probabilities, shift, np.outer(shift, shift), quarters)


def regime_responses(dynamics: Dynamics, outputs: Quadratic, chain: int, quarters: int) -> Array:
    """Return responses to a chain's being high today and not low. It moves freely afterwards."""
    chains, level = dynamics.chains, np.eye(len(dynamics.motion.slope))[-1]
    share = chains.share_high[chain]
    probabilities = chains.ergodic * np.where(chains.high[:, chain], 1 / share, -1 / (1 - share))
    shift, square = probabilities @ dynamics.levels, probabilities @ dynamics.levels**2
    return _responses(
        dynamics, outputs, probabilities, shift * level, square * np.diag(level), quarters
    )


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
    motion, second, rows = dynamics.motion, np.zeros(len(first)), []

    def expected(form: Quadratic, states: Array) -> Array:
        convexity = (form.curvature * square).sum(axis=(1, 2)) / 2
        return probabilities @ form.constant + form.slope @ states + convexity

    for _ in range(quarters + 1):
        rows.append(expected(outputs, first + second))
        first, second = motion.slope @ first, expected(motion, second)
        square = motion.slope @ square @ motion.slope.T + np.diag(
            probabilities @ dynamics.variances
        )
        probabilities = probabilities @ dynamics.chains.transition
    return np.array(rows)
