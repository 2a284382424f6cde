"""Two filters that check Kim's: Amisano and Tristani (2023), B.3.1.

One drops the merging of branches and keeps the linearisation. The other approximates nothing.
"""

import inspect
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import logsumexp

from macrofin.arrays import Array
from macrofin.dsge.switching.extended_kalman import Regimes, Updates, empty_updates, predict, update
from macrofin.dsge.switching.kim_filter import Filtered
from macrofin.dsge.switching.lanes import LANES, pack, unpack
from macrofin.dsge.switching.solution import half_squares, square_root
from macrofin.dsge.switching.state_space import Equations, StateSpace, group_of
from macrofin.errors import NumericsError

BATCH = 512  # particles moved at a time, so that their Kalman gains stay in the cache


def regime_filter(
    system: StateSpace, data: Array, particles: int, rng: np.random.Generator
) -> Filtered:
    """Filter `data`, (T, observables), with particles that are histories of regimes.

    Each has its own extended Kalman filter.
    """
    means = np.tile(system.mean, (particles, 1))
    covariances = np.tile(system.covariance, (particles, 1, 1))
    probabilities, rows = system.ergodic, []
    for y in np.ascontiguousarray(data):
        branches = _branch(system, y, means, covariances)
        log_density = unpack(branches.log_density, particles)
        log_total, weights = _normalise(np.log(probabilities) + log_density)
        state = np.tensordot(weights, unpack(branches.mean, particles))
        rows.append((log_total - math.log(particles), weights.sum(axis=0), state))

        # Regime by regime: parent by parent, even steps would give equal parents the same branch.
        regimes, parents = np.divmod(_resample(weights.T.ravel(), particles, rng), particles)
        kept = (
            pack(branches.mean[_places(parents, regimes)]),
            pack(branches.covariance[_places(parents, _groups(system.observed, regimes))]),
        )
        predict(system, pack(regimes), *kept)
        means, covariances = (unpack(blocks, particles) for blocks in kept)
        probabilities = system.transition[regimes]
    return Filtered(*map(np.array, zip(*rows, strict=True)))


def particle_filter(
    system: StateSpace, data: Array, particles: int, rng: np.random.Generator
) -> tuple[Filtered, Array]:
    """Filter `data`, (T, observables), with particles that are each a regime and a state.

    They are proposed by an extended Kalman step, and then reweighted.
    The second result is the appendix's "EKF + SMC": the log likelihoods before that reweighting.
    Measurement errors must be large beside the quadratic terms, or a few weights dwarf the rest.
    """
    count = len(system.ergodic)
    # Row `count` stands for the time before the sample.
    probabilities = np.vstack([system.transition, system.ergodic])
    roots = np.array([square_root(c) for c in (*map(np.diag, system.variances), system.covariance)])
    regimes, forecasts = np.full(particles, count), np.tile(system.mean, (particles, 1))
    rows, linearised = [], []
    for y in np.ascontiguousarray(data):
        moved = [
            _propose(system, y, forecasts[batch], regimes[batch], probabilities, roots, rng)
            for batch in (slice(start, start + BATCH) for start in range(0, particles, BATCH))
        ]
        regimes, states, log_forecast, log_ratio = map(np.concatenate, zip(*moved, strict=True))
        log_total, weights = _normalise(log_forecast + log_ratio)
        shares = np.bincount(regimes, weights, minlength=count)
        rows.append((log_total - math.log(particles), shares, weights @ states))
        linearised.append(logsumexp(log_forecast) - math.log(particles))

        kept = _resample(weights, particles, rng)
        regimes, forecasts = regimes[kept], states[kept]
        for start in range(0, particles, BATCH):
            batch = slice(start, start + BATCH)
            forecasts[batch] = _evaluate(system.motion, regimes[batch], forecasts[batch])
    return Filtered(*map(np.array, zip(*rows, strict=True))), np.array(linearised)


def _propose(
    system: StateSpace,
    y: Array,
    forecasts: Array,
    before: Regimes,
    probabilities: Array,
    roots: Array,
    rng: np.random.Generator,
) -> tuple[Regimes, Array, Array, Array]:
    """Draw regimes and states given `y`, as if the observations were linear in the state.

    Also return the log density of `y` under that linearisation, and the log importance weight
    that corrects for it.
    """
    size, n = forecasts.shape
    branches = _branch(system, y, forecasts, (roots @ roots)[before])
    log_density = unpack(branches.log_density, size)
    best = branches.log_density.max(axis=1).ravel()[:size]  # far quicker across lanes
    cumulative = np.cumsum(probabilities[before] * np.exp(log_density - best[:, None]), axis=1)
    regimes = (cumulative < rng.random((size, 1)) * cumulative[:, -1:]).sum(axis=1)

    seen, own = ~np.isnan(y), _places(np.arange(size), _groups(system.observed, regimes))
    jacobian, gain, noise = branches.jacobian[own], branches.gain[own], np.array(system.noise)
    surprises = y - system.observed.constant[regimes] - branches.value[own]
    # A draw from the forecast, updated on observations with fresh noise, is one from the posterior.
    shifts = np.einsum("pab,pb->pa", roots[before], rng.standard_normal((size, n)))
    noisy = surprises - np.sqrt(noise) * rng.standard_normal(surprises.shape)
    for row in np.flatnonzero(seen):
        news = noisy[:, row] - np.einsum("pa,pa->p", jacobian[:, row], shifts)
        shifts += gain[:, row] * news[:, None]

    linear = surprises - np.einsum("pka,pa->pk", jacobian, shifts)
    exact = linear - half_squares(system.observed.curvature, shifts)
    log_ratio = ((linear**2 - exact**2) / noise)[:, seen].sum(axis=1) / 2
    return regimes, forecasts + shifts, best + np.log(cumulative[:, -1]), log_ratio


def _branch(system: StateSpace, y: Array, means: Array, covariances: Array) -> Updates:
    """Update each particle's forecast. Particles come along the first axis, and leave packed."""
    blocks = pack(means)
    branches = empty_updates(system, len(blocks))
    update(system, y, blocks, pack(covariances), branches)
    return branches


def _places(particles: NDArray[np.intp], choices: Regimes) -> tuple[Any, ...]:
    """Index one regime or group of each particle in packed updates, without unpacking them all."""
    block, lane = np.divmod(particles, LANES)
    return block, choices, ..., lane


def _groups(equations: Equations, regimes: Regimes) -> Regimes:
    """`group_of` as NumPy runs it: compiling it for arrays would take longer than it saves."""
    return inspect.unwrap(group_of)(equations, regimes)


def _evaluate(equations: Equations, regimes: Regimes, x: Array) -> Array:
    groups = _groups(equations, regimes)
    linear = (x @ equations.slope.transpose(0, 2, 1))[groups, np.arange(len(x))]
    return equations.constant[regimes] + linear + half_squares(equations.curvature, x)


def _normalise(log_weights: Array) -> tuple[float, Array]:
    """Return the log of the weights' sum, and the weights over it."""
    if not math.isfinite(log_total := logsumexp(log_weights)):
        raise NumericsError("A particle filter broke down: its paths exploded at these parameters.")
    return log_total, np.exp(log_weights - log_total)


def _resample(weights: Array, count: int, rng: np.random.Generator) -> NDArray[np.intp]:
    """Systematic resampling: one uniform number, and even steps from it."""
    cumulative = np.cumsum(weights)
    return np.searchsorted(cumulative, (rng.random() + np.arange(count)) / count * cumulative[-1])
