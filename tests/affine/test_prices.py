"""Prices against the Euler equation, built here from the model's primitives."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats

from macrofin.affine.bonds import price_bonds, price_bonds_at_ratio
from macrofin.affine.consumption_claim import solve_claim
from macrofin.affine.existence import critical_gamma, largest_beta, mean_ratio
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import StateProcess
from macrofin.errors import InfinitePriceError, SettingsError

MONTHS = [3, 12, 24, 36, 48, 60]
C = np.eye(4)[1]


def iid(mean=0.0015, variance=1e-5):
    none = np.zeros(0)
    return StateProcess(
        mean_g=np.full(4, mean),
        phi_g=np.zeros((4, 4)),
        omega_0=variance * np.eye(4),
        omega_h=np.zeros((0, 4, 4)),
        mean_h=none,
        phi_h=none,
        sigma_h=none,
    )


def log_expected_value(process, preferences, beta, state, constant, loadings, r_c_power=0):
    """Return log E[M' R_c'^r_c_power exp(constant + loadings s')], with M from (A.5).

    The Gaussian shocks are integrated by quadrature, and each factor over its Poisson mixture.
    """
    eta, vartheta = preferences.eta, preferences.vartheta
    pc = mean_ratio(process, preferences, beta)
    claim = solve_claim(process, preferences, pc)
    d, kappa_1 = np.r_[claim.d_g, claim.d_h], special.expit(pc)
    kappa_0, (g, h) = np.log1p(np.exp(pc)) - kappa_1 * pc, np.split(state, [4])

    def log_value(ahead, shock):
        ratio_now, ratio_next = (pc + d @ (s - process.mean) for s in (state, ahead))
        r_c = kappa_0 + kappa_1 * ratio_next - ratio_now + ahead[1]
        m = vartheta * (np.log(beta) + shock - eta * ahead[1]) + (vartheta - 1) * r_c
        return m + r_c_power * r_c + constant + loadings @ ahead

    root = np.linalg.cholesky(process.omega_0 + sum(map(np.multiply, h, process.omega_h)))
    price_of_risk = -eta * np.linalg.solve(root, preferences.lambda_g @ g)

    def at(normals, h_next):
        shock = price_of_risk @ (normals - vartheta / 2 * price_of_risk)
        return log_value(np.r_[process.mu_g + process.phi_g @ g + root @ normals, h_next], shock)

    total = base = at(np.zeros(4), 0 * h)
    nodes, weights = special.roots_hermitenorm(30)
    for unit in np.eye(4):  # the exponent is linear in independent shocks, so the integral factors
        exponents = [at(node * unit, 0 * h) - base for node in nodes]
        total += special.logsumexp(exponents, b=weights / weights.sum())
    for i, unit in enumerate(np.eye(len(h))):
        sigma = process.sigma_h[i]
        slope, intensity = (
            (at(np.zeros(4), h * unit) - base) / h[i],
            process.phi_h[i] * h[i] / sigma,
        )
        z = np.arange(3 * intensity + 200, dtype=int)
        chances = stats.poisson.pmf(z, intensity)
        growth = (1 - sigma * slope) ** -(process.nu[i] + z)
        total += np.log(chances @ growth / chances.sum())
    return total


@pytest.mark.parametrize(("gamma", "psi"), [(4, 0.8), (6, 1.6), (0.5, 0.6), (0.4, 2.0)])
def test_euler_equations_hold(theta, gamma, psi, rng):
    process = StateProcess.from_theta(theta)
    tilt = np.zeros((4, 4))
    tilt[2:, 2:] = rng.normal(0, 0.004, (2, 2))
    preferences, beta = Preferences(gamma=gamma, psi=psi, tilt=tilt), 0.997
    state = process.simulate(1, rng)[-1]
    arguments = process, preferences, beta, state
    assert abs(log_expected_value(*arguments, 0, 0 * state, r_c_power=1)) < 1e-10
    for nominal in (False, True):
        bonds = price_bonds(process, preferences, beta, nominal=nominal)
        for n in (1, 2, 17, 60):
            payoff = bonds.loadings[n - 1] - nominal * np.eye(len(state))[0]
            value = log_expected_value(*arguments, bonds.constant[n - 1], payoff)
            assert abs(value - bonds.log_prices(state, n)[0]) < 1e-10


@pytest.mark.parametrize(("gamma", "psi"), [(4, 0.5), (10, 1.5), (400, 0.7)])
def test_fixed_point_is_exact_when_growth_is_independent(gamma, psi):
    preferences, beta = Preferences(gamma=gamma, psi=psi), 0.995
    limit = np.exp(-(1 - 1 / psi) * (0.0015 + (1 - gamma) * 1e-5 / 2))
    assert special.expit(mean_ratio(iid(), preferences, beta)) == pytest.approx(beta / limit, 1e-12)
    assert largest_beta(iid(), preferences) == pytest.approx(limit, 1e-11)


def test_gamma_equal_to_eta_gives_power_utility(thetas, rng):
    """Then the price is beta^n E[exp(-sum of gamma dc + inflation)], here by simulation."""
    process, gamma, beta, paths = StateProcess.from_theta(thetas["two_factor"]), 5, 0.998, 40_000
    state = process.simulate(1, rng)[-1]
    g, h, total = np.tile(state[:4], (paths, 1)), np.tile(state[4:], (paths, 1)), np.zeros(paths)
    roots = [vectors * np.sqrt(abs(x)) for x, vectors in map(np.linalg.eigh, process.omega_h)]
    for _ in range(24):
        g = process.mu_g + g @ process.phi_g.T
        for level, root in zip(h.T, roots, strict=True):
            half = rng.normal(size=(paths // 2, 4)) @ root.T
            g += np.sqrt(level)[:, None] * np.vstack([half, -half])
        h = process.sigma_h * rng.gamma(
            process.nu + rng.poisson(process.phi_h * h / process.sigma_h)
        )
        total += np.log(beta) - gamma * g[:, 1] - g[:, 0]
    bonds = price_bonds(process, Preferences(gamma=gamma, psi=1 / gamma), beta)
    assert total.var() / 2 > 0.003  # the part that the tolerance must resolve
    assert bonds.log_prices(state, 24)[0] == pytest.approx(np.log(np.exp(total).mean()), abs=5e-4)


@pytest.mark.parametrize("psi", [0.7, 1.5])
def test_volatility_loading_is_the_limit_of_its_own_equation(thetas, psi):
    process, preferences = (
        StateProcess.from_theta(thetas["two_factor"]),
        Preferences(gamma=9, psi=psi),
    )
    claim, vartheta, d_h = solve_claim(process, preferences, 7.0), preferences.vartheta, np.zeros(2)
    for _ in range(5000):
        u = vartheta * claim.kappa_1 * d_h
        d_h = vartheta / 2 * (process.omega_h @ claim.z_1 @ claim.z_1)
        d_h += process.phi_h * u / (1 - process.sigma_h * u) / vartheta
    assert claim.d_h == pytest.approx(d_h, rel=1e-10)


def test_expected_returns_load_on_g_only_through_the_preference_shock(theta, rng):
    process, plain = StateProcess.from_theta(theta), Preferences(gamma=4, psi=0.8)
    states = process.simulate(30, rng)
    same_h = np.hstack([states[:, :4], np.tile(process.mean_h, (len(states), 1))])

    def spread(preferences, states):
        bonds = price_bonds(process, preferences, 0.998)
        return np.ptp(bonds.excess_returns(states, 60)), np.ptp(bonds.term_premia(states, 60))

    assert max(spread(plain, same_h)) < 1e-14
    assert (min(spread(plain, states)) > 1e-8) == bool(len(process.mean_h))
    assert min(spread(replace(plain, tilt=np.diag([0, 0, 0.01, 0.01])), same_h)) > 1e-6


def test_risk_premia_match_simulated_returns_and_rates(thetas, rng):
    process = StateProcess.from_theta(thetas["two_factor"])
    preferences = Preferences(gamma=8, psi=1.5, tilt=np.diag([0, 0, 0.02, -0.01]))
    bonds, states = price_bonds(process, preferences, 0.997), process.simulate(60_000, rng)
    now, short = states[:-1], bonds.yields(states, 1)[:, 0]
    excess = (bonds.log_prices(states[1:], 59) - bonds.log_prices(now, 60))[:, 0] - short[:-1]
    mean, variance = bonds.excess_returns(now, 60)[:, 0], bonds.return_variances(now, 60)[:, 0]
    assert stats.kstest((excess - mean) / np.sqrt(variance), "norm").pvalue > 0.01

    ratios = np.expm1(excess) / np.sqrt(variance)
    assert abs(stats.ttest_1samp(ratios - bonds.sharpe_ratios(now, 60)[:, 0], 0)[0]) < 3
    # Over years that do not overlap, the term premium is the best forecast of yield less rates.
    surprise = (bonds.yields(now, 12) - bonds.term_premia(now, 12))[::12, 0]
    surprise -= short[:-1].reshape(-1, 12).mean(axis=1)
    for instrument in (1, *stats.zscore(now[::12, 2:]).T):
        assert abs(stats.ttest_1samp(surprise * instrument, 0)[0]) < 3.5


@pytest.mark.parametrize(
    ("model", "mean_pc", "nominal", "real"),
    [
        (
            "four_factor",
            7.638847,
            [6.0485, 5.8577, 5.591, 5.3286, 5.0824, 4.8582],
            [2.3247, 1.7059],
        ),
        ("two_factor", 7.528060, [5.7725, 5.7781, 5.7723, 5.7561, 5.7333, 5.707], [2.2887, 2.2242]),
    ],
)
def test_published_parameters_give_the_yields_of_a_separate_implementation(
    thetas, model, mean_pc, nominal, real
):
    arguments = StateProcess.from_theta(thetas[model]), Preferences(gamma=4, psi=0.8), 0.9998
    mean = arguments[0].mean
    assert mean_ratio(*arguments) == pytest.approx(mean_pc, abs=1e-6)
    assert 1200 * price_bonds(*arguments).yields(mean, MONTHS) == pytest.approx(nominal, abs=1e-4)
    ours = price_bonds(*arguments, nominal=False).yields(mean, [3, 60])
    assert 1200 * ours == pytest.approx(real, abs=1e-4)


def test_yields_are_continuous_where_psi_passes_one(theta):
    process = StateProcess.from_theta(theta)
    below, above = (
        price_bonds(process, Preferences(gamma=4, psi=1 + step), 0.998).yields(process.mean, MONTHS)
        for step in (-1e-8, 1e-8)
    )
    assert below == pytest.approx(above, abs=1e-9)


def test_corollary_1_divides_the_gaussian_model_into_quadrants(thetas):
    process = StateProcess.from_theta(thetas["gaussian"])
    for gamma_ratio in (0.98, 1.02):
        for psi in (0.6, 1.4):
            preferences = Preferences(gamma=gamma_ratio * critical_gamma(process), psi=psi)
            assert (largest_beta(process, preferences) > 1) == ((gamma_ratio > 1) == (psi > 1))


def test_a_solution_exists_up_to_the_largest_beta_and_no_further(theta, rng):
    process = StateProcess.from_theta(theta)
    for gamma, psi in zip(np.geomspace(2, 300, 8), rng.uniform(0.3, 2, 8), strict=True):
        preferences = Preferences(gamma=gamma, psi=psi)
        limit = largest_beta(process, preferences)
        fine = solve_claim(process, preferences, np.linspace(-5, 25, 6000)).log_beta.max()
        assert fine - 1e-3 * abs(fine) < np.log(limit) < fine + 1e-3  # a grid can miss the peak
        pc = mean_ratio(process, preferences, limit - 1e-6)
        assert np.exp(solve_claim(process, preferences, pc).log_beta) == pytest.approx(
            limit - 1e-6, 1e-9
        )
        with pytest.raises(InfinitePriceError, match="Lower beta below"):
            price_bonds(process, preferences, limit + 1e-6)


def test_a_positive_discriminant_is_not_enough(thetas):
    """At a huge gamma (C.10) has real roots again, but the Laplace transform does not exist."""
    process, preferences = (
        StateProcess.from_theta(thetas["two_factor"]),
        Preferences(gamma=1e5, psi=2),
    )
    with pytest.raises(InfinitePriceError, match="No beta"):
        price_bonds_at_ratio(process, preferences, 7.0, 60, True)


def test_a_bond_without_a_price_is_named(thetas):
    process = StateProcess.from_theta(thetas["two_factor"])
    wild = replace(process, omega_h=process.omega_h + 1e4 * np.diag([0, 0, 1, 0]))
    wild = replace(wild, phi_g=np.triu(wild.phi_g))  # so that real prices do not feel it
    with pytest.raises(InfinitePriceError, match=r"\d+-month nominal bond has no finite price"):
        price_bonds(wild, Preferences(gamma=2, psi=0.8), 0.99)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Preferences(gamma=1, psi=2), "gamma must be positive and other than 1"),
        (lambda: Preferences(gamma=2, psi=float("nan")), "psi must be positive"),
        (lambda: Preferences(gamma=2, psi=2, tilt=np.eye(2)), "4 by 4"),
        (lambda: mean_ratio(iid(), Preferences(gamma=2, psi=2), -1), "beta must be"),
        (
            lambda: price_bonds_at_ratio(iid(), Preferences(gamma=2, psi=2), 6, 60, True).yields(
                C, 61
            ),
            "from 1 to 60",
        ),
        (
            lambda: price_bonds_at_ratio(
                iid(), Preferences(gamma=2, psi=2), 6, 60, True
            ).sharpe_ratios(C, 1),
            "from 2",
        ),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(SettingsError, match=message):
        call()
