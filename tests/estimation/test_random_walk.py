"""Priors against SciPy, and the search and the sampler against known distributions."""

import numpy as np
import pytest
from scipy import stats

from macrofin.errors import NumericsError
from macrofin.estimation.mcmc.priors import Prior
from macrofin.estimation.mcmc.random_walk import covariance_at, draw_start, find_mode, metropolis

MEAN, COVARIANCE = np.array([1.0, -2.0]), np.array([[0.25, -0.12], [-0.12, 0.09]])


def normal(x):
    return -(x - MEAN) @ np.linalg.solve(COVARIANCE, x - MEAN) / 2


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


def test_proposals_can_be_shaped_on_the_edge_of_the_support():
    covariance = covariance_at(lambda x: normal(x) if x[0] <= 1 else -np.inf, MEAN)
    assert np.linalg.eigvalsh(covariance).min() > 0


def test_metropolis_samples_a_truncated_distribution():
    result = metropolis(
        lambda x: -x @ x / 2 if x[0] > 0.5 else -np.inf,
        np.ones(2),
        25 * np.eye(2),  # far too wide, which the warm-up must mend
        np.random.default_rng(0),
        warm_up=2000,
        steps=100_000,
        thin=50,
    )
    assert result.acceptance == pytest.approx(0.234, abs=0.05)
    assert stats.kstest(result.draws[:, 0], stats.truncnorm(0.5, np.inf).cdf).pvalue > 0.001
    assert stats.kstest(result.draws[:, 1], "norm").pvalue > 0.001


def test_a_density_with_no_support_is_an_error():
    with pytest.raises(NumericsError, match="no solution at any"):
        draw_start(lambda _: -np.inf, MEAN, np.eye(2), np.random.default_rng(0))
