"""Confidence bands for a VAR's impulse responses, and how often they cover the truth.

Least squares understates a VAR's persistence. A plain bootstrap starts from that estimate and
understates it again, so its bands lie too close to zero. Kilian (1998) removes the bias both times.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.empirics.var import Var, fit_samples, product, responses

QUANTILES = (0.025, 0.975)
SHRINKING_STEPS = 10  # halvings, in the search for the share of the bias that can be removed


def is_stationary(slopes: Array) -> NDArray[np.bool_]:
    """Return whether all eigenvalues of each of `slopes`, (K, K, S), lie inside the unit circle.

    This is the Schur-Cohn test of the characteristic polynomial, whose coefficients come from the
    Faddeev-LeVerrier recursion. For small matrices it is many times as fast as their eigenvalues.
    """
    k, _, samples = slopes.shape
    coefficients, power = np.ones((k + 1, samples)), slopes
    for order in range(1, k + 1):
        coefficients[order] = -np.trace(power) / order
        if order < k:
            power = product(slopes, power) + coefficients[order] * slopes
    inside = np.ones(samples, dtype=bool)
    for _ in range(k):
        inside &= np.abs(coefficients[-1]) < coefficients[0]
        reflection = np.where(inside, coefficients[-1], 0) / coefficients[0]
        coefficients = (coefficients - reflection * coefficients[::-1])[:-1]
    return inside


def without_bias(slopes: Array, bias: Array) -> Array:
    """Subtract `bias`, (K, K), from each of `slopes`, (K, K, S), as in Kilian's step 1b.

    Explosive slopes are left as they are. Others lose as much of it as leaves them stationary.
    """
    share = is_stationary(slopes).astype(float)
    too_far = (share > 0) & ~is_stationary(slopes - bias[..., None])
    limited, safe = slopes[..., too_far], np.zeros(too_far.sum())
    for step in 0.5 ** np.arange(1, SHRINKING_STEPS + 1):
        safe += step * is_stationary(limited - (safe + step) * bias[..., None])
    share[too_far] = safe
    return slopes - share * bias[..., None]


def corrected_draws(var: Var, quarters: int, samples: int, rng: np.random.Generator) -> Array:
    """Return Kilian's bootstrap after bootstrap of the responses, (horizon, K, K, samples).

    The first bootstrap measures the bias of the slopes. The second draws from the VAR without that
    bias, and removes it from each new estimate too.
    """
    slopes, _ = fit_samples(var.draw(samples, rng))
    bias = slopes.mean(axis=-1) - var.slopes
    corrected = without_bias(var.slopes[..., None], bias)[..., 0]
    centre = replace(var, slopes=corrected, intercept=var.mean - corrected @ var.mean)
    slopes, impact = fit_samples(centre.draw(samples, rng))
    return responses(without_bias(slopes, bias), impact, np.arange(quarters + 1))


def edges(draws: Array) -> Array:
    """Return the `QUANTILES` of `draws`, (..., samples), as `np.quantile` would: (2, ...).

    This sorts `draws` in place. A full sort is vectorised, and several times as fast as that
    function's partial one.
    """
    draws.sort()
    position = np.multiply(QUANTILES, draws.shape[-1] - 1)
    below, above = (draws[..., rank(position).astype(int)] for rank in (np.floor, np.ceil))
    quantiles = np.moveaxis(below + position % 1 * (above - below), -1, 0)
    return np.where(np.isnan(draws[..., -1]), np.nan, quantiles)


def coverage(
    truth: Var, true_responses: Array, band: Callable[[Var], Array], samples: int, seed: int
) -> Array:
    """Return the share of simulated samples whose band holds each of the `true_responses`.

    Each sample is drawn from `truth` and fitted anew. `band` gives a fitted VAR's lower and upper
    edges, (2, ...). If `truth` is stationary, a sample starts after a burn-in of its own length.
    """
    burn_in = truth.length if is_stationary(truth.slopes[..., None])[0] else 0
    series = truth.draw(samples, np.random.default_rng(seed), burn_in)[burn_in:]
    covered = np.zeros(true_responses.shape)
    for sample in np.moveaxis(series, -1, 0):
        lower, upper = band(Var.fit(sample))
        covered += (lower <= true_responses) & (true_responses <= upper)
    return covered / samples
