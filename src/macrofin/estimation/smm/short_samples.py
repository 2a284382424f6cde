"""Simulate short samples from many candidate models, and fit the VAR to each.

Models have the states (output gap, inflation, funds rate) and three or four shocks, the last of
which moves the trend.
"""

import math

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.empirics.var import fit_samples, responses
from macrofin.jit import kernel

SAMPLES = 100
START_DOUBLINGS = 7  # samples start as if after a burn-in of 2⁷ quarters


def shock_loadings(impact: Array, covariance: Array) -> Array:
    """Return the loadings of the three states and the trend on standard normals, (..., 4, k)."""
    k = covariance.shape[-1]
    factor = _cholesky(np.array(covariance.reshape(-1, k, k))).reshape(covariance.shape)
    on_states = impact @ factor
    on_trend = np.broadcast_to(factor[..., -1:, :], (*on_states.shape[:-2], 1, k))
    return np.concatenate([on_states, on_trend], axis=-2)


def sample_responses(
    transition: Array,
    loadings: Array,
    draws: Array,
    error_correction: bool,
    horizons: NDArray[np.int64],
) -> Array:
    """Return each sample's raw VAR responses, (horizon × variable × shock, SAMPLES).

    `transition` is (m, 3, 3) and `loadings` (m, 4, k); each of the m candidates gets an equal run
    of the samples. `draws`, (1 + T, k, SAMPLES), are standard normal; the first row sets the start.
    """
    slopes, impact = fit_samples(simulate_samples(transition, loadings, draws, error_correction))
    return responses(slopes, impact, horizons).reshape(-1, draws.shape[2])


@kernel
def simulate_samples(
    transition: Array, loadings: Array, draws: Array, error_correction: bool
) -> Array:
    """Return the VAR's variables, (T, 3, SAMPLES), in the data's units."""
    start = _cholesky(_burnt_in_covariance(transition, loadings))
    last = draws.shape[1] - 1  # with three shocks, the third is read again with a zero loading
    # With one array of fixed shape, the compiler can see that the loop over samples vectorises.
    # Row a holds, for state a or the trend: its value, 3 slopes and 4 loadings on the shocks.
    model = np.zeros((4, 8, SAMPLES))
    for s in range(SAMPLES):
        m = s * len(transition) // SAMPLES
        for a in range(4):
            for shock in range(last + 1):
                model[a, 4 + shock, s] = loadings[m, a, shock]
        for a in range(3):
            for b in range(3):
                model[a, 0, s] += start[m, a, b] * draws[0, b, s]
                model[a, 1 + b, s] = transition[m, a, b]

    series, differenced = np.empty((len(draws) - 1, 3, SAMPLES)), 1.0 * error_correction
    for t in range(len(series)):
        for s in range(SAMPLES):
            x, pi, i, trend = model[0, 0, s], model[1, 0, s], model[2, 0, s], model[3, 0, s]
            e = draws[t + 1, 0, s], draws[t + 1, 1, s], draws[t + 1, 2, s], draws[t + 1, last, s]
            new_x = model[0, 1, s] * x + model[0, 2, s] * pi + model[0, 3, s] * i
            new_x += model[0, 4, s] * e[0] + model[0, 5, s] * e[1]
            new_x += model[0, 6, s] * e[2] + model[0, 7, s] * e[3]
            new_pi = model[1, 1, s] * x + model[1, 2, s] * pi + model[1, 3, s] * i
            new_pi += model[1, 4, s] * e[0] + model[1, 5, s] * e[1]
            new_pi += model[1, 6, s] * e[2] + model[1, 7, s] * e[3]
            new_i = model[2, 1, s] * x + model[2, 2, s] * pi + model[2, 3, s] * i
            new_i += model[2, 4, s] * e[0] + model[2, 5, s] * e[1]
            new_i += model[2, 6, s] * e[2] + model[2, 7, s] * e[3]
            new_trend = trend + model[3, 4, s] * e[0] + model[3, 5, s] * e[1]
            new_trend += model[3, 6, s] * e[2] + model[3, 7, s] * e[3]
            model[0, 0, s], model[1, 0, s], model[2, 0, s] = new_x, new_pi, new_i
            model[3, 0, s] = new_trend

            inflation, rate = new_pi + new_trend, new_i + new_trend
            series[t, 0, s] = 100 * x
            series[t, 1, s] = 400 * (inflation - differenced * (pi + trend))
            series[t, 2, s] = 400 * (rate - differenced * inflation)
    return series


@kernel
def _burnt_in_covariance(transition: Array, loadings: Array) -> Array:
    """Covariance of the states after the burn-in, by doubling the horizon: V ← V + P V P'."""
    result = np.zeros(transition.shape)
    power, square, left = np.empty((3, 3)), np.empty((3, 3)), np.empty((3, 3))
    for m in range(len(transition)):
        for a in range(3):
            for b in range(3):
                power[a, b] = transition[m, a, b]
                for e in range(loadings.shape[2]):
                    result[m, a, b] += loadings[m, a, e] * loadings[m, b, e]
        for _ in range(START_DOUBLINGS):
            for a in range(3):
                for b in range(3):
                    left[a, b] = square[a, b] = 0.0
                    for c in range(3):
                        left[a, b] += power[a, c] * result[m, c, b]
                        square[a, b] += power[a, c] * power[c, b]
            for a in range(3):
                for b in range(3):
                    for c in range(3):
                        result[m, a, b] += left[a, c] * power[b, c]
            power, square = square, power
    return result


@kernel
def _cholesky(covariances: Array) -> Array:
    """Lower Cholesky factors of (m, k, k) matrices that may be singular."""
    factor = np.zeros(covariances.shape)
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
    return factor
