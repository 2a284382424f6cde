"""Paths, returns and their moments, against recursions written out and against reference values."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin import MacrofinWarning, impulse_responses, load_calibration, moments, simulate, solve
from macrofin.errors import SettingsError
from macrofin.habit.accuracy.euler_errors import euler_errors, expected_claim_return
from macrofin.habit.runs import average_over_runs
from macrofin.habit.simulation import (
    BankruptcyError,
    draw_path,
    lever,
    path_from_shocks,
    tabulate_path,
)
from macrofin.papers.cpv2020 import comovement
from macrofin.papers.pr2020 import fomc_model as announcements
from tests.habit.small_models import log_prices

NEWS = announcements.policy_news(4.3, 3.3)


def assert_near(averages, runs, expected, reference_runs):
    """Allow the rounding of each printed value, and 3.5 standard errors of the difference."""
    for name, printed in expected.items():
        rounding = 0.5 * 10.0 ** -len(printed.partition(".")[2])
        noise = averages["run_sd"][name] * np.sqrt(1 / runs + 1 / reference_runs)
        allowed = pytest.approx(float(printed), abs=rounding + 3.5 * noise)
        assert averages["mean"][name] == allowed, name


def test_path_obeys_the_habit_equation_with_two_lags_of_the_gap(solved):
    """Campbell, Pflueger and Viceira's main eqs. (2) and (8), which the code never uses."""
    economy = solved("cpv2020_period1").economy
    path = draw_path(economy, np.random.default_rng(0), 2000)
    x, s, surprise = path.states[:, 0], path.surplus, path.shocks @ economy.dynamics.impact[0]
    ratio = economy.steady_surplus_ratio
    below = s <= (1 - ratio**2) / 2
    sensitivity = np.where(below, np.sqrt(np.abs(1 - 2 * s)) / ratio - 1, 0)
    expected = 0.9658 * s[1:-1] - 0.05 * x[1:-1] + 0.02 * x[:-2] + sensitivity[1:-1] * surprise[2:]
    assert not below.all()
    assert_allclose(s[2:], expected, atol=1e-10)
    assert_allclose(path.consumption_growth, 0.004725 + x[1:] - 0.93 * x[:-1], atol=1e-12)


def test_shocks_have_their_covariance(solved):
    economy = solved("cpv2020_period2").economy
    shocks = draw_path(economy, np.random.default_rng(0), 100_000).shocks
    assert_allclose(400 * shocks.std(axis=0), [0.9422, 0.5556, 0.4267], rtol=0.01)
    assert_allclose(np.corrcoef(shocks.T)[np.triu_indices(3, 1)], [0.33, 0.33, -0.77], atol=0.01)


def test_stock_return_is_that_of_a_levered_balance_sheet(solved):
    series = simulate(solved("pr2020"), 200)
    consumption = np.exp(series["consumption_growth"].cumsum() / 100)
    assets = consumption * series["price_consumption"]
    interest = np.exp(series["real_rate"].shift() / 400)
    equity_return = (assets + consumption - 0.6 * assets.shift() * interest) / (
        0.4 * assets.shift()
    )
    assert len(series) == 200
    assert_allclose(series["stock"][1:], 100 * np.log(equity_return / interest)[1:], atol=1e-9)


def test_bond_returns_follow_from_yields(solved):
    long, short = (simulate(solved("pr2020"), 200, bond_quarters=n) for n in (40, 39))
    for bond, rate in (("nominal", "funds_rate"), ("real", "real_rate")):
        expected = (40 * long[f"{bond}_yield"] - long[rate]).shift() - 39 * short[f"{bond}_yield"]
        assert_allclose(long[f"{bond}_bond"][1:], expected[1:] / 4, atol=1e-9)


def test_risk_neutral_prices_against_brute_force(solved):
    """A log payoff is linear in the shocks, so unit impulses give its mean and variance exactly."""
    solution = solved("pr2020", "converged")
    economy, start = solution.economy, np.array([0.002, -0.001, 0.001, 0.0005])
    d = economy.dynamics

    def strip_log_payoffs(impulse):
        path = path_from_shocks(economy, np.vstack([start, impulse, np.zeros((299, 4))]))
        return np.cumsum(path.consumption_growth - path.short_rate("real")[:-1])

    def bond_log_payoff(quarter, impulse):
        path = path_from_shocks(
            economy, np.vstack([start, np.outer(np.arange(1, 41) == quarter, impulse)])
        )
        inflation = path.states[1:40, 1] + path.trend_inflation[1:40]
        real = path.short_rate("real")
        nominal = real[:39].sum() + inflation.sum() + path.short_rate("nominal")[39]
        return -np.array([real[:40].sum(), nominal - 40 * start[3]])

    impulses, calm = np.sqrt(d.shock_covariance), np.zeros(4)
    mean = strip_log_payoffs(calm)
    variance = sum(np.cumsum((strip_log_payoffs(impulse) - mean) ** 2) for impulse in impulses)
    bonds = bond_log_payoff(1, calm)
    effects = [bond_log_payoff(t, impulse) - bonds for t in range(1, 41) for impulse in impulses]
    expected = [np.log(np.exp(mean + variance / 2).sum()), *bonds + np.square(effects).sum(0) / 2]
    ours = log_prices(solution.risk_neutral, (d.impact @ start)[None], np.zeros(1))
    assert_allclose(ours[0], expected, atol=1e-10)


def test_pr2020_moments(solved):
    expected = {
        "equity_volatility": "13.68",
        "equity_premium": "6.82",
        "breakeven_volatility": "4.80",
        "breakeven_beta": "-0.128",
        "breakeven_premium": "-0.59",
        "real_bond_volatility": "1.56",
        "real_bond_beta": "0.031",
        "real_bond_premium": "0.06",
        "forward_breakeven_volatility": "0.245",
    }
    # The reference is one long simulation of unstated length; we count it as ten runs.
    assert_near(moments(solved("pr2020"), runs=30), 30, expected, reference_runs=10)


# From a separate implementation's 200 runs, for the two periods.
CPV_MOMENTS = {
    "equity_premium": ("10.99", "8.11"),
    "equity_volatility": ("22.30", "16.31"),
    "price_dividend_mean": ("14.28", "19.95"),
    "price_dividend_volatility": ("0.146", "0.163"),
    "price_dividend_ar1": ("0.950", "0.982"),
    "stock_on_price_dividend_slope": ("-0.340", "-0.222"),
    "consistent_price_dividend_mean": ("13.2", "18.2"),
    "nominal_bond_premium": ("1.65", "-1.34"),
    "nominal_bond_volatility": ("6.30", "3.76"),
    "nominal_bond_correlation": ("0.511", "-0.660"),
    "spread_mean": ("0.937", "-0.721"),
    "spread_volatility": ("0.807", "0.42"),
    "bond_on_spread_slope": ("-0.33", "0.77"),
    "stock_on_gap_slope": ("-1.76", "-0.55"),
    "bond_on_gap_slope": ("-0.26", "0.057"),
    "funds_rate_change_volatility": ("0.868", "0.374"),
    "inflation_change_ar1": ("-0.065", "-0.271"),
    "consumption_growth_volatility": ("1.755", "1.596"),
    "output_gap_volatility": ("2.06", "5.48"),
    "real_bond_volatility": ("2.99", "2.06"),
    "real_spread_mean": ("0.755", "-0.436"),
    "nominal_rate_error_bp": ("3.9", "4.5"),
}
# Table G.3, Panel C: bonds in rows, stocks in columns.
BOND_STOCK_CORRELATIONS = (
    [
        [0.06, -0.08, 0.01, 0.01],
        [0.90, 0.98, 0.88, 0.91],
        [0.88, 0.86, 0.97, 0.96],
        [0.53, 0.43, 0.49, 0.50],
    ],
    [
        [0.04, -0.16, -0.09, -0.12],
        [-0.92, 0.95, -0.81, -0.81],
        [-0.87, 0.85, -0.95, -0.94],
        [-0.54, 0.44, -0.63, -0.66],
    ],
)


@pytest.mark.parametrize("period", [0, 1])
def test_cpv2020_moments(solved, period):
    result = comovement.comovement_moments(solved(f"cpv2020_period{period + 1}"), runs=20, seed=0)
    expected = {name: values[period] for name, values in CPV_MOMENTS.items()}
    assert_near(result, 20, expected, reference_runs=200)
    mean, news = result["mean"], comovement.NEWS
    ours = [[mean[f"correlation_stock_{stock}_bond_{bond}"] for stock in news] for bond in news]
    assert_allclose(ours, BOND_STOCK_CORRELATIONS[period], atol=0.02)
    parts = [
        mean[f"covariance_stock_{stock}_bond_{bond}"] for stock in news[:3] for bond in news[:3]
    ]
    assert sum(parts) == pytest.approx(mean["covariance_stock_total_bond_total"])


def test_cash_flow_news_of_a_bond_is_news_about_inflation(solved):
    """Eq. (D.115), up to a constant; converged numerics do not clamp the states."""
    solution = solved("cpv2020_period1", "converged")
    d, path = solution.economy.dynamics, draw_path(solution.economy, np.random.default_rng(0), 600)
    parts = comovement.decompose_returns(solution, path, tabulate_path(path, solution.prices, 20))
    ahead = sum(np.linalg.matrix_power(d.transition, j) for j in range(1, 20))
    news = path.shocks[1:] @ (ahead[1] @ d.impact + [0, 0, 19])
    assert (parts["bond_cash_flow"] + 100 * news).std() < 1e-10


@pytest.mark.parametrize("name", ["pr2020", "cpv2020_period2"])
def test_converged_prices_obey_the_euler_equation(solved, name):
    path = draw_path(solved(name).economy, np.random.default_rng(0), 2000)
    converged, paper = (
        euler_errors(solved(name, numerics), path.states[::20], path.surplus[::20], 40)
        for numerics in ("converged", "paper")
    )
    assert max(np.abs(errors).mean() for errors in converged.values()) < 2e-5
    assert np.abs(paper["claim"]).mean() > 10 * np.abs(converged["claim"]).mean()


def test_conditional_premium_is_the_mean_of_simulated_returns(solved):
    solution = solved("pr2020", "converged", delta=1)
    path = draw_path(solution.economy, np.random.default_rng(0), 40_000)
    realised = np.exp(path.stock_excess_return(path.price_consumption(solution.prices)))
    surprise = path.shocks[1:] @ solution.economy.dynamics.consumption_shock
    expected = np.exp(expected_claim_return(solution, path.states[:-1:20], path.surplus[:-1:20]))
    # The consumption surprise has mean zero, and takes out most of the noise.
    error = realised[::20] - expected - np.polyfit(surprise, realised, 1)[0] * surprise[::20]
    assert abs(error.mean()) < 3 * error.std() / np.sqrt(len(error)) < (expected.mean() - 1) / 4


def test_announcement_slopes(solved):
    result = announcements.announcement_moments(solved("pr2020"), NEWS, runs=10, seed=0)
    expected = {
        "overall_on_funds": "-5.24",
        "overall_on_breakeven": "5.88",
        "risk_premium_on_funds": "-2.46",
        "risk_premium_on_breakeven": "2.62",
    }
    assert_near(result, 10, expected, reference_runs=10)
    mean = result["mean"]
    parts = mean["risk_neutral_on_funds"] + mean["risk_premium_on_funds"]
    assert parts == pytest.approx(mean["overall_on_funds"])


def test_real_yields_on_announcements(solved):
    """The reference values are unclamped; clamping takes 4.5% off both slopes."""
    result = announcements.announcement_moments(solved("pr2020", "converged"), NEWS, runs=5, seed=0)
    expected = {"real_5y_overall_on_funds": "0.365", "real_10y_overall_on_funds": "0.178"}
    assert_near(result, 5, expected, reference_runs=10)


def test_news_is_independent_of_the_state_before_it(solved):
    """Even news as large as the quarter's whole shock; otherwise Figure 5 would sort on it."""
    news = announcements.policy_news(37, 22)
    changes = announcements.simulate_announcements(solved("pr2020"), news, np.random.default_rng(0))
    changes = pd.DataFrame(changes)
    correlations = changes.corr().loc["surplus_before", ["funds_surprise", "stock_risk_neutral"]]
    assert correlations.abs().max() < 3 / np.sqrt(len(changes))


def test_stocks_respond_more_when_surplus_is_low(solved):
    changes = announcements.simulate_announcements(solved("pr2020"), NEWS, np.random.default_rng(0))
    slopes = announcements.slopes_by_decile(changes)
    assert slopes["overall_on_funds_1"] < slopes["overall_on_funds_5"]
    assert slopes["overall_on_funds_5"] < slopes["overall_on_funds_10"] < 0


def test_deciles_are_those_of_pandas(solved):
    changes = announcements.simulate_announcements(solved("pr2020"), NEWS, np.random.default_rng(0))
    slopes, frame = announcements.slopes_by_decile(changes), pd.DataFrame(changes)
    for decile, rows in frame.groupby(pd.qcut(frame["surplus_before"], 10, labels=False)):
        expected = announcements.stock_slopes(rows)["overall_on_funds"]
        assert slopes[f"overall_on_funds_{decile + 1}"] == pytest.approx(expected, rel=1e-10)


def test_smoothed_dividends_against_a_rolling_mean(solved):
    solution = solved("cpv2020_period1")
    path = draw_path(solution.economy, np.random.default_rng(0), 400)
    ratio, delta = path.price_consumption(solution.prices), solution.economy.preferences.delta
    consumption = pd.Series(np.exp(np.append(0, path.consumption_growth).cumsum()))
    debt = (1 - delta) * ratio * consumption
    dividend = consumption + debt - (debt * np.exp(path.short_rate("real"))).shift()
    expected = np.log(delta * ratio * consumption / (4 * dividend.rolling(64).mean()))
    ours = comovement.log_price_dividend(path, ratio, consistent=True)
    assert_allclose(ours, expected[1:], rtol=1e-10)


def test_each_shock_can_have_its_own_size():
    solution = solve(load_calibration("pr2020").economy())
    mixed = impulse_responses(solution, size=[1, 1, 1, -2])
    for shock, size in (("demand", 1), ("long_term_policy", -2)):
        assert mixed.loc[shock].equals(impulse_responses(solution, size=size).loc[shock])


def test_impulse_responses(solved):
    solution = solved("pr2020", "converged")
    d = solution.economy.dynamics
    responses = impulse_responses(solution, 60, size=2)
    for shock, impulse in zip(d.shocks, 2 * np.sqrt(d.shock_covariance), strict=True):
        states = [np.linalg.matrix_power(d.transition, t) @ d.impact @ impulse for t in range(61)]
        levels = (states + impulse[3] * np.array([0, 1, 1])) * [100, 400, 400]
        ours = responses.loc[shock]
        assert_allclose(ours[["output_gap", "inflation", "funds_rate"]], levels, atol=1e-10)
        # Without risk premia, a long yield is the mean of the short rates ahead.
        assert ours["real_yield_risk_neutral"][0] == pytest.approx(ours["real_rate"][:40].mean())
    tightening = responses.loc["short_term_policy", 0]
    assert tightening["stock"] < tightening["stock_risk_neutral"] < 0


def test_the_seed_decides_the_path(solved):
    first, again, other = (simulate(solved("pr2020"), 10, seed=seed) for seed in (1, 1, 2))
    pd.testing.assert_frame_equal(first, again)
    assert not first.equals(other)


def test_bankruptcy(solved):
    with pytest.raises(BankruptcyError):
        lever(np.log([0.59]), delta=0.4)
    with pytest.raises(BankruptcyError, match="Raise delta"):
        moments(solved("cc1999", delta=0.05), runs=2)

    outcomes = iter([1.0, None, 3.0])

    def run(rng):
        if (value := next(outcomes)) is None:
            raise BankruptcyError
        return {"value": value}

    with pytest.warns(MacrofinWarning, match="1 simulated runs ended in bankruptcy"):
        assert average_over_runs(run, 2, seed=0)["mean"]["value"] == 2


@pytest.mark.parametrize(
    ("function", "name", "value"),
    [
        (simulate, "quarters", 0),
        (simulate, "bond_quarters", 81),
        (simulate, "seed", -1),
        (moments, "runs", 1),
        (moments, "seed", -1),
        (impulse_responses, "quarters", -1),
        (impulse_responses, "size", np.nan),
        (impulse_responses, "size", [1] * 7),
    ],
)
def test_bad_arguments(solved, function, name, value):
    with pytest.raises(SettingsError, match=name):
        function(solved("pr2020"), **{name: value})
