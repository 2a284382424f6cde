"""The extended Kalman steps that all three filters share: Amisano and Tristani (2023), B.3.

Each step treats many normal distributions, in blocks of eight as `lanes.pack` arranges them. The
shapes here are of one distribution: every array has the blocks before them, and the lanes after.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.dsge.switching.lanes import LANES, load, repeat, store
from macrofin.dsge.switching.state_space import StateSpace, group_of
from macrofin.jit import kernel

Regimes = NDArray[np.int64]


class Updates(NamedTuple):
    """A forecast updated on one quarter's k observations, in each regime that may hold."""

    log_density: Array  # (regimes,)
    mean: Array  # (regimes, n)
    covariance: Array  # (groups, n, n)
    value: Array  # (groups, k): the observations at the forecast's mean, less their constants
    jacobian: Array  # (groups, k, n)
    gain: Array  # (groups, k, n): of each observation, given those before it


def empty_updates(system: StateSpace, blocks: int) -> Updates:
    """Allocate the arrays that `update` fills, for `blocks` of distributions."""
    regimes, (groups, k, n) = len(system.ergodic), system.observed.slope.shape
    shapes = [(regimes,), (regimes, n), (groups, n, n), (groups, k), *[(groups, k, n)] * 2]
    return Updates(*(np.zeros((blocks, *shape, LANES)) for shape in shapes))


@kernel
def predict(system: StateSpace, regimes: Regimes, means: Array, covariances: Array) -> None:
    """Move `means` and `covariances` on by a quarter, each from its own regime."""
    n, (constant, slope, curvature) = len(system.mean), system.motion
    value, shocks = np.empty((n, LANES)), np.empty((n, LANES))
    jacobian, product = np.empty((n, n, LANES)), np.empty((n, n, LANES))
    for i in range(len(means)):
        for lane, regime in enumerate(regimes[i]):
            group = group_of(system.motion, regime)
            for row in range(n):
                value[row, lane] = constant[regime, row]
                shocks[row, lane] = system.variances[regime, row]
                for a in range(n):
                    jacobian[row, a, lane] = slope[group, row, a]
        for row in range(n):
            total = load(value, row)
            for a in range(n):
                linear, slope_change = load(jacobian, row, a), repeat(0.0)
                for b in range(n):
                    slope_change += curvature[row, a, b] * load(means, i, b)
                total += (linear + 0.5 * slope_change) * load(means, i, a)
                store(linear + slope_change, jacobian, row, a)
            store(total, value, row)
        for a in range(n):
            store(load(value, a), means, i, a)
            for b in range(n):
                total = repeat(0.0)
                for c in range(n):
                    total += load(jacobian, a, c) * load(covariances, i, b, c)
                store(total, product, a, b)
        for a in range(n):
            for b in range(a + 1):
                total = load(shocks, a) if a == b else repeat(0.0)
                for c in range(n):
                    total += load(product, a, c) * load(jacobian, b, c)
                store(total, covariances, i, a, b)
                store(total, covariances, i, b, a)


@kernel
def update(system: StateSpace, y: Array, means: Array, covariances: Array, out: Updates) -> None:
    """Condition forecasts on `y`. One observation at a time needs no inverse, and can skip any."""
    n, k, (constant, slope, curvature) = len(system.mean), len(system.noise), system.observed
    log_density, mean, covariance, value, jacobian, gain = out
    size, spread, scale = len(constant) // len(slope), np.empty((n, LANES)), np.empty((1, LANES))
    for i in range(len(means)):
        for group in range(len(slope)):
            members = range(group * size, (group + 1) * size)
            for a in range(n):
                for j in members:
                    store(load(means, i, a), mean, i, j, a)
                for b in range(n):
                    store(load(covariances, i, a, b), covariance, i, group, a, b)
            for j in members:
                store(repeat(0.0), log_density, i, j)

            determinant = repeat(1.0)
            for row in range(k):
                if math.isnan(y[row]):
                    continue
                forecast, variance = repeat(0.0), repeat(system.noise[row])
                for a in range(n):
                    derivative = repeat(slope[group, row, a])
                    for b in range(n):
                        derivative += curvature[row, a, b] * load(means, i, b)
                    forecast += 0.5 * (slope[group, row, a] + derivative) * load(means, i, a)
                    store(derivative, jacobian, i, group, row, a)
                store(forecast, value, i, group, row)

                for a in range(n):
                    total = repeat(0.0)
                    for b in range(n):
                        total += load(covariance, i, group, a, b) * load(jacobian, i, group, row, b)
                    variance += total * load(jacobian, i, group, row, a)
                    store(total, spread, a)
                determinant *= 2 * math.pi * variance
                precision = 1.0 / variance
                for a in range(n):
                    step = load(spread, a) * precision
                    store(step, gain, i, group, row, a)
                    for b in range(n):
                        smaller = load(covariance, i, group, a, b) - step * load(spread, b)
                        store(smaller, covariance, i, group, a, b)

                for j in members:
                    surprise = y[row] - constant[j, row] - forecast
                    for a in range(n):
                        moved = load(mean, i, j, a) - load(means, i, a)
                        surprise -= load(jacobian, i, group, row, a) * moved
                    scaled = surprise * precision
                    for a in range(n):
                        store(load(mean, i, j, a) + load(spread, a) * scaled, mean, i, j, a)
                    store(load(log_density, i, j) - 0.5 * surprise * scaled, log_density, i, j)

            store(determinant, scale, 0)
            for lane in range(LANES):
                half_log = math.log(scale[0, lane]) / 2
                for j in members:
                    log_density[i, j, lane] -= half_log
