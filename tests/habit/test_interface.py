"""The wedge, own shocks, term structures, leverage and announcements, through the public names."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import macrofin as mf
from macrofin.errors import SettingsError
from macrofin.habit.accuracy.euler_errors import euler_errors
from macrofin.habit.simulation import draw_shocks
from macrofin.papers.pr2020 import fomc_model
from tests.habit.small_models import small_economy

NEWS = {"short_term_policy": 4.3 / 40_000, "long_term_policy": 3.3 / 40_000}


def test_a_wedge_that_is_orthogonal_to_consumption_has_a_closed_form():
    economy = small_economy([[0.5]], [[0, 1]], [0.0075, 0.01], bond_wedge=[1])
    solution, state = mf.solve(economy, "converged"), 0.02
    plain = mf.solve(small_economy([[0.5]], [[0, 1]], [0.0075, 0.01]), "converged")
    loadings = 2 * (1 - 0.5 ** np.arange(1, 21))  # of the sum of the next wedges on today's
    discount = -loadings[-1] * state + (0.01 * loadings[:-1]) @ (0.01 * loadings[:-1]) / 2
    for neutral in (False, True):
        ours, theirs = (
            mf.term_structure(x, [20], states=[state], risk_neutral=neutral).iloc[0]
            for x in (solution, plain)
        )
        assert np.log(ours["real_price"] / theirs["real_price"]) == pytest.approx(discount)
        assert ours["strip_price"] == pytest.approx(theirs["strip_price"])
    judged = [
        mf.monte_carlo_prices(x.economy, [state], 0, bond_quarters=20) for x in (solution, plain)
    ]
    assert_allclose(
        judged[0].log_prices - judged[1].log_prices, [[0, discount, discount]], atol=3e-4
    )
    errors = euler_errors(solution, np.array([[state]]), np.zeros(1), 20)
    assert np.abs(list(errors.values())).max() < 1e-4
    assert mf.simulate(solution, shocks=[[0, state]])["real_rate"][0] == pytest.approx(0.94 + 8)


def test_the_last_shock_is_taken_for_a_trend_only_with_a_warning(solved):
    d = solved("pr2022").economy.dynamics
    arguments = d.transition, d.impact[:, :3], d.shock_covariance[:3, :3]
    names = {"states": d.states, "shocks": d.shocks[:3], "phi": 0.93}
    with pytest.warns(mf.MacrofinWarning, match="'policy', is taken to move trend inflation"):
        assert mf.output_gap_dynamics(*arguments, **names).trend_shock.tolist() == [0, 0, 1]
    named = mf.output_gap_dynamics(*arguments, **names, trend_shock="supply")
    assert named.trend_shock.tolist() == [0, 1, 0]
    no_trend = mf.output_gap_dynamics(*arguments, **names, trend_shock=None)
    solution = mf.solve(replace(solved("pr2022").economy, dynamics=no_trend))
    volatility = mf.moments(solution, runs=4).loc["nominal_bond_volatility", "mean"]
    assert volatility == pytest.approx(2.58, abs=0.06)
    wedged = mf.output_gap_dynamics(*arguments, **names, trend_shock=None, bond_wedge=[0.1, 0, 0])
    assert_allclose(wedged.nominal_rate, [0, 0, 1], atol=1e-12)
    assert_allclose(wedged.real_rate, no_trend.real_rate - [0.1, 0, 0])


@pytest.mark.filterwarnings("ignore:.*the papers' grid")
def test_own_shocks_repeat_a_drawn_sample(solved):
    solution = solved("pr2020")
    options = {"maturities": [1, 40, 120], "risk_neutral": True, "dividends": True}
    drawn = mf.simulate(solution, 50, seed=3, **options)
    shocks = draw_shocks(solution.economy, np.random.default_rng(3), 151)
    frame = pd.DataFrame(shocks, columns=solution.economy.dynamics.shocks).iloc[:, ::-1]
    own = mf.simulate(solution, shocks=frame, **options)[101:]
    stationary = [
        x for x in drawn if not x.startswith(("nominal_yield", "inflation", "funds", "forward"))
    ]
    assert_allclose(own[stationary], drawn[stationary], atol=1e-9)
    pd.testing.assert_frame_equal(drawn[list(plain := mf.simulate(solution, 50, seed=3))], plain)
    assert_allclose(drawn["real_bond_40q"], drawn["real_bond"])
    assert drawn.notna().all().all()


def test_dividends_and_the_price_of_equity_give_the_stocks_return(solved):
    path = mf.simulate(solved("p2025_2000s", "converged").with_leverage(1.7), 200, dividends=True)
    equity = path["price_consumption"] / 1.7
    gross = (equity + path["dividend_consumption"]) / equity.shift()
    excess = 100 * np.log(gross) + path["consumption_growth"] - path["real_rate"].shift() / 4
    assert_allclose(excess[1:], path["stock"][1:], atol=1e-9)


def test_a_firm_with_leverage_below_one_holds_bonds(solved):
    claim, half = (mf.simulate(solved("pr2022").with_leverage(x), 100)["stock"] for x in (1, 0.5))
    assert_allclose(np.exp(half / 100), (1 + np.exp(claim / 100)) / 2)


@pytest.mark.parametrize(("name", "numerics"), [("pr2022", "paper"), ("p2025_2000s", "converged")])
def test_strips_add_up_to_the_claim_and_yields_are_those_of_price(solved, name, numerics):
    solution = solved(name, numerics)
    maturities = range(1, 301 if numerics == "paper" else 1001)
    state = solution.economy.dynamics.impact[:, 2] * (0.001 if numerics == "converged" else 0)
    points = {"surplus": [0, -1], "states": state}
    with warnings.catch_warnings(action="ignore"):  # the last strips are too cheap to count
        strips = mf.term_structure(solution, maturities, **points, assets=["strip"])
    curves = mf.term_structure(solution, [20, 40], **points)
    for point, surplus in enumerate([0, -1]):
        curve, price = curves.loc[point], solution.price(surplus, state)
        assert strips.loc[point, "strip_price"].sum() == pytest.approx(
            price["price_consumption"], rel=5e-3 if numerics == "paper" else 2e-4
        )
        assert curve.loc[40, "nominal_yield"] == pytest.approx(price["nominal_yield_10y"])
        assert curve.loc[20, "real_yield"] == pytest.approx(price["real_yield_5y"])


def test_the_shortest_strip_earns_the_price_of_risk_times_consumptions_volatility(solved):
    solution = solved("cc1999", "converged")
    ours = mf.term_structure(solution, [1], surplus=[0, -2])["strip_premium"]
    economy = solution.economy
    assert_allclose(
        ours, 400 * economy.price_of_risk(np.array([0, -2])) * economy.dynamics.sigma_c, 1e-5
    )


def test_a_forty_year_bond_agrees_with_monte_carlo(solved):
    solution = solved("pr2022", "converged")
    ours = np.log(mf.term_structure(solution, [160])[["real_price", "nominal_price"]].iloc[0])
    judge = mf.monte_carlo_prices(solution.economy, np.zeros(3), 0, bond_quarters=160)
    assert (np.abs(ours - judge.log_prices[0, 1:]) < 4 * judge.standard_errors[0, 1:] + 1e-3).all()


def test_yields_that_the_grid_cannot_settle_come_with_a_warning(solved):
    with pytest.warns(mf.MacrofinWarning, match="At 320 quarters, real yields may be off"):
        mf.term_structure(solved("p2025_2000s", "converged"), [320], assets=["real"])
    with pytest.raises(mf.MacrofinError, match="explode as the maturity grows"):
        mf.term_structure(solved("p2025_2000s", "converged"), [1000])


def test_responses_in_own_units_and_on_average(solved):
    solution = solved("p2025_2000s", "converged")
    in_deviations = mf.impulse_responses(solution, 4, size=2).loc[["policy"]]
    own = mf.impulse_responses(solution, 4, shocks={"policy": 2 * 0.07 / 400}, extended=True)
    assert_allclose(own[in_deviations.columns], in_deviations, atol=1e-10)
    mean = mf.impulse_responses(
        solution, 4, shocks={"policy": 2 * 0.07 / 400}, paths=50, extended=True
    )
    linear = ["consumption", *(f"state_{name}" for name in solution.economy.dynamics.states)]
    assert_allclose(mean[linear], own[linear], atol=1e-12)
    assert abs(mean["stock"].iloc[0] - own["stock"].iloc[0]) > 0.01


def test_public_announcements_are_those_of_the_papers_table(solved):
    solution = solved("pr2020")
    returns = mf.announcement_returns(solution, NEWS, 9899)
    ours = mf.announcement_regressions(returns, ["funds_surprise", "breakeven_40q"])
    news = fomc_model.policy_news(4.3, 3.3)
    changes = fomc_model.simulate_announcements(solution, news, np.random.default_rng(0))
    table = fomc_model.stock_slopes(changes)
    assert_allclose(ours.loc["stock"], [table["overall_on_funds"], table["overall_on_breakeven"]])
    lowest = returns.nsmallest(4950, "surplus_before")
    expected = np.polyfit(lowest["funds_surprise"], lowest["stock"], 1)[0]
    by_half = mf.announcement_regressions(returns, quantiles=2)
    assert by_half.loc[(1, "stock"), "funds_surprise"] == pytest.approx(expected)


def test_announcements_of_any_shock_are_differences_of_prices(solved):
    solution = solved("cc1999", "converged").with_leverage(1)
    day = mf.announcement_returns(solution, {"consumption": 0.002}, 1).iloc[0]
    new, old = (
        solution.price(day[f"surplus_{x}"])["price_consumption"] for x in ("after", "before")
    )
    assert day["stock"] == pytest.approx(100 * (day["news_consumption"] + np.log(new / old)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: mf.simulate(s, shocks={"polcy": [0.001]}), "Did you mean 'policy'"),
        (lambda s: mf.simulate(s, shocks={"policy": [0, 0], "supply": [0]}), "'supply' must have"),
        (lambda s: mf.simulate(s, shocks=np.zeros((5, 3))), r"shape \(5, 4\)"),
        (lambda s: mf.simulate(s, shocks={"policy": [np.nan]}), "not a finite number"),
        (lambda s: mf.simulate(s, shocks={"policy": [1.0]}), "quarterly decimals"),
        (lambda s: mf.simulate(s, shocks={}), "at least one quarter"),
        (lambda s: mf.simulate(s, maturities=20), "must be a list"),
        (lambda s: mf.term_structure(s, [0]), "whole number from 1"),
        (lambda s: mf.term_structure(s, []), "at least one maturity"),
        (lambda s: mf.term_structure(s, surplus=[0, 1], states=np.zeros((3, 3))), "surplus must"),
        (lambda s: mf.term_structure(s, surplus=9), "where habit is zero"),
        (lambda s: s.with_leverage(0), "positive number"),
        (lambda s: mf.impulse_responses(s, shocks={"fed": 1}), "Unknown shock 'fed'"),
        (lambda s: mf.announcement_returns(s, {"policy": 6.52}), "basis points"),
        (lambda s: mf.announcement_returns(s, [0, 0, 1e-4, 0]), "must be a dictionary"),
        (lambda s: regress(s, ["funds"]), "Unknown column 'funds'"),
        (lambda s: regress(s, ["funds_surprise", "futures_surprise"]), "do not vary independently"),
    ],
)
def test_mistakes_are_named(solved, call, message):
    with pytest.raises(SettingsError, match=message):
        call(solved("pr2022"))


def regress(solution, regressors):
    returns = mf.announcement_returns(solution, {"policy": 1e-4}, 100)
    return mf.announcement_regressions(returns, regressors)
