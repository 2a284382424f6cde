"""Bias-corrected bootstrap bands for a VAR's impulse responses, and their coverage.

OLS understates a VAR's persistence in small samples. A plain bootstrap simulates from that biased
estimate and is then biased again, so its bands lie too close to zero. Kilian's (1998)
bootstrap-after-bootstrap corrects the bias at both stages.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.empirics.var import Var, fit_samples, product, responses

QUANTILES = (0.025, 0.975)
BISECTION_STEPS = 10  # in the search for the share of the bias that can be removed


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
    """Subtract `bias`, (K, K), from each of S slope matrices, (K, K, S), as in Kilian's step 1b.

    Nonstationary estimates are left unchanged. Where the full correction would make a stationary
    estimate nonstationary, bisection finds the share of the bias that can be removed.
    """
    share = is_stationary(slopes).astype(float)
    overshoots = (share > 0) & ~is_stationary(slopes - bias[..., None])
    limited, feasible_share = slopes[..., overshoots], np.zeros(overshoots.sum())
    for step in 0.5 ** np.arange(1, BISECTION_STEPS + 1):
        feasible_share += step * is_stationary(limited - (feasible_share + step) * bias[..., None])
    share[overshoots] = feasible_share
    return slopes - share * bias[..., None]


def corrected_draws(var: Var, quarters: int, samples: int, rng: np.random.Generator) -> Array:
    """Draw impulse responses by Kilian's bootstrap-after-bootstrap.

    The first bootstrap estimates the bias of the slopes. The second simulates from the
    bias-corrected VAR, and corrects each new estimate too. The result holds the responses at
    horizons 0 to `quarters`, (horizon, variable, shock, samples).
    """
    slopes, _ = fit_samples(var.draw(samples, rng))
    bias = slopes.mean(axis=-1) - var.slopes
    corrected = without_bias(var.slopes[..., None], bias)[..., 0]
    corrected_var = replace(var, slopes=corrected, intercept=var.mean - corrected @ var.mean)
    slopes, impact = fit_samples(corrected_var.draw(samples, rng))
    return responses(without_bias(slopes, bias), impact, np.arange(quarters + 1))


def percentile_band(draws: Array) -> Array:
    """Return the lower and upper limits of the 95% band, (2, ...), from `draws`, (..., samples).

    The result equals that of `np.quantile`, but `draws` is sorted in place. NumPy's full sort is
    vectorised, and several times as fast as the partial sort in `np.quantile`.
    """
    draws.sort()
    position = np.multiply(QUANTILES, draws.shape[-1] - 1)
    below, above = (draws[..., rank(position).astype(int)] for rank in (np.floor, np.ceil))
    quantiles = np.moveaxis(below + position % 1 * (above - below), -1, 0)
    return np.where(np.isnan(draws[..., -1]), np.nan, quantiles)


def coverage(
    truth: Var, true_responses: Array, band: Callable[[Var], Array], samples: int, seed: int
) -> Array:
    """Estimate by Monte Carlo how often a confidence band contains the true impulse responses.

    Each of `samples` samples is simulated from the VAR `truth`, and a VAR is fitted to it. `band`
    takes that fitted VAR and returns the lower and upper limits, (2, ...). If `truth` is
    stationary, each sample follows a burn-in of its own length. The result is a share of the
    samples, with the shape of `true_responses`.
    """
    burn_in = truth.length if is_stationary(truth.slopes[..., None])[0] else 0
    series = truth.draw(samples, np.random.default_rng(seed), burn_in)[burn_in:]
    covered = np.zeros(true_responses.shape)
    for sample in np.moveaxis(series, -1, 0):
        lower, upper = band(Var.fit(sample))
        covered += (lower <= true_responses) & (true_responses <= upper)
    return covered / samples
