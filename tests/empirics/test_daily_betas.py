"""The filtered betas against Campbell, Pflueger and Viceira's recursion, written out."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import signal, stats

from macrofin.empirics.daily_betas import filter_noisy_ar1, quarterly_comovement
from macrofin.errors import DataError

TRUTH = {"mean": 0.06, "persistence": 0.9, "shock_sd": 0.05, "noise_sd": 0.08}


def appendix_filter(observed, mean, persistence, shock_sd, noise_sd):
    """Eqs. (F.42) to (F.48), from the stationary distribution."""
    a, n = persistence, shock_sd**2
    x, v, likelihood, rows = 0.0, n / (1 - a**2), 0.0, []
    for y in observed - mean:
        variance, covariance = n + noise_sd**2 + a * v * a, n + a * v * a
        likelihood -= (np.log(2 * np.pi * variance) + (y - a * x) ** 2 / variance) / 2
        x = a * x + covariance / variance * (y - a * x)
        v = n + a * v * a - covariance**2 / variance
        rows.append(mean + x + 1.96 * np.sqrt(v) * np.array([0, -1, 1]))
    return likelihood, rows


def test_filter_maximises_the_appendix_likelihood_and_recovers_the_parameters():
    shocks, noise = np.random.default_rng(0).normal(size=(2, 1000))
    observed = pd.Series(0.06 + signal.lfilter([0.05], [1, -0.9], shocks) + 0.08 * noise)
    fitted, band = filter_noisy_ar1(observed)
    best, rows = appendix_filter(observed, **fitted)
    assert_allclose(band[["filtered", "lower", "upper"]], rows, atol=1e-8)
    for name in fitted:
        for factor in (0.999, 1.001):
            assert appendix_filter(observed, **fitted | {name: factor * fitted[name]})[0] < best
    assert 2 * (best - appendix_filter(observed, **TRUTH)[0]) < stats.chi2.ppf(0.999, 4)


@pytest.mark.parametrize("values", [[0.1], [0.1, 0.3, 0.2], [0.0] * 40])
def test_too_little_to_filter(values):
    with pytest.raises(DataError, match="Cannot filter the beta"):
        filter_noisy_ar1(pd.Series(values, name="beta"))


def test_each_quarter_has_its_own_regression():
    days = pd.bdate_range("2001-01-01", "2001-06-30")
    stock = np.random.default_rng(0).normal(size=len(days))
    bond = 1 + np.where(days.quarter == 1, 0.2, -0.3) * stock
    ours = quarterly_comovement(pd.DataFrame({"bond": bond, "stock": stock}, index=days))
    assert_allclose(ours[["beta", "correlation"]], [[0.2, 1], [-0.3, -1]])


def test_quarterly_beta_is_covariance_over_variance_and_zero_for_a_constant_return():
    days = pd.bdate_range("2001-01-01", "2001-06-30")
    bond, stock = np.random.default_rng(0).normal(size=(2, len(days)))
    bond[0], stock[days.quarter == 2] = np.nan, 0.5
    (bond_variance, covariance), (_, stock_variance) = np.cov(bond[1:65], stock[1:65])
    first = [covariance / stock_variance, covariance / np.sqrt(bond_variance * stock_variance)]
    ours = quarterly_comovement(pd.DataFrame({"bond": bond, "stock": stock}, index=days))
    assert_allclose(ours[["beta", "correlation"]], [first, [0, 0]])
