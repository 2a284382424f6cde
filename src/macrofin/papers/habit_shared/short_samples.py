"""Simulate short samples from many candidate models, and fit a VAR to each sample.

A model has three states, Y' = transition @ Y + impact @ shocks: the output gap, and inflation and
the funds rate less trend inflation. It has three or four shocks, the last of which moves trend
inflation, a random walk. Models are in quarterly decimals. The VAR is in the data's units: percent
for the output gap, and annual percent for the rates.
"""

import math

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.empirics.var import Sums, fit_sums, responses
from macrofin.jit import kernel

SAMPLES = 100  # simulated samples over which the model's impulse responses are averaged
BURN_IN_DOUBLINGS = 7  # samples start as if after a burn-in of 2⁷ quarters
# Samples simulated together. They fill whole SIMD vectors, and fit in the fastest CPU cache.
BLOCK_SIZE = 40
FLOATS_PER_CACHE_LINE = 8  # a cache line has 64 bytes


def shock_loadings(impact: Array, covariance: Array) -> Array:
    """Return the loadings of the three states and the trend on k independent standard normals.

    `impact`, (..., 3, k), holds the states' responses to the shocks, and `covariance`, (..., k, k),
    is that of the shocks. The result is (..., 4, k), with the trend in the last row.
    """
    factor, k = _cholesky(covariance), covariance.shape[-1]
    on_states = impact @ factor
    on_trend = np.broadcast_to(factor[..., -1:, :], (*on_states.shape[:-2], 1, k))
    return np.concatenate([on_states, on_trend], axis=-2)


class ShortSamples:
    """Simulates n samples of T quarters from any candidate model, always with the same draws.

    Parameters
    ----------
    draws
        (1 + T, k, n) standard normal draws. The first row sets the initial states.
    error_correction
        If true, the VAR is in the output gap, the change in inflation and the funds rate less
        inflation (a VECM). Otherwise it is in the three levels.
    """

    def __init__(self, draws: Array, error_correction: bool) -> None:
        self.count, self._error_correction = draws.shape[2], error_correction
        # The samples of all candidates are laid end to end and cut into blocks of BLOCK_SIZE. All
        # candidates use the same n draws, so the blocks' draws repeat in a cycle. Store one cycle.
        cycle = np.tile(draws, BLOCK_SIZE // math.gcd(self.count, BLOCK_SIZE))
        self._draws = np.stack(np.split(cycle, cycle.shape[2] // BLOCK_SIZE, axis=2))

    def responses(self, transition: Array, loadings: Array, horizons: NDArray[np.int64]) -> Array:
        """Return the orthogonalised impulse responses of the VAR fitted to each sample.

        `transition` is (m, 3, 3) and `loadings` is (m, 4, k), for m candidates. The result is
        (horizon, variable, shock, m, n). A VECM's responses are not yet cumulated into levels.
        """
        transition, loadings = np.array(transition, order="C"), np.array(loadings, order="C")
        covariance, used = np.zeros(transition.shape), len(transition) * self.count
        _burn_in_covariance(transition, loadings, covariance)
        start, sums = _cholesky(covariance), np.empty((9, 3, used + -used % BLOCK_SIZE))
        _simulate(
            transition, loadings, start, self._draws, self.count, self._error_correction, sums
        )
        length = self._draws.shape[1] - 1
        fit = fit_sums(Sums(sums[0], sums[1], sums[2], sums[3:6], sums[6:]), length)
        return responses(*fit, horizons)[..., :used].reshape(len(horizons), 3, 3, -1, self.count)


# Indices along the first axis of the work array `w` in `_simulate`: the five fields of `Sums`, the
# current state, the transition matrix and the shock loadings. The second axis runs over the three
# variables or states and then the trend, and the third over a block's samples.
_FIRST, _LAST, _TOTAL, _SQUARES, _LAGGED, _STATE, _SLOPES, _LOADINGS = 0, 1, 2, 3, 6, 9, 10, 13


@kernel
def _simulate(
    transition: Array,
    loadings: Array,
    start: Array,
    draws: Array,
    count: int,
    error_correction: bool,
    sums: Array,
) -> None:
    """Simulate every sample, and accumulate the sums and cross products that least squares needs.

    The series themselves are never stored. A parameter search spends most of its time here.

    Parameters
    ----------
    transition, loadings
        (m, 3, 3) and (m, 4, k), for m candidates.
    start
        (m, 3, 3) Cholesky factors of the covariance of the initial states.
    draws
        (blocks in a cycle, 1 + T, k, BLOCK_SIZE) standard normal draws.
    count
        The number of samples for each candidate.
    sums
        Output, (9, 3, m × count rounded up to whole blocks). The fields of `Sums` are stacked along
        the first axis, in the data's units.
    """
    last = draws.shape[2] - 1  # with three shocks, the third is read again with a zero loading
    differenced = 1.0 if error_correction else 0.0
    # With a single work array of fixed shape, the compiler can vectorise the loop over samples.
    padded = np.empty((_LOADINGS + 4, 4, BLOCK_SIZE + FLOATS_PER_CACHE_LINE))
    w = padded[:, :, _offset_to_cache_line(padded) :]
    for block in range(sums.shape[2] // BLOCK_SIZE):
        cycle = block % len(draws)
        for row in range(len(w)):
            for a in range(4):
                for s in range(BLOCK_SIZE):
                    w[row, a, s] = 0.0
        for s in range(BLOCK_SIZE):
            m = min((block * BLOCK_SIZE + s) // count, len(transition) - 1)
            for a in range(4):
                for shock in range(4):
                    if shock <= last:
                        w[_LOADINGS + shock, a, s] = loadings[m, a, shock]
            for a in range(3):
                for b in range(3):
                    w[_STATE, a, s] += start[m, a, b] * draws[cycle, 0, b, s]
                    w[_SLOPES + b, a, s] = transition[m, a, b]

        for t in range(1, draws.shape[1]):
            for s in range(BLOCK_SIZE):
                x, pi, i, trend = w[_STATE, 0, s], w[_STATE, 1, s], w[_STATE, 2, s], w[_STATE, 3, s]
                u, v = draws[cycle, t, 0, s], draws[cycle, t, 1, s]
                y, z = draws[cycle, t, 2, s], draws[cycle, t, last, s]
                for a in range(4):
                    new = trend
                    if a < 3:
                        new = w[_SLOPES, a, s] * x + w[_SLOPES + 1, a, s] * pi
                        new += w[_SLOPES + 2, a, s] * i
                    new += w[_LOADINGS, a, s] * u + w[_LOADINGS + 1, a, s] * v
                    w[_STATE, a, s] = new + w[_LOADINGS + 2, a, s] * y + w[_LOADINGS + 3, a, s] * z

                inflation = w[_STATE, 1, s] + w[_STATE, 3, s]
                rate = w[_STATE, 2, s] + w[_STATE, 3, s]
                now = (
                    100 * x,
                    400 * (inflation - differenced * (pi + trend)),
                    400 * (rate - differenced * inflation),
                )
                for a in range(3):
                    w[_TOTAL, a, s] += now[a]
                    for b in range(3):
                        w[_LAGGED + a, b, s] += now[a] * w[_LAST, b, s]
                        if b <= a:
                            w[_SQUARES + a, b, s] += now[a] * now[b]
                w[_LAST, 0, s], w[_LAST, 1, s], w[_LAST, 2, s] = now
            if t == 1:
                for a in range(3):
                    for s in range(BLOCK_SIZE):
                        w[_FIRST, a, s] = w[_LAST, a, s]

        for row in range(len(sums)):
            for a in range(3):
                out = sums[row, a, block * BLOCK_SIZE :]
                for s in range(BLOCK_SIZE):
                    out[s] = w[row, a, s]


@kernel
def _offset_to_cache_line(array: Array) -> int:
    """Return the index, from 0 to 7, of the first element of `array` that starts a cache line.

    `_simulate` takes about twice as long if its vectors straddle cache lines. numba aligns arrays
    to 32 bytes, which is enough for AVX2 but not for the 64-byte vectors of AVX-512. The offset
    changes no result.
    """
    address_in_floats = np.int64(array.ctypes.data) // 8
    return int(-address_in_floats % FLOATS_PER_CACHE_LINE)


@kernel
def _burn_in_covariance(transition: Array, loadings: Array, covariance: Array) -> None:
    """Write the states' covariance after the burn-in into `covariance`, (m, 3, 3).

    This is the doubling algorithm. With P the transition matrix and V the covariance of one
    quarter's innovations, each step V ← V + P V P', P ← P² doubles the number of quarters that V
    covers.
    """
    w = np.empty((4, 3, 3))
    power, square, variance, left = 0, 1, 2, 3
    for m in range(len(transition)):
        for a in range(3):
            for b in range(3):
                w[power, a, b], w[variance, a, b] = transition[m, a, b], 0.0
                for e in range(loadings.shape[2]):
                    w[variance, a, b] += loadings[m, a, e] * loadings[m, b, e]
        for _ in range(BURN_IN_DOUBLINGS):
            for a in range(3):
                for b in range(3):
                    w[left, a, b] = w[square, a, b] = 0.0
                    for c in range(3):
                        w[left, a, b] += w[power, a, c] * w[variance, c, b]
                        w[square, a, b] += w[power, a, c] * w[power, c, b]
            for a in range(3):
                for b in range(3):
                    for c in range(3):
                        w[variance, a, b] += w[left, a, c] * w[power, b, c]
            for a in range(3):
                for b in range(3):
                    w[power, a, b], covariance[m, a, b] = w[square, a, b], w[variance, a, b]


def _cholesky(covariances: Array) -> Array:
    """Return the lower Cholesky factors of positive semidefinite matrices, (..., k, k).

    A zero pivot gives a column of zeros, where NumPy's `cholesky` would raise an error.
    """
    factor, k = np.zeros(covariances.shape), covariances.shape[-1]
    _fill_cholesky(np.array(covariances.reshape(-1, k, k), order="C"), factor.reshape(-1, k, k))
    return factor


@kernel
def _fill_cholesky(covariances: Array, factor: Array) -> None:
    count, k, _ = covariances.shape
    for m in range(count):
        for a in range(k):
            for b in range(a, k):
                rest = covariances[m, b, a]
                for c in range(a):
                    rest -= factor[m, b, c] * factor[m, a, c]
                if b == a and not rest > 1e-12 * covariances[m, a, a]:
                    break
                factor[m, b, a] = math.sqrt(rest) if b == a else rest / factor[m, a, a]
