"""The split of returns by shock, the discount factor, and several kinds of news."""

from dataclasses import replace

import numpy as np
import pytest

from macrofin import Economy, MacroDynamics, decompose, load_calibration, moments, simulate, solve
from macrofin.empirics.surprises import path_factor
from macrofin.errors import MacrofinWarning, SettingsError
from macrofin.habit.announcements import Announcements
from macrofin.habit.event_study import EventSample
from macrofin.habit.news import EventStudy, News
from tests.dynare.files import NEW_KEYNESIAN, economy_of

GUIDANCE = NEW_KEYNESIAN.replace("e_pi;", "e_pi e_fg;", 1).replace("+ e_i;", "+ e_i + e_fg(-4);")
GUIDANCE += "shocks; var e_fg; stderr 0.0005; end;"


def iid_growth(covariance):
    """Consumption growth is the sum of the shocks."""
    k, zero = len(covariance), np.zeros(1)
    dynamics = MacroDynamics(
        states=("growth",),
        shocks=tuple("abc"[:k]),
        transition=np.zeros((1, 1)),
        impact=np.ones((1, k)),
        shock_covariance=1e-5 * np.array(covariance),
        real_rate=zero,
        growth=zero,
        inflation=zero,
        consumption_shock=np.ones(k),
        trend_shock=np.zeros(k),
    )
    return solve(Economy(load_calibration("pr2020").economy().preferences, dynamics), "converged")


def test_a_single_shock_explains_everything():
    parts = decompose(iid_growth([[4.0]]), runs=3)[["equity_variance", "equity_premium"]]
    assert parts.loc["a"].to_numpy() == pytest.approx(parts.loc["total"].to_numpy(), rel=0.005)


@pytest.mark.parametrize(
    ("covariance", "first"), [([[1, 0], [0, 3]], 0.25), ([[1, 0.5], [0.5, 2]], 1.5**2 / 4)]
)
def test_with_independent_growth_shocks_count_by_their_share_of_its_variance(covariance, first):
    parts = decompose(iid_growth(covariance), runs=10)
    shares = parts / parts.loc["total"]
    for column in ("equity_variance", "equity_premium"):
        assert shares[column].tolist() == pytest.approx([first, 1 - first, 0, 1], abs=0.025)


def test_the_parts_add_up_to_the_moments():
    solution = solve(load_calibration("pr2020").with_values(sigma_st=0).economy(), "converged")
    parts, whole = decompose(solution, runs=3), moments(solution, runs=3)["mean"]
    assert parts[:-1].sum().to_numpy() == pytest.approx(parts.loc["total"].to_numpy())
    for name in ("equity_premium", "nominal_bond_beta", "real_bond_beta", "real_bond_premium"):
        assert parts.loc["total", name] == pytest.approx(whole[name])
    assert parts.loc["short_term_policy"].abs().max() < 1e-9
    assert abs(parts.loc["remainder", "equity_variance"]) < 0.05 * whole["equity_volatility"] ** 2


def test_the_discount_factor_prices_stocks_and_the_short_bond():
    solution = solve(load_calibration("pr2020").economy(), "converged")
    sample = simulate(solution, 400_000, discount_factor=True)
    riskless = np.exp(sample["real_rate"].shift() / 400)
    for payoff in (riskless, riskless * np.exp(sample["stock"] / 100)):
        priced = (sample["discount_factor"] * payoff).dropna()
        assert abs(priced.mean() - 1) < 3 * priced.sem() < 0.003


def test_a_solution_prints_in_a_few_lines():
    calibration = load_calibration("pr2020")
    for printed in map(repr, (calibration, calibration.economy(), solve(calibration.economy()))):
        assert len(printed) < 600
    assert "240.1" in printed


@pytest.mark.parametrize("rate", ["funds_rate_4q", "nominal_yield_8q", "real_yield_40q"])
def test_news_moves_its_rate_by_the_size_that_was_asked_for(tmp_path, rate):
    solution = solve(economy_of(tmp_path, GUIDANCE))
    study = EventStudy(news=(News(shock="e_fg", moves=rate, bp=0.5),), regressors={"x": rate})
    news_sd = study.news_sd(solution.economy.dynamics)
    days = Announcements.draw(solution.economy, news_sd, np.random.default_rng(0), 40_000)
    surprises = EventSample(study, days, solution.risk_neutral).surprises()
    assert 100 * surprises.std() == pytest.approx(0.5, rel=0.01)


def test_news_larger_than_its_shock_is_refused_unless_given_as_the_shock_itself():
    d = load_calibration("pr2020").economy().dynamics
    whole = 37 * (d.nominal_rate @ d.impact)[2]  # sigma_st is 0.37
    news = News(shock="short_term_policy", moves="funds_rate", bp=0.99 * whole)
    EventStudy(news=(news,), regressors={}).check_sizes(d, refuse=True)
    with pytest.raises(SettingsError, match=f"larger than the shock.*{whole:.3g} bp"):
        EventStudy(news=(replace(news, bp=1.01 * whole),), regressors={}).check_sizes(
            d, refuse=True
        )
    with pytest.warns(MacrofinWarning, match="at most 37 bp"):
        EventStudy(news=(replace(news, moves="shock", bp=40),), regressors={}).check_sizes(
            d, refuse=True
        )


def test_the_path_factor_is_the_year_ahead_rate_less_what_the_current_one_predicts():
    """With exactly two factors, the rotation equals the residual of a regression."""
    rng = np.random.default_rng(0)
    futures = rng.normal(size=(500, 2)) @ np.array(
        [[1, 0.9, 0.7, 0.5, 0.4], [0.1, 0.3, 0.6, 0.9, 1]]
    )
    current, ahead = futures[:, 0], futures[:, -1]
    residual = ahead - np.polyval(np.polyfit(current, ahead, 1), current)
    assert path_factor(futures) == pytest.approx(residual, abs=1e-9)
