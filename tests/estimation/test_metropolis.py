"""Priors against SciPy, and the search and the sampler against known distributions."""

import numpy as np
import pytest
from scipy import stats

from macrofin.errors import NumericsError
from macrofin.estimation.mcmc.metropolis import metropolis
from macrofin.estimation.mcmc.modes import best_start, covariance_at, distinct_peaks, find_mode
from macrofin.estimation.mcmc.priors import Prior

MEAN, COVARIANCE = np.array([1.0, -2.0]), np.array([[0.25, -0.12], [-0.12, 0.09]])
PRECISION = np.linalg.inv(COVARIANCE)


def normal(x):
    return -(x - MEAN) @ PRECISION @ (x - MEAN) / 2


@pytest.mark.parametrize(
    "prior", [Prior("normal", 1, 0.5), Prior("beta", 0.9985, 0.001), Prior("gamma", 11, 7, floor=1)]
)
def test_a_prior_has_its_moments_and_its_density(prior):
    law = prior.distribution()
    assert (law.mean(), law.std()) == pytest.approx((prior.mean, prior.sd))
    for value in law.ppf([0.01, 0.5, 0.99]):
        free = prior.to_free(value)
        slope = (prior.from_free(free + 1e-4)[0] - prior.from_free(free - 1e-4)[0]) / 2e-4
        assert prior.from_free(free) == pytest.approx(
            (value, law.logpdf(value) + np.log(slope)), abs=1e-6
        )


def test_the_mode_and_curvature_of_a_normal_distribution():
    mode = find_mode(normal, np.zeros(2), iterations=50)
    assert mode == pytest.approx(MEAN, abs=0.01)
    np.testing.assert_allclose(covariance_at(normal, mode), COVARIANCE, rtol=1e-5)


def test_the_hessian_has_the_truncation_error_of_a_three_point_difference():
    """The difference of x⁴ at zero is 2 step², where its second derivative is 0."""
    covariance = covariance_at(lambda x: -2 * x[0] ** 2 - x[0] ** 4, np.zeros(1), step=0.1)
    assert 1 / covariance.item() == pytest.approx(4 + 2 * 0.1**2)


def test_proposals_can_be_shaped_on_the_edge_of_the_support():
    covariance = covariance_at(lambda x: normal(x) if x[0] <= 1 else -np.inf, MEAN)
    assert np.linalg.eigvalsh(covariance).min() > 0


def test_metropolis_samples_a_truncated_distribution():
    result = metropolis(
        lambda x: -x @ x / 2 if x[0] > 0.5 else -np.inf,
        np.ones(2),
        np.array([-3.0, 4.0]),  # far off, which must not bias the draws
        25 * np.eye(2),  # far too wide, which the warm-up must mend
        np.random.default_rng(0),
        warm_up=2000,
        steps=100_000,
        thin=50,
    )
    assert result.acceptance == pytest.approx(0.234, abs=0.05)
    assert stats.kstest(result.draws[:, 0], stats.truncnorm(0.5, np.inf).cdf).pvalue > 0.001
    assert stats.kstest(result.draws[:, 1], "norm").pvalue > 0.001


def test_a_good_approximation_gives_nearly_independent_draws_in_many_dimensions():
    """A random walk's draws would have an autocorrelation of about 0.97 here."""
    start, rng = np.ones(20), np.random.default_rng(0)
    draws = metropolis(
        lambda x: -x @ x / 2, start, 0 * start, np.eye(20), rng, warm_up=200, steps=10_000
    ).draws
    assert (draws[1:] * draws[:-1]).mean() < 0.7
    assert stats.kstest(np.square(draws[::10]).sum(axis=1), stats.chi2(20).cdf).pvalue > 0.001


def test_short_steps_are_accepted_more_often_and_leave_the_draws_unbiased():
    rng, sizes = np.random.default_rng(0), {"warm_up": 1000, "steps": 40_000, "thin": 50}
    result = metropolis(normal, MEAN, np.zeros(2), 4 * np.eye(2), rng, short_share=0.5, **sizes)
    assert result.acceptance > 0.35
    assert stats.kstest(-2 * result.log_densities, stats.chi2(2).cdf).pvalue > 0.001


def test_modes_are_merged_and_weighed_by_mass_not_height():
    narrow, wide = stats.multivariate_normal(MEAN, COVARIANCE / 25), stats.norm(-MEAN, 0.6)

    def mixture(x):
        return np.logaddexp(np.log(0.2) + narrow.logpdf(x), np.log(0.8) + wide.logpdf(x).sum())

    ends = [find_mode(mixture, start, 50) for start in (-2 * MEAN, 1.01 * MEAN, -MEAN / 2)]
    high, low, cut_short = distinct_peaks(mixture, [*ends, -1.5 * MEAN])
    assert [peak.searches for peak in (high, low, cut_short)] == [1, 2, 1]
    assert [peak.converged for peak in (high, low, cut_short)] == [True, True, False]
    assert np.exp([high.log_mass, low.log_mass]) == pytest.approx([0.2, 0.8], rel=1e-3)


def test_the_start_is_the_best_of_the_first_draws_inside_the_support():
    points = iter(np.array([[-1.0], [3], [-2], [2], [4], [1]]))
    assert best_start(lambda x: -x[0] if x[0] > 0 else -np.inf, lambda: next(points), 3) == [2]


def test_a_density_with_no_support_is_an_error():
    with pytest.raises(NumericsError, match="no solution at any"):
        best_start(lambda _: -np.inf, lambda: MEAN, 1)
