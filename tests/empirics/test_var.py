"""The VAR routine against statsmodels, and its bootstrap against sampling theory."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR

from macrofin.empirics.macro_var import VARIABLES, VECM, five_year_correlation
from macrofin.empirics.var import Var, fit_samples, responses
from macrofin.errors import DataError
from macrofin.papers.cpv2020 import var as cpv2020
from macrofin.papers.habit_shared.var_estimate import fit_around_gaps

SLOPES = np.array([[0.9, -0.1, -0.05], [0.1, 0.5, 0.1], [0.0, 0.3, 0.6]])
IMPACT = np.array([[0.7, 0, 0], [0.2, 0.8, 0], [0.1, 0.3, 0.5]])

DESIGNS = {"pr2020": VECM, "cpv2020": cpv2020.DESIGN}


def known_var(length):
    mean = np.array([-1.0, 3.0, 5.0])
    intercept = mean - SLOPES @ mean
    return Var(intercept=intercept, slopes=SLOPES, impact=IMPACT, mean=mean, length=length)


@pytest.mark.parametrize("length", [40, 41, 42, 43])
@pytest.mark.parametrize("variables", [2, 3, 5])
def test_fit_and_responses_against_statsmodels(length, variables):
    series = 5 + np.random.default_rng(length).normal(size=(length, variables)).cumsum(axis=0)
    ours, theirs = Var.fit(series), VAR(series).fit(1)
    assert_allclose(ours.intercept, theirs.intercept, atol=1e-9)
    assert_allclose(ours.slopes, theirs.coefs[0], atol=1e-10)
    assert_allclose(ours.responses(20), theirs.orth_ma_rep(20), atol=1e-9)


def test_samples_fitted_together_do_not_mix():
    series = known_var(60).draw(7, np.random.default_rng(0))
    horizons = np.array([0, 1, 3, 11, 19, 39])
    ours = responses(*fit_samples(series), horizons)
    for sample in range(7):
        theirs = VAR(series[..., sample]).fit(1).orth_ma_rep(39)[horizons]
        assert_allclose(ours[..., sample], theirs, atol=1e-10)


def test_draws_follow_the_var_with_numpys_own_normals():
    var, ours, theirs = known_var(40), np.random.default_rng(3), np.random.default_rng(3)
    series, shocks = var.draw(500, ours), theirs.standard_normal((40, 3, 500))
    innovations = series[1:] - var.intercept[:, None] - SLOPES @ series[:-1]
    assert_allclose(innovations, IMPACT @ shocks[1:], rtol=0, atol=1e-13)
    assert ours.random() == theirs.random()


def test_a_long_draw_gives_back_the_parameters():
    truth = known_var(50_000)
    fitted = Var.fit(truth.draw(1, np.random.default_rng(0))[..., 0])
    assert_allclose([fitted.slopes, fitted.impact], [SLOPES, IMPACT], atol=0.02)
    assert_allclose(fitted.mean, truth.mean, atol=0.1)


@pytest.mark.parametrize("name", DESIGNS)
def test_bootstrap_spread_of_the_first_impact_is_that_of_a_standard_deviation(name):
    paths, correlations = DESIGNS[name].bootstrap(known_var(201), 4, seed=0)
    assert paths.shape == (5, 3, 3, 1000)
    assert correlations.shape == (1000,)
    assert paths[0, 0, 0].std() == pytest.approx(0.7 / np.sqrt(2 * 196), rel=0.07)


@pytest.mark.parametrize(
    "series",
    [np.random.default_rng(0).normal(size=(8, 3)), np.ones((50, 3)), np.full((50, 3), np.nan)],
)
def test_unusable_samples_are_refused(series):
    with pytest.raises(DataError, match="too few, or its series collinear"):
        Var.fit(series)


def test_each_papers_variables_and_timing():
    macro = pd.DataFrame([[1, 10, 100], [2, 30, 200], [3, 70, 400]], columns=VARIABLES)
    assert DESIGNS["pr2020"].series(macro).tolist() == [[2, 20, 170], [3, 40, 330]]
    assert DESIGNS["cpv2020"].series(macro).tolist() == [[1, 30, 200], [2, 70, 400]]
    levels = DESIGNS["pr2020"].in_levels(DESIGNS["pr2020"].series(macro))
    assert levels.tolist() == (macro.to_numpy()[1:] - [0, 10, 10]).tolist()


@pytest.mark.parametrize("name", DESIGNS)
def test_the_51_moments_leave_out_only_the_zeros_on_impact(name):
    moments = DESIGNS[name].moments(known_var(50).responses(39))
    assert len(moments) == np.count_nonzero(moments) == 51


def test_five_year_correlation_against_pandas():
    gap, level = np.random.default_rng(0).normal(size=(2, 80)).cumsum(axis=1)
    ahead = pd.Series(level).rolling(20).mean().shift(-19)
    expected = ahead[:50].corr(pd.Series(gap))
    assert five_year_correlation(gap[:50], level) == pytest.approx(expected)


def test_a_var_with_a_gap_solves_the_normal_equations_of_the_complete_pairs():
    series = np.random.default_rng(0).normal(size=(60, 3)).cumsum(axis=0)
    series[30, 1] = np.nan
    dates = np.setdiff1d(np.arange(1, 60), [30, 31])
    x, y = np.column_stack([np.ones(57), series[dates - 1]]), series[dates]
    coefficients = np.linalg.solve(x.T @ x, x.T @ y)
    residuals = y - x @ coefficients

    var = fit_around_gaps(series)
    assert_allclose(np.vstack([var.intercept, var.slopes.T]), coefficients)
    assert_allclose(var.impact @ var.impact.T, residuals.T @ residuals / (57 - 4))
    assert var.length == 58
