"""The particle Gibbs update of the latent states given the parameters: (G.6), Appendix I.1.2."""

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
    """Draw the trends given h, and then overwrite `h`, (H, T + 1), with a draw given the trends.

    `y`, (T, 2), holds the data. Given the trends, the factors are independent, so each has its own
    particle filter. Returns the trends, (2, T + 1).
    """
    x = draw_trend(theta, h, y, rng)
    squares = _squared_shocks(theta, x, y)
    for i, path in enumerate(h):
        factor_squares = squares[i :: len(h)]
        draw_factor(
            factor_of(theta, i),
            path,
            factor_squares.sum(axis=0),
            len(factor_squares),
            particles,
            rng,
        )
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
    """Draw one factor's path by a conditional particle filter with backward sampling.

    Particle 0 is the reference path. The density of the shocks weights h_t in the forward pass, so
    it also enters the backward weights, although the appendix omits it there.

    Parameters
    ----------
    factor
        The factor's (nu, phi, sigma).
    path : (T + 1,)
        The reference path, which is overwritten with the new draw.
    squares : (T,)
        At each date, the sum of the squared shocks that this factor scales. They are independent
        N(0, h_t) variables.
    shocks
        The number of those shocks, one or two.
    particles
        The number of particles, including the reference path.
    """
    nu, phi, sigma = factor
    particle_values = np.empty((len(path), particles))
    particle_values[:, 0], particle_values[0, 1:] = (
        path,
        rng.gamma(nu, sigma / (1 - phi), particles - 1),
    )
    resampling_uniforms, gamma_uniforms = rng.random((2, len(squares), particles - 1))
    ancestors = _filter_forward(
        factor, particle_values, squares, shocks, resampling_uniforms, gamma_uniforms, rng
    )
    _sample_backward(
        factor, particle_values, ancestors, squares, shocks, rng.random(len(path)), path
    )


@kernel
def _filter_forward(
    factor: Factor,
    particle_values: Array,
    squares: Array,
    shocks: int,
    resampling_uniforms: Array,
    gamma_uniforms: Array,
    rng: Generator,
) -> NDArray[np.int64]:
    """Run the conditional particle filter, filling in `particle_values`, (T + 1, particles).

    On entry, its first row holds draws of h_0 and its first column the reference path. Both arrays
    of uniform draws are (T, particles - 1). Returns the index of each new particle's ancestor, in
    that shape too.
    """
    months, particles = len(squares), particle_values.shape[1]
    gammas = gamma_draws(factor[0] - 0.5, gamma_uniforms.ravel(), rng)
    ancestors, cumulative = np.zeros(resampling_uniforms.shape, np.int64), np.empty(particles)
    for t in range(months):
        largest, total = 0.0, 0.0
        for j in range(particles):
            largest = max(largest, particle_values[t, j])
        for j in range(particles):  # the density of the shocks, up to scale
            precision = 1 / particle_values[t, j]
            density = precision if shocks == 2 else math.sqrt(precision)
            total += density * math.exp(squares[t] / 2 * (1 / largest - precision))
            cumulative[j] = total

        # Multinomial resampling, by a branch-free binary search for all particles at once.
        candidates = particles
        while candidates > 1:
            half = candidates // 2
            for j in range(particles - 1):
                is_later = (
                    cumulative[ancestors[t, j] + half - 1] < resampling_uniforms[t, j] * total
                )
                ancestors[t, j] += half * is_later
            candidates -= half
        for j in range(particles - 1):
            h, gamma = particle_values[t, ancestors[t, j]], gammas[t * (particles - 1) + j]
            particle_values[t + 1, j + 1] = next_level(factor, h, rng.standard_normal(), gamma)
    return ancestors


@kernel
def _sample_backward(
    factor: Factor,
    particle_values: Array,
    ancestors: NDArray[np.int64],
    squares: Array,
    shocks: int,
    uniforms: Array,
    path: Array,
) -> None:
    """Overwrite `path` by backward sampling from the particles, from the last date to the first.

    Given all the particles, a new particle's ancestor is already a draw from the backward weights,
    by Bayes' rule, and is independent of the other ancestors. So the weights are computed only when
    the chosen particle is on the reference path, which has no sampled ancestor.
    """
    months, particles = len(squares), particle_values.shape[1]
    logs, multipliers = np.empty(particles), np.empty(particles)
    chosen = int(particles * uniforms[months])  # no data depend on h_T
    path[months] = particle_values[months, chosen]
    for t in range(months - 1, -1, -1):
        if chosen > 0:
            chosen = ancestors[t, chosen - 1]
        else:
            for j in range(particles):
                h = particle_values[t, j]
                exponent, base, multiplier = transition_parts(factor, h, path[t + 1])
                logs[j] = exponent + (factor[0] - 1) * math.log(base) - squares[t] / (2 * h)
                multipliers[j] = multiplier / (h if shocks == 2 else math.sqrt(h))
            chosen = _draw_index(logs, multipliers, uniforms[t])
        path[t] = particle_values[t, chosen]


@kernel
def _draw_index(logs: Array, multipliers: Array, uniform: float) -> int:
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
