"""One non-central gamma volatility factor, (B.1) to (B.5).

A factor is the tuple (nu, phi, sigma): h' = sigma Gamma(nu + z), with z ~ Poisson(phi h / sigma).
Its stationary law is Gamma(nu) times sigma / (1 - phi). The Feller condition is nu > 1.
"""

import math

import numpy as np
from numpy.random import Generator

from macrofin.arrays import Array
from macrofin.jit import kernel

Factor = tuple[float, float, float]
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
def draw_path(factor: Factor, months: int, rng: Generator) -> Array:
    """Return h_0, ..., h_months, from the stationary law."""
    path = np.empty(months + 1)
    path[0] = draw_stationary(factor, rng)
    for t in range(months):
        path[t + 1] = draw_next(factor, path[t], rng)
    return path


@kernel
def log_transition(factor: Factor, h: float, h_next: float) -> float:
    """Return the log of the density (B.5), with both terms of its exponent negative."""
    nu, phi, sigma = factor
    order, w, intensity = nu - 1, h_next / sigma, phi * h / sigma
    radius = math.sqrt(order * order + 4 * w * intensity)
    if radius < _DEBYE_FROM:  # the power series of the Bessel function
        term, total, k = 1.0, 1.0, 0
        while term > 1e-16 * total:
            k += 1
            term *= w * intensity / (k * (order + k))
            total += term
        return order * math.log(w) - w - intensity - math.lgamma(nu) + math.log(total / sigma)
    # Debye's expansion (DLMF 10.41.3), in powers of 1 / radius so that it holds at any order.
    r = 1 / radius
    p = (order * r) ** 2
    u1 = (3 - 5 * p) / 24
    u2 = (81 + p * (-462 + p * 385)) / 1152
    u3 = (30375 + p * (-369603 + p * (765765 - p * 425425))) / 414720
    u4 = (4465125 + p * (-94121676 + p * (349922430 + p * (-446185740 + p * 185910725)))) / 39813120
    series = 1 + r * (u1 + r * (u2 + r * (u3 + r * u4)))
    exponent = radius - w - intensity + order * math.log(2 * w / (order + radius))
    return exponent + math.log(series * math.sqrt(r / (2 * math.pi)) / sigma)


@kernel
def log_transition_bound(factor: Factor, h_next: float) -> float:
    """Bound `log_transition` over all h: a mixture of gamma densities lies below the largest."""
    nu, _, sigma = factor
    w = h_next / sigma
    shape = nu + max(math.floor(w - nu) + 1, 0)
    return (shape - 1) * math.log(w) - w - math.lgamma(shape) - math.log(sigma)


@kernel
def log_path_density(factor: Factor, path: Array) -> float:
    """Return the log density of a whole path that starts from the stationary law."""
    nu, phi, sigma = factor
    scale = sigma / (1 - phi)
    total = nu * math.log(path[0] / scale) - path[0] / scale - math.log(path[0]) - math.lgamma(nu)
    for t in range(1, len(path)):
        total += log_transition(factor, path[t - 1], path[t])
    return total


@kernel
def carry_path(old: Factor, new: Factor, path: Array) -> float:
    """Overwrite `path` with the one that has the same innovations under the parameters `new`.

    The innovations are those of sqrt(h), which are nearly Gaussian with a constant variance. The
    map is undone by swapping `old` and `new`. Returns the log of its Jacobian, or minus infinity if
    the new path would reach zero.
    """
    (nu, phi, sigma), (new_nu, new_phi, new_sigma) = old, new
    centre, new_centre = nu * sigma / (1 - phi), new_nu * new_sigma / (1 - new_phi)
    stretch = math.sqrt(new_sigma / sigma * (1 - phi) / (1 - new_phi))
    later_stretch, log_jacobian = math.sqrt(new_sigma / sigma), 0.0
    for t in range(len(path)):
        root = math.sqrt(path[t])
        new_root = math.sqrt(new_centre) + stretch * (root - math.sqrt(centre))
        if new_root <= 0:
            return -math.inf
        log_jacobian += math.log(stretch * new_root / root)
        centre = phi * path[t] + sigma * (nu - 0.5)
        path[t] = new_root * new_root
        new_centre = new_phi * path[t] + new_sigma * (new_nu - 0.5)
        stretch = later_stretch
    return log_jacobian


@kernel
def perturb_path(factor: Factor, path: Array, size: float, rng: Generator) -> float:
    """Overwrite `path` by a preconditioned Crank-Nicolson proposal for its innovations.

    At a `size` of one they are drawn anew. The innovations are those of `carry_path`, and the step
    would be reversible if they were exactly normal. Returns the log of the reverse proposal density
    over the forward one, or minus infinity if the new path would reach zero.
    """
    nu, phi, sigma = factor
    centre = new_centre = nu * sigma / (1 - phi)
    sd, later_sd = math.sqrt(sigma / (1 - phi)) / 2, math.sqrt(sigma / 2)
    kept, log_ratio = math.sqrt(1 - size * size), 0.0
    for t in range(len(path)):
        root = math.sqrt(path[t])
        shock = (root - math.sqrt(centre)) / sd
        new_shock = kept * shock + size * rng.standard_normal()
        new_root = math.sqrt(new_centre) + sd * new_shock
        if new_root <= 0:
            return -math.inf
        log_ratio += (new_shock**2 - shock**2) / 2 + math.log(new_root / root)
        centre = phi * path[t] + sigma * (nu - 0.5)
        path[t] = new_root * new_root
        new_centre = phi * path[t] + sigma * (nu - 0.5)
        sd = later_sd
    return log_ratio
