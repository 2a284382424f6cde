"""The Kalman filter and simulation smoother for the two trends, given the volatility paths.

Conditional on h, the model is the linear Gaussian state space (I.1) and (I.2). Inflation and
consumption growth are observed, so the latent state x is just their two trends, and the 2 by 2
algebra is written out in scalars. The data `y` are (T, 2); row t is dated t + 1 and depends on x_t
and h_t. The paths `h` are (H, T + 1), and `parameters` describes `theta`.
"""

import math

import numpy as np
from numpy.random import Generator

from macrofin.affine.logarithms import sum_of_logs
from macrofin.affine.parameters import Trend, mean_variance, shock_variances, trend_of
from macrofin.arrays import Array
from macrofin.jit import kernel

TrendMoments = tuple[float, float, float, float, float]  # 2 means; covariances 11, 12, 22
Variances = tuple[float, float, float, float]  # of the four shocks


@kernel
def stationary_moments(theta: Array) -> TrendMoments:
    """Return the unconditional mean and covariance of the trends, which initialise the filter.

    The appendix starts from a one-step variance, which understates that of x_0. The covariance has
    a closed form because det(I - Phi L) x = (I - adj(Phi) L) e is an ARMA(2, 1), where L is the lag
    operator.
    """
    _, _, a, b, c, d, loading = trend_of(theta)
    q11 = mean_variance(theta, 2)
    q12, q22 = loading * q11, loading**2 * q11 + mean_variance(theta, 3)
    trace, determinant = a + d, a * d - b * c
    common = (1 - determinant) * ((1 + determinant) ** 2 - trace**2)
    lag0, lag1 = (1 + determinant) / common, trace / common
    r11, r12, r21, r22 = d * q11 - b * q12, d * q12 - b * q22, a * q12 - c * q11, a * q22 - c * q12
    return (
        theta[0],
        theta[1],
        lag0 * (q11 + r11 * d - r12 * b) - lag1 * 2 * r11,
        lag0 * (q12 + r12 * a - r11 * c) - lag1 * (r12 + r21),
        lag0 * (q22 + r22 * a - r21 * c) - lag1 * 2 * r22,
    )


@kernel
def update(moments: TrendMoments, z1: float, z2: float, value: float, noise: float) -> TrendMoments:
    """Apply the Kalman update for one observation, `value` = z1 x_1 + z2 x_2 + N(0, `noise`)."""
    m1, m2, p11, p12, p22 = moments
    k1, k2 = p11 * z1 + p12 * z2, p12 * z1 + p22 * z2
    precision = 1 / (z1 * k1 + z2 * k2 + noise)
    innovation = (value - z1 * m1 - z2 * m2) * precision
    return (
        m1 + k1 * innovation,
        m2 + k2 * innovation,
        p11 - k1 * k1 * precision,
        p12 - k1 * k2 * precision,
        p22 - k2 * k2 * precision,
    )


@kernel
def filter_step(
    moments: TrendMoments, trend: Trend, y1: float, y2: float, variances: Variances
) -> tuple[TrendMoments, TrendMoments, float, float]:
    """Run one update and prediction step of the Kalman filter.

    Parameters
    ----------
    moments
        The predicted mean and covariance of x_t.
    trend
        The trends' VAR(1) coefficients, from `trend_of`.
    y1, y2
        Inflation and consumption growth at t + 1.
    variances
        The variances of the four shocks, given h_t.

    Returns
    -------
    tuple
        The updated moments of x_t, the predicted moments of x_(t+1), det F, and e' F^-1 e. Here e
        is the forecast error and F its covariance, so the observation's log density is -(log det F
        + e' F^-1 e) / 2 - log(2 pi).
    """
    m1, m2, p11, p12, p22 = moments
    v1, v2, v3, v4 = variances
    e1, e2, f11, f22 = y1 - m1, y2 - m2, p11 + v1, p22 + v2
    det_f = f11 * f22 - p12 * p12
    s1, s2 = (f22 * e1 - p12 * e2) / det_f, (f11 * e2 - p12 * e1) / det_f
    m1, m2 = y1 - v1 * s1, y2 - v2 * s2

    # The updated covariance times det F. Dividing last is faster, since nothing waits for it.
    n11, n12, n22 = v1 * (p11 * f22 - p12 * p12), v1 * v2 * p12, v2 * (p22 * f11 - p12 * p12)
    mu1, mu2, a, b, c, d, loading = trend
    predicted = (
        mu1 + a * m1 + b * m2,
        mu2 + c * m1 + d * m2,
        (a * a * n11 + 2 * a * b * n12 + b * b * n22) / det_f + v3,
        (a * c * n11 + (a * d + b * c) * n12 + b * d * n22) / det_f + loading * v3,
        (c * c * n11 + 2 * c * d * n12 + d * d * n22) / det_f + (loading * loading * v3 + v4),
    )
    return (m1, m2, n11 / det_f, n12 / det_f, n22 / det_f), predicted, det_f, e1 * s1 + e2 * s2


@kernel
def log_likelihood(theta: Array, h: Array, y: Array) -> float:
    """Return log p(y | h, theta) by the Kalman filter, which integrates the trends out."""
    trend, v, moments = trend_of(theta), shock_variances(theta, h), stationary_moments(theta)
    determinants, sum_of_quadratics = np.empty(len(y)), 0.0
    for t in range(len(y)):
        variances = v[0, t], v[1, t], v[2, t], v[3, t]
        _, moments, determinants[t], quadratic = filter_step(
            moments, trend, y[t, 0], y[t, 1], variances
        )
        sum_of_quadratics += quadratic
    return -0.5 * (sum_of_logs(determinants) + sum_of_quadratics) - len(y) * math.log(2 * math.pi)


@kernel
def draw_normal(moments: TrendMoments, rng: Generator) -> tuple[float, float]:
    """Draw the two trends from the normal distribution with these moments."""
    m1, m2, p11, p12, p22 = moments
    first = math.sqrt(p11) * rng.standard_normal()
    rest = math.sqrt(max(p22 - p12 * p12 / p11, 0.0)) * rng.standard_normal()
    return m1 + first, m2 + p12 / p11 * first + rest


@kernel
def draw_trend(theta: Array, h: Array, y: Array, rng: Generator) -> Array:
    """Draw x_0, ..., x_T given h and y by forward filtering and backward sampling: (2, T + 1)."""
    trend, v, moments = trend_of(theta), shock_variances(theta, h), stationary_moments(theta)
    filtered = []
    for t in range(len(y)):
        variances = v[0, t], v[1, t], v[2, t], v[3, t]
        updated, moments, _, _ = filter_step(moments, trend, y[t, 0], y[t, 1], variances)
        filtered.append(updated)

    mu1, mu2, a, b, c, d, loading = trend
    x = np.empty((2, len(y) + 1))
    x[0, -1], x[1, -1] = draw_normal(moments, rng)
    for t in range(len(y) - 1, -1, -1):
        # x_(t+1) is two noisy observations of x_t, independent once the loading is taken out.
        first = x[0, t + 1] - mu1
        second = x[1, t + 1] - mu2 - loading * first
        moments = update(filtered[t], a, b, first, v[2, t])
        moments = update(moments, c - loading * a, d - loading * b, second, v[3, t])
        x[0, t], x[1, t] = draw_normal(moments, rng)
    return x
