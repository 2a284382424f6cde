"""Draw the latent states given the parameters: step (G.6), as Appendix I.1.2 sets it out."""

import math

import numpy as np
from numpy.random import Generator

from macrofin.affine.gamma_process import (
    Factor,
    draw_stationary,
    log_transition,
    log_transition_bound,
    next_level,
)
from macrofin.affine.kalman import draw_trend
from macrofin.affine.parameters import factor_of, scale_of, trend_of
from macrofin.arrays import Array
from macrofin.jit import kernel


def draw_states(theta: Array, h: Array, y: Array, particles: int, rng: Generator) -> Array:
    """Draw the trend given h, then overwrite h with a draw given the trend. Return the trend.

    Given the trend the factors are independent, so each has its own particles.
    """
    x = draw_trend(theta, h, y, rng)
    squares = _squared_shocks(theta, x, y)
    for i, path in enumerate(h):
        own = squares[i :: len(h)]
        draw_factor(factor_of(theta, i), path, own.sum(axis=0), len(own), particles, rng)
    return x


@kernel
def _squared_shocks(theta: Array, x: Array, y: Array) -> Array:
    """Return (e_k / scale_k)^2, whose expectation is the level of shock k's factor: (4, T)."""
    mu1, mu2, a, b, c, d, loading = trend_of(theta)
    squares = np.empty((4, len(y)))
    for t in range(len(y)):
        third = x[0, t + 1] - mu1 - a * x[0, t] - b * x[1, t]
        fourth = x[1, t + 1] - mu2 - c * x[0, t] - d * x[1, t] - loading * third
        for k, shock in enumerate((y[t, 0] - x[0, t], y[t, 1] - x[1, t], third, fourth)):
            squares[k, t] = (shock / scale_of(theta, k)) ** 2
    return squares


@kernel
def draw_factor(
    factor: Factor, path: Array, squares: Array, shocks: int, particles: int, rng: Generator
) -> None:
    """Overwrite `path` by conditional particle filtering and backward sampling.

    `squares[t]` is the sum of squares of `shocks`, one or two, independent N(0, h_t) variables.
    Their density weights h_t in the forward pass, and so enters the backward weights, where the
    appendix has left it out. Particle 0 is the old path.
    """
    months = len(squares)
    cloud, cumulative = np.empty((months + 1, particles)), np.zeros((months + 1, particles))
    spacings = np.empty(particles)
    for j in range(particles):
        cloud[0, j] = draw_stationary(factor, rng) if j else path[0]

    for t in range(months):
        largest, total = 0.0, 0.0
        for j in range(particles):
            largest = max(largest, cloud[t, j])
        for j in range(particles):  # `_log_weight` up to scale, without its costly logarithm
            precision = 1 / cloud[t, j]
            density = precision if shocks == 2 else math.sqrt(precision)
            total += density * math.exp(squares[t] / 2 * (1 / largest - precision))
            cumulative[t, j] = total
        # Sums of exponentials give sorted uniforms, so multinomial resampling takes one pass.
        length = 0.0
        for j in range(particles):
            length += rng.standard_exponential()
            spacings[j] = length
        cloud[t + 1, 0], parent = path[t + 1], 0
        for j in range(1, particles):
            while (
                parent < particles - 1 and cumulative[t, parent] < spacings[j - 1] * total / length
            ):
                parent += 1
            normal, gamma = rng.standard_normal(), rng.standard_gamma(factor[0] - 0.5)
            cloud[t + 1, j] = next_level(factor, cloud[t, parent], normal, gamma)

    path[months] = cloud[months, int(particles * rng.random())]  # no data depend on h_T
    for t in range(months - 1, -1, -1):
        # Rejection from the forward weights is an exact backward draw, and most often needs only a
        # few Bessel functions. After many rejections, weigh every particle as the appendix does.
        bound = log_transition_bound(factor, path[t + 1])
        for _ in range(particles // 2):
            h = cloud[t, _pick(cumulative[t], rng.random())]
            if bound - log_transition(factor, h, path[t + 1]) < rng.standard_exponential():
                break
        else:
            for j in range(particles):
                cumulative[t, j] = _log_weight(cloud[t, j], squares[t], shocks)
                cumulative[t, j] += log_transition(factor, cloud[t, j], path[t + 1])
            _accumulate(cumulative[t])
            h = cloud[t, _pick(cumulative[t], rng.random())]
        path[t] = h


@kernel
def _log_weight(h: float, square: float, shocks: int) -> float:
    return -0.5 * (shocks * math.log(h) + square / h)


@kernel
def _pick(cumulative: Array, uniform: float) -> int:
    target, below = uniform * cumulative[-1], 0
    for j in range(len(cumulative) - 1):
        below += cumulative[j] < target
    return below


@kernel
def _accumulate(weights: Array) -> None:
    """Overwrite log weights with the running sum of the weights, up to scale."""
    largest, total = -math.inf, 0.0
    for weight in weights:
        largest = max(largest, weight)
    for j in range(len(weights)):
        total += math.exp(weights[j] - largest)
        weights[j] = total
