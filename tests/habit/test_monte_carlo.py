"""The judge of the solvers is judged too, and then judges the test for finite prices."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from macrofin import InfinitePriceError, MacrofinError, MacrofinWarning, load_calibration, solve
from macrofin import monte_carlo_prices as monte_carlo
from macrofin.errors import SettingsError
from macrofin.habit.accuracy.monte_carlo import _exp
from macrofin.habit.pricing.converged import solve_at_fineness
from macrofin.habit.pricing.existence import existence_margin, long_run_discount_rate
from tests.habit.small_models import small_economy

DEMAND_DRIVEN = {"sigma_x": 1, "sigma_pi": 0.05, "sigma_st": 0.05, "sigma_lt": 0.05}


@pytest.mark.parametrize("name", ["pr2020", "cpv2020_period1"])
def test_two_quarter_bonds_against_their_closed_form(name):
    """Pflueger and Rinaldi's eqs. (A131) and (A133)."""
    economy = load_calibration(name).economy()
    p, d, y, surplus = economy.preferences, economy.dynamics, np.array([0.01, -0.002, 0.003]), -1
    _, inflation, rate = np.eye(3)
    real_rate = rate - inflation @ d.transition
    aversion = p.gamma * np.sqrt(1 - 2 * surplus) / economy.steady_surplus_ratio
    expected = []
    for short_rate, v in (
        (real_rate, real_rate @ d.impact),
        (rate, (inflation + rate) @ d.impact + 2 * d.trend_shock),
    ):
        risk = (v / 2 + aversion * d.impact[0]) @ d.shock_covariance @ v
        expected.append(risk - 2 * p.r_bar - short_rate @ (y + d.transition @ y))
    ours = monte_carlo(economy, y, surplus, bond_quarters=2, batches=8)
    assert ours.standard_errors[0, 1:].max() < 3e-7
    assert (np.abs(ours.log_prices[0, 1:] - expected) < 4 * ours.standard_errors[0, 1:]).all()


@pytest.mark.parametrize(
    ("name", "prices", "errors"),
    [
        ("pr2020", (276.31, 234.22, 198.32), (0.03, 0.02, 0.01)),
        ("cpv2020_period1", (98.19, 73.18, 55.016), (0.02, 0.01, 0.005)),
        ("cpv2020_period2", (141.08, 109.78, 85.316), (0.03, 0.02, 0.006)),
        ("cc1999", (135.61, 105.80, 82.55), (0.03, 0.02, 0.01)),
    ],
)
def test_against_a_separate_monte_carlo(name, prices, errors):
    economy = load_calibration(name).economy()
    ours = monte_carlo(economy, np.zeros((3, len(economy.dynamics.states))), [0, -1, -3])
    noise = np.hypot(ours.standard_errors[:, 0], np.divide(errors, prices))
    assert (np.abs(ours.log_prices[:, 0] - np.log(prices)) < 3 * noise).all()


def test_standard_errors_describe_the_spread_over_seeds():
    economy = load_calibration("cc1999").economy()
    runs = [monte_carlo(economy, [0], 0, batches=3, seed=seed) for seed in range(25)]
    spread = np.std([run.log_prices[0, 0] for run in runs], ddof=1)
    stated = np.sqrt(np.mean([run.standard_errors[0, 0] ** 2 for run in runs]))
    assert 0.55 < spread / stated < 1.8  # beyond the 0.1% points of F(24, 50)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"states": [0, 0]}, "states must have shape"),
        ({"states": np.zeros((2, 3))}, "states must have shape"),
        ({"surplus": np.nan}, "surplus has an entry"),
        ({"surplus": [], "states": np.zeros((0, 3))}, "at least one point"),
        ({"batches": 1}, "batches"),
        ({"bond_quarters": 0}, "bond_quarters"),
    ],
)
def test_bad_arguments(arguments, message):
    economy = load_calibration("pr2020").economy()
    with pytest.raises(SettingsError, match=message):
        monte_carlo(economy, **{"states": np.zeros(3), "surplus": 0} | arguments)


def rate_that_rises_in_booms(loading):
    return small_economy([[0.9]], [[1]], [0.0075], real_rate=[loading])


def test_existence_margin_in_closed_form():
    economy = rate_that_rises_in_booms(0.05)
    growth_of_risk = np.sqrt(2 - economy.preferences.theta0)
    assert_allclose(existence_margin(economy), 1 - 0.05 / (growth_of_risk - 0.9))


@pytest.mark.parametrize(
    ("economy", "finite"),
    [
        (rate_that_rises_in_booms(0.10), True),
        (rate_that_rises_in_booms(0.13), False),
        (load_calibration("pr2020").with_values(**DEMAND_DRIVEN).economy(), False),
        (load_calibration("pr2020").with_values(sigma_x=0.5).economy(), True),
        (load_calibration("cpv2020_period2").with_values(omitted_root=0.04).economy(), True),
    ],
)
def test_existence_agrees_with_monte_carlo(economy, finite, monkeypatch):
    # The simulation itself must find the divergence, so switch off the condition under test.
    monkeypatch.setattr("macrofin.habit.accuracy.monte_carlo.why_infinite", lambda economy: "")
    origin = np.zeros(len(economy.dynamics.states))
    assert (existence_margin(economy) > 0) == finite
    if finite:
        assert monte_carlo(economy, origin, 0, batches=2).standard_errors.max() < 0.02
    else:
        with pytest.raises(InfinitePriceError):
            monte_carlo(economy, origin, 0, batches=2)


def test_an_infinite_price_warns_on_the_papers_grid_and_stops_the_converged_solver():
    economy = load_calibration("pr2020").with_values(**DEMAND_DRIVEN).economy()
    with pytest.warns(MacrofinWarning, match="artefact of the papers' grid"):
        assert solve(economy).price()["price_consumption"] == pytest.approx(354, abs=0.5)
    with pytest.raises(InfinitePriceError, match="no finite price"):
        solve(economy, "converged")


@pytest.mark.filterwarnings("error")
def test_an_infinite_price_can_be_refused_or_only_flagged():
    economy = load_calibration("pr2020").with_values(**DEMAND_DRIVEN).economy()
    assert not solve(economy, if_infinite="ignore").finite_price
    assert solve(load_calibration("pr2020").economy(), if_infinite="raise").finite_price
    for numerics, choice in (("paper", "raise"), ("converged", "ignore")):
        with pytest.raises(InfinitePriceError):
            solve(economy, numerics, if_infinite=choice)
    with pytest.raises(MacrofinError, match="Did you mean 'raise'"):
        solve(economy, if_infinite="rase")


def test_too_much_patience_is_a_second_way_to_an_infinite_price():
    economy = load_calibration("cc1999").with_values(theta0=0.97, g=8).economy()
    with pytest.warns(MacrofinWarning, match=r"growth outweighs discounting.*artefact"):
        solve(economy)
    with pytest.raises(InfinitePriceError, match="growth outweighs discounting"):
        solve(economy, "converged")


@pytest.mark.parametrize(
    ("name", "changes"), [("cc1999", {"theta0": 0.95}), ("pr2020", {"gamma": 1.5}), ("cc1999", {})]
)
def test_distant_strips_fall_at_the_long_run_discount_rate(name, changes):
    economy = load_calibration(name).with_values(**changes).economy()
    prices = solve_at_fineness(economy, 2, 1e-12, np.zeros(len(economy.dynamics.states))).prices
    before, last = prices.strips[-2:, np.abs(prices.axis.surplus).argmin(), 0]  # 48 strips each
    assert (before - last) / 48 == pytest.approx(long_run_discount_rate(economy), rel=0.01)


def test_a_mean_that_rests_on_a_few_paths_draws_a_warning():
    economy = small_economy([[0.5]], [[0, 1]], [0.0075, 0.05], trend_shock=[0, 1])
    with pytest.warns(MacrofinWarning, match="few paths dominate"):
        monte_carlo(economy, [0], 0, batches=4)


def test_the_exponential_against_numpy():
    for limit, error in ((40, 1e-12), (300, 1e-4)):
        x = np.linspace(-limit, limit, 1001)
        assert_allclose(list(map(_exp, x)), np.exp(x), rtol=error)
    assert _exp(-np.inf) < 1e-300 and _exp(np.inf) > 1e300 and np.isnan(_exp(np.nan))
