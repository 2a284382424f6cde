"""Two particle filters that measure the error of Kim's: Amisano and Tristani (2023), B.3.1.

Kim's filter makes two approximations: it collapses mixtures of normals, and it linearises the
quadratic equations. `regime_filter` avoids the first. `particle_filter` avoids both, and has only
Monte Carlo error.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.special import logsumexp

from macrofin.arrays import Array
from macrofin.distributions import symmetric_root
from macrofin.dsge.switching.extended_kalman import Regimes, Updates, empty_updates, predict, update
from macrofin.dsge.switching.kim_filter import Filtered
from macrofin.dsge.switching.solution import second_order_term
from macrofin.dsge.switching.state_space import Equations, StateSpace, group_of
from macrofin.errors import NumericsError
from macrofin.jit import kernel

BATCH = 512  # particles moved at a time, so that their Kalman gains fit in the CPU cache


def regime_filter(
    system: StateSpace, data: Array, particles: int, rng: np.random.Generator
) -> Filtered:
    """Run a Rao-Blackwellised particle filter on `data`, (T, observables).

    Each of the `particles` is a history of regimes, and carries its own extended Kalman filter for
    the continuous states.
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

        # Order the branches by regime. If they were ordered by parent, the evenly spaced grid of
        # systematic resampling would give all identical parents the same regime.
        regimes, parents = np.divmod(
            _systematic_resample(weights.T.ravel(), particles, rng), particles
        )
        means = branches.mean[parents, regimes]
        covariances = branches.covariance[parents, group_of(system.observed, regimes)]
        predict(system, regimes, means, covariances)
        probabilities = system.transition[regimes]
    return Filtered(*map(np.array, zip(*rows, strict=True)))


def particle_filter(
    system: StateSpace, data: Array, particles: int, rng: np.random.Generator
) -> tuple[Filtered, Array]:
    """Run a particle filter on `data`, (T, observables); a particle is a regime and a state.

    The proposal distribution comes from an extended Kalman update, and importance weights correct
    for its linearisation. Measurement errors must be large relative to the quadratic terms, or the
    weights degenerate onto a few particles.

    Returns
    -------
    Filtered
        The filter's results.
    Array
        (T,): the log likelihoods without that correction, which the appendix calls "EKF + SMC".
    """
    count = len(system.ergodic)
    # An extra regime, number `count`, stands for the time before the sample.
    probabilities = np.vstack([system.transition, system.ergodic])
    roots = np.array(
        [symmetric_root(c) for c in (*map(np.diag, system.variances), system.covariance)]
    )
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

        kept = _systematic_resample(weights, particles, rng)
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
    """Draw N particles given `y`, as if the observation equations were linear in the state.

    Parameters
    ----------
    system, y, rng
        The state-space form, the quarter's k observations, and the source of random numbers.
    forecasts, previous
        (N, n) and (N,): each particle's expected state, and its regime in the previous quarter.
    probabilities, roots
        By previous regime: the probabilities of today's regimes, (regimes + 1, regimes), and the
        symmetric square root of the shocks' covariance, (regimes + 1, n, n).
    branches
        Work space for `update`, which is overwritten.

    Returns
    -------
    tuple
        The regimes, (N,); the states, (N, n); the log density of `y` under the linearisation, (N,);
        and the log importance weights that correct for it, (N,).
    """
    (size, n), noise = forecasts.shape, np.array(system.noise)
    update(system, y, forecasts, (roots @ roots)[previous], branches)
    uniforms = np.asarray(rng.random(size))
    normals = rng.standard_normal((size, n)), rng.standard_normal((size, len(y)))
    regimes, shifts, linear, log_forecast = _draw_from_updates(
        system, y, branches, previous, probabilities, roots, uniforms, *normals
    )
    exact = linear - second_order_term(system.observed.curvature, shifts)
    log_ratio = (linear**2 - exact**2) @ (~np.isnan(y) / noise) / 2
    return regimes, forecasts + shifts, log_forecast, log_ratio


@kernel
def _draw_from_updates(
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
    """Draw each particle's regime, and then its state, from its updated `branches`.

    The random numbers are `uniforms`, (N,), and the standard normals `state_normals`, (N, n), and
    `noise_normals`, (N, k). The other arguments are as in `_propose`.

    Returns
    -------
    tuple
        The regimes, (N,); the states less their forecasts, (N, n); the measurement errors that the
        linearised equations imply, (N, k), zero where `y` is missing; and the log density of `y`
        under the linearisation, (N,).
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

        # Draw from the forecast distribution, and apply the Kalman update with simulated
        # measurement errors. The result is a draw from the updated distribution.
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
    """Evaluate the k `equations` at N `regimes` and states `x`, (N, n), and return (N, k)."""
    groups = group_of(equations, regimes)
    linear = (x @ equations.slope.transpose(0, 2, 1))[groups, np.arange(len(x))]
    return equations.constant[regimes] + linear + second_order_term(equations.curvature, x)


def _normalise(log_weights: Array) -> tuple[float, Array]:
    """Return the log of the sum of the weights, and the weights scaled to sum to one."""
    if not math.isfinite(log_total := logsumexp(log_weights)):
        raise NumericsError("A particle filter failed: its particles diverged at these parameters.")
    return log_total, np.exp(log_weights - log_total)


def _systematic_resample(weights: Array, count: int, rng: np.random.Generator) -> NDArray[np.intp]:
    """Draw `count` indices in proportion to `weights`, by systematic resampling.

    One uniform draw shifts an evenly spaced grid over the cumulative weights.
    """
    cumulative = np.cumsum(weights)
    return np.searchsorted(cumulative, (rng.random() + np.arange(count)) / count * cumulative[-1])
