"""One non-central gamma volatility factor, (B.1) to (B.5).

A factor is the tuple (nu, phi, sigma): h' = sigma Gamma(nu + z), with z ~ Poisson(phi h / sigma).
Its stationary law is Gamma(nu) times sigma / (1 - phi). The Feller condition is nu > 1.
"""

import math

import numpy as np
from numpy.random import Generator

from macrofin.affine.logarithms import sum_of_logs
from macrofin.arrays import Array
from macrofin.jit import kernel

Factor = tuple[float, float, float]
Parts = tuple[float, float, float]  # of a density: exp(exponent) base^(nu - 1) multiplier
_DEBYE_FROM = 40.0  # beyond this radius, four terms of the expansion are good to 3e-9


@kernel
def draw_stationary(factor: Factor, rng: Generator) -> float:
    """Draw h from its stationary distribution."""
    nu, phi, sigma = factor
    return sigma / (1 - phi) * rng.standard_gamma(nu)


@kernel
def next_level(factor: Factor, h: float, normal: float, gamma: float) -> float:
    """Return h' from a standard normal and a Gamma(nu - 1/2) draw.

    This splits one degree of freedom off the non-central chi-square, which avoids the Poisson draw
    of (B.2) and leaves shocks that do not depend on h.
    """
    _, phi, sigma = factor
    return (math.sqrt(phi * h) + math.sqrt(sigma / 2) * normal) ** 2 + sigma * gamma


@kernel
def draw_next(factor: Factor, h: float, rng: Generator) -> float:
    """Draw next month's h given this month's."""
    return next_level(factor, h, rng.standard_normal(), rng.standard_gamma(factor[0] - 0.5))


@kernel
def gamma_draws(shape: float, uniforms: Array, rng: Generator) -> Array:
    """Return a Gamma(shape) draw for each of the `uniforms`: Marsaglia and Tsang (2000).

    NumPy has the same method. With the uniforms drawn in bulk it takes about half as long.
    """
    d = shape - 1 / 3 + (shape < 1)
    c, draws = 1 / math.sqrt(9 * d), np.empty(len(uniforms))
    for k in range(len(draws)):
        uniform = uniforms[k]
        while True:
            x = rng.standard_normal()
            v = (1 + c * x) ** 3
            if uniform < 1 - 0.0331 * x**4:
                break
            if v > 0 and math.log(uniform) < x * x / 2 + d * (1 - v + math.log(v)):
                break
            uniform = rng.random()
        draws[k] = d * v
    if shape < 1:  # those were draws of Gamma(shape + 1)
        for k in range(len(draws)):
            draws[k] *= math.exp(-rng.standard_exponential() / shape)
    return draws


@kernel
def draw_path(factor: Factor, months: int, rng: Generator) -> Array:
    """Return h_0, ..., h_months, from the stationary law."""
    path = np.empty(months + 1)
    path[0] = draw_stationary(factor, rng)
    for t in range(months):
        path[t + 1] = draw_next(factor, path[t], rng)
    return path


@kernel
def transition_parts(factor: Factor, h: float, h_next: float) -> Parts:
    """Return the density (B.5) of h' / sigma in parts, so that a caller can save on logarithms.

    Both terms of the printed exponent are taken to be negative.
    """
    if _radius(factor, h, h_next) < _DEBYE_FROM:
        return _by_power_series(factor, h, h_next)
    return _by_debye(factor, h, h_next)


@kernel
def _radius(factor: Factor, h: float, h_next: float) -> float:
    """Return sqrt(order^2 + argument^2) of the Bessel function in (B.5)."""
    nu, phi, sigma = factor
    return math.sqrt((nu - 1) ** 2 + 4 * phi / sigma**2 * h * h_next)


@kernel
def _by_power_series(factor: Factor, h: float, h_next: float) -> Parts:
    """Return the density of h' / sigma, from the power series of the Bessel function."""
    nu, phi, sigma = factor
    w, intensity = h_next / sigma, phi * h / sigma
    term, total, denominator, k = 1.0, 1.0, 1.0, 0  # a common denominator saves the divisions
    while term > 1e-16 * total:
        k += 1
        growth = k * (nu - 1 + k)
        term *= w * intensity
        total, denominator = total * growth + term, denominator * growth
    return -w - intensity - math.lgamma(nu), w, total / denominator


@kernel
def _by_debye(factor: Factor, h: float, h_next: float) -> Parts:
    """Return the density of h' / sigma, from Debye's expansion (DLMF 10.41.3).

    It is in powers of 1 / radius, so that it holds at any order.
    """
    nu, phi, sigma = factor
    order, w, intensity, radius = (
        nu - 1,
        h_next / sigma,
        phi * h / sigma,
        _radius(factor, h, h_next),
    )
    r = 1 / radius
    p = (order * r) ** 2
    u1 = (3 - 5 * p) / 24
    u2 = (81 + p * (-462 + p * 385)) / 1152
    u3 = (30375 + p * (-369603 + p * (765765 - p * 425425))) / 414720
    u4 = (4465125 + p * (-94121676 + p * (349922430 + p * (-446185740 + p * 185910725)))) / 39813120
    series = 1 + r * (u1 + r * (u2 + r * (u3 + r * u4)))
    return radius - w - intensity, 2 * w / (order + radius), series * math.sqrt(r / (2 * math.pi))


@kernel
def log_path_density(factor: Factor, path: Array) -> float:
    """Return the log density of a whole path that starts from the stationary law."""
    nu, phi, sigma = factor
    scale = sigma / (1 - phi)
    total = nu * math.log(path[0] / scale) - path[0] / scale - math.log(path[0]) - math.lgamma(nu)
    months = len(path) - 1
    exponents, bases, multipliers = np.empty(months), np.empty(months), np.empty(months)
    # A loop without branches or logarithms takes several months at once. Few need mending after it.
    for t in range(months):
        exponents[t], bases[t], multipliers[t] = _by_debye(factor, path[t], path[t + 1])
    for t in range(months):
        if _radius(factor, path[t], path[t + 1]) < _DEBYE_FROM:
            exponents[t], bases[t], multipliers[t] = _by_power_series(factor, path[t], path[t + 1])
        total += exponents[t]
    return (
        total + (nu - 1) * sum_of_logs(bases) + sum_of_logs(multipliers) - months * math.log(sigma)
    )


@kernel
def carry_path(old: Factor, new: Factor, path: Array) -> float:
    """Overwrite `path` with the one that has the same innovations under the parameters `new`.

    The innovations are those of sqrt(h), which are nearly Gaussian with a constant variance. The
    map is undone by swapping `old` and `new`. Returns the log of its Jacobian, or minus infinity if
    the new path would reach zero.
    """
    stretch = len(path) * math.log(new[2] / old[2]) + math.log((1 - old[1]) / (1 - new[1]))
    return stretch / 2 + _rebuild(new, _innovations(old, path), path)


@kernel
def perturb_path(factor: Factor, path: Array, size: float, rng: Generator) -> float:
    """Overwrite `path` by a preconditioned Crank-Nicolson proposal for its innovations.

    At a `size` of one they are drawn anew. The innovations are those of `carry_path`, and the step
    would be reversible if they were exactly normal. Returns the log of the reverse proposal density
    over the forward one, or minus infinity if the new path would reach zero.
    """
    shocks, kept, log_ratio = _innovations(factor, path), math.sqrt(1 - size * size), 0.0
    for t in range(len(path)):
        new_shock = kept * shocks[t] + size * rng.standard_normal()
        log_ratio += (new_shock**2 - shocks[t] ** 2) / 2
        shocks[t] = new_shock
    return log_ratio + _rebuild(factor, shocks, path)


@kernel
def _innovations(factor: Factor, path: Array) -> Array:
    """Return each sqrt(h) less its approximate conditional mean, in standard deviations."""
    (nu, phi, sigma), shocks = factor, np.empty(len(path))
    shocks[0] = 2 * (math.sqrt(path[0] * (1 - phi) / sigma) - math.sqrt(nu))
    for t in range(len(path) - 1):
        centre = math.sqrt(phi * path[t] + sigma * (nu - 0.5))
        shocks[t + 1] = (math.sqrt(path[t + 1]) - centre) / math.sqrt(sigma / 2)
    return shocks


@kernel
def _rebuild(factor: Factor, shocks: Array, path: Array) -> float:
    """Overwrite `path` with the one whose `_innovations` are `shocks`.

    Return the sum of log sqrt(new h / old h), or minus infinity if the new path would reach zero.
    """
    (nu, phi, sigma), ratios = factor, np.empty(len(path))
    centre, sd = nu * sigma / (1 - phi), math.sqrt(sigma / (1 - phi)) / 2
    for t in range(len(path)):
        root = math.sqrt(centre) + sd * shocks[t]
        if root <= 0:
            return -math.inf
        level = root * root
        ratios[t], path[t] = level / path[t], level
        centre, sd = phi * level + sigma * (nu - 0.5), math.sqrt(sigma / 2)
    return sum_of_logs(ratios) / 2
