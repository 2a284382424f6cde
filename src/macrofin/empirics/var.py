"""One VAR(1) routine for the data, the bootstrap and the model's simulated samples.

It fits S samples of T quarters and K variables at once. The sample is the last axis of every array,
so that each innermost loop runs over samples and is vectorised. The numba kernels fill arrays that
NumPy allocates and do not call each other, because allocating or calling would double their
compilation time.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.errors import DataError
from macrofin.jit import kernel


@dataclass(frozen=True, kw_only=True, eq=False)
class Var:
    """A fitted VAR(1): y' = intercept + slopes @ y + impact @ e, with standard normal shocks e."""

    intercept: Array  # (K,)
    slopes: Array  # (K, K)
    impact: Array  # (K, K) the lower Cholesky factor of the residual covariance
    mean: Array  # (K,) the sample mean
    length: int  # quarters in the sample, including the one that only supplies a lag

    @classmethod
    def fit(cls, series: Array) -> "Var":
        """Estimate the VAR by OLS on `series`, (T, K)."""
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
        """Simulate samples for a parametric bootstrap, (T, K, samples), as in eq. (A229).

        Each starts at the sample mean, has normal shocks, and lasts `length` + `extra_quarters`.
        """
        series = rng.standard_normal((self.length + extra_quarters, len(self.mean), samples))
        series[0] = self.mean[:, None]
        coefficients = np.hstack([self.slopes, self.impact])
        intercept = np.repeat(self.intercept[:, None], samples, axis=1)
        for t in range(1, len(series)):  # each quarter's values replace its shocks
            lags_and_shocks = series[t - 1 : t + 1].reshape(-1, samples)
            np.add(coefficients @ lags_and_shocks, intercept, out=series[t])
        return series


class Sums(NamedTuple):
    """The sufficient statistics for OLS estimation of a VAR(1), in each of S samples."""

    first: Array  # (K, S) the first quarter's y
    last: Array  # (K, S) the last quarter's y
    total: Array  # (K, S) the sum of y_t over all quarters
    squares: Array  # (K, K, S) the sum of y_t y_t'; only the lower triangle is used
    lagged: Array  # (K, K, S) the sum of y_t y_{t−1}'


def fit_samples(series: Array) -> tuple[Array, Array]:
    """Fit a VAR(1) with a constant to each sample of `series`, (T, K, S); see `fit_sums`."""
    squares = np.einsum("tas,tbs->abs", series, series, order="C")
    lagged = np.einsum("tas,tbs->abs", series[1:], series[:-1], order="C")
    return fit_sums(Sums(series[0], series[-1], series.sum(axis=0), squares, lagged), len(series))


def fit_sums(sums: Sums, length: int) -> tuple[Array, Array]:
    """Fit a VAR(1) with a constant by OLS, from the `Sums` of samples of `length` quarters.

    Return the slopes and the Cholesky factor of the residual covariance, each (K, K, S). Both are
    read off the Cholesky factor [[L11, 0], [L21, L22]] of the cross-products of (lag, current):
    the slopes are L21 L11⁻¹, and L22 L22' is the residuals' sum of squares.
    """
    k, samples = sums.total.shape
    factor = np.zeros((2 * k, 2 * k, samples))
    _demeaned_cross_products(*sums, length - 1, factor)
    _cholesky_and_slopes(factor)
    degrees_of_freedom = length - k - 2
    scale = 1 / math.sqrt(degrees_of_freedom) if degrees_of_freedom > 0 else math.nan
    return factor[k:, :k].copy(), scale * factor[k:, k:]


def responses(slopes: Array, impact: Array, horizons: NDArray[np.int64]) -> Array:
    """Return the impulse responses slopes^h @ impact, (horizon, K, K, S), as in eq. (A228).

    `slopes` and `impact` are (K, K, S), and `horizons` must increase. Powers of `slopes` come from
    repeated squaring, so distant horizons are cheap.
    """
    result = np.empty((len(horizons), *slopes.shape))
    squares = [slopes]  # slopes to the powers 1, 2, 4, ...
    current, reached = impact, 0
    for h, horizon in enumerate(horizons.tolist()):
        gap, reached = horizon - reached, horizon
        for bit in range(gap.bit_length()):
            if bit == len(squares):
                squares.append(product(squares[-1], squares[-1]))
            if gap >> bit & 1:
                current = product(squares[bit], current)
        result[h] = current
    return result


def product(left: Array, right: Array) -> Array:
    """Return the matrix product of `left` and `right` in each sample. All three are (K, K, S)."""
    if len(left) != 3:
        return np.einsum("abs,bcs->acs", left, right)
    result = np.empty(left.shape)
    _multiply_3x3(np.ascontiguousarray(left), np.ascontiguousarray(right), result)
    return result


@kernel
def _multiply_3x3(x: Array, y: Array, out: Array) -> None:
    for a in range(len(out)):
        for b in range(len(out)):
            for s in range(out.shape[2]):
                out[a, b, s] = (
                    x[a, 0, s] * y[0, b, s] + x[a, 1, s] * y[1, b, s] + x[a, 2, s] * y[2, b, s]
                )


@kernel
def _demeaned_cross_products(
    first: Array, last: Array, total: Array, squares: Array, lagged: Array, rows: int, out: Array
) -> None:
    """Write the lower triangle of the demeaned cross-products of (lag, current), (2K, 2K, S)."""
    k, samples = total.shape
    for a in range(k):
        for b in range(k):
            for s in range(samples):
                sums = (total[a, s] - first[a, s]) * (total[b, s] - last[b, s])
                out[k + a, b, s] = lagged[a, b, s] - sums / rows
    for corner in range(0, 2 * k, k):
        end = first if corner else last  # current values omit the first quarter, lags the last
        for a in range(k):
            for b in range(a + 1):
                for s in range(samples):
                    sums = (total[a, s] - end[a, s]) * (total[b, s] - end[b, s])
                    products = squares[a, b, s] - end[a, s] * end[b, s]
                    out[corner + a, corner + b, s] = products - sums / rows


@kernel
def _cholesky_and_slopes(x: Array) -> None:
    """Overwrite cross-products, (2K, 2K, S), with their Cholesky factor.

    The lower left block L21 is then replaced by the OLS slopes L21 L11⁻¹, by back substitution.
    """
    size, _, samples = x.shape
    for a in range(size):
        for b in range(a, size):
            for c in range(a):
                for s in range(samples):
                    x[b, a, s] -= x[b, c, s] * x[a, c, s]
        for s in range(samples):
            x[a, a, s] = math.sqrt(x[a, a, s])
        for b in range(a + 1, size):
            for s in range(samples):
                x[b, a, s] /= x[a, a, s]

    k = size // 2
    for a in range(k, size):
        for b in range(k - 1, -1, -1):
            for c in range(b + 1, k):
                for s in range(samples):
                    x[a, b, s] -= x[a, c, s] * x[c, b, s]
            for s in range(samples):
                x[a, b, s] /= x[b, b, s]
