"""The papers' numerics against reference values and a literal transcription of the algorithm."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from benchmarks.economies import economy_with_states
from benchmarks.literal_solver import solve_literally
from macrofin import MacrofinWarning, load_calibration, solve
from macrofin.errors import SettingsError
from macrofin.habit.pricing import paper_grid
from macrofin.habit.pricing.log_sums import exponentiate, log_sum_exp
from macrofin.habit.pricing.search import points_below
from tests.habit.small_models import log_prices, small_economy

HALF_A_BASIS_POINT = 0.005

# Shocks to inflation and the funds rate, ŝ, and then the price and the nominal and real yields.
# The values come from the authors' code, whose rule for the second shock has a variance of 1.065.
AUTHORS_CODE = {
    "cpv2020_period1": [
        (0, 0, 0, 99.8277, 1.95027, 1.75272),
        (0, 0, -1, 74.6886, 2.68237, 2.31371),
        (0, 0, 0.3, 114.0747, 1.60719, 1.48817),
        (0.001, 0, 0, 99.7063, 2.04660, 1.77147),
        (0, 0.001, 0, 99.4683, 2.06081, 1.88540),
    ],
    "cpv2020_period2": [
        (0, 0, 0, 141.8664, 0.16781, 0.47208),
        (0, 0, -1, 110.2011, -0.32703, 0.16013),
        (0, 0, 0.3, 158.7690, 0.40311, 0.62130),
        (0.001, 0, 0, 141.9065, 0.19839, 0.46615),
        (0, 0.001, 0, 141.5234, 0.44695, 0.60320),
    ],
}


@pytest.mark.parametrize(
    ("surplus", "price", "yields"),
    [(0, 240.13, (0.610, 0.996)), (-1, 201.26, (0.429, 1.032)), (-3, 167.47, (0.197, 1.082))],
)
def test_pr2020_reference_prices(solved, surplus, price, yields):
    ours = solved("pr2020").price(surplus)
    assert ours["price_consumption"] == pytest.approx(price, rel=1e-3)
    assert_allclose(ours[["nominal_yield_10y", "real_yield_10y"]], yields, atol=HALF_A_BASIS_POINT)


@pytest.mark.parametrize("name", AUTHORS_CODE)
def test_cpv2020_reference_prices(solved, name):
    solution = solved(name)
    for on_inflation, on_rate, surplus, price, *yields in AUTHORS_CODE[name]:
        states = solution.economy.dynamics.impact @ [on_inflation, on_rate, 0]
        ours = solution.price(surplus, states)
        assert ours["price_consumption"] == pytest.approx(price, rel=1e-3)
        five_years = ours[["nominal_yield_5y", "real_yield_5y"]]
        assert_allclose(five_years, yields, atol=HALF_A_BASIS_POINT)


@pytest.mark.parametrize(
    ("name", "price", "yields"),
    [
        ("cpv2020_period1", 447.8693, (0.92352, 0.86252)),
        ("cpv2020_period2", 439.7918, (0.93407, 0.90937)),
    ],
)
def test_cpv2020_risk_neutral_reference_prices(solved, name, price, yields):
    ours = log_prices(solved(name).risk_neutral, np.zeros((1, 3)), np.zeros(1), quarters=20)[0]
    assert np.exp(ours[0]) == pytest.approx(price, rel=1e-3)
    assert_allclose(-20 * ours[1:], yields, atol=HALF_A_BASIS_POINT)


@pytest.mark.parametrize(
    ("name", "changes"), [("pr2020", {}), ("pr2020", {"sigma_x": 0}), ("cpv2020_period2", {})]
)
def test_tuned_solver_equals_the_triple_sum(monkeypatch, name, changes):
    """The second and third cases have shocks of rank two."""
    monkeypatch.setattr(paper_grid, "PAPER_STRIPS", 24)
    economy = load_calibration(name).with_values(**changes).economy()
    grid = paper_grid.paper_grid(economy)
    tuned = paper_grid.solve_on_grid(economy, grid)
    literal = solve_literally(economy, grid, strips=24, bond_quarters=12, orthogonal_nodes=30)
    ours = tuned.consumption, tuned.bonds["real"][12], tuned.bonds["nominal"][12]
    assert_allclose(ours, literal, rtol=0, atol=1e-6)


def test_states_beyond_the_grid_are_clamped(solved):
    prices = solved("pr2020").prices
    grid = prices.grid
    top = np.full(8, grid.surplus[-1])
    beyond = prices.log_price_consumption(3 * grid.corner_states, top + 1)
    assert_allclose(beyond, prices.consumption[-1], atol=1e-10)


@pytest.mark.parametrize("economy", [economy_with_states(4), small_economy([[0.9]], [[0, 1]])])
def test_other_models_are_sent_to_the_converged_solver(economy):
    with pytest.raises(SettingsError, match="Use converged numerics"):
        solve(economy, "paper")


def test_fast_exponential():
    values = np.linspace(-60, 3, 1000)
    expected = np.exp(values - 3)
    exponentiate(values, 3.0)
    assert_allclose(values, expected, rtol=0, atol=1e-13)


@pytest.mark.parametrize("spread", [0, 1, 30, 1000])
def test_sums_of_exponentials_against_scipy(spread):
    terms = np.random.default_rng(0).normal(-800, spread, (300, 7))
    assert_allclose(log_sum_exp(terms), special.logsumexp(terms, axis=0), rtol=0, atol=1e-11)


def test_bad_arguments(solved):
    solution = solved("pr2020")
    with pytest.raises(SettingsError, match="Did you mean 'converged'"):
        solve(solution.economy, "converge")
    with pytest.raises(SettingsError, match="tolerance must lie"):
        solve(solution.economy, "converged", tolerance=float("nan"))
    with pytest.raises(SettingsError, match="where habit is zero"):
        solution.price(surplus=5)
    with pytest.raises(SettingsError, match=r"states must have shape \(3,\)"):
        solution.price(states=[0, 0])
    with pytest.warns(MacrofinWarning, match="error estimate covers"):
        solved("pr2020", "converged").price(surplus=-10)


@pytest.mark.parametrize("name", ["cpv2020_period1_restricted", "cpv2020_period2_restricted"])
def test_states_that_stay_in_a_plane(solved, name):
    """With θ1 = θ2 = 0 one rotated state never moves. The grid is 2% off in the baselines too."""
    paper, converged = (solved(name, numerics).price() for numerics in ("paper", "converged"))
    assert paper["price_consumption"] == pytest.approx(converged["price_consumption"], rel=0.03)


@pytest.mark.parametrize("length", [1, 2, 7, 50, 64])
def test_the_search_for_cells_agrees_with_numpy(length):
    points = np.sort(np.random.default_rng(0).normal(size=length))
    values = np.concatenate([points, points - 1e-9, [-np.inf, np.inf]])
    assert (points_below(points, values) == np.searchsorted(points, values)).all()
