"""The likelihood and the filtered states, by the mixture Kalman filter of Appendix I.2.

Particles stand for the volatilities only. Each carries a Kalman filter for the trend.
"""

import math

import numpy as np
from numpy.random import Generator

from macrofin.affine.gamma_process import draw_next, draw_stationary
from macrofin.affine.kalman import filter_step, stationary_moments
from macrofin.affine.parameters import count_factors, factor_of, shock_variances, trend_of
from macrofin.arrays import Array
from macrofin.jit import kernel


@kernel
def mixture_filter(theta: Array, y: Array, particles: int, rng: Generator) -> tuple[float, Array]:
    """Return the log of an unbiased estimate of p(y | theta), and the filtered states.

    Row t of the states, (T, 2 + H), holds the means of x and h at the date of y[t], given the data
    up to then. Without volatility factors one particle gives the exact answer.
    """
    factors, trend = count_factors(theta), trend_of(theta)
    h, moments = np.empty((factors, particles)), [stationary_moments(theta)] * particles
    for i in range(factors):
        for j in range(particles):
            h[i, j] = draw_stationary(factor_of(theta, i), rng)
    log_weights, weights = np.zeros(particles), np.empty(particles)  # the weights average one
    filtered, total = np.zeros((len(y), 2 + factors)), 0.0

    for t in range(len(y)):
        v, largest = shock_variances(theta, h), -math.inf
        for j in range(particles):
            variances = v[0, j], v[1, j], v[2, j], v[3, j]
            _, moments[j], size, square = filter_step(
                moments[j], trend, y[t, 0], y[t, 1], variances
            )
            log_weights[j] -= 0.5 * (math.log(size) + square) + math.log(2 * math.pi)
            largest = max(largest, log_weights[j])
        mass, squares = 0.0, 0.0
        for j in range(particles):
            weights[j] = math.exp(log_weights[j] - largest)
            mass += weights[j]
        log_mean = largest + math.log(mass / particles)
        total += log_mean
        for j in range(particles):
            weights[j] /= mass
            log_weights[j] -= log_mean
            squares += weights[j] ** 2
            filtered[t, 0] += weights[j] * moments[j][0]
            filtered[t, 1] += weights[j] * moments[j][1]
            for i in range(factors):
                nu, phi, sigma = factor_of(theta, i)
                filtered[t, 2 + i] += weights[j] * (nu * sigma + phi * h[i, j])

        parents = np.arange(particles)
        if 1 / squares < particles / 2:  # the effective sample size
            parents = residual_resample(weights, rng)
            moments = [moments[parent] for parent in parents]
            log_weights.fill(0.0)
        for i in range(factors):
            factor, old = factor_of(theta, i), h[i].copy()
            for j in range(particles):
                h[i, j] = draw_next(factor, old[parents[j]], rng)
    return total, filtered


@kernel
def residual_resample(weights: Array, rng: Generator) -> np.ndarray:
    """Copy each particle the whole part of its expected count, and draw the rest at random."""
    count = len(weights)
    parents, cumulative = np.empty(count, np.int64), np.empty(count)
    filled, remainder = 0, 0.0
    for j in range(count):
        copies = int(count * weights[j])
        for _ in range(min(copies, count - filled)):
            parents[filled] = j
            filled += 1
        remainder += count * weights[j] - copies
        cumulative[j] = remainder
    for j in range(filled, count):
        parents[j] = np.searchsorted(cumulative, remainder * rng.random())
    return parents
