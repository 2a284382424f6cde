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
from macrofin.jit import kernel

BATCH = 512  # particles moved at a time, so that their Kalman gains stay in the cache


def regime_filter(
    system: StateSpace, data: Array, particles: int, rng: np.random.Generator
) -> Filtered:
    """Filter `data`, (T, observables), with particles that are histories of regimes.

    Each has its own extended Kalman filter.
    """
    means = pack(np.tile(system.mean, (particles, 1)))
    covariances = pack(np.tile(system.covariance, (particles, 1, 1)))
    probabilities, rows = system.ergodic, []
    branches = empty_updates(system, len(means))
    for y in np.ascontiguousarray(data):
        update(system, y, means, covariances, branches)
        log_density = unpack(branches.log_density, particles)
        log_total, weights = _normalise(np.log(probabilities) + log_density)
        state = np.tensordot(weights, unpack(branches.mean, particles))
        rows.append((log_total - math.log(particles), weights.sum(axis=0), state))

        # Regime by regime: parent by parent, even steps would give equal parents the same branch.
        regimes, parents = np.divmod(_resample(weights.T.ravel(), particles, rng), particles)
        means = pack(branches.mean[_places(parents, regimes)])
        covariances = pack(branches.covariance[_places(parents, _groups(system.observed, regimes))])
        predict(system, pack(regimes), means, covariances)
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
    rows, linearised, branches = [], [], empty_updates(system, BATCH // LANES)
    for y in np.ascontiguousarray(data):
        moved = [
            _propose(system, y, forecasts[part], regimes[part], probabilities, roots, branches, rng)
            for part in (slice(start, start + BATCH) for start in range(0, particles, BATCH))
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
    branches: Updates,
    rng: np.random.Generator,
) -> tuple[Regimes, Array, Array, Array]:
    """Draw regimes and states given `y`, as if the observations were linear in the state.

    Also return the log density of `y` under that linearisation, and the log importance weight
    that corrects for it. `branches` is overwritten.
    """
    (size, n), noise = forecasts.shape, np.array(system.noise)
    covariances = np.moveaxis(roots @ roots, 0, -1).take(pack(before), axis=-1)
    update(system, y, pack(forecasts), np.moveaxis(covariances, 2, 0).copy(), branches)
    uniforms = np.asarray(rng.random(size))
    normals = rng.standard_normal((size, n)), rng.standard_normal((size, len(y)))
    regimes, shifts, linear, log_forecast = _draw_given(
        system, y, branches, before, probabilities, roots, uniforms, *normals
    )
    exact = linear - half_squares(system.observed.curvature, shifts)
    log_ratio = (linear**2 - exact**2) @ (~np.isnan(y) / noise) / 2
    return regimes, forecasts + shifts, log_forecast, log_ratio


@kernel
def _draw_given(
    system: StateSpace,
    y: Array,
    branches: Updates,
    before: Regimes,
    probabilities: Array,
    roots: Array,
    uniforms: Array,
    state_normals: Array,
    noise_normals: Array,
) -> tuple[Regimes, Array, Array, Array]:
    """Draw from each particle's updated `branches`, given the regime `before`.

    Return the regimes, the states less their forecasts, the measurement errors that the
    linearisation then implies (zero where `y` is missing), and its log density of `y`.
    """
    size, n, k, count = len(before), len(system.mean), len(system.noise), len(system.ergodic)
    (log_density, _, _, value, jacobian, gain), constant = branches, system.observed.constant
    regimes, shifts, errors = np.empty(size, np.int64), np.empty((size, n)), np.empty((size, k))
    log_forecast, cumulative = np.empty(size), np.empty(count)
    for p in range(size):
        block, lane, best, total, regime = p // LANES, p % LANES, -math.inf, 0.0, 0
        for j in range(count):
            best = max(best, log_density[block, j, lane])
        for j in range(count):
            total += probabilities[before[p], j] * math.exp(log_density[block, j, lane] - best)
            cumulative[j] = total
        for j in range(count - 1):
            regime += cumulative[j] < uniforms[p] * total
        regimes[p], log_forecast[p] = regime, best + math.log(total)

        # A draw from the forecast, updated on observations with fresh noise, is one from the
        # posterior.
        group = group_of(system.observed, regime)
        for a in range(n):
            shift = 0.0
            for b in range(n):
                shift += roots[before[p], a, b] * state_normals[p, b]
            shifts[p, a] = shift
        for row in range(k):
            if not math.isnan(y[row]):
                errors[p, row] = y[row] - constant[regime, row] - value[block, group, row, lane]
                news = errors[p, row] - math.sqrt(system.noise[row]) * noise_normals[p, row]
                for a in range(n):
                    news -= jacobian[block, group, row, a, lane] * shifts[p, a]
                for a in range(n):
                    shifts[p, a] += gain[block, group, row, a, lane] * news
        for row in range(k):
            error = errors[p, row]
            for a in range(n):
                error -= jacobian[block, group, row, a, lane] * shifts[p, a]
            errors[p, row] = 0.0 if math.isnan(y[row]) else error
    return regimes, shifts, errors, log_forecast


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
