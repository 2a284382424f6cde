"""The macro blocks against the papers' equations and a separate implementation's values."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats

from benchmarks import numpy_search
from benchmarks.economies import random_calibration
from macrofin import EquilibriumError, load_calibration, solve_linear_model
from macrofin.errors import SettingsError
from macrofin.habit.macro.reduced_form import SLOPES
from macrofin.papers.cpv2020.correlations import output_gap_correlations
from tests.habit.small_models import small_economy


def test_new_keynesian_reference_values():
    economy = load_calibration("pr2020").economy()
    expected = [
        [0.573965, -0.172764, -0.976364],
        [0.023123, 0.847926, -0.154427],
        [0.010643, 0.125029, 0.864631],
    ]
    assert_allclose(economy.dynamics.transition, expected, atol=5e-7)
    assert economy.dynamics.sigma_c == pytest.approx(0.00580095, abs=5e-9)
    assert economy.steady_surplus_ratio == pytest.approx(0.0443503, abs=5e-8)


@pytest.mark.parametrize("seed", range(10))
def test_solution_obeys_the_three_equations(seed):
    """Eqs. (A84) to (A86), and the two forms (A103) and (A115) of the law of motion of ŝ."""
    calibration = random_calibration(seed)
    b, economy, rng = calibration.macro_block(), calibration.economy(), np.random.default_rng(seed)
    c, d, gamma = b.implied(), economy.dynamics, b.preferences.gamma
    before, v = rng.normal(size=3), rng.normal(size=4)
    x, pi, i = now = d.transition @ before + d.impact @ v
    next_x, next_pi, _ = d.transition @ now
    rate = c["psi"] * (1 - gamma * b.rho_a) * (i - next_pi)
    assert x == pytest.approx(c["f_x"] * next_x + c["rho_x"] * before[0] - rate + v[0])
    backward = c["rho_pi"] * (before[1] - v[3])
    assert pi == pytest.approx(c["f_pi"] * next_pi + backward + c["kappa"] * x + v[1])
    target = b.gamma_x * x + b.gamma_pi * pi
    assert i == pytest.approx(b.rho_i * (before[2] - v[3]) + (1 - b.rho_i) * target + v[2])
    habit = c["theta1"] * x + b.theta2 * before[0] + v[0] / c["f_x"]
    assert economy.surplus_drift @ now == pytest.approx(habit)


@pytest.mark.parametrize("surplus", [-3.0, 0.0, 0.45, 0.6])
def test_discount_factor_has_the_stated_mean(surplus):
    """Integrate β exp(−γ (Δs + Δc)) as the papers define it."""
    economy = load_calibration("pr2020").economy()
    p, d, y = economy.preferences, economy.dynamics, np.array([0.01, -0.002, 0.003])
    sensitivity = economy.sensitivity(np.array(surplus))

    def weighted(e):
        habit = (p.theta0 - 1) * surplus + economy.surplus_drift @ y + sensitivity * d.sigma_c * e
        growth = p.g + d.growth @ y + d.sigma_c * e
        return p.beta * np.exp(-p.gamma * (habit + growth)) * stats.norm.pdf(e)

    excess = np.log(integrate.quad(weighted, -12, 12)[0]) + p.r_bar + d.real_rate @ y
    assert excess == pytest.approx(economy.discount_excess(np.array(surplus)), abs=1e-10)
    assert (abs(excess) < 1e-10) == (surplus < 0.5)


@pytest.mark.parametrize("changes", [{"gamma_pi": 0.5}, {"rho_a": 0.6}])
def test_no_unique_equilibrium_names_the_usual_causes(changes):
    with pytest.raises(EquilibriumError, match=r"no unique equilibrium.*gamma_pi above 1"):
        load_calibration("pr2020").with_values(**changes).economy()


def test_scalar_model_takes_the_stable_root():
    transition, impact = solve_linear_model([[1]], [[-2.5]], [[1]], [[3]])  # roots 1/2 and 2
    assert (transition.item(), impact.item()) == pytest.approx((0.5, 1.5))


def test_repeated_roots_do_no_harm():
    jordan = np.array([[0.9, 1], [0, 0.9]])
    transition, _ = solve_linear_model(np.zeros((2, 2)), -np.eye(2), jordan, np.eye(2))
    assert_allclose(transition, jordan, atol=1e-12)


@pytest.mark.parametrize(
    ("coefficients", "message"),
    [
        ((1, -0.9, 0.2), "many stable"),
        ((1, -5, 6), "no stable"),
        ((0, -1, 1), "no stable"),
        ((0, 0, 0), "do not determine every variable"),
    ],
)
def test_linear_model_says_what_fails(coefficients, message):
    with pytest.raises(EquilibriumError, match=message):
        solve_linear_model(*np.reshape(coefficients, (3, 1, 1)), [[1]])


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"transition": [[1.0]]}, EquilibriumError, "not stationary"),
        ({"transition": [0.5]}, SettingsError, r"transition must have shape \(1, 1\)"),
        ({"growth": [np.nan]}, SettingsError, "growth has an entry"),
        ({"growth": ["high"]}, SettingsError, "growth must be an array of numbers"),
        ({"shock_covariance": [[1, 2], [2, 1]]}, SettingsError, "semi-definite"),
        ({"consumption_shock": [0, 0]}, SettingsError, "No shock moves consumption"),
    ],
)
def test_bad_dynamics_are_refused(changes, error, message):
    with pytest.raises(error, match=message):
        replace(small_economy([[0.5]], [[0, 1]]).dynamics, **changes)


@pytest.mark.parametrize(
    ("name", "first_rows", "scales", "correlations"),
    [
        (
            "cpv2020_period1",
            [0.81340903, -0.77810012, -0.16816379, -2.25221772, -4.25818755, 0],
            [0.008609206, 0.06583625, 0.10831063],
            [-0.372653, -0.054627, -0.383775],
        ),
        (
            "cpv2020_period2",
            [0.84443394, -0.07274428, 1.00081658, 1.17387560, 4.17632534, 0],
            [0.007202563, 0.05507938, 0.09067290],
            [0.347565, 0.141275, 0.568910],
        ),
    ],
)
def test_reduced_form_reference_values(name, first_rows, scales, correlations):
    economy = load_calibration(name).economy()
    d = economy.dynamics
    assert_allclose([*d.transition[0], *d.impact[0]], first_rows, atol=1e-8)
    ours = d.sigma_c, economy.steady_surplus_ratio, economy.max_surplus_ratio
    assert_allclose(ours, scales, atol=1e-8)
    analytic = output_gap_correlations(d.transition, d.impact, d.shock_covariance)
    assert_allclose(list(analytic.values()), correlations, atol=1e-6)


@pytest.mark.parametrize(
    ("name", "volatility_by_root"),
    [
        ("cpv2020_period1", {0.0155425: 0.83, 0.2221465: 1.72}),
        ("cpv2020_period2", {0.0388399: 0.89, 0.0800105: 1.44, 0.4808668: 3.39, 0.9913939: 0.34}),
    ],
)
def test_every_equilibrium_is_found_and_can_be_selected(name, volatility_by_root):
    block = load_calibration(name).macro_block()
    assert_allclose(block.equilibria().omitted_root, list(volatility_by_root), atol=1e-7)
    for root, volatility in volatility_by_root.items():
        sigma_c = replace(block, omitted_root=root).dynamics().sigma_c
        assert 200 * sigma_c == pytest.approx(volatility, abs=0.005)


@pytest.mark.parametrize(("period", "ratios"), [(1, (0.0656, 0.1078)), (2, (0.0612, 0.1008))])
def test_table_g4_has_one_equilibrium_and_the_published_ratios(period, ratios):
    calibration = load_calibration(f"cpv2020_period{period}_restricted")
    assert len(calibration.macro_block().equilibria().point) == 1
    implied = calibration.implied()
    assert_allclose((implied["surplus_ratio"], implied["max_surplus_ratio"]), ratios, atol=5e-5)


def test_special_case_c1():
    """With no inflation and an i.i.d. rate, eqs. (C.10) and (C.11) give both solutions."""
    block = load_calibration("cpv2020_period1").macro_block()
    found = block.equilibria(np.zeros((1, 6)))
    half = (block.phi - block.theta1) / 2
    b_xx = half + np.array([1, -1]) * np.sqrt(half**2 - block.theta2)
    assert_allclose(found.transition[:, 0], np.outer(b_xx, [1, 0, 0]), atol=1e-12)
    assert_allclose(found.impact[:, 0, 1], -1 / (block.preferences.gamma * (2 * half - b_xx)))


def test_equilibria_solve_c31_to_c34_and_match_the_eigenvector_method():
    block = load_calibration("cpv2020_period1").macro_block()
    slopes = np.random.default_rng(0).uniform(-1, 1, (500, 6))
    point, root, transition, impact = block.equilibria(slopes)
    gamma, b = block.preferences.gamma, transition.transpose(1, 2, 0)
    denominator = block.phi - block.theta1 - b[0, 0] - b[1, 0] / gamma
    on_pi, on_i = b[0, 1] + b[1, 1] / gamma, b[0, 2] + (b[1, 2] - 1) / gamma
    numerators = on_pi * b[1] + on_i * b[2] + [[block.theta2], [0], [0]]
    assert_allclose(b[0] * denominator, numerators, atol=1e-7)
    assert_allclose(impact[:, 0, :2].T * denominator, [on_pi, on_i], atol=1e-7)
    assert np.abs(np.linalg.eigvals(transition)).max() < 1

    rows, roots, transitions, _ = numpy_search.equilibria(block, slopes)
    order = np.lexsort((roots, rows))
    assert len(point) > 300
    assert_allclose([point, root], [rows[order], roots[order]], atol=1e-10)
    assert_allclose(transition, transitions[order], rtol=1e-6, atol=1e-8)


def test_a_root_finder_sees_no_other_equilibrium():
    """Solve the Euler equation (C.23) for the first row of B, from many starting points."""
    block = load_calibration("cpv2020_period2").macro_block()
    given = np.reshape([getattr(block, name) for name in SLOPES], (2, 3))

    def residual(row):
        b = np.vstack([row, given])
        rate = (b[2] - (b @ b)[1]) / block.preferences.gamma
        return (block.phi - block.theta1) * row - (b @ b)[0] - [block.theta2, 0, 0] + rate

    starts = np.random.default_rng(0).normal(size=(200, 3))
    found = {round(f.x[0], 5) for f in (optimize.root(residual, x) for x in starts) if f.success}
    assert found == set(block.equilibria().transition[:, 0, 0].round(5))


def test_explosive_slopes_have_no_equilibrium():
    with pytest.raises(EquilibriumError, match="no stable equilibrium at these slopes"):
        load_calibration("cpv2020_period1").with_values(b_pi_pi=3, b_i_i=3).economy()
