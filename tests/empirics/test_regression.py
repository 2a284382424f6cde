"""Regressions and moments against their textbook formulas."""

from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from macrofin.empirics import asset_moments
from macrofin.empirics.least_squares import slopes
from macrofin.empirics.regression import regress, volatility_standard_error
from macrofin.errors import DataError


@pytest.fixture
def data():
    a, b, noise = np.random.default_rng(0).normal(size=(3, 60))
    return pd.DataFrame({"y": 1 + 2 * a - b + np.abs(a) * noise.cumsum(), "a": a, "b": b})


@pytest.mark.parametrize("lags", [0, 4])
def test_hc1_and_newey_west_errors(data, lags):
    x, y = np.column_stack([data["a"], data["b"], np.ones(60)]), data["y"].to_numpy()
    bread = np.linalg.inv(x.T @ x)
    estimate = bread @ x.T @ y
    scores = x * (y - x @ estimate)[:, None]
    apart = np.abs(np.subtract.outer(range(60), range(60)))
    meat = scores.T @ (1 - apart / (lags + 1)).clip(0) @ scores * (1 if lags else 60 / 57)
    se = np.sqrt(np.diag(bread @ meat @ bread))

    fit = regress(data, "y", ["a", "b"], newey_west_lags=lags)
    terms = pd.DataFrame(asdict(fit)["terms"])[["a", "b", "constant"]]
    assert_allclose(terms, [estimate, se, 2 * stats.t.sf(np.abs(estimate / se), 57)])
    assert fit.r2 == pytest.approx(1 - np.var(y - x @ estimate) / np.var(y))
    assert fit.adjusted_r2 == pytest.approx(1 - (1 - fit.r2) * 59 / 57)
    assert fit.observations == 60
    assert_allclose(slopes(y, x[:, :2]), estimate[:2])


def test_impossible_regressions_are_refused(data):
    for unusable in (data[:3], data.assign(a=1.0)):
        with pytest.raises(DataError, match="Cannot regress y on a and b"):
            regress(unusable, "y", ["a", "b"])


def test_premium_of_lognormal_returns_is_the_log_of_their_mean():
    stock = stats.norm(1.5, 8).ppf((np.arange(100_000) + 0.5) / 100_000)
    series = pd.DataFrame({"stock": stock, "nominal_bond": -stock / 4, "real_bond": 0.0})
    ours = asset_moments.return_moments(series)
    premium = 400 * np.log(np.exp(stock / 100).mean())
    assert ours["equity_premium"] == pytest.approx(premium, rel=1e-4)
    assert ours["equity_sharpe"] == pytest.approx(premium / 16, rel=1e-4)
    assert (ours["breakeven_beta"], ours["breakeven_correlation"]) == pytest.approx((-0.25, -1))
    assert ours["real_bond_sharpe"] == ours["real_bond_correlation"] == 0


def test_forecasts_pair_each_date_with_the_four_returns_after_it(data):
    series = pd.DataFrame({"nominal_bond": data["a"], "yield_spread": data["y"]})
    spread = series["yield_spread"]
    year_ahead = sum(series["nominal_bond"].shift(-h) for h in (1, 2, 3, 4)).dropna()
    fit = stats.linregress(spread[:-4], year_ahead)
    assert asset_moments.spread_moments(series) == pytest.approx(
        {
            "spread_mean": spread[4:].mean(),
            "spread_volatility": spread[4:].std(),
            "spread_ar1": stats.linregress(spread[3:-1], spread[4:]).slope,
            "bond_on_spread_slope": fit.slope,
            "bond_on_spread_r2": fit.rvalue**2,
        }
    )


def test_the_error_of_a_volatility_allows_for_overlap():
    """Annual changes of a random walk have autocorrelations of 3/4, 1/2 and 1/4."""
    walk = np.random.default_rng(0).standard_normal(200_004).cumsum()
    exact = 2 * np.sqrt((1 + 2 * (9 + 4 + 1) / 16) / (2 * 200_000))
    ratio = volatility_standard_error(walk[4:] - walk[:-4]) / exact
    assert 0.9 < ratio < 1  # Bartlett's weights bias it down; ignoring the overlap gives 0.6
    assert volatility_standard_error(np.ones(9)) == 0
