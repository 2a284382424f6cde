"""The state process and the filters, against SciPy and brute force."""

import numpy as np
import pytest
from scipy import special, stats

from macrofin.affine import gamma_process, kalman
from macrofin.affine.logarithms import sum_of_logs
from macrofin.affine.mixture_filter import mixture_filter, residual_resample
from macrofin.affine.process import StateProcess
from macrofin.errors import SettingsError


def joint_normal(process, h):
    """Return the mean and covariance of (g_0, ..., g_T) given h, (H, T + 1), by stacking."""
    months = h.shape[1] - 1
    powers = [np.linalg.matrix_power(process.phi_g, k) for k in range(months + 1)]
    dates = range(months + 1)
    response = np.block([[powers[t - s] * (s <= t) for s in dates] for t in dates])
    shocks = np.zeros((months + 1, 4, months + 1, 4))
    shocks[0, :, 0] = process.covariance()[:4, :4]
    for t in range(months):
        shocks[t + 1, :, t + 1] = process.shock_covariance(h[:, t])[:4, :4]
    covariance = response @ shocks.reshape(response.shape) @ response.T
    return np.tile(process.mean_g, months + 1), covariance


@pytest.mark.parametrize("nu", [1.0001, 1.9, 13.6, 39.0, 391.0])
def test_transition_density_is_the_scaled_noncentral_chi_square(nu, rng):
    factor = _, phi, sigma = nu, 0.98, 3e-8
    for h in sigma * np.geomspace(1e-3, 1e5, 25):
        law = stats.ncx2(2 * nu, 2 * phi * h / sigma, scale=sigma / 2)
        for h_next in law.rvs(4, random_state=rng):
            exponent, base, multiplier = gamma_process.transition_parts(factor, h, h_next)
            ours = exponent + (nu - 1) * np.log(base) + np.log(multiplier / sigma)
            assert ours == pytest.approx(np.log(law.pdf(h_next)), abs=1e-8)


@pytest.mark.parametrize("nu", [1.0001, 1.9, 39.0, 391.0])
def test_density_of_a_path_is_the_product_of_scipys(nu, rng):
    """At a low nu the path is near zero in some months only, so it takes both expansions."""
    factor = _, phi, sigma = nu, 0.98, 3e-8
    path = gamma_process.draw_path(factor, 600, rng)
    steps = stats.ncx2.pdf(path[1:], 2 * nu, 2 * phi * path[:-1] / sigma, scale=sigma / 2)
    expected = stats.gamma.logpdf(path[0], nu, scale=sigma / (1 - phi)) + np.log(steps).sum()
    assert gamma_process.log_path_density(factor, path) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("centre", [-150, -10, 0, 150])
def test_sum_of_logs_survives_products_that_would_overflow(centre, rng):
    values = 10.0 ** rng.uniform(centre - 40, centre + 40, 1000)
    assert sum_of_logs(values) == pytest.approx(np.log(values).sum(), rel=1e-12)
    assert sum_of_logs(np.append(0.0, values)) == -np.inf
    assert np.isnan(sum_of_logs(np.r_[-1.0, -1.0, values]))


@pytest.mark.parametrize("shape", [0.5001, 0.99, 1.0, 3.7, 600.0])
def test_gamma_draws_have_scipys_law(shape, rng):
    draws = gamma_process.gamma_draws(shape, rng.random(200_000), rng)
    assert stats.kstest(draws, stats.gamma(shape).cdf).pvalue > 0.001


def test_simulated_factor_has_the_law_of_the_poisson_mixture(rng):
    factor = nu, phi, sigma = 1.3, 0.9, 2.0
    ours = [gamma_process.draw_next(factor, 5.0, rng) for _ in range(20_000)]
    mixture = sigma * rng.gamma(nu + rng.poisson(phi * 5.0 / sigma, 20_000))  # (B.1) and (B.2)
    assert stats.ks_2samp(ours, mixture).pvalue > 0.01


def test_carrying_a_path_is_reversible_with_the_stated_jacobian(rng):
    old, new = (6.0, 0.9, 0.1), (8.0, 0.85, 0.13)
    path = gamma_process.draw_path(old, 5, rng)

    def carried(path, old, new):
        copy = path.copy()
        return gamma_process.transform_path(old, new, copy), copy

    log_jacobian, moved = carried(path, old, new)
    assert carried(moved, new, old)[1] == pytest.approx(path, rel=1e-12)
    slopes = [(carried(path + step, old, new)[1] - moved) / 1e-7 for step in 1e-7 * np.eye(6)]
    assert log_jacobian == pytest.approx(np.linalg.slogdet(slopes)[1], abs=1e-5)


def test_simulation_has_the_stated_moments(theta, rng):
    process = StateProcess.from_theta(theta)
    states, sd = process.simulate(150_000, rng), np.sqrt(process.covariance().diagonal())
    assert (np.abs(states.mean(axis=0) - process.mean) < 0.15 * sd).all()
    assert states.std(axis=0) == pytest.approx(sd, rel=0.1)
    gamma_sd = np.sqrt(process.nu) * process.sigma_h / (1 - process.phi_h)
    assert sd[4:] == pytest.approx(gamma_sd, rel=1e-8)

    # (B.3) and (B.4): shocks, scaled by their conditional covariance, are white.
    shocks = states[1:] - process.mean - (states[:-1] - process.mean) @ process.persistence.T
    roots = np.linalg.cholesky(process.shock_covariance(states[:-1, 4:]))
    white = np.linalg.solve(roots, shocks[..., None])[..., 0]
    assert np.abs(white.mean(axis=0)).max() < 0.01
    assert np.abs(np.cov(white.T) - np.eye(len(sd))).max() < 0.015


def test_kalman_filter_and_smoother_match_the_joint_normal(theta, rng):
    process, months = StateProcess.from_theta(theta), 8
    states = process.simulate(months, rng)
    y, h = states[1:, :2].copy(), states[:, 4:].T.copy()
    mean, covariance = joint_normal(process, h)
    position = np.arange(len(mean)).reshape(-1, 4)
    seen, hidden = position[1:, :2].ravel(), position[:, 2:].T.ravel()
    law = stats.multivariate_normal(mean[seen], covariance[np.ix_(seen, seen)])
    assert kalman.log_likelihood(theta, h, y) == pytest.approx(law.logpdf(y.ravel()), abs=1e-8)

    gain = covariance[np.ix_(hidden, seen)] @ np.linalg.inv(law.cov)
    root = np.linalg.cholesky((covariance[hidden] - gain @ covariance[seen])[:, hidden])
    draws = np.array([kalman.draw_trend(theta, h, y, rng).ravel() for _ in range(8000)])
    white = np.linalg.solve(root, (draws - mean[hidden] - gain @ (y.ravel() - mean[seen])).T)
    assert np.abs(white.mean(axis=1)).max() < 0.05
    assert np.abs(np.cov(white) - np.eye(len(hidden))).max() < 0.07


def test_particle_likelihood_tends_to_the_kalman_likelihood(thetas, rng):
    calm = thetas["four_factor"].copy()
    calm[9::3] *= 1e-10  # the volatilities hardly move
    mean_h = calm[7::3]
    gaussian = np.r_[calm[:6], calm[6] * np.sqrt(mean_h[2]), np.sqrt(mean_h)]
    y = StateProcess.from_theta(gaussian).simulate(300, rng)[1:, :2].copy()
    exact, exact_states = mixture_filter(gaussian, y, 1, rng)
    assert exact == pytest.approx(kalman.log_likelihood(gaussian, np.zeros((0, 301)), y), abs=1e-8)
    ours, states = mixture_filter(calm, y, 200, rng)
    assert ours == pytest.approx(exact, abs=1e-4)
    assert states[:, :2] == pytest.approx(exact_states, abs=1e-7)


def test_mixture_filter_matches_averaging_over_volatility_paths(thetas, rng):
    theta, months, paths = thetas["two_factor"], 12, 40_000
    process = StateProcess.from_theta(theta)
    y = 0.002 + rng.normal(size=(months, 2)) * [0.0006, 0.006]  # surprising enough to resample
    h = [rng.gamma(process.nu, process.mean_h / process.nu, (paths, 2))]
    for _ in range(months):
        jumps = rng.poisson(process.phi_h * h[-1] / process.sigma_h)
        h.append(process.sigma_h * rng.gamma(process.nu + jumps))
    h = np.stack(h, axis=-1)
    logs = np.array([kalman.log_likelihood(theta, path, y) for path in h])
    ours, states = mixture_filter(theta, y, paths, rng)
    assert ours == pytest.approx(special.logsumexp(logs) - np.log(paths), abs=0.06)
    assert states[-1, 2:] == pytest.approx(special.softmax(logs) @ h[..., -1], rel=0.04)


def test_residual_resampling_is_unbiased_and_keeps_the_whole_parts(rng):
    weights = np.array([0.46, 0.0, 0.31, 0.13, 0.1])
    counts = [np.bincount(residual_resample(weights, rng), minlength=5) for _ in range(5000)]
    assert (np.min(counts, axis=0) == np.floor(5 * weights)).all()
    assert np.mean(counts, axis=0) == pytest.approx(5 * weights, abs=0.04)


@pytest.mark.parametrize(("entry", "value"), [(2, 1.2), (7, -0.2), (11, 7.45e-5), (0, np.nan)])
def test_impossible_parameters_are_refused(thetas, entry, value):
    thetas["two_factor"][entry] = value
    with pytest.raises(SettingsError, match="stationary trends, positive scales"):
        StateProcess.from_theta(thetas["two_factor"])
