"""Pflueger (2025), against its equations, reference values and the author's saved output."""

import functools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin import InfinitePriceError, load_calibration, monte_carlo_prices, simulate, solve
from macrofin.habit.simulation import BURN_IN, path_from_shocks
from macrofin.papers.p2025 import counterfactuals
from macrofin.papers.p2025.data import project_data
from macrofin.papers.p2025.dynamics import project_model, trace_impulses
from macrofin.papers.p2025.exhibits import figures, tables
from macrofin.papers.p2025.moments import average_moments, path_moments
from macrofin.papers.p2025.results import PROJECTIONS, PolicyMap
from tests.habit.small_models import log_prices
from tests.papers.authors_draws import authors_shocks

CASES = ("1980s", "2000s", "2000s_b")
# At ŝ = 0, −1 and −3; then the 10-year nominal and real yields.
PRICES = {
    "1980s": ([160.67, 128.93, 103.64], [3.534, 1.200]),
    "2000s": ([89.69, 65.51, 48.14], [0.318, 0.385]),
    "2000s_b": ([93.56, 68.89, 50.99], [0.373, 0.431]),
}
MOMENTS = {  # means of 20 runs, from an independent solver
    "equity_premium": ("7.35", "9.37", "8.99"),
    "equity_volatility": ("15.00", "20.02", "19.15"),
    "price_dividend_autocorrelation": ("0.965", "0.926", "0.930"),
    "stock_on_price_dividend_slope": ("-0.34", "-0.37", "-0.36"),
    "stock_on_price_dividend_r2": ("0.055", "0.143", "0.138"),
    "bond_excess_return": ("4.61", "-0.86", "-0.78"),
    "nominal_bond_volatility": ("16.26", "2.19", "1.98"),
    "nominal_bond_beta": ("0.887", "-0.088", "-0.085"),
    "real_bond_beta": ("0.054", "-0.079", "-0.076"),
    "bond_on_spread_slope": ("1.53", "-0.34", "-0.34"),
    "annual_consumption_change_volatility": ("0.75", "1.57", "1.43"),
    "annual_funds_rate_change_volatility": ("1.61", "0.63", "0.58"),
}


def calibration(case):
    return load_calibration(f"p2025_{case}")


@functools.cache
def solved(case):
    return solve(calibration(case).economy())


def betas_on_the_authors_draws(economy):
    path = path_from_shocks(economy, authors_shocks(economy), BURN_IN)
    betas = counterfactuals.path_betas(solve(economy), path)
    return betas["nominal_bond_beta"], betas["real_bond_beta"]


@pytest.mark.parametrize("case", CASES)
def test_prices_agree_with_the_reference_and_with_monte_carlo(case):
    solution, (claims, yields) = solved(case), PRICES[case]
    assert_allclose([solution.price(s)["price_consumption"] for s in (0, -1, -3)], claims, 1e-3)
    assert_allclose(solution.price()[["nominal_yield_10y", "real_yield_10y"]], yields, atol=2e-3)
    d = solution.economy.dynamics
    states, surplus = 2 * (d.impact @ d.shock_factor).T[:3], np.array([0, -1, 0.2])
    judge = monte_carlo_prices(solution.economy, states, surplus, batches=8)
    gaps = np.abs(log_prices(solution.prices, states, surplus) - judge.log_prices)
    assert (gaps < 4 * judge.standard_errors + solution.error.total).all()


def test_the_wedge_is_the_demand_shock_and_habit_follows_the_gap():
    shocks = np.random.default_rng(0).normal(0, 1e-3, (50, 4))
    solution, psi = solved("2000s"), calibration("2000s").implied()["psi"] * 4
    economy, path = solution.economy, simulate(solution, shocks=shocks)
    states = path.filter(like="state_").to_numpy()
    assert_allclose(states @ economy.dynamics.bond_wedge, shocks[:, 0] / psi, atol=1e-12)
    assert_allclose(economy.surplus_drift, [-0.84, 0, 0, 0.83], atol=1e-12)
    wages = 400 * (states[:, 1] + shocks[:, 3].cumsum())
    assert_allclose(
        path["inflation"][1:], wages[1:] - 4 * 0.01 * path["output_gap"][:-1].to_numpy()
    )


def test_without_the_wedge_the_2000s_have_no_finite_price():
    economy = solved("2000s").economy
    d = replace(economy.dynamics, real_rate=economy.dynamics.bond_rate, bond_wedge=None)
    with pytest.raises(InfinitePriceError):
        solve(replace(economy, dynamics=d))


@pytest.mark.parametrize("case", CASES)
def test_moments_agree_with_the_reference_within_sampling_error(case):
    ours = average_moments(solved(case), calibration(case).values["zeta"], runs=20, seed=0)
    for name, values in MOMENTS.items():
        printed = values[CASES.index(case)]
        rounding = 0.5 * 10.0 ** -len(printed.partition(".")[2])
        margin = rounding + 3.5 * ours["run_sd"][name] * np.sqrt(2 / 20)
        assert ours["mean"][name] == pytest.approx(float(printed), abs=margin), name


@pytest.mark.parametrize(
    ("case", "saved"),
    [("1980s", [0.760, 1.640]), ("2000s", [1.592, 0.652]), ("2000s_b", [1.456, 0.592])],
)
def test_the_authors_draws_give_the_saved_macro_volatilities(case, saved):
    economy = solved(case).economy
    ours = path_moments(
        solved(case), path_from_shocks(economy, authors_shocks(economy), BURN_IN), 0
    )
    names = [f"annual_{name}_change_volatility" for name in ("consumption", "funds_rate")]
    assert_allclose([ours[name] for name in names], saved, atol=1e-3)


@pytest.mark.parametrize(
    ("start", "other", "group", "reference"),
    [
        ("1980s", "2000s_b", "shocks", (0.024, -0.029)),
        ("1980s", "2000s_b", "rule", (-0.409, 0.112)),
        ("2000s_b", "1980s", "shocks", (-0.200, -0.023)),
        ("2000s_b", "1980s", "expectations", (-0.106, -0.076)),
    ],
)
def test_counterfactuals_on_the_authors_draws(start, other, group, reference):
    halfway = counterfactuals.interpolate_group(calibration(start), calibration(other), group, 0.5)
    assert_allclose(betas_on_the_authors_draws(halfway.economy()), reference, atol=1.5e-3)


def test_a_point_without_an_equilibrium_is_named_in_the_table_and_the_figure():
    good, bad = (
        counterfactuals.bond_betas(calibration("1980s").with_values(gamma_pi=x), 2e-3, 2, 0)
        for x in (1.35, 0.5)
    )
    policy = PolicyMap(betas=[[[good] * 5 + [bad]] * 3] * 2)
    table, chart = tables.table_policy(policy), figures.figure_8(policy)
    assert table.rows[-1].cells == ("n.a.",) * 6
    assert "no unique equilibrium" in table.note
    assert chart.record().plotted["panel 1, line 1"].y[-1] is None


def test_projections_of_the_model_approach_those_of_its_population():
    economy = calibration("2000s").with_values(sigma_star=0).economy()
    d, ours = economy.dynamics, project_model(economy, samples=100, seed=0)
    gap, z, covariance = 100 * np.eye(4)[0], 400 * d.inflation, d.state_covariance
    lagged = [np.linalg.matrix_power(d.transition, h) @ covariance for h in range(3)]
    regressors = [[z @ lagged[0] @ z, z @ lagged[1] @ z], [z @ lagged[1] @ z, z @ lagged[0] @ z]]
    exact = np.linalg.solve(regressors, [gap @ lagged[1] @ z, gap @ lagged[2] @ z])[0]
    error = ours.run_sd["gap_on_inflation_1"] / 10
    assert ours.mean["gap_on_inflation_1"] == pytest.approx(exact, abs=4 * error)


def test_projections_of_the_data_lead_the_gap_by_one_more_quarter():
    rng = np.random.default_rng(0)
    index = pd.period_range("1960Q1", periods=200, freq="Q")
    rows = pd.DataFrame(rng.normal(size=(200, 3)), index, ["output_gap", "inflation", "funds_rate"])
    rows["output_gap"] = 2 * rows["inflation"].shift(4, fill_value=0)
    rows["funds_rate"] = -rows["inflation"].shift(3, fill_value=0)
    fits = project_data(rows, "1960Q1", None)
    assert set(fits) == set(PROJECTIONS)
    assert fits["gap_on_inflation"].slopes[3] == pytest.approx(2)
    assert fits["rate_on_inflation"].slopes[3] == pytest.approx(-1)


def test_impulses_are_in_the_papers_units():
    d, paths = solved("1980s").economy.dynamics, trace_impulses(solved("1980s")).paths
    assert paths["demand"]["output_gap"][0] == pytest.approx(d.impact[0, 0])
    assert paths["policy"]["funds_rate"][0] == pytest.approx(d.impact[2, 2])
    supply = paths["supply"]
    assert supply["real_rate"][0] == pytest.approx(
        supply["funds_rate"][0] - supply["wage_inflation"][1]
    )
    assert supply["dividend_yield"][0] > 0 and supply["nominal_yield"][0] > 0
