"""One volatility factor h: a non-central gamma (autoregressive gamma) process, (B.1) to (B.5).

A factor is the tuple (nu, phi, sigma) of its shape, persistence and scale: h' = sigma Gamma(nu +
z), with z ~ Poisson(phi h / sigma). Its stationary distribution is Gamma(nu) times sigma / (1 -
phi). The Feller condition is nu > 1. A `path` holds h_0, ..., h_T.
"""

import math

import numpy as np
from numpy.random import Generator

from macrofin.affine.logarithms import sum_of_logs
from macrofin.arrays import Array
from macrofin.jit import kernel

Factor = tuple[float, float, float]
# The triple (exponent, base, multiplier) stands for the density exp(exponent) * base^(nu - 1) *
# multiplier.
DensityParts = tuple[float, float, float]
# Above this `_radius`, four terms of Debye's expansion are accurate to 3e-9.
_DEBYE_THRESHOLD = 40.0


@kernel
def draw_stationary(factor: Factor, rng: Generator) -> float:
    """Draw h from its stationary distribution."""
    nu, phi, sigma = factor
    return sigma / (1 - phi) * rng.standard_gamma(nu)


@kernel
def next_level(factor: Factor, h: float, normal: float, gamma: float) -> float:
    """Return next month's h, given a standard normal draw and a Gamma(nu - 1/2) draw.

    h' is a scaled non-central chi-square variable, which is the square of a shifted normal plus a
    central chi-square. This form avoids the Poisson draw of (B.2), and its random inputs do not
    depend on h, so they can be drawn in advance.
    """
    _, phi, sigma = factor
    return (math.sqrt(phi * h) + math.sqrt(sigma / 2) * normal) ** 2 + sigma * gamma


@kernel
def draw_next(factor: Factor, h: float, rng: Generator) -> float:
    """Draw next month's h given this month's."""
    return next_level(factor, h, rng.standard_normal(), rng.standard_gamma(factor[0] - 0.5))


@kernel
def gamma_draws(shape: float, uniforms: Array, rng: Generator) -> Array:
    """Return one Gamma(shape) draw per uniform, by Marsaglia and Tsang's (2000) rejection method.

    NumPy uses the same method, but takes about twice as long as this does with `uniforms` that were
    drawn in one batch.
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
    """Simulate h_0, ..., h_months, with h_0 drawn from the stationary distribution."""
    path = np.empty(months + 1)
    path[0] = draw_stationary(factor, rng)
    for t in range(months):
        path[t + 1] = draw_next(factor, path[t], rng)
    return path


@kernel
def transition_parts(factor: Factor, h: float, h_next: float) -> DensityParts:
    """Return the transition density (B.5) of h' / sigma, as (exponent, base, multiplier).

    In this form a caller can combine many densities before it takes a logarithm. We take both terms
    of the exponent printed in (B.5) to be negative.
    """
    if _radius(factor, h, h_next) < _DEBYE_THRESHOLD:
        return _power_series_density(factor, h, h_next)
    return _debye_density(factor, h, h_next)


@kernel
def _radius(factor: Factor, h: float, h_next: float) -> float:
    """Return sqrt(order^2 + argument^2) of the Bessel function in (B.5)."""
    nu, phi, sigma = factor
    return math.sqrt((nu - 1) ** 2 + 4 * phi / sigma**2 * h * h_next)


@kernel
def _power_series_density(factor: Factor, h: float, h_next: float) -> DensityParts:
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
def _debye_density(factor: Factor, h: float, h_next: float) -> DensityParts:
    """Return the density of h' / sigma, from Debye's expansion of the Bessel function.

    This is DLMF 10.41.3, rearranged in powers of 1 / radius, so that it is accurate for a Bessel
    function of any order.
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
    """Return the log density of h_0, ..., h_T, with h_0 from the stationary distribution."""
    nu, phi, sigma = factor
    scale = sigma / (1 - phi)
    total = nu * math.log(path[0] / scale) - path[0] / scale - math.log(path[0]) - math.lgamma(nu)
    months = len(path) - 1
    exponents, bases, multipliers = np.empty(months), np.empty(months), np.empty(months)
    # The first loop has no branches or logarithms, so the compiler can vectorise it. The second
    # recomputes the few months for which Debye's expansion is not accurate.
    for t in range(months):
        exponents[t], bases[t], multipliers[t] = _debye_density(factor, path[t], path[t + 1])
    for t in range(months):
        if _radius(factor, path[t], path[t + 1]) < _DEBYE_THRESHOLD:
            exponents[t], bases[t], multipliers[t] = _power_series_density(
                factor, path[t], path[t + 1]
            )
        total += exponents[t]
    return (
        total + (nu - 1) * sum_of_logs(bases) + sum_of_logs(multipliers) - months * math.log(sigma)
    )


@kernel
def transform_path(old: Factor, new: Factor, path: Array) -> float:
    """Recompute `path` in place for the parameters `new`, holding its innovations fixed.

    This is the non-centred reparametrisation that `metropolis.Block` describes. The innovations are
    those of sqrt(h), which are nearly Gaussian with a constant variance. Swapping `old` and `new`
    gives the inverse map. Returns the log Jacobian of the map, or minus infinity if the new path
    would reach zero.
    """
    log_scaling = len(path) * math.log(new[2] / old[2]) + math.log((1 - old[1]) / (1 - new[1]))
    return log_scaling / 2 + _path_from_innovations(new, _innovations(old, path), path)


@kernel
def perturb_path(factor: Factor, path: Array, size: float, rng: Generator) -> float:
    """Overwrite `path` by a preconditioned Crank-Nicolson proposal for its innovations.

    Each innovation e, as in `transform_path`, becomes sqrt(1 - size^2) e + size N(0, 1), so a
    `size` of one is an independent draw. The step would be reversible if the innovations were
    exactly normal. Returns the log Hastings ratio (the reverse proposal density over the forward
    one), or minus infinity if the new path would reach zero.
    """
    shocks, correlation, log_ratio = _innovations(factor, path), math.sqrt(1 - size * size), 0.0
    for t in range(len(path)):
        new_shock = correlation * shocks[t] + size * rng.standard_normal()
        log_ratio += (new_shock**2 - shocks[t] ** 2) / 2
        shocks[t] = new_shock
    return log_ratio + _path_from_innovations(factor, shocks, path)


@kernel
def _innovations(factor: Factor, path: Array) -> Array:
    """Return the standardised innovations of sqrt(h), using its approximate conditional mean."""
    (nu, phi, sigma), shocks = factor, np.empty(len(path))
    shocks[0] = 2 * (math.sqrt(path[0] * (1 - phi) / sigma) - math.sqrt(nu))
    for t in range(len(path) - 1):
        centre = math.sqrt(phi * path[t] + sigma * (nu - 0.5))
        shocks[t + 1] = (math.sqrt(path[t + 1]) - centre) / math.sqrt(sigma / 2)
    return shocks


@kernel
def _path_from_innovations(factor: Factor, shocks: Array, path: Array) -> float:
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
