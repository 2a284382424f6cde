"""Two filters that check Kim's: Amisano and Tristani (2023), B.3.1.

One drops the merging of branches and keeps the linearisation. The other approximates nothing.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.special import logsumexp

from macrofin.arrays import Array
from macrofin.dsge.switching.extended_kalman import Regimes, Updates, empty_updates, predict, update
from macrofin.dsge.switching.kim_filter import Filtered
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
    means = np.tile(system.mean, (particles, 1))
    covariances = np.tile(system.covariance, (particles, 1, 1))
    probabilities, rows = system.ergodic, []
    branches = empty_updates(system, particles)
    for y in np.ascontiguousarray(data):
        update(system, y, means, covariances, branches)
        log_total, weights = _normalise(np.log(probabilities) + branches.log_density)
        state = np.tensordot(weights, branches.mean)
        rows.append((log_total - math.log(particles), weights.sum(axis=0), state))

        # Regime by regime: parent by parent, even steps would give equal parents the same branch.
        regimes, parents = np.divmod(_resample(weights.T.ravel(), particles, rng), particles)
        means = branches.mean[parents, regimes]
        covariances = branches.covariance[parents, group_of(system.observed, regimes)]
        predict(system, regimes, means, covariances)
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
    rows, linearised, branches = [], [], empty_updates(system, BATCH)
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
    previous: Regimes,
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
    update(system, y, forecasts, (roots @ roots)[previous], branches)
    uniforms = np.asarray(rng.random(size))
    normals = rng.standard_normal((size, n)), rng.standard_normal((size, len(y)))
    regimes, shifts, linear, log_forecast = _draw_given(
        system, y, branches, previous, probabilities, roots, uniforms, *normals
    )
    exact = linear - half_squares(system.observed.curvature, shifts)
    log_ratio = (linear**2 - exact**2) @ (~np.isnan(y) / noise) / 2
    return regimes, forecasts + shifts, log_forecast, log_ratio


@kernel
def _draw_given(
    system: StateSpace,
    y: Array,
    branches: Updates,
    previous: Regimes,
    probabilities: Array,
    roots: Array,
    uniforms: Array,
    state_normals: Array,
    noise_normals: Array,
) -> tuple[Regimes, Array, Array, Array]:
    """Draw from each particle's updated `branches`, given the `previous` regime.

    Return the regimes, the states less their forecasts, the measurement errors that the
    linearisation then implies (zero where `y` is missing), and its log density of `y`.
    """
    size, n, k, count = len(previous), len(system.mean), len(system.noise), len(system.ergodic)
    (log_density, _, _, value, jacobian, gain), constant = branches, system.observed.constant
    regimes, shifts, errors = np.empty(size, np.int64), np.empty((size, n)), np.empty((size, k))
    log_forecast, cumulative = np.empty(size), np.empty(count)
    for p in range(size):
        largest, total, regime = -math.inf, 0.0, 0
        for j in range(count):
            largest = max(largest, log_density[p, j])
        for j in range(count):
            total += probabilities[previous[p], j] * math.exp(log_density[p, j] - largest)
            cumulative[j] = total
        for j in range(count - 1):
            regime += cumulative[j] < uniforms[p] * total
        regimes[p], log_forecast[p] = regime, largest + math.log(total)

        # A draw from the forecast, updated on observations with fresh noise, is one from the
        # posterior.
        group = group_of(system.observed, regime)
        for a in range(n):
            shift = 0.0
            for b in range(n):
                shift += roots[previous[p], a, b] * state_normals[p, b]
            shifts[p, a] = shift
        for row in range(k):
            if not math.isnan(y[row]):
                errors[p, row] = y[row] - constant[regime, row] - value[p, group, row]
                forecast_error = (
                    errors[p, row] - math.sqrt(system.noise[row]) * noise_normals[p, row]
                )
                for a in range(n):
                    forecast_error -= jacobian[p, group, row, a] * shifts[p, a]
                for a in range(n):
                    shifts[p, a] += gain[p, group, row, a] * forecast_error
        for row in range(k):
            error = errors[p, row]
            for a in range(n):
                error -= jacobian[p, group, row, a] * shifts[p, a]
            errors[p, row] = 0.0 if math.isnan(y[row]) else error
    return regimes, shifts, errors, log_forecast


def _evaluate(equations: Equations, regimes: Regimes, x: Array) -> Array:
    groups = group_of(equations, regimes)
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
