"""Bias-corrected bands against eigenvalues, the known bias of an AR(1), and their coverage."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from macrofin.empirics import bands
from macrofin.empirics.var import Var


def largest_roots(slopes):
    return np.abs(np.linalg.eigvals(slopes.T)).max(axis=1)


def ar1(slope, length):
    zero, one = np.zeros(1), np.ones((1, 1))
    return Var(intercept=zero, slopes=slope * one, impact=one, mean=zero, length=length)


@pytest.mark.parametrize("size", [1, 2, 3, 5, 9])
def test_stationarity_agrees_with_the_eigenvalues(size):
    rng = np.random.default_rng(size)
    slopes = 0.7 * np.eye(size)[..., None] + rng.normal(size=(size, size, 2000)) * 0.3 / size**0.5
    expected = largest_roots(slopes) < 1
    assert 0.1 < expected.mean() < 0.9
    assert_array_equal(bands.is_stationary(slopes), expected)


def test_the_correction_never_makes_a_var_explosive_and_leaves_explosive_ones_alone():
    slopes = np.array([[[0.5, 0.97, 1.02]]])
    corrected = bands.without_bias(slopes, np.array([[-0.05]]))[0, 0]
    assert_allclose(corrected, [0.55, 1, 1.02], atol=1e-4)
    assert corrected[1] < 1


def test_the_draws_centre_on_the_estimate_less_kendalls_bias():
    """Least squares understates an AR(1)'s slope by about (1 + 3 slope) / T."""
    var, bias = ar1(0.6, 101), (1 + 3 * 0.6) / 100
    drawn = bands.corrected_draws(var, 1, 40_000, np.random.default_rng(0))[:, 0, 0]
    assert (drawn[1] / drawn[0]).mean() == pytest.approx(0.6 + bias, abs=0.003)


def test_corrected_bands_cover_a_persistent_response_and_plain_ones_do_not():
    truth, rng = ar1(0.96, 73), np.random.default_rng(0)

    def coverage(draws):
        def band(fitted):
            return np.quantile(draws(fitted, 12, 300, rng), bands.QUANTILES, axis=-1)

        return bands.coverage(truth, 0.96 ** np.arange(13)[:, None, None], band, 200, seed=1)[12]

    def plain_draws(fitted, quarters, samples, rng):
        series = fitted.draw(samples, rng)[:, 0]
        lag, now = (x - x.mean(axis=0) for x in (series[:-1], series[1:]))
        slope = (lag * now).sum(axis=0) / (lag**2).sum(axis=0)
        paths = (now - slope * lag).std(axis=0) * slope ** np.arange(quarters + 1)[:, None]
        return paths[:, None, None]

    assert 0.9 < coverage(bands.corrected_draws) < 0.99
    assert coverage(plain_draws) < 0.65


@pytest.mark.parametrize("samples", [1, 41, 1000])
def test_edges_are_numpys_quantiles(samples):
    draws = np.random.default_rng(samples).normal(size=(4, 3, samples))
    draws[0, 0, 0] = np.nan
    expected = np.quantile(draws, bands.QUANTILES, axis=-1)
    assert_allclose(bands.percentile_band(draws), expected, atol=1e-13)
