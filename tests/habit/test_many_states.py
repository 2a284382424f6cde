"""The converged solver keeps the few directions that bend prices, and reports what that costs."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg

from benchmarks.economies import economy_with_cycles, economy_with_states
from macrofin import monte_carlo_prices, solve, term_structure
from macrofin.errors import SettingsError
from macrofin.habit.accuracy import euler_errors
from macrofin.habit.pricing.converged import solve_at_fineness
from macrofin.habit.pricing.directions import Directions
from macrofin.habit.pricing.probes import probe_points
from tests.habit.small_models import far_points, log_prices


def with_more_states(economy, volatilities, **loadings):
    """Add AR(1) states, each with a shock of its own. Loadings not given are zero."""
    d, extra = economy.dynamics, len(volatilities)
    names = tuple(f"extra_{i}" for i in range(extra))
    vectors = ("real_rate", "growth", "inflation", "consumption_shock", "trend_shock")
    dynamics = replace(
        d,
        states=d.states + names,
        shocks=d.shocks + names,
        transition=linalg.block_diag(d.transition, np.diag(np.linspace(0.95, 0.2, extra))),
        impact=linalg.block_diag(d.impact, np.eye(extra)),
        shock_covariance=linalg.block_diag(d.shock_covariance, np.diag(np.square(volatilities))),
        **{v: np.append(getattr(d, v), loadings.get(v, np.zeros(extra))) for v in vectors},
    )
    return replace(economy, dynamics=dynamics)


def assert_agrees_with_monte_carlo(solution):
    """With 6 batches, 5.5 standard errors are as rare as 3 from a known variance."""
    points = far_points(solution.economy)
    judge = monte_carlo_prices(solution.economy, *points, batches=6)
    gaps = np.abs(log_prices(solution.prices, *points) - judge.log_prices)
    assert solution.error.total <= 2e-4
    assert (gaps <= solution.error.total + 5.5 * judge.standard_errors).all()


def assert_truncation_is_covered(solution):
    """Compare with the solver that keeps every direction, at states that it has not probed."""
    economy, error = solution.economy, solution.error
    n = len(economy.dynamics.states)
    points = probe_points(economy, np.random.default_rng(0).normal(size=(50, n)))
    few, every = (
        log_prices(solve_at_fineness(economy, 1, 1e-5, np.zeros(n), basis).prices, *points)
        for basis in (solution.prices.basis, None)
    )
    assert error.truncation / 10 < np.abs(few - every).max() <= error.truncation <= 2e-5
    assert error.total == pytest.approx(error.grid + error.shape + error.tail + error.truncation)


def test_twenty_states_that_all_move_prices_bend_them_in_few_directions():
    solution = solve(economy_with_states(20), "converged")
    assert solution.error.directions <= 5
    assert_truncation_is_covered(solution)
    assert_agrees_with_monte_carlo(solution)


def test_no_direction_is_dropped_where_all_twenty_bend_prices():
    solution = solve(economy_with_cycles(20), "converged")
    assert (solution.error.directions, solution.error.truncation) == (20, 0)
    assert_agrees_with_monte_carlo(solution)


def test_more_directions_are_kept_if_the_first_guess_proves_too_few(monkeypatch):
    needed = Directions.needed
    monkeypatch.setattr(Directions, "needed", lambda self, effect: needed(self, 1000 * effect))
    solution = solve(economy_with_states(20), "converged")
    assert solution.error.directions > 3
    assert_truncation_is_covered(solution)


def test_states_that_no_price_depends_on_change_nothing(solved):
    small = solved("pr2020", "converged")
    large = solve(with_more_states(small.economy, np.full(17, 0.05)), "converged")
    states, surplus = far_points(small.economy)
    padded = np.hstack([states, np.random.default_rng(0).normal(0, 0.1, (len(states), 17))])
    expected = log_prices(small.prices, states, surplus)
    assert large.error.directions == 3
    assert large.error.truncation < 1e-9
    assert_allclose(log_prices(large.prices, padded, surplus), expected, rtol=0, atol=1e-8)
    assert_agrees_with_monte_carlo(large)


def test_states_that_move_only_inflation_keep_their_slopes_and_convexity(solved):
    """They are independent of the rest, so they multiply a nominal bond by a lognormal mean."""
    small, volatility, roots = solved("pr2020", "converged"), 1e-3, np.linspace(0.95, 0.2, 5)
    economy = with_more_states(small.economy, np.full(5, volatility), inflation=np.ones(5))
    states, surplus = far_points(small.economy)
    extra = np.random.default_rng(0).normal(0, 0.01, (len(states), 5))
    sums = np.cumsum(roots ** np.arange(40)[:, None], axis=0)
    expected = log_prices(small.prices, states, surplus)
    expected[:, 2] += ((volatility * sums[1:]) ** 2).sum() / 2 - extra @ (roots * sums[-1])
    large = solve(economy, "converged")
    assert large.error.directions == 3
    ours = log_prices(large.prices, np.hstack([states, extra]), surplus)
    assert_allclose(ours, expected, rtol=0, atol=1e-8)


def test_a_state_that_never_moves_still_counts(solved):
    economy = with_more_states(solved("pr2020").economy, np.zeros(5), real_rate=np.eye(5)[0])
    assert Directions.ranked(economy).needed(1e-6) == 4


def test_rounding_errors_do_not_count_as_directions():
    assert Directions.ranked(economy_with_states(200)).needed(0) < 20


def test_strips_priced_in_all_states_add_up_to_the_claim_priced_in_few():
    """Each strip's slopes are exact in all 60 states; the claim uses a basis for them."""
    solution = solve(economy_with_states(60), "converged")
    assert len(solution.prices.basis.to_z) < 20
    d, rng = solution.economy.dynamics, np.random.default_rng(0)
    states, surplus = rng.multivariate_normal(np.zeros(60), d.state_covariance, 300), np.zeros(300)
    maturities = range(1, solution.error.strips + 1)
    with warnings.catch_warnings(action="ignore"):  # the last strips are too cheap to count
        prices = solution.up_to(maturities[-1], ("strip",)).prices
    total = sum(np.exp(prices.log_bond_price("strip", n, states, surplus)) for n in maturities)
    assert_allclose(prices.log_price_consumption(states, surplus), np.log(total), rtol=0, atol=1e-7)


def test_strip_premia_do_not_depend_on_how_many_points_are_held_at_once(solved, monkeypatch):
    solution, surplus = solved("pr2020", "converged"), [0, -1, -2]
    together = term_structure(solution, [4, 40], surplus=surplus)
    monkeypatch.setattr(euler_errors, "BLOCK_SIZE", 1)
    assert_allclose(term_structure(solution, [4, 40], surplus=surplus), together, rtol=1e-10)


def test_a_model_beyond_the_limits_is_refused_before_any_pricing(solved, monkeypatch):
    monkeypatch.delattr("macrofin.habit.pricing.converged.Recursion")
    monkeypatch.setattr("macrofin.habit.pricing.directions.MAX_DIRECTIONS", 10)
    with pytest.raises(SettingsError, match=r"nonlinear in 20 combinations.*the limit is 10"):
        solve(economy_with_cycles(20), "converged", partial=True)
    monkeypatch.setattr("macrofin.habit.pricing.directions.MAX_CLAIM_DIRECTIONS", 7)
    with pytest.raises(SettingsError, match=r"stocks depend on \d+ .*the limit is 7"):
        solve(economy_with_states(20), "converged")
    with pytest.raises(SettingsError, match="1,001 states and 1,002 shocks"):
        solve(with_more_states(solved("pr2020").economy, np.full(998, 0.01)), "converged")


def test_a_solve_reports_each_maturity_for_the_progress_bar(solved):
    steps = []
    result = solve_at_fineness(
        solved("pr2020").economy, 1, 1e-5, np.zeros(3), on_maturity=lambda: steps.append(1)
    )
    assert len(steps) == result.strips + 2 * 79  # one-quarter bonds need no step
