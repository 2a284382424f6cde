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
    rows = length - 1
    sums, factor = np.zeros((2 * k, samples)), np.zeros((2 * k, 2 * k, samples))
    stacked = series.reshape(length * k, samples)  # row t k + a is entry a of (y[t], y[t + 1])
    _accumulate(stacked, k, sums, factor)
    for a in range(k):  # the current values are the lags, moved on by one
        sums[k + a] = sums[a] + series[rows, a] - series[0, a]
        for b in range(a, k):
            factor[k + b, k + a] = factor[b, a]
            _add_product(factor[k + b, k + a], 1.0, series[rows, a], series[rows, b])
            _add_product(factor[k + b, k + a], -1.0, series[0, a], series[0, b])

    for a in range(2 * k):
        for b in range(a, 2 * k):
            _add_product(factor[b, a], -1.0 / rows, sums[a], sums[b])
            for c in range(a):
                _add_product(factor[b, a], -1.0, factor[b, c], factor[a, c])
            entry, pivot = factor[b, a], factor[a, a]
            for s in range(samples):
                entry[s] = math.sqrt(entry[s]) if b == a else entry[s] / pivot[s]

    slopes = factor[k:, :k].copy()
    for a in range(k):
        for b in range(k - 1, -1, -1):
            for c in range(b + 1, k):
                _add_product(slopes[a, b], -1.0, slopes[a, c], factor[c, b])
            slopes[a, b] /= factor[b, b]
    return slopes, factor[k:, k:] / math.sqrt(max(rows - k - 1, 0))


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
        result[h], reached = current, horizon
    return result


@kernel
def _accumulate(stacked: Array, k: int, sums: Array, products: Array) -> None:
    """Sum the lags, and their products with lags and current values. Most time is spent here."""
    samples = stacked.shape[1]
    in_fours = (len(stacked) // k - 1) // 4 * 4 * k  # four quarters a pass spare loads and stores
    for a in range(k):
        for row in range(a, len(stacked) - k, k):
            for s in range(samples):
                sums[a, s] += stacked[row, s]
        for b in range(a, 2 * k):
            for t in range(0, in_fours, 4 * k):
                i, j = t + a, t + b
                for s in range(samples):
                    products[b, a, s] += (
                        stacked[i, s] * stacked[j, s]
                        + stacked[i + k, s] * stacked[j + k, s]
                        + stacked[i + 2 * k, s] * stacked[j + 2 * k, s]
                        + stacked[i + 3 * k, s] * stacked[j + 3 * k, s]
                    )
            for t in range(in_fours, len(stacked) - k, k):
                for s in range(samples):
                    products[b, a, s] += stacked[t + a, s] * stacked[t + b, s]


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


@kernel
def _add_product(total: Array, weight: float, first: Array, second: Array) -> None:
    for s in range(len(total)):
        total[s] += weight * first[s] * second[s]
