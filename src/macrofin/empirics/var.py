"""One VAR(1) routine for the data, the bootstrap and the model's simulated samples.

It fits many samples at once. The sample is the last axis of every array, so that each innermost
loop runs over samples and is vectorised.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.errors import DataError
from macrofin.jit import kernel


@dataclass(frozen=True, kw_only=True, eq=False)
class Var:
    """y' = intercept + slopes @ y + impact @ e, with standard normal e and triangular impact."""

    intercept: Array  # (K,)
    slopes: Array  # (K, K)
    impact: Array  # (K, K)
    mean: Array  # (K,) of the sample
    length: int  # of the sample, including the first lag

    @classmethod
    def fit(cls, series: Array) -> "Var":
        """Estimate by least squares on `series`, (T, K)."""
        slopes, impact = fit_samples(np.array(series[:, :, None], dtype=float, order="C"))
        if len(series) < 4 * series.shape[1] or not np.isfinite(slopes + impact).all():
            raise DataError(
                f"The VAR's {len(series)} quarters are too few, or its series collinear."
            )
        return cls(
            intercept=series[1:].mean(axis=0) - slopes[..., 0] @ series[:-1].mean(axis=0),
            slopes=slopes[..., 0],
            impact=impact[..., 0],
            mean=series.mean(axis=0),
            length=len(series),
        )

    @classmethod
    def fit_around_gaps(cls, series: Array) -> "Var":
        """Like `fit`, on the quarters of `series` in which neither it nor its lag has a NaN.

        `length` is that of a sample without gaps which gives as many observations.
        """
        known = np.asarray(np.isfinite(series).all(axis=1))
        if known.all():
            return cls.fit(series)
        pairs = np.hstack([series[:-1], series[1:]])[known[:-1] & known[1:]]
        rows, k = len(pairs), series.shape[1]
        if rows + 1 < 4 * k or np.linalg.matrix_rank(pairs - pairs.mean(axis=0)) < 2 * k:
            raise DataError(
                f"The {rows} quarters that remain for the VAR are too few, or its series collinear."
            )
        regressors = np.column_stack([np.ones(rows), pairs[:, :k]])
        coefficients = np.linalg.lstsq(regressors, pairs[:, k:], rcond=None)[0]
        residuals = pairs[:, k:] - regressors @ coefficients
        return cls(
            intercept=coefficients[0],
            slopes=coefficients[1:].T,
            impact=np.linalg.cholesky(residuals.T @ residuals / (rows - k - 1)),
            mean=series[known].mean(axis=0),
            length=rows + 1,
        )

    def responses(self, quarters: int) -> Array:
        """Return orthogonalised responses at 0 to `quarters`, (horizon, variable, shock)."""
        slopes, impact = self.slopes[..., None].copy(), self.impact[..., None].copy()
        return responses(slopes, impact, np.arange(quarters + 1))[..., 0]

    def draw(self, samples: int, rng: np.random.Generator, extra_quarters: int = 0) -> Array:
        """Draw bootstrap samples, (T, K, samples), that start at the sample mean; eq. (A229)."""
        shape = (self.length + extra_quarters, len(self.mean), samples)
        series = self.impact @ rng.standard_normal(shape)
        series[0] = self.mean[:, None]
        for t in range(1, len(series)):
            series[t] += self.intercept[:, None] + self.slopes @ series[t - 1]
        return series


@kernel
def fit_samples(series: Array) -> tuple[Array, Array]:
    """Fit a VAR(1) with a constant to each sample of `series`, (T, K, S).

    Return the slopes and the Cholesky factor of the residual covariance, each (K, K, S). Both are
    read off the Cholesky factor [[L11, 0], [L21, L22]] of the cross-products of (lag, current):
    the slopes are L21 L11⁻¹, and L22 L22' is the residuals' sum of squares.
    """
    length, k, samples = series.shape
    factor = _centred_cross_products(series)
    for a in range(2 * k):
        for b in range(a, 2 * k):
            for c in range(a):
                for s in range(samples):
                    factor[b, a, s] -= factor[b, c, s] * factor[a, c, s]
        for s in range(samples):
            factor[a, a, s] = math.sqrt(factor[a, a, s])
        for b in range(a + 1, 2 * k):
            for s in range(samples):
                factor[b, a, s] /= factor[a, a, s]

    slopes, impact = np.empty((k, k, samples)), np.empty((k, k, samples))
    per_degree_of_freedom = 1 / math.sqrt(max(length - k - 2, 0))
    for a in range(k):
        for b in range(k - 1, -1, -1):
            for c in range(b + 1, k):
                for s in range(samples):
                    factor[k + a, b, s] -= slopes[a, c, s] * factor[c, b, s]
            for s in range(samples):
                slopes[a, b, s] = factor[k + a, b, s] / factor[b, b, s]
            for s in range(samples):
                impact[a, b, s] = factor[k + a, k + b, s] * per_degree_of_freedom
    return slopes, impact


@kernel
def responses(slopes: Array, impact: Array, horizons: NDArray[np.int64]) -> Array:
    """Return slopes^h @ impact at increasing `horizons`, (horizon, K, K, S); eq. (A228)."""
    result = np.empty((len(horizons), *slopes.shape))
    squares = [slopes]  # slopes to the powers 1, 2, 4, ...
    current, reached = impact, 0
    for h, horizon in enumerate(horizons):
        gap, bit = horizon - reached, 0
        while gap:
            if bit == len(squares):
                squares.append(_product(squares[-1], squares[-1]))
            if gap & 1:
                current = _product(squares[bit], current)
            gap, bit = gap >> 1, bit + 1
        reached = horizon
        source, target = current.ravel(), result[h].ravel()
        for i in range(len(source)):  # several times as fast as numba's slice assignment
            target[i] = source[i]
    return result


@kernel
def _centred_cross_products(series: Array) -> Array:
    """Return the lower triangle, (2K, 2K, S), for (lag, current). Most time is spent here."""
    length, k, samples = series.shape
    rows, in_fours = (
        length - 1,
        (length - 1) // 4 * 4,
    )  # four quarters a pass spare loads and stores
    sums, products = np.zeros((2 * k, samples)), np.zeros((2 * k, 2 * k, samples))
    for a in range(k):
        for t in range(rows):
            for s in range(samples):
                sums[a, s] += series[t, a, s]
        for row in range(a, 2 * k):
            ahead, b = divmod(row, k)
            for t in range(0, in_fours, 4):
                u = t + ahead
                for s in range(samples):
                    products[row, a, s] += (
                        series[t, a, s] * series[u, b, s]
                        + series[t + 1, a, s] * series[u + 1, b, s]
                        + series[t + 2, a, s] * series[u + 2, b, s]
                        + series[t + 3, a, s] * series[u + 3, b, s]
                    )
            for t in range(in_fours, rows):
                for s in range(samples):
                    products[row, a, s] += series[t, a, s] * series[t + ahead, b, s]

    for a in range(k):  # the current values are the lags, moved on by one quarter
        for s in range(samples):
            sums[k + a, s] = sums[a, s] + series[rows, a, s] - series[0, a, s]
        for b in range(a, k):
            for s in range(samples):
                ends = series[rows, a, s] * series[rows, b, s] - series[0, a, s] * series[0, b, s]
                products[k + b, k + a, s] = products[b, a, s] + ends
    for a in range(2 * k):
        for b in range(a, 2 * k):
            for s in range(samples):
                products[b, a, s] -= sums[a, s] * sums[b, s] / rows
    return products


@kernel
def _product(left: Array, right: Array) -> Array:
    k, _, samples = left.shape
    result = np.zeros(left.shape)
    for a in range(k):
        for b in range(k):
            for c in range(k):
                for s in range(samples):
                    result[a, b, s] += left[a, c, s] * right[c, b, s]
    return result
