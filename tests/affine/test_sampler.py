"""The particle Gibbs sampler, against laws that are known without it."""

import numpy as np
import pytest
from scipy import stats

from macrofin.affine.gamma_process import draw_path, log_path_density, perturb_path
from macrofin.affine.metropolis import update_factor
from macrofin.affine.parameter_names import names
from macrofin.affine.parameters import factor_of
from macrofin.affine.particle_gibbs import draw_factor
from macrofin.affine.priors import draw_prior, prior_from_moments, sample_prior, to_theta
from macrofin.affine.process import StateProcess
from macrofin.affine.sampler import Sampler, run_chain
from macrofin.errors import SettingsError
from macrofin.papers.cw2020.sampling import prior_of


def toy_moments(factors):
    """Volatility moves so much under this prior that a few months of data say something of it."""
    by_start = {"mean_h": (1.0, 0.4), "phi_h": (0.6, 0.15), "sigma_h": (0.12, 0.05)}
    by_start |= {"sigma_c_pi": (0.3, 0.5), "sigma": (1.0, 0.3)}
    by_start |= {"mean": (0.5, 1.0), "phi": (0.2, 0.25)}
    return {n: next(v for k, v in by_start.items() if n.startswith(k)) for n in names(factors)}


def latent_statistics(draws):
    """Functions of the joint law, including the ties between each shock and its own volatility.

    Each draw of (theta, x, h) gives one row.
    """
    theta, x, h = map(np.array, zip(*draws, strict=True))
    mean, phi = theta[:, :2, None], theta[:, 2:6].reshape(-1, 2, 2)
    shocks = x[..., 1:] - mean - phi @ (x[..., :-1] - mean)
    size, log_h = np.log(shocks**2 + 0.1), np.log(h)
    statistics = [
        theta,
        theta**2,
        np.tanh(x[..., [0, -1]] ** 2 / 4),
        size.mean(axis=-1),
        log_h[..., [0, -1]],
        (log_h**2).mean(axis=-1),
        (np.diff(log_h) ** 2).mean(axis=-1),
        (log_h[:, :, None, :-1] * size[:, None]).mean(axis=-1),
    ]
    return np.hstack([statistic.reshape(len(draws), -1) for statistic in statistics])


@pytest.mark.parametrize(("factors", "path_steps"), [(0, 0), (2, 0), (4, 0), (4, 2)])
def test_sampler_leaves_the_joint_law_unchanged(factors, path_steps, rng):
    """Geweke's test: sweeps, with fresh data after each, must reproduce draws from the prior."""
    months, sweeps, batches = 6, 6000, 30
    prior = prior_from_moments(factors, toy_moments(factors))
    direct = []
    for _ in range(1500):
        theta = to_theta(prior, draw_prior(prior, rng))
        states = StateProcess.from_theta(theta).simulate(months, rng).T
        direct.append((theta, states[2:4], states[4:]))

    sampler, y, chained = Sampler(prior, months, 4, rng, path_steps), np.zeros((months, 2)), []
    for sweep in range(-300, sweeps):
        x = sampler.sweep(y, adaptation_rate=0.1 * (sweep < -100))
        theta, h = sampler.theta, sampler.h
        noise = np.sqrt(h[:2, :-1].T) if factors else theta[7:9]
        y = np.ascontiguousarray(x[:, :-1].T + noise * rng.normal(size=(months, 2)))
        chained.append((theta, x, h.copy()))

    direct, chained = latent_statistics(direct), latent_statistics(chained[300:])
    means = np.reshape(chained, (batches, sweeps // batches, -1)).mean(axis=1)
    assert np.abs(stats.ttest_ind(means, direct, equal_var=False).statistic).max() < 4


def test_perturbing_a_path_keeps_its_law(rng):
    """Near the Feller bound the innovations are far from normal, so the correction matters."""
    factor = nu, phi, sigma = 1.5, 0.7, 0.2
    path, draws = draw_path(factor, 3, rng), []
    for _ in range(40_000):
        new = path.copy()
        if np.isfinite(log_ratio := perturb_path(factor, new, 0.7, rng)):
            log_ratio += log_path_density(factor, new) - log_path_density(factor, path)
        draws.append(path := new if np.log(rng.random()) < log_ratio else path)
    law = stats.gamma(nu, scale=sigma / (1 - phi))
    assert min(stats.kstest(date, law.cdf).pvalue for date in np.transpose(draws[::25])) > 0.001


def test_steps_for_a_region_never_cross_its_border(rng):
    """Extra effort in one region would otherwise drain it."""
    prior, y, seen = prior_from_moments(4, toy_moments(4)), rng.normal(size=(6, 2)), set()
    for _ in range(100):
        start = Sampler(prior, len(y), 2, rng)
        z, _ = update_factor(2, prior, start.z, start.h, y, 60, 3.0, rng)
        before, after = (factor_of(to_theta(prior, x), 2)[0] for x in (start.z, z))
        seen.add((before < 3, after < 3, before != after))
    assert {(True, True, True), (False, False, False)} <= seen
    assert all(was_inside == is_inside for was_inside, is_inside, _ in seen)


@pytest.mark.parametrize("particles", [2, 12])
def test_volatility_draws_match_smoothing_on_a_grid(particles, rng):
    """Two particles often need the backward weights, and twelve mostly follow their parents."""
    factor = nu, phi, sigma = 2.5, 0.8, 0.1
    squares = np.array([0.1, 6.0, 0.3, 9.0, 0.05])
    grid = np.linspace(0.005, 12, 1200)
    step = stats.ncx2.pdf(2 * grid / sigma, 2 * nu, 2 * phi * grid[:, None] / sigma)
    seen = np.exp(-squares[:, None] / (2 * grid)) / grid  # two shocks a month
    forward, backward = [stats.gamma.pdf(grid, nu, scale=sigma / (1 - phi))], [np.ones_like(grid)]
    for early, late in zip(seen, seen[::-1], strict=True):
        forward.append((forward[-1] * early) @ step)
        backward.append(late * (step @ backward[-1]))
    smoothed = np.array(forward) * backward[::-1]

    path, draws = draw_path(factor, len(squares), rng), []
    for _ in range(20_000):
        draw_factor(factor, path, squares, 2, particles, rng)
        draws.append(path.copy())
    means = np.reshape(draws, (40, 500, -1)).mean(axis=1)
    assert np.abs(stats.ttest_1samp(means, smoothed @ grid / smoothed.sum(axis=1))[0]).max() < 4


def test_one_draw_of_a_path_has_the_law_of_plain_backward_sampling(rng):
    """Following parents must not only keep the posterior, but leave the old path as readily."""
    factor = nu, phi, sigma = 2.5, 0.8, 0.1
    old, squares = np.array([0.5, 2.0, 1.0, 3.0, 1.5]), np.array([0.1, 6.0, 0.3, 9.0])
    runs, particles = 10_000, 3

    def choose(h, weights, count):
        sums = weights.cumsum(axis=1)[:, None]
        return np.take_along_axis(
            h, (sums < rng.random((runs, count, 1)) * sums[..., -1:]).sum(2), 1
        )

    clouds, seen = [rng.gamma(nu, sigma / (1 - phi), (runs, particles))], []
    for t, square in enumerate(squares):
        clouds[t][:, 0] = old[t]
        seen.append(stats.norm.pdf(np.sqrt(square), scale=np.sqrt(clouds[t])))
        parents = choose(clouds[t], seen[t], particles)
        clouds.append(sigma * rng.gamma(nu + rng.poisson(phi * parents / sigma)))
    clouds[-1][:, 0] = old[-1]
    plain = [choose(clouds[-1], np.ones((runs, particles)), 1)]
    for h, weights in zip(clouds[-2::-1], seen[::-1], strict=True):
        step = stats.ncx2.pdf(2 * plain[0] / sigma, 2 * nu, 2 * phi * h / sigma)
        plain.insert(0, choose(h, weights * step, 1))

    ours = np.tile(old, (runs, 1))
    for path in ours:
        draw_factor(factor, path, squares, 1, particles, rng)
    features = [np.hstack([x, x == old, np.diff(x) ** 2]) for x in (ours, np.hstack(plain))]
    assert np.abs(stats.ttest_ind(*features).statistic).max() < 4


@pytest.mark.parametrize("model", ["gaussian", "two_factor", "four_factor"])
def test_parameters_and_states_of_simulated_data_are_recovered(model, rng):
    """The truth is a draw from the paper's prior, so it should look like one from the posterior."""
    prior = prior_of(model)
    draws = np.array([to_theta(prior, draw_prior(prior, rng)) for _ in range(300)])
    truth = draws[0]
    states = StateProcess.from_theta(truth).simulate(600, rng)
    # A Gaussian chain that starts with almost no shocks to a trend can take long to leave there.
    warm_up = 1000 if model == "gaussian" else 200
    chain = run_chain(prior, states[1:, :2], warm_up=warm_up, draws=400, particles=8, rng=rng)

    assert (np.abs(chain.theta.mean(axis=0) - truth) < 4 * chain.theta.std(axis=0)).all()
    assert chain.theta[:, 2].std() < 0.7 * draws[:, 2].std()  # the data did speak
    lower, upper = np.quantile(chain.states, [0.05, 0.95], axis=0)
    assert 0.75 < np.mean((lower < states.T[2:]) & (states.T[2:] < upper)) < 0.99


def test_prior_has_the_moments_that_it_was_given(rng):
    moments = toy_moments(2) | dict.fromkeys(["sigma_h_pi", "sigma_h_c"], (1e-3, 5e-4))
    moments |= dict.fromkeys(["phi_pi", "phi_pi_c", "phi_c_pi", "phi_c"], (0.2, 0.05))  # never cut
    prior = prior_from_moments(2, moments)
    draws = np.array([to_theta(prior, draw_prior(prior, rng)) for _ in range(8000)])
    mean, sd = np.array(list(moments.values())).T
    assert (np.abs(draws.mean(axis=0) - mean) < 0.05 * sd).all()
    assert draws.std(axis=0) == pytest.approx(sd, rel=0.06)


def test_draws_of_the_prior_in_bulk_have_the_law_of_single_ones(rng):
    """Much of this prior lies outside the admissible region."""
    prior = prior_of("two_factor")
    single = [to_theta(prior, draw_prior(prior, rng)) for _ in range(2000)]
    bulk = sample_prior(prior, 15_000, rng)
    assert bulk.shape == (15_000, 15)
    assert stats.ks_2samp(bulk, single, method="asymp").pvalue.min() > 1e-4


def test_a_seed_fixes_the_chain(rng):
    y = rng.normal(0.002, 0.003, (40, 2))
    first, again, other = (
        run_chain(
            prior_of("two_factor"), y, warm_up=3, draws=5, particles=4, rng=np.random.default_rng(s)
        ).states
        for s in (1, 1, 2)
    )
    assert np.array_equal(first, again) and not np.array_equal(first, other)


@pytest.mark.parametrize(
    ("y", "particles", "message"),
    [
        (np.zeros((9, 3)), 5, "two complete columns"),
        (np.full((9, 2), np.nan), 5, "two complete columns"),
        (np.zeros((9, 2)), 1, "at least 2 particles"),
    ],
)
def test_bad_input_is_refused(y, particles, message, rng):
    with pytest.raises(SettingsError, match=message):
        run_chain(prior_of("gaussian"), y, warm_up=1, draws=1, particles=particles, rng=rng)


def test_a_prior_outside_the_feller_region_is_refused(rng):
    """Table S1's prior for sigma_h, taken as printed, is such a prior."""
    moments = toy_moments(2) | {"mean_h_c": (1.08e-5, 6.57e-6), "sigma_h_c": (7.45e-5, 4.123e-6)}
    with pytest.raises(SettingsError, match="almost no mass"):
        draw_prior(prior_from_moments(2, moments), rng)
    with pytest.raises(SettingsError, match="almost no mass"):
        sample_prior(prior_from_moments(2, moments), 5, rng)
