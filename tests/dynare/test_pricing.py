"""Prices of Dynare files, and their calibration files."""

import json
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import macrofin
from macrofin import EquilibriumError, InfinitePriceError, MacrofinWarning, load_calibration, solve
from macrofin.cli import main
from macrofin.errors import NumericsError, SettingsError
from macrofin.habit.news import EventStudy, News
from macrofin.papers.habit_shared.sweep import sweep_point
from macrofin.papers.own_model import simulations
from tests.dynare.files import HEDGE, MODELS, NEW_KEYNESIAN, calibration_file, economy_of, written


@pytest.fixture(scope="module")
def pr2020():
    return solve(load_calibration("pr2020").economy(), "converged")


def test_the_paper_s_model_as_a_file_has_its_prices(pr2020):
    solution = solve(load_calibration(MODELS / "pr2020.yaml").economy())
    assert_allclose(solution.price(-1), pr2020.price(-1), rtol=1e-9)
    assert_allclose(macrofin.moments(solution, runs=2), macrofin.moments(pr2020, runs=2), rtol=1e-6)


def test_flexible_wages_give_the_paper_s_model(pr2020):
    calibration = load_calibration(MODELS / "sticky_wages.yaml").with_values(alpha_w=1e-7)
    assert_allclose(solve(calibration.economy()).price(), pr2020.price(), rtol=1e-4)


def test_sticky_wages_agree_with_monte_carlo():
    economy = load_calibration(MODELS / "sticky_wages.yaml").economy()
    origin = np.zeros(len(economy.dynamics.states))
    simulated = macrofin.monte_carlo_prices(economy, origin, 0.0, batches=8)
    gap = np.log(solve(economy).price()["price_consumption"]) - simulated.log_prices[0, 0]
    assert abs(gap) < 2e-4 + 4 * simulated.standard_errors[0, 0]


@pytest.mark.parametrize(
    ("changes", "keys"),
    [
        (
            {"a c;": "a c p;", "c = a + x;": "c = a + x; p = p(-1) + pi;"},
            {"inflation": "p - p(-1)"},
        ),
        ({"a c;": "a c b;", "c = a + x;": "c = a + x; b = b(-1) + x;"}, {}),
        ({"a = a(-1) + e_a": "a = e_a", "a + x": "x - x(-1) + a"}, {"consumption_growth": "c"}),
        ({"c = a + x": "c = 1e7*(a + x)"}, {"consumption_growth": "(c - c(-1))/1e7"}),
        (
            {"stderr 0.00": "stderr 0."},
            {"consumption_growth": "diff(c)/100", "inflation": "pi/100", "nominal_rate": "i/100"},
        ),
        ({"(linear)": "", "c = a + x": "log(c) = a + x"}, {"consumption_growth": "log(c/c(-1))"}),
    ],
    ids=["price level", "idle unit root", "growth", "large units", "percent", "levels"],
)
def test_equivalent_files_give_the_same_prices(tmp_path, changes, keys):
    expected, text = solve(economy_of(tmp_path)).price(-0.5), NEW_KEYNESIAN
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    assert_allclose(solve(economy_of(tmp_path, text, **keys)).price(-0.5), expected, rtol=2e-4)


@pytest.mark.parametrize("keys", [{}, {"policy_shock": "e_z"}])
def test_a_shock_without_a_variance_changes_nothing(tmp_path, keys):
    text = NEW_KEYNESIAN.replace("a c;", "a c z; varexo e_z;").replace("+ e_i;", "+ e_i + z;")
    economy = economy_of(tmp_path, text + "model; z = 0.8*z(-1) + e_z; end;", **keys)
    assert ("z" in economy.dynamics.states) == ("e_z" in economy.dynamics.shocks) == bool(keys)
    assert_allclose(solve(economy).price(), solve(economy_of(tmp_path)).price(), rtol=2e-4)


def test_a_real_model_needs_no_inflation(tmp_path):
    prices = solve(economy_of(tmp_path, inflation=0, nominal_rate="i - pi(+1)")).price(-1)
    expected = solve(economy_of(tmp_path)).price(-1)
    assert prices["price_consumption"] == pytest.approx(expected["price_consumption"], rel=2e-4)
    assert prices["nominal_yield_10y"] == pytest.approx(expected["real_yield_10y"], abs=2e-3)


def test_random_walks_alone_give_campbell_and_cochrane(tmp_path):
    text = "var c pi i; varexo e u; model; c = c(-1) + e; pi = pi(-1) + u; i = pi(+1); end;"
    economy = economy_of(tmp_path, text + "shocks; var e = 0.0075^2; var u = 1e-6; end;")
    theirs = load_calibration("cc1999").with_values(sigma_c=0.75).economy().dynamics
    expected = solve(macrofin.Economy(economy.preferences, theirs), "converged").price()
    prices = solve(economy).price()
    assert prices["price_consumption"] == pytest.approx(expected["price_consumption"], rel=1e-6)
    convexity = 10 * 1e-6 * sum(n * n for n in range(2, 41)) / 2  # annual percent
    assert prices["real_yield_10y"] - prices["nominal_yield_10y"] == pytest.approx(convexity, 1e-3)


@pytest.mark.parametrize(
    ("keys", "error", "message"),
    [
        ({"consumption_growth": "c"}, EquilibriumError, "growth has a unit root"),
        ({"nominal_rate": "i + a"}, EquilibriumError, "real rate has a unit root"),
        ({"consumption_growth": "100*(c - c(-1))"}, SettingsError, "consumption_growth.*by 100"),
        ({"inflation": "400*pi"}, SettingsError, "inflation.*by 400"),
        ({"inflation": "log(pi)"}, SettingsError, "inflation: .*not defined at the steady"),
        ({"inflation": "pii"}, SettingsError, "Did you mean 'pi'"),
        ({"inflation": "__import__('os')"}, SettingsError, "out of place"),
        ({"consumption_growth": 0.01}, SettingsError, "No shock moves consumption"),
        ({"inflation": ""}, SettingsError, "missing: inflation"),
        ({"policy_shock": "e_r"}, SettingsError, "Unknown shock"),
        ({"parameters": "{gamma: 3}"}, SettingsError, "preferences.gamma"),
        ({"parameters": "{kappa: yes}"}, SettingsError, "must be a number"),
        ({"preferences": "{theta0: 2}"}, SettingsError, "must lie in"),
        ({"file": "other.mod"}, SettingsError, "no such file"),
    ],
)
def test_mistakes_in_the_calibration(tmp_path, keys, error, message):
    with pytest.raises(error, match=message):
        economy_of(tmp_path, **keys)


def test_a_saved_calibration_reads_back(tmp_path):
    path = calibration_file(tmp_path, parameters="{kappa: 0.1}", preferences="{gamma: 3}")
    calibration = load_calibration(path).with_values("our estimate", phi_pi=2)
    (tmp_path / "other").mkdir()
    calibration.save(tmp_path / "other" / "saved.yaml")
    saved = load_calibration(tmp_path / "other" / "saved.yaml")
    assert (saved.values, saved.origins) == (calibration.values, calibration.origins)
    assert (saved.values["kappa"], saved.economy().preferences.gamma) == (0.1, 3)


def test_the_command_sets_parameters_and_preferences(tmp_path, capsys):
    path = str(calibration_file(tmp_path))
    assert main(["price", path, "--json", "--set", "phi_pi=2", "--set", "preferences.gamma=3"]) == 0
    economy = economy_of(tmp_path, NEW_KEYNESIAN.replace("1.5", "2"), preferences="{gamma: 3}")
    printed = json.loads(capsys.readouterr().out)["price_consumption"]
    assert printed == pytest.approx(solve(economy).price()["price_consumption"], rel=1e-12)
    assert main(["price", str(written(tmp_path, NEW_KEYNESIAN))]) == 2
    assert "needs a calibration file" in capsys.readouterr().err


def test_bonds_without_stocks(tmp_path):
    economy = economy_of(tmp_path, HEDGE)
    with pytest.warns(MacrofinWarning, match="a hedge.*only bonds are priced"):
        solution = solve(economy, tolerance=1e-3)
    tables = [
        solution.price().to_frame().T,
        macrofin.moments(solution, runs=2, extended=True).T,
        macrofin.simulate(solution, 50, risk_neutral=True),
        macrofin.impulse_responses(solution, extended=True),
        macrofin.announcement_returns(solution, {"e_i": 1e-4}, 50),
        macrofin.term_structure(solution),
    ]
    for table in tables:
        assert np.isfinite(table.to_numpy()).all()
        assert not any(re.search("stock|equity|price_consumption|beta", name) for name in table)
    news = News(shock="e_i", moves="funds_rate", bp=5)
    study = EventStudy(news=(news,), regressors={"funds": "funds_rate"})
    assert "nominal_overall_3" in simulations.announcement_slopes(solution, study, 2, 0)["mean"]
    with pytest.raises(InfinitePriceError):
        solve(economy, partial=False)


def test_bonds_are_the_same_with_and_without_stocks(pr2020):
    """At this growth the claim is infinite, but bond prices do not depend on growth."""
    economy = load_calibration("pr2020").economy()
    preferences = macrofin.Preferences(**vars(economy.preferences) | {"g": 0.05})
    growing = macrofin.Economy(preferences, economy.dynamics)
    with pytest.raises(InfinitePriceError):
        solve(growing, "converged")
    with pytest.warns(MacrofinWarning, match="only bonds"):
        yields = solve(growing, "converged", partial=True).price()
    assert_allclose(yields, pr2020.price()[yields.index], atol=2e-3)


def test_a_missed_tolerance_gives_both_errors():
    changed = load_calibration("pr2020").with_values(sigma_x=1.5, sigma_pi=2, sigma_st=2)
    economy = changed.economy()
    with pytest.raises(NumericsError, match="Cannot reach the tolerance"):
        solve(economy, "converged", 2e-5)
    with pytest.warns(MacrofinWarning, match="two standard deviations from the steady state"):
        solution = solve(economy, "converged", 2e-5, partial=True)
    assert solution.error.centre < solution.error.total
    simulated = macrofin.monte_carlo_prices(economy, np.zeros(3), 0.0, batches=8)
    gap = np.log(solution.price()["price_consumption"]) - simulated.log_prices[0, 0]
    assert abs(gap) < solution.error.centre + 4 * simulated.standard_errors[0, 0]


def test_a_sweep_marks_what_it_cannot_price(tmp_path):
    settings = {"numerics": "converged", "tolerance": 1e-3, "bond_quarters": 40, "runs": 2}
    calibration = load_calibration(calibration_file(tmp_path, HEDGE))
    passive, active = (
        sweep_point(calibration, {"phi_pi": x}, seed=0, **settings) for x in (0.5, 2)
    )
    assert (passive["status"], active["status"]) == ("no_equilibrium", "no_price")
    assert active["moments"]["nominal_bond_volatility"] > 0
