"""The likelihood and the filtered states, by the mixture Kalman filter of Appendix I.2.

This is a Rao-Blackwellised particle filter: the particles sample only the volatilities, and each
one carries an exact Kalman filter for the trends.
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
    """Run the filter at the parameters `theta`, on the data `y`, (T, 2).

    Particles are resampled when their effective sample size falls below half their number. Without
    volatility factors, one particle gives the exact answer.

    Returns
    -------
    float
        The log of an unbiased estimate of the likelihood p(y | theta).
    (T, 2 + H)
        Row t holds the means of x and h at the date of y[t], given the data up to then.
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
            _, moments[j], det_f, quadratic = filter_step(
                moments[j], trend, y[t, 0], y[t, 1], variances
            )
            log_weights[j] -= 0.5 * (math.log(det_f) + quadratic) + math.log(2 * math.pi)
            largest = max(largest, log_weights[j])
        mass, squared_weights = 0.0, 0.0
        for j in range(particles):
            weights[j] = math.exp(log_weights[j] - largest)
            mass += weights[j]
        log_mean = largest + math.log(mass / particles)
        total += log_mean
        for j in range(particles):
            weights[j] /= mass
            log_weights[j] -= log_mean
            squared_weights += weights[j] ** 2
            filtered[t, 0] += weights[j] * moments[j][0]
            filtered[t, 1] += weights[j] * moments[j][1]
            for i in range(factors):
                nu, phi, sigma = factor_of(theta, i)
                filtered[t, 2 + i] += weights[j] * (nu * sigma + phi * h[i, j])

        parents = np.arange(particles)
        if 1 / squared_weights < particles / 2:  # the effective sample size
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
    """Return the indices of N particles, drawn by residual resampling with `weights`, (N,).

    A particle of weight w is copied floor(N w) times. The remaining places are filled at random, in
    proportion to the fractional parts of N w.
    """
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
