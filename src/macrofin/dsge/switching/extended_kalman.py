"""The prediction and update steps of the extended Kalman filter: Amisano and Tristani (2023), B.3.

Kim's filter and the two particle filters share them. Each step treats N normal distributions of the
n states at once: one for each regime in Kim's filter, and one for each particle in the others.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.dsge.switching.state_space import StateSpace, group_of
from macrofin.jit import kernel

Regimes = NDArray[np.int64]


class Updates(NamedTuple):
    """N forecasts of the n states, each updated on a quarter's k observations in every regime.

    Regimes in the same group (see `state_space`) share the last four fields.
    """

    log_density: Array  # (N, regimes): of the observations, given the forecast and the regime
    mean: Array  # (N, regimes, n): of the updated state
    covariance: Array  # (N, groups, n, n): of the updated state
    value: Array  # (N, groups, k): the observables at the forecast's mean, less their constants
    jacobian: Array  # (N, groups, k, n): of the observables, at the forecast's mean
    gain: Array  # (N, groups, k, n): the Kalman gain of each observation, given those before it


def empty_updates(system: StateSpace, count: int) -> Updates:
    """Allocate the arrays that `update` fills, for `count` distributions."""
    regimes, (groups, k, n) = len(system.ergodic), system.observed.slope.shape
    shapes = [(regimes,), (regimes, n), (groups, n, n), (groups, k), *[(groups, k, n)] * 2]
    return Updates(*(np.zeros((count, *shape)) for shape in shapes))


@kernel
def predict(system: StateSpace, regimes: Regimes, means: Array, covariances: Array) -> None:
    """Replace filtered moments of the state by their forecasts for the next quarter.

    With the law of motion f and its Jacobian F at the mean m, the mean becomes f(m) and the
    covariance P becomes F P F' plus that of the shocks.

    Parameters
    ----------
    system
        The state-space form.
    regimes
        (N,): this quarter's regime, for each distribution.
    means, covariances
        (N, n) and (N, n, n). They are overwritten.
    """
    n, (constant, slope, curvature) = len(system.mean), system.motion
    value, jacobian, product = np.empty(n), np.empty((n, n)), np.empty((n, n))
    for i, regime in enumerate(regimes):
        group = group_of(system.motion, regime)
        for row in range(n):
            total = constant[regime, row]
            for a in range(n):
                derivative = slope[group, row, a]
                for b in range(n):
                    derivative += curvature[row, a, b] * means[i, b]
                total += 0.5 * (slope[group, row, a] + derivative) * means[i, a]
                jacobian[row, a] = derivative
            value[row] = total
        for a in range(n):
            means[i, a] = value[a]
            for b in range(n):
                total = 0.0
                for c in range(n):
                    total += jacobian[a, c] * covariances[i, b, c]
                product[a, b] = total
        for a in range(n):
            for b in range(a + 1):
                total = system.variances[regime, a] if a == b else 0.0
                for c in range(n):
                    total += product[a, c] * jacobian[b, c]
                covariances[i, a, b] = covariances[i, b, a] = total


@kernel
def update(system: StateSpace, y: Array, means: Array, covariances: Array, out: Updates) -> None:
    """Condition forecasts of the state on a quarter's observations, in every regime.

    The observation equations are linearised at the forecast's mean. Measurement errors are
    independent, so the observations are taken one at a time (univariate filtering). That needs no
    matrix inverse, and a missing observation is simply skipped.

    Parameters
    ----------
    system
        The state-space form.
    y
        (k,): the observations, NaN where missing.
    means, covariances
        (N, n) and (N, n, n): the forecasts.
    out
        From `empty_updates`, for at least N distributions. It receives the results.
    """
    n, k, (constant, slope, curvature) = len(system.mean), len(system.noise), system.observed
    log_density, mean, covariance, value, jacobian, gain = out
    group_size = len(constant) // len(slope)
    cross = np.empty(n)  # the covariance of the states with one observation
    for i in range(len(means)):
        for group in range(len(slope)):
            members = range(group * group_size, (group + 1) * group_size)
            for a in range(n):
                for j in members:
                    mean[i, j, a] = means[i, a]
                for b in range(n):
                    covariance[i, group, a, b] = covariances[i, a, b]
            for j in members:
                log_density[i, j] = 0.0

            determinant = 1.0  # of 2π times the covariance of the forecast errors
            for row in range(k):
                if math.isnan(y[row]):
                    continue
                forecast, variance = 0.0, system.noise[row]
                for a in range(n):
                    derivative = slope[group, row, a]
                    for b in range(n):
                        derivative += curvature[row, a, b] * means[i, b]
                    forecast += 0.5 * (slope[group, row, a] + derivative) * means[i, a]
                    jacobian[i, group, row, a] = derivative
                value[i, group, row] = forecast

                for a in range(n):
                    total = 0.0
                    for b in range(n):
                        total += covariance[i, group, a, b] * jacobian[i, group, row, b]
                    variance += total * jacobian[i, group, row, a]
                    cross[a] = total
                determinant *= 2 * math.pi * variance
                for a in range(n):
                    gain[i, group, row, a] = weight = cross[a] / variance
                    for b in range(n):
                        covariance[i, group, a, b] -= weight * cross[b]

                for j in members:
                    error = y[row] - constant[j, row] - forecast
                    for a in range(n):  # the earlier observations have moved the mean
                        error -= jacobian[i, group, row, a] * (mean[i, j, a] - means[i, a])
                    for a in range(n):
                        mean[i, j, a] += gain[i, group, row, a] * error
                    log_density[i, j] -= 0.5 * error**2 / variance

            for j in members:
                log_density[i, j] -= 0.5 * math.log(determinant)
