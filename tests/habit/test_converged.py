"""The converged solver against Monte Carlo: a right answer, or a refusal with its reason."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarks.economies import economy_with_states, random_calibration
from macrofin import (
    InfinitePriceError,
    load_calibration,
    moments,
    monte_carlo_prices,
    solve,
)
from macrofin.errors import NumericsError
from macrofin.habit.pricing.converged import solve_at_fineness
from macrofin.habit.pricing.existence import existence_margin
from macrofin.habit.pricing.probes import probe_points
from macrofin.habit.pricing.surplus_axis import SurplusAxis
from tests.habit.small_models import far_points, log_prices, small_economy


def changed(name, **changes):
    return load_calibration(name).with_values(**changes).economy()


USUAL = {
    **{name: changed(name) for name in ("pr2020", "cpv2020_period1", "cpv2020_period2", "cc1999")},
    "theta0=0.93": changed("pr2020", theta0=0.93),
    "eight states": economy_with_states(8),
}
ODD = {
    "one state": small_economy(
        [[0.9]], [[1]], [0.0075], real_rate=[0.02], growth=[0.03], inflation=[0.05]
    ),
    "consumption not spanned": small_economy(
        [[0.9]], [[0, 1]], real_rate=[1], growth=[0.3], inflation=[0.5], trend_shock=[0.05, 0.3]
    ),
    "no state moves": small_economy(np.diag([0.9, 0.5]), np.zeros((2, 2)), real_rate=[1, 0]),
    "one state never moves": small_economy(
        np.diag([0.9, 0.5]), [[0.05, 0], [0, 0]], real_rate=[1, 1], growth=[0, 1]
    ),
    "near-unit root": small_economy([[0.999]], [[0, 0.2]], real_rate=[1]),
    "near-unit root in inflation": small_economy([[1 - 1e-8]], [[0, 1]], inflation=[1]),
    "root near minus one": small_economy([[-0.99]], [[0.02, 1]], real_rate=[1]),
    "repeated root": small_economy(
        [[0.95, 1], [0, 0.95]], [[0, 0], [1e-3, 0.04]], real_rate=[1, 0]
    ),
    "shocks of rank one": changed("pr2020", sigma_x=0, sigma_pi=0, sigma_lt=0),
    "short-lived habit": changed("cc1999", theta0=0.05),
    "high curvature": changed("cc1999", gamma=50),
    "states in a plane, period 1": changed("cpv2020_period1_restricted"),
    "states in a plane, period 2": changed("cpv2020_period2_restricted"),
}


def assert_right(solution, batches, standard_errors):
    """Monte Carlo is independent; a finer grid is a sharper look at the error of the grid."""
    economy, reported = solution.economy, solution.error.total
    points = far_points(economy)
    ours = log_prices(solution.prices, *points)
    judge = monte_carlo_prices(economy, *points, batches=batches)
    assert reported <= 2e-4
    assert (
        np.abs(ours - judge.log_prices) <= reported + standard_errors * judge.standard_errors
    ).all()
    finer = solve_at_fineness(economy, 4, 1e-7, 0 * points[0][0]).prices
    assert_allclose(ours, log_prices(finer, *points), rtol=0, atol=reported)


@pytest.mark.parametrize("name", USUAL)
def test_usual_economies_are_within_the_reported_error(name):
    """The default tolerance is 0.02% of the price, and 0.2 bp of a ten-year yield."""
    assert_right(solve(USUAL[name], "converged"), batches=12, standard_errors=3)


@pytest.mark.parametrize("name", ODD)
def test_odd_economies_are_too(name):
    """With 6 batches, 5.5 standard errors are as rare as 3 from a known variance."""
    solution = solve(ODD[name], "converged")
    assert_right(solution, batches=6, standard_errors=5.5)
    assert np.isfinite(moments(solution, runs=2)).all(axis=None)


@pytest.mark.parametrize("seed", range(5))
def test_random_calibrations(seed):
    economy = random_calibration(seed).economy()
    if existence_margin(economy) > 0:
        assert_right(solve(economy, "converged"), batches=6, standard_errors=5.5)
    else:
        with pytest.raises(InfinitePriceError):
            solve(economy, "converged")


@pytest.mark.parametrize(
    ("economy", "message"),
    [
        (small_economy([[0.99999]], [[0, 0.2]], real_rate=[1]), "too far from quadratic"),
        (small_economy([[1 - 1e-8]], [[0, 0.2]], real_rate=[1]), "Log prices explode"),
        (changed("cc1999", theta0=0.99), "has not converged after 10,000 quarters"),
    ],
)
def test_refusals_give_the_reason(economy, message):
    with pytest.raises(NumericsError, match=message):
        solve(economy, "converged")


def test_a_tighter_tolerance_takes_more_points_and_strips(solved):
    default = solved("cc1999", "converged")
    tight = solve(default.economy, "converged", tolerance=2e-5).error
    assert tight.total <= 2e-5
    assert tight.grid_points > default.error.grid_points
    assert tight.strips > default.error.strips


def test_prices_do_not_depend_on_the_basis_of_the_states(solved):
    solution = solved("pr2020", "converged")
    d, turn = solution.economy.dynamics, np.random.default_rng(0).normal(size=(3, 3)) * 100
    back = np.linalg.inv(turn)
    loadings = {name: getattr(d, name) @ back for name in ("real_rate", "growth", "inflation")}
    turned = replace(d, transition=turn @ d.transition @ back, impact=turn @ d.impact, **loadings)
    other = solve(replace(solution.economy, dynamics=turned), "converged")
    states, surplus = far_points(solution.economy)
    expected = log_prices(solution.prices, states, surplus)
    assert_allclose(log_prices(other.prices, states @ turn.T, surplus), expected, atol=1e-6)


@pytest.mark.parametrize("name", ["states in a plane, period 1", "one state never moves"])
def test_the_error_is_probed_out_to_two_standard_deviations(name):
    states, _ = probe_points(ODD[name])
    deviations = np.sqrt(np.diag(ODD[name].dynamics.state_covariance))
    assert_allclose(np.abs(states).max(axis=0), 2 * deviations, atol=1e-12)


def test_interpolation_is_exact_for_cubics_on_either_side_of_the_kink():
    economy = USUAL["pr2020"]
    axis, top = SurplusAxis.spanning(economy, 1.5), economy.max_surplus

    def kinked(s):
        below = np.sqrt(1 - 2 * np.minimum(s, top)) - np.sqrt(1 - 2 * top)
        return below**3 - below + np.maximum(s - top, 0) ** 2

    surplus = top + np.append(-np.geomspace(1e-6, 100), np.geomspace(1e-6, 0.2))
    first, weights = axis.stencils(surplus)
    ours = (kinked(axis.surplus)[first[:, None] + np.arange(4)] * weights).sum(axis=1)
    assert_allclose(ours, kinked(surplus), atol=1e-9)
