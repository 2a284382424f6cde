"""Amisano and Tristani's solution against Dynare, closed forms and simulation."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from macrofin.dsge.first_order import DeterminacyError
from macrofin.dsge.switching.moments import autocovariance, forecast_variances, means
from macrofin.dsge.switching.paths import regime_responses, shock_responses, simulate
from macrofin.dsge.switching.solution import RegimeChains, stack
from macrofin.papers.at2023.model import (
    LAGGED,
    SHOCKS,
    Parameters,
    SteadyStateError,
    solve,
    solve_natural,
    steady_state,
)

# As in tests/dsge/dynare/regimes.mod. The target is as likely to stay low as high, so no variance
# switches.
EQUAL = Parameters(
    **{"beta": 0.997, "gamma": 9, "psi": 1.4, "h": 0.7, "phi": 0.8, "zeta": 30, "iota": 0.4},
    **{"rho_i": 0.8, "psi_pi": 0.4, "psi_y": 0.05, "rho_xi": 0.2, "rho_z": 0.95},
    **{"sigma_xi": 0.005, "sigma_z": 0.01, "sigma_i": 0.002, "sigma_mu": 0.05, "sigma_g": 0.02},
    **{"ratio_z": 1, "target_gap": 0.006, "target_stays_low": 0.9, "target_stays_high": 0.9},
)
SWITCHING = replace(EQUAL, ratio_z=3, ratio_i=4, rho_z=0.9, target_stays_high=0.75, gamma=30)


@pytest.fixture(scope="module")
def economy():
    return solve(SWITCHING)


def outputs_of(economy):
    return stack(economy.rows("pi", "c", "i", "p", "premium"), economy.bonds([20]).yields)


def test_equal_regimes_give_dynares_solution():
    """Dynare's model has other values of η and κ, so this also shows that they do not matter."""
    dynare, economy = np.load(Path(__file__).parents[1] / "dsge/dynare/regimes.npz"), solve(EQUAL)
    same = {"PI": "pi", "R": "i", "RBAR": "r_bar", "REAL": "r", "PREMIUM": "premium"}
    scaled = {"C": "c", "Y": "y", "J": "j", "P": "p", "DIV": "dividend"}  # levels depend on η
    bonds = economy.bonds([12])
    prices = (form.times(-12) for form in (bonds.yields, bonds.expectations))
    ours = stack(economy.rows(*same.values()), *prices, economy.rows(*scaled.values()))
    rows = [list(dynare["names"]).index(name) for name in (*same, "B12", "EH12", *scaled)]
    theirs = {
        key: dynare[key][rows] for key in ("steady", "average", "x", "u", "xx", "xu", "uu", "s2")
    }

    k, lags = len(dynare["states"]), [list(dynare["states"]).index(n) for n in ("C", "PI", "R")]
    assert list(dynare["shocks"]) == [f"u_{name}" for name in SHOCKS]
    cross = theirs["xu"].reshape(len(rows), k, -1)[:, lags]
    curvature = np.block(
        [
            [theirs["xx"].reshape(-1, k, k)[:, lags][:, :, lags], cross],
            [cross.mT, theirs["uu"].reshape(len(rows), len(SHOCKS), -1)],
        ]
    )
    shared = [0, *range(2, len(LAGGED) + len(SHOCKS))]  # lagged output moves only its own growth
    close = {"rtol": 1e-6, "atol": 1e-9}
    slope = np.hstack([theirs["x"][:, lags], theirs["u"]])
    np.testing.assert_allclose(ours.slope[:, shared], slope, **close)
    np.testing.assert_allclose(ours.curvature[:, shared][:, :, shared], curvature, **close)

    steady = theirs["steady"].copy()
    steady[-len(scaled) :] = [steady_state(EQUAL)[name] for name in scaled.values()]
    np.testing.assert_allclose(ours.constant - steady, [theirs["s2"] / 2] * 8, **close)
    risk = theirs["average"] - theirs["steady"]
    np.testing.assert_allclose(means(economy.dynamics, ours) - steady, risk, **close)


def test_an_independent_calculation_with_a_switching_variance():
    p = Parameters()
    steady, economy = steady_state(p), solve(p)
    levels = [steady["eta"], np.exp(steady["i"]), np.exp(steady["p"] - steady["dividend"])]
    assert levels == pytest.approx([1.954167, 1.017044, 252.984], rel=2e-6)
    impacts = [[-0.23595, -0.28211], [0.15695, -0.09622]]  # of technology and policy
    np.testing.assert_allclose(economy.rows("pi", "y").slope[:, 5:7], impacts, atol=5e-6)
    constants = 400 * (economy.rows("i").constant[:2, 0] - steady["i"])
    assert constants == pytest.approx([-0.17265, -0.43100], abs=5e-6)

    def excess(**changes):
        return solve(replace(p, **changes)).bonds([2]).excess_returns[:2, 0]

    assert excess() == pytest.approx([9.3248e-5, 3.42787e-4], rel=1e-5)
    assert [excess(h=0)[0], excess(gamma=p.psi)[0]] == pytest.approx(
        [2.1687e-5, 6.8333e-5], rel=3e-5
    )


@pytest.mark.parametrize("seed", range(5))
def test_risk_aversion_moves_only_the_constants_at_first_order(seed):
    """`solve` also refuses a steady state that does not satisfy every equation."""
    rng = np.random.default_rng(seed)
    changes = {n: getattr(EQUAL, n) * rng.uniform(0.8, 1.2) for n in ("psi", "h", "phi", "mu_w")}
    timid, bold = (solve(replace(EQUAL, gamma=gamma, **changes)) for gamma in (40, 2))
    np.testing.assert_allclose(timid.rule.slope, bold.rule.slope, atol=1e-8)
    assert abs(timid.rows("premium").constant - bold.rows("premium").constant).min() > 1e-5


def test_expected_returns_are_covariances_and_depend_on_the_regime_alone(economy):
    """The left side takes E B' / B / I to second order, with no use of the discount factor."""
    motion, variances = economy.dynamics.motion, economy.dynamics.variances
    bonds, rate = economy.bonds([39, 40]), economy.rows("i")
    a, b, c = bonds.yields.times([-39, -40])
    constant = economy.dynamics.chains.transition @ a[:, 0] + motion.constant @ b[0]
    constant += variances @ (np.diag(c[0]) + b[0] ** 2) / 2 - a[:, 1] - rate.constant[:, 0]
    np.testing.assert_allclose(constant, bonds.excess_returns[:, 1], rtol=1e-9)
    curvature = motion.slope.T @ c[0] @ motion.slope + np.tensordot(b[0], motion.curvature, 1)
    np.testing.assert_allclose(curvature - c[1], rate.curvature[0], atol=1e-9)

    # The equity premium comes from the model's own equations, and the covariance from slopes.
    premium, price, dividend, pi = (economy.rows(n) for n in ("premium", "p", "dividend", "pi"))
    kept = SWITCHING.beta * np.exp((1 - SWITCHING.psi) * SWITCHING.growth)
    payoff = (kept * price.slope + (1 - kept) * dividend.slope + pi.slope)[0]
    payoff[len(LAGGED)] += 1  # the trend
    covariances = variances @ (payoff * economy.exposures["nominal"])
    np.testing.assert_allclose(premium.constant[:, 0], -covariances, rtol=1e-8)
    assert abs(premium.slope).max() < 1e-10 and abs(premium.curvature).max() < 1e-8


def test_the_natural_rate_has_a_closed_form_without_habits():
    """With no spending either, hours are constant, and r = ψ E Δz less a term for risk."""
    p = replace(SWITCHING, h=0, spending=0)
    slopes = dict(zip(SHOCKS, solve_natural(p).rows("r").slope[0, len(LAGGED) :], strict=True))
    expected = {"growth": p.psi * p.rho_xi, "technology": p.psi * (p.rho_z - 1), "policy": 0}
    assert {name: slopes[name] for name in expected} == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"h": 0.97, "phi": 5}, SteadyStateError),
        ({"growth": -0.01}, SteadyStateError),
        ({"phi": -1}, SteadyStateError),
        ({"psi_pi": 0.1, "psi_y": 0}, DeterminacyError),
    ],
)
def test_parameters_with_no_solution(changes, error):
    with pytest.raises(error):
        solve(replace(EQUAL, **changes))


def test_chains_are_a_kronecker_product():
    chains = RegimeChains(np.array([[0.9, 0.6], [0.7, 0.8]]))
    expected = np.kron([[0.9, 0.1], [0.4, 0.6]], [[0.7, 0.3], [0.2, 0.8]])
    np.testing.assert_allclose(chains.transition, expected)
    np.testing.assert_allclose(chains.ergodic, np.linalg.matrix_power(expected, 200)[0])


def assert_within_error(exact, samples):
    """`samples` has independent ones along its first axis."""
    error = samples.std(axis=0) / np.sqrt(len(samples))
    assert (abs(samples.mean(axis=0) - exact) <= 4.5 * error + 1e-12).all()


def without_quadratic_terms(dynamics, outputs):
    motion = dynamics.motion._replace(curvature=0 * dynamics.motion.curvature)
    return replace(dynamics, motion=motion), outputs._replace(curvature=0 * outputs.curvature)


def test_analytic_moments_match_a_long_simulation(economy):
    dynamics, outputs, rng = economy.dynamics, outputs_of(economy), np.random.default_rng(0)
    paths = simulate(dynamics, 250, 2000, rng)
    assert_within_error(means(dynamics, outputs), paths.of(outputs).mean(axis=0))
    # The first-order parts have a mean of zero, and would drown the quadratic terms in noise.
    even = paths.of(outputs) - paths.first @ outputs.slope.T
    assert_within_error(means(dynamics, outputs), even.mean(axis=0))

    linear = without_quadratic_terms(dynamics, outputs)
    y = simulate(linear[0], 250, 2000, rng).of(linear[1]) - means(*linear)
    for lag in (0, 3):
        products = np.einsum("tpa,tpb->pab", y[lag:], y[: len(y) - lag]) / (len(y) - lag)
        assert_within_error(autocovariance(dynamics, outputs, lag), products)


def histories(economy, outputs, start, normals, uniforms, stay):
    """Pruned paths from (chains high, first, second), with each chain moved by its own uniform."""
    dynamics, (high, first, second), rows = economy.dynamics, start, []
    for shocks, uniform in zip(normals, uniforms, strict=True):
        regime, first = high @ [4, 2, 1], first.copy()
        first[:, -1] = dynamics.levels[regime]
        squares = (first[:, :, None] * first[:, None]).reshape(len(first), -1) / 2

        def rule(form, states, regime=regime, squares=squares):
            quadratic = squares @ form.curvature.reshape(len(form.slope), -1).T
            return form.constant[regime] + states @ form.slope.T + quadratic

        rows.append(rule(outputs, first + second))
        second = rule(dynamics.motion, second)
        first = first @ dynamics.motion.slope.T + np.sqrt(dynamics.variances[regime]) * shocks
        high = np.where(high, uniform < stay[:, 1], uniform > stay[:, 0]).astype(int)
    return np.array(rows).swapaxes(0, 1)


@pytest.fixture(scope="module")
def experiment(economy):
    """A start from the unconditional distribution, and random numbers for nine quarters."""
    rng, count = np.random.default_rng(1), 20_000
    regimes, first, second = (x[0] for x in simulate(economy.dynamics, 1, count, rng, burn_in=40))
    start = economy.dynamics.chains.high[regimes].astype(int), first, second
    return start, rng.standard_normal((9, count, 10)), rng.random((9, count, 3))


@pytest.mark.parametrize("source", range(8))
def test_responses_are_mean_differences_of_paired_histories(economy, experiment, source):
    dynamics, outputs = economy.dynamics, outputs_of(economy)
    (high, first, second), *draws = experiment
    if source < 5:
        state = len(LAGGED) + source
        hit = first + np.eye(10)[state] * np.sqrt(dynamics.variances[0, state])
        starts = (high, hit, second), (high, first, second)
        exact = shock_responses(dynamics, outputs, state, 8)
    else:
        chosen = np.arange(3) == source - 5
        starts = [(np.where(chosen, level, high), first, second) for level in (1, 0)]
        exact = regime_responses(dynamics, outputs, source - 5, 8)
    a, b = (histories(economy, outputs, start, *draws, dynamics.chains.stay) for start in starts)
    assert_within_error(exact, a - b)


@pytest.mark.parametrize("responses", [shock_responses, regime_responses])
def test_several_responses_at_once_are_those_of_each_alone(economy, responses):
    sources = [2, 0] if responses is regime_responses else [len(LAGGED) + 2, len(LAGGED)]
    alone = [responses(economy.dynamics, outputs_of(economy), source, 8) for source in sources]
    together = responses(economy.dynamics, outputs_of(economy), sources, 8)
    np.testing.assert_allclose(together, alone, rtol=1e-9, atol=1e-15)


@pytest.mark.parametrize("high", [None, np.array([0.9, 0.0, 1.0])], ids=["ergodic", "given"])
def test_forecast_variances_match_pairs_of_futures(economy, experiment, high):
    """Half the squared difference of two futures from one start is the conditional variance."""
    dynamics, outputs = without_quadratic_terms(economy.dynamics, outputs_of(economy))
    start, *draws = experiment
    if high is not None:
        chains = np.random.default_rng(2).random(start[0].shape) < high
        start = chains.astype(int), *start[1:]
    a, b = (
        histories(
            replace(economy, dynamics=dynamics), outputs, start, *future, dynamics.chains.stay
        )
        for future in (draws, [np.roll(x, 1, axis=1) for x in draws])
    )
    parts = forecast_variances(dynamics, outputs, [1, 8], high)
    assert_within_error(parts.sum(axis=2), ((a - b) ** 2 / 2)[::2, [1, 8]])
    assert parts[:, 4, :9].max() < 1e-20  # the equity premium owes nothing to continuous shocks


def test_a_chains_share_is_what_is_lost_without_it(economy):
    """This is how B.7 defines it."""
    parts = forecast_variances(economy.dynamics, outputs_of(economy), [12])
    for column, change in zip(
        (9, 10, 11), ({"target_gap": 0}, {"ratio_i": 1}, {"ratio_z": 1}), strict=True
    ):
        calm = solve(replace(SWITCHING, **change))
        lost = parts.sum(2) - forecast_variances(calm.dynamics, outputs_of(calm), [12]).sum(2)
        np.testing.assert_allclose(parts[..., column], lost, rtol=1e-6, atol=1e-18)
