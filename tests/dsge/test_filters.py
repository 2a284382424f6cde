"""The three filters against statsmodels, enumeration, quadrature and a plain NumPy version."""

import itertools

import numpy as np
import pytest
from scipy import stats
from scipy.special import logsumexp
from statsmodels.tsa.regime_switching.markov_regression import MarkovRegression
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from benchmarks import numpy_posterior
from macrofin.dsge.switching.kim_filter import kim_filter, smooth_regimes
from macrofin.dsge.switching.moments import state_moments
from macrofin.dsge.switching.particle_filters import particle_filter, regime_filter
from macrofin.dsge.switching.paths import simulate
from macrofin.dsge.switching.solution import stack
from macrofin.dsge.switching.state_space import Equations, StateSpace, state_space
from macrofin.papers.at2023.likelihood import observed
from macrofin.papers.at2023.model import solve
from tests.papers.test_at2023_model import SWITCHING

ERRORS = np.full(6, 0.001)
CHAIN, ERGODIC = np.array([[0.9, 0.1], [0.3, 0.7]]), np.array([0.75, 0.25])


@pytest.fixture(scope="module")
def economy():
    return solve(SWITCHING, assets=False)


@pytest.fixture(scope="module")
def system(economy):
    return state_space(economy.dynamics, observed(economy), ERRORS)


@pytest.fixture(scope="module")
def data(economy):
    rng = np.random.default_rng(0)
    y = simulate(economy.dynamics, 40, 1, rng).of(observed(economy))[:, 0]
    y[:10, -1] = y[20, 1] = np.nan
    return y + ERRORS * rng.standard_normal(y.shape)


def scalar_system(loading, curvature, drift=(0.0, 0.0)):
    """One state, one observable and two regimes, each of which is its own group."""
    motion = Equations(
        np.array(drift)[:, None], np.array([[[0.7]], [[0.4]]]), np.full((1, 1, 1), curvature)
    )
    seen = Equations(
        np.array([[0.0], [1.5]]), np.full((2, 1, 1), loading), np.full((1, 1, 1), curvature)
    )
    variances = np.array([[0.3], [1.2]])
    return StateSpace(motion, seen, variances, (0.5,), CHAIN, ERGODIC, (0.2,), np.array([[0.8]]))


def test_one_regime_without_quadratic_terms_is_kalmans_filter(system, data):
    motion, seen = (Equations(c[:1], s[:1], 0 * q) for c, s, q in system[:2])
    single = system._replace(
        motion=motion,
        observed=seen,
        variances=system.variances[:1],
        transition=np.eye(1),
        ergodic=np.ones(1),
    )
    oracle = KalmanFilter(
        6,
        9,
        design=seen.slope[0],
        obs_intercept=seen.constant[0],
        obs_cov=np.diag(system.noise),
        transition=motion.slope[0],
        state_intercept=motion.constant[0],
        selection=np.eye(9),
        state_cov=np.diag(system.variances[0]),
        tolerance=0,
    )
    oracle.bind(data)
    oracle.initialize_known(np.array(system.mean), system.covariance)
    expected, rng = oracle.filter(), np.random.default_rng(0)
    for ours in (kim_filter(single, data), regime_filter(single, data, 3, rng)):
        np.testing.assert_allclose(ours.log_likelihoods, expected.llf_obs, rtol=1e-8)
        np.testing.assert_allclose(ours.states, expected.filtered_state.T, atol=1e-9)


def test_without_continuous_states_it_is_hamiltons_filter():
    y = np.random.default_rng(1).normal(0.5, 1.2, 80)
    expected = MarkovRegression(y, k_regimes=2).smooth([0.9, 0.3, 0.0, 1.5, 0.5])
    ours = kim_filter(scalar_system(loading=0.0, curvature=0.0), y[:, None])
    np.testing.assert_allclose(ours.log_likelihoods, expected.llf_obs, rtol=1e-10)
    np.testing.assert_allclose(ours.regimes, expected.filtered_marginal_probabilities, atol=1e-12)
    smoothed = smooth_regimes(ours.regimes, CHAIN)
    np.testing.assert_allclose(smoothed, expected.smoothed_marginal_probabilities, atol=1e-12)


def test_kims_filter_and_the_bonds_are_those_of_plain_numpy(economy, system, data):
    dynamics, rate = economy.dynamics, economy.rows("i")
    yields = numpy_posterior.yields(dynamics, rate, economy.exposures["nominal"], (12, 40))
    outputs = stack(economy.rows("pi", "dc", "dy", "i"), yields)
    expected = numpy_posterior.kim_filter(dynamics, outputs, ERRORS, *state_moments(dynamics), data)
    for ours, theirs in zip(kim_filter(system, data), expected, strict=True):
        np.testing.assert_allclose(ours, theirs, rtol=1e-6, atol=1e-9)


def test_splitting_each_regime_into_identical_ones_changes_nothing():
    two, y = scalar_system(1.0, 0.2), np.array([[0.3], [2.5], [-1.0], [1.8]])
    copies = np.repeat([0, 1], 5)
    ten = two._replace(
        motion=two.motion._replace(constant=two.motion.constant[copies]),
        observed=two.observed._replace(constant=two.observed.constant[copies]),
        variances=two.variances[copies],
        transition=np.ascontiguousarray(CHAIN[np.ix_(copies, copies)] / 5),
        ergodic=ERGODIC[copies] / 5,
    )
    expected = kim_filter(two, y).log_likelihoods
    np.testing.assert_allclose(kim_filter(ten, y).log_likelihoods, expected, rtol=1e-12)


def test_the_regime_filter_sums_over_all_histories():
    """With no quadratic terms, the data are normal given the regimes."""
    system, y = (
        scalar_system(1.0, 0.0, drift=(0.0, -1.0)),
        np.array([0.3, 2.5, -1.0, 1.8, 3.0, 0.1]),
    )
    logs = []
    for path in itertools.product((0, 1), repeat=len(y)):
        means, loadings = [0.2], [np.sqrt(0.8) * np.eye(len(y))[0]]
        for t, s in enumerate(path[:-1], 1):
            slope = (0.7, 0.4)[s]
            means.append(-s + slope * means[-1])
            loadings.append(slope * loadings[-1] + np.sqrt((0.3, 1.2)[s]) * np.eye(len(y))[t])
        covariance = np.array(loadings) @ np.array(loadings).T + 0.5 * np.eye(len(y))
        probability = ERGODIC[path[0]] * CHAIN[path[:-1], path[1:]].prod()
        law = stats.multivariate_normal(means + 1.5 * np.array(path), covariance)
        logs.append(np.log(probability) + law.logpdf(y))
    ours = regime_filter(system, y[:, None], 5000, np.random.default_rng(0))
    assert ours.log_likelihoods.sum() == pytest.approx(logsumexp(logs), abs=0.002)


def test_the_particle_filter_is_exact_where_the_others_are_not():
    system, y = scalar_system(1.0, 0.4), np.array([0.3, 2.5, np.nan, -1.0, 1.8, 3.0])
    x, step = np.linspace(-12, 12, 1201, retstep=True)
    density, logs, means = ERGODIC[:, None] * stats.norm(0.2, 0.8**0.5).pdf(x), [], []
    for value in y:
        if not np.isnan(value):
            density = density * stats.norm([[0], [1.5]] + x + 0.2 * x**2, 0.5**0.5).pdf(value)
        logs.append(np.log(density.sum() * step))
        density /= density.sum() * step
        means.append(density.sum(axis=0) @ x * step)
        moved = [
            stats.norm(slope * x + 0.2 * x**2, variance**0.5).pdf(x[:, None]) @ own * step
            for slope, variance, own in zip((0.7, 0.4), (0.3, 1.2), density, strict=True)
        ]
        density = CHAIN.T @ moved
    ours, _ = particle_filter(system, y[:, None], 100_000, np.random.default_rng(0))
    np.testing.assert_allclose(ours.log_likelihoods, logs, atol=0.02)
    np.testing.assert_allclose(ours.states[:, 0], means, atol=0.06)
    assert abs(kim_filter(system, y[:, None]).log_likelihoods - logs).max() > 0.06


def test_all_filters_agree_on_the_model_with_large_measurement_errors(system, data):
    noisy, rng = system._replace(noise=(0.004**2,) * 6), np.random.default_rng(0)
    kim = kim_filter(noisy, data).log_likelihoods
    full, linearised = particle_filter(noisy, data, 4000, rng)
    histories = regime_filter(noisy, data, 500, rng)
    for logs in (histories.log_likelihoods, linearised, full.log_likelihoods):
        assert abs(logs - kim).mean() < 0.1 * kim.std()
