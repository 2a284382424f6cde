"""Each side of the comparison against closed forms, brute force or another library."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from macrofin import load_calibration, solve
from macrofin.comparison import data
from macrofin.comparison.quantities import BONDS, CURVE, KEYS, entry
from macrofin.dsge import bonds, pruning
from macrofin.errors import DataError
from macrofin.habit.simulation import draw_path, path_from_shocks
from macrofin.papers.habit_shared import comparison as habit
from macrofin.papers.hkm2021 import comparison as participation
from macrofin.papers.hkm2021 import model as limited_participation
from macrofin.papers.hkm2021.parameters import Parameters
from tests.habit.small_models import small_economy

MILD = Parameters(ez=-30, constant_debt=True)


@pytest.mark.parametrize(
    ("numbers", "extras", "named"),
    [
        (KEYS[1:], {}, "short_rate"),
        (KEYS, {"undefined": {"beta_5y": "None."}}, "beta_5y"),
        ((*KEYS, "beta_7y"), {}, "beta_7y"),
    ],
)
def test_each_key_needs_a_number_or_a_reason(numbers, extras, named):
    with pytest.raises(ValueError, match=f"See {named}\\."):
        entry(dict.fromkeys(numbers, 1.0), **extras)


@pytest.fixture
def panel():
    names = ["short_rate", "stock", *(f"yield_{n}y" for n in CURVE)]
    names += [f"{name}_{n}y" for name in ("bond", "term_premium") for n in BONDS]
    quarters = pd.period_range("1961Q3", "1990Q4", freq="Q", name="quarter")
    draws = np.random.default_rng(0).normal(2, 8, (len(quarters), len(names)))
    return pd.DataFrame(draws, quarters, names)


def test_the_data_against_scipy(panel):
    result, x = data.summarise_data(panel, "1970-02", "1985-06"), panel.loc["1970Q1":"1985Q2"]
    stock = stats.describe(x["stock"] / 100)
    year = stats.lognorm(math.sqrt(4 * stock.variance), scale=math.exp(4 * stock.mean))
    premium, volatility = 100 * math.log(year.mean()), 100 * math.sqrt(4 * stock.variance)
    expected = {
        "short_rate": stats.tmean(x["short_rate"]),
        **{f"slope_{n}y": stats.tmean(x[f"yield_{n}y"] - x["short_rate"]) for n in CURVE},
        **{f"term_premium_{n}y": stats.tmean(x[f"term_premium_{n}y"]) for n in BONDS},
        **{f"term_premium_sd_{n}y": stats.tstd(x[f"term_premium_{n}y"]) for n in BONDS},
        **{f"beta_{n}y": stats.linregress(x["stock"], x[f"bond_{n}y"]).slope for n in BONDS},
        "equity_premium": premium,
        "equity_volatility": volatility,
        "equity_sharpe": premium / volatility,
    }
    assert result.numbers == pytest.approx(expected)
    assert result.sample == "1970Q1 to 1985Q2"


def test_the_data_start_with_the_yield_curve_but_are_never_cut_short_otherwise(panel):
    assert data.summarise_data(panel, "1960Q1", None).sample == "1961Q3 to 1990Q4"
    with pytest.raises(DataError, match="begin in 1965Q1"):
        data.summarise_data(panel.loc["1965":], "1960Q1", None)


def test_an_unpriced_random_walk_in_inflation_leaves_only_convexity():
    """A shock to the trend costs a bond k times its size, with k quarters left."""
    sigma = 0.002
    economy = small_economy([[0.0]], [[1.0, 0.0]], (0.0075, sigma), trend_shock=[0, 1])
    without = small_economy([[0.0]], [[1.0, 0.0]], (0.0075, sigma))
    # The difference removes the small real premium from surplus above its maximum.
    ours, real = (habit.compare(solve(e), runs=2, seed=0) for e in (economy, without))
    for key in (*(f"slope_{n}y" for n in CURVE), *(f"term_premium_{n}y" for n in BONDS)):
        quarters = 4 * int(key.rpartition("_")[2][:-1])
        convexity = -400 * sigma**2 / 2 * sum(k**2 for k in range(2, quarters + 1)) / quarters
        assert ours["numbers"][key] - real["numbers"][key] == pytest.approx(convexity, rel=1e-3)
    for key in ("term_premium_sd_5y", "term_premium_sd_10y"):
        assert ours["numbers"][key] == pytest.approx(real["numbers"][key], abs=1e-6)
    assert list(ours["undefined"]) == ["short_rate"]
    assert ours["numbers"]["leverage"] == pytest.approx(1 / 0.6)


def test_habit_series_against_an_investor_who_counts_dollars():
    solution = solve(load_calibration("cpv2020_period1").economy())
    economy, prices = solution.economy, solution.prices
    d, preferences, t = economy.dynamics, economy.preferences, 150
    shocks = draw_path(economy, np.random.default_rng(1), 300).shocks
    path = path_from_shocks(economy, shocks)
    ours = habit.quarterly_series(path, prices).iloc[t - 1]  # the row of quarter t

    # In a linear model the forecast is the path on which no further shock comes.
    calm = path_from_shocks(economy, np.vstack([shocks[: t + 1], np.zeros((39, len(d.shocks)))]))
    forecasts = 400 * calm.short_rate("nominal")[t:]
    trend = shocks[:, -1].cumsum()

    def bond(quarters, date):
        at = path.states[[date]], path.surplus[[date]]
        return math.exp(prices.log_bond_price("nominal", quarters, *at)[0] - quarters * trend[date])

    bill = math.exp(preferences.r_bar + path.states[t - 1, 2] + trend[t - 1])
    for n in BONDS:
        premium = -100 * math.log(bond(4 * n, t)) / n - forecasts[: 4 * n].mean()
        assert ours[f"term_premium_{n}y"] == pytest.approx(premium)
        gain = bond(4 * n - 1, t) / bond(4 * n, t - 1)
        assert ours[f"bond_{n}y"] == pytest.approx(100 * math.log(gain / bill))

    before, after = (solution.price(path.surplus[i], path.states[i]).iloc[0] for i in (t - 1, t))
    consumption = math.exp(path.consumption_growth[t - 1])
    debt = (1 - preferences.delta) * before
    goods = consumption * (1 + after) - debt * math.exp(path.short_rate("real")[t - 1])
    dollars = goods * math.exp(path.states[t, 1] + trend[t])
    assert ours["stock"] == pytest.approx(100 * math.log(dollars / (before - debt) / bill))


def test_expected_short_rates_against_monte_carlo():
    solution = limited_participation.solve(replace(MILD, sigma_a=0.02))
    rng, history = np.random.default_rng(0), np.zeros((3, 4))
    history[:, 0] = 3
    rates = []
    for _ in range(400):
        future = rng.standard_normal((19, 4))
        paths = [np.vstack([history, sign * future]) for sign in (1, -1)]
        rates.append(
            np.mean([pruning.simulate(solution, solution.rows("r"), x)[0, 2:] for x in paths])
        )
    formula = participation.expected_short_rates(solution, [20])
    ours = pruning.simulate(solution, formula, history)[0, -1]
    tolerance = 4 * stats.sem(rates)
    assert ours == pytest.approx(np.mean(rates), abs=tolerance)
    calm = pruning.simulate(solution, solution.rows("r"), np.vstack([history, 0 * future]))
    assert abs(calm[0, 2:].mean() - ours) > 2 * tolerance  # so the test can see the risk terms


def test_participation_against_first_order_loadings():
    p = replace(MILD, sigma_a=5e-4, sigma_g=4e-4, sigma_i=1e-4, sigma_d=0.001)
    ours = participation.compare(p, quarters=30_000, seed=0)["numbers"]
    solution = limited_participation.solve(p, 2)
    names = ("c_o", "v", "p", "y", "w", "n", "i", "pi")
    c, v, price, y, w, n, i, pi = solution.rows(*names)[1][:, -5:-1]
    level = dict(zip(solution.model.variables, np.exp(solution.rule[0]), strict=True))
    dividend = level["y"] * y - level["w"] * level["n"] * (w + n) - level["i"] * i
    stock = p.leverage * p.beta * (price + dividend / level["p"]) + pi
    variance = stock @ stock + (p.beta * p.sigma_d) ** 2
    # The premium is minus the covariance with the nominal discount factor.
    premium = 400 * (p.sigma * c / (1 - p.habit_o) + p.ez * v + pi) @ stock
    assert ours["equity_premium"] == pytest.approx(premium, rel=0.09)
    assert ours["equity_volatility"] == pytest.approx(200 * variance**0.5, rel=0.01)
    for years in BONDS:
        bond = bonds.log_prices(solution, [4 * years - 1])["nominal"][1][0, -5:-1]
        assert ours[f"beta_{years}y"] == pytest.approx(bond @ stock / variance, rel=0.02)
        # Rates are stationary, so on average they are expected to stay where they are.
        assert ours[f"term_premium_{years}y"] == pytest.approx(ours[f"slope_{years}y"], rel=0.01)


def test_a_bankrupt_firm_leaves_only_the_stock_numbers_undefined():
    result = participation.compare(replace(MILD, sigma_d=0.6), quarters=400, seed=0)
    stock_keys = {"equity_premium", "equity_volatility", "equity_sharpe", "beta_5y", "beta_10y"}
    assert set(result["undefined"]) == stock_keys
