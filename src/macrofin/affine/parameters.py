"""Read the time-series parameters out of the vector `theta`, for H = 0, 2 or 4 factors.

One specification nests the three models of Appendix B. With y = (inflation, consumption growth) and
its trend x,

    y' = x + (e_0, e_1),        x' = mu + Phi x + (e_2, loading e_2 + e_3),

where the shocks are independent and e_k has the variance scale_k^2 h_(k mod H). The first H scales
are normalised to one, and without volatility factors h is one. `theta` holds the seven entries of
`parameter_names.TREND`, the 4 - H free scales, and the mean, persistence and scale of each factor.
The volatility paths `h` are (H, T + 1).
"""

import numpy as np

from macrofin.affine.gamma_process import Factor
from macrofin.arrays import Array
from macrofin.jit import kernel

Trend = tuple[float, float, float, float, float, float, float]  # mu, Phi by rows, the loading


@kernel
def count_factors(theta: Array) -> int:
    """Return H, the number of volatility factors."""
    return (len(theta) - 11) // 2


@kernel
def factor_start(factors: int, i: int) -> int:
    """Return the index in `theta` of the first of factor i's three parameters."""
    return 11 - factors + 3 * i


@kernel
def factor_of(theta: Array, i: int) -> Factor:
    """Return (nu, phi, sigma) of volatility factor i."""
    start = factor_start(count_factors(theta), i)
    mean, phi, sigma = theta[start], theta[start + 1], theta[start + 2]
    return mean * (1 - phi) / sigma, phi, sigma


@kernel
def scale_of(theta: Array, shock: int) -> float:
    """Return the scale of one of the four shocks."""
    factors = count_factors(theta)
    return 1.0 if shock < factors else theta[7 + shock - factors]


@kernel
def trend_of(theta: Array) -> Trend:
    """Return the trend's intercepts mu, its matrix Phi by rows, and the loading on e_2."""
    mean_pi, mean_c, a, b, c, d = theta[0], theta[1], theta[2], theta[3], theta[4], theta[5]
    mu_pi, mu_c = (1 - a) * mean_pi - b * mean_c, (1 - d) * mean_c - c * mean_pi
    return mu_pi, mu_c, a, b, c, d, theta[6] / scale_of(theta, 2)


@kernel
def mean_variance(theta: Array, shock: int) -> float:
    """Return the unconditional variance of one shock."""
    factors = count_factors(theta)
    level = theta[factor_start(factors, shock % factors)] if factors else 1.0
    return scale_of(theta, shock) ** 2 * level


@kernel
def shock_variances(theta: Array, h: Array) -> Array:
    """Return the variances of the four shocks, (4, n), at n values of the factors `h`, (H, n)."""
    factors, length = h.shape
    variances = np.empty((4, length))
    for shock in range(4):
        square, factor = scale_of(theta, shock) ** 2, shock % max(factors, 1)
        for t in range(length):
            variances[shock, t] = square * h[factor, t] if factors else square
    return variances


@kernel
def is_admissible(theta: Array) -> bool:
    """Return whether the trends are stationary and every factor meets the Feller condition."""
    trace, determinant = theta[2] + theta[5], theta[2] * theta[5] - theta[3] * theta[4]
    admissible = abs(determinant) < 1 and abs(trace) < 1 + determinant
    for i in range(count_factors(theta)):
        admissible = admissible and factor_of(theta, i)[0] > 1
    return admissible
