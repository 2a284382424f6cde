"""The public functions say when the papers' grid is left, and what to call with a wrong object."""

import numpy as np
import pytest

import macrofin as mf
from macrofin.errors import SettingsError
from tests.habit.small_models import small_economy

POLICY = "short_term_policy"
pytestmark = pytest.mark.filterwarnings("error::macrofin.MacrofinWarning")


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda s: s.price(0, [0, 0, 3 / 400]), "macro states"),
        (lambda s: s.price(1), "covers surplus"),
        (lambda s: s.price(-49), "covers surplus"),
        (lambda s: mf.term_structure(s, [200]), "Yields at 200 quarters"),
        (lambda s: mf.term_structure(s, [100], surplus=[0, -3]), "At a surplus of -3"),
        (lambda s: mf.term_structure(s, states=[0.2, 0, 0], risk_neutral=True), "macro states"),
        (lambda s: mf.impulse_responses(s, shocks={POLICY: 4 / 400}), "macro states"),
        (lambda s: mf.impulse_responses(s, size=-5, paths=5), "macro states"),
        (lambda s: mf.simulate(s, shocks={POLICY: [1 / 400] * 8}), "macro states"),
        (lambda s: mf.simulate(s, 10, maturities=[160]), "Yields at 160 quarters"),
        (lambda s: mf.announcement_returns(s, {POLICY: 2 / 400}, 10), "macro states"),
        (lambda s: mf.announcement_returns(s, {POLICY: 1e-4}, 9, maturities=[200]), "200 quarters"),
    ],
)
def test_leaving_the_grid_gives_one_warning_at_the_users_line(solved, call, reason):
    with pytest.warns(mf.MacrofinWarning, match=f"{reason}.*converged") as caught:
        call(solved("pr2020"))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("name", ["pr2020", "pr2022", "cpv2020_period1", "cc1999"])
def test_ordinary_use_of_the_grid_is_quiet(solved, name):
    solution = solved(name)
    d = solution.economy.dynamics
    largest = np.diag(d.shock_covariance).argmax()
    news = {d.shocks[largest]: d.shock_covariance[largest, largest] ** 0.5}
    results = [
        solution.price(0.5),
        solution.price(-3),
        mf.term_structure(solution, [80]),
        mf.term_structure(solution, [400], risk_neutral=True),
        mf.impulse_responses(solution, paths=20),
        mf.simulate(solution, maturities=[80]),
        mf.announcement_returns(solution, news),
        mf.moments(solution, runs=2),
    ]
    assert all(np.isfinite(result.to_numpy()).all() for result in results)


@pytest.mark.parametrize(("theta0", "longest"), [(0.75, 100), (0.87, 200), (0.92, 320)])
@pytest.mark.parametrize("surplus", [0, -3])
def test_every_yield_that_is_far_off_has_a_warning(solved, theta0, longest, surplus):
    quarters = np.arange(1, longest + 1)

    def yields(numerics):
        solution = solved("pr2020", numerics, theta0=theta0).up_to(longest, ("nominal",))
        point = np.zeros((1, 3)), np.array([surplus])
        log_prices = [solution.prices.log_bond_price("nominal", n, *point)[0] for n in quarters]
        return -400 * np.array(log_prices) / quarters

    first_far_off = quarters[np.abs(yields("paper") - yields("converged")) > 0.25][0]
    with pytest.warns(mf.MacrofinWarning, match="may be far off"):
        mf.term_structure(solved("pr2020", theta0=theta0), [first_far_off], surplus=surplus)


def test_monte_carlo_refuses_what_the_solver_refuses(solved):
    infinite = mf.load_calibration("pr2020").with_values(theta0=0.97, g=8).economy()
    with pytest.raises(mf.InfinitePriceError, match="growth outweighs discounting"):
        mf.monte_carlo_prices(infinite, np.zeros(3), 0)
    with pytest.raises(SettingsError, match="where habit is zero"):
        mf.monte_carlo_prices(solved("pr2020").economy, np.zeros(3), 9)


@pytest.mark.parametrize("wrong", ["pr2020", mf.load_calibration("pr2020"), None])
@pytest.mark.parametrize(
    ("function", "arguments", "advice"),
    [
        (mf.solve, (), r"calibration\.economy\(\)"),
        (mf.monte_carlo_prices, (np.zeros(3), 0), r"calibration\.economy\(\)"),
        (mf.moments, (), r"solve\(economy\)"),
        (mf.simulate, (), r"solve\(economy\)"),
        (mf.impulse_responses, (), r"solve\(economy\)"),
        (mf.term_structure, (), r"solve\(economy\)"),
        (mf.announcement_returns, ({POLICY: 1e-4},), r"solve\(economy\)"),
        (mf.announcement_regressions, (), r"announcement_returns\("),
    ],
)
def test_a_wrong_first_argument_is_told_what_to_call(function, arguments, advice, wrong):
    with pytest.raises(SettingsError, match=advice):
        function(wrong, *arguments)


def test_advice_on_a_shocks_size_is_in_the_models_units():
    in_percent = small_economy([[0.5]], [[0, 0.01]], [0.75, 0.2], consumption_shock=[0.01, 0])
    solution = mf.solve(in_percent, "converged")
    with pytest.raises(SettingsError, match=r"standard deviation of 'shock_1' is 0\.2\."):
        mf.simulate(solution, shocks={"shock_1": [25]})
    with pytest.raises(SettingsError, match=r"standard deviation of 'shock_1' is 0\.2\."):
        mf.announcement_returns(solution, {"shock_1": 25})
