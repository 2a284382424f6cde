"""Draw the latent states given the parameters: step (G.6), as Appendix I.1.2 sets it out."""

import math

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from macrofin.affine.gamma_process import Factor, gamma_draws, next_level, transition_parts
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


def draw_factor(
    factor: Factor, path: Array, squares: Array, shocks: int, particles: int, rng: Generator
) -> None:
    """Overwrite `path` by conditional particle filtering and backward sampling.

    `squares[t]` is the sum of squares of `shocks`, one or two, independent N(0, h_t) variables.
    Their density weights h_t in the forward pass, and so enters the backward weights, where the
    appendix has left it out. Particle 0 is the old path.
    """
    nu, phi, sigma = factor
    cloud = np.empty((len(path), particles))
    cloud[:, 0], cloud[0, 1:] = path, rng.gamma(nu, sigma / (1 - phi), particles - 1)
    for_parents, for_gammas = rng.random((2, len(squares), particles - 1))
    parents = _filter_forward(factor, cloud, squares, shocks, for_parents, for_gammas, rng)
    _sample_backward(factor, cloud, parents, squares, shocks, rng.random(len(path)), path)


@kernel
def _filter_forward(
    factor: Factor,
    cloud: Array,
    squares: Array,
    shocks: int,
    for_parents: Array,
    for_gammas: Array,
    rng: Generator,
) -> NDArray[np.int64]:
    """Fill in the `cloud`, (T + 1, particles), from its first row and column.

    `for_parents` and `for_gammas` hold a uniform number for each new particle, (T, particles - 1).
    The result, of that shape too, holds the index of each one's parent.
    """
    months, particles = len(squares), cloud.shape[1]
    gammas = gamma_draws(factor[0] - 0.5, for_gammas.ravel(), rng)
    parents, cumulative = np.zeros(for_parents.shape, np.int64), np.empty(particles)
    for t in range(months):
        largest, total = 0.0, 0.0
        for j in range(particles):
            largest = max(largest, cloud[t, j])
        for j in range(particles):  # the density of the shocks, up to scale
            precision = 1 / cloud[t, j]
            density = precision if shocks == 2 else math.sqrt(precision)
            total += density * math.exp(squares[t] / 2 * (1 / largest - precision))
            cumulative[j] = total

        # Multinomial resampling. All particles bisect in step, so there is no branch to mispredict.
        candidates = particles
        while candidates > 1:
            half = candidates // 2
            for j in range(particles - 1):
                is_later = cumulative[parents[t, j] + half - 1] < for_parents[t, j] * total
                parents[t, j] += half * is_later
            candidates -= half
        for j in range(particles - 1):
            h, gamma = cloud[t, parents[t, j]], gammas[t * (particles - 1) + j]
            cloud[t + 1, j + 1] = next_level(factor, h, rng.standard_normal(), gamma)
    return parents


@kernel
def _sample_backward(
    factor: Factor,
    cloud: Array,
    parents: NDArray[np.int64],
    squares: Array,
    shocks: int,
    uniforms: Array,
    path: Array,
) -> None:
    """Overwrite `path` with particles drawn from the backward weights, last date first.

    Given the whole cloud, a new particle's parent is already a draw from those weights, by Bayes'
    rule, and is independent of the other parents. So they are needed only for the old path's
    particle, which has no parent.
    """
    months, particles = len(squares), cloud.shape[1]
    logs, multipliers = np.empty(particles), np.empty(particles)
    chosen = int(particles * uniforms[months])  # no data depend on h_T
    path[months] = cloud[months, chosen]
    for t in range(months - 1, -1, -1):
        if chosen > 0:
            chosen = parents[t, chosen - 1]
        else:
            for j in range(particles):
                h = cloud[t, j]
                exponent, base, multiplier = transition_parts(factor, h, path[t + 1])
                logs[j] = exponent + (factor[0] - 1) * math.log(base) - squares[t] / (2 * h)
                multipliers[j] = multiplier / (h if shocks == 2 else math.sqrt(h))
            chosen = _pick(logs, multipliers, uniforms[t])
        path[t] = cloud[t, chosen]


@kernel
def _pick(logs: Array, multipliers: Array, uniform: float) -> int:
    """Draw an index with the weights exp(logs) * multipliers. `logs` is overwritten."""
    largest, total, below = -math.inf, 0.0, 0
    for j in range(len(logs)):
        largest = max(largest, logs[j])
    cumulative = logs
    for j in range(len(logs)):
        total += math.exp(logs[j] - largest) * multipliers[j]
        cumulative[j] = total
    for j in range(len(logs) - 1):
        below += cumulative[j] < uniform * total
    return below
