"""The settings of a Dynare calibration: shock sizes, ties, series, and a file to start from."""

import pickle
import warnings
from dataclasses import asdict

import numpy as np
import pytest
from numpy.testing import assert_allclose

from macrofin import MacrofinWarning, load_calibration
from macrofin.cli import main
from macrofin.errors import SettingsError
from macrofin.habit.simulation import series_paths
from macrofin.papers.habit_shared.parameters import from_fields, stored_parameters
from tests.dynare.comparison import assert_same_dynamics
from tests.dynare.files import (
    MODELS,
    NEW_KEYNESIAN,
    calibration_file,
    economy_of,
    response,
    rule_of,
    written,
)

CORRELATED = NEW_KEYNESIAN + "shocks; corr e_a, e_i = 0.5; end;"
WITH_GAMMA = NEW_KEYNESIAN.replace("kappa;", "kappa gamma; gamma = 2;").replace("/2", "/gamma")


def test_stderr_sets_a_size_and_keeps_correlations(tmp_path):
    in_file = economy_of(tmp_path, CORRELATED.replace("stderr 0.005", "stderr 0.008"))
    calibration = load_calibration(calibration_file(tmp_path, CORRELATED))
    for economy in (
        economy_of(tmp_path, CORRELATED, stderr="{e_a: 8e-3}"),
        calibration.with_values(**{"stderr.e_a": "0.008"}).economy(),
        calibration.with_values(stderr={"e_a": 0}).with_values(stderr={"e_a": 0.008}).economy(),
    ):
        assert_same_dynamics(economy, in_file)


def test_placeholder_and_missing_variances_name_their_shocks(tmp_path):
    placeholder = NEW_KEYNESIAN.replace("e_i; stderr 0.001", "e_i; stderr 1")
    missing = NEW_KEYNESIAN.partition("shocks;")[0]
    with pytest.raises(SettingsError, match=r"comes from e_i \(stderr 1\)\. .*'stderr'"):
        economy_of(tmp_path, placeholder)
    with pytest.raises(SettingsError, match=r"e_a, e_i, e_pi .*stderr"):
        economy_of(tmp_path, missing)
    for text in (placeholder, missing):
        mended = economy_of(tmp_path, text, stderr="{e_a: 0.005, e_i: 0.001, e_pi: 0.001}")
        assert_same_dynamics(mended, economy_of(tmp_path))


@pytest.mark.parametrize("change", [{"gamma": 2.5}, {"theta0": 0.9}, {"g": 2.5}, {"r_bar": 2}])
def test_the_shipped_file_follows_its_preferences(change):
    tied = load_calibration(MODELS / "pr2020.yaml").with_values(preferences=change)
    built_in = load_calibration("pr2020").with_values(**change)
    assert_same_dynamics(tied.economy(), built_in.economy())


def test_settings_survive_saving_and_storing(tmp_path):
    keys = {"parameters": "{gamma: preferences.gamma}", "series": "{gap: 100*x}"}
    path = calibration_file(tmp_path, WITH_GAMMA, stderr="{e_i: 0.002}", **keys)
    calibration = load_calibration(path).with_values(bond_wedge="residual")
    (tmp_path / "other").mkdir()
    calibration.save(tmp_path / "other" / "saved.yaml")
    saved = load_calibration(tmp_path / "other" / "saved.yaml")
    stored = from_fields(asdict(stored_parameters(calibration).calibration))
    text = WITH_GAMMA.replace("= 2;", "= 3;").replace("e_i; stderr 0.001", "e_i; stderr 0.002")
    copies = [x.with_values(preferences={"gamma": 3}) for x in (saved, stored)]
    expected = economy_of(tmp_path, text, preferences="{gamma: 3}", bond_wedge="residual")
    assert (saved.values, saved.origins) == (calibration.values, calibration.origins)
    for copy in copies:
        assert_same_dynamics(copy.economy(), expected)
        assert copy.economy().dynamics.series.names == ("gap",)


def test_a_number_ends_a_tie_with_a_warning():
    with pytest.warns(MacrofinWarning, match="gamma was tied to preferences.gamma"):
        untied = load_calibration(MODELS / "sticky_wages.yaml").with_values(gamma=3)
    assert untied.with_values(preferences={"gamma": 4}).values["gamma"] == 3


def test_an_untied_namesake_of_a_changed_preference_gets_a_warning(tmp_path):
    calibration = load_calibration(calibration_file(tmp_path, WITH_GAMMA))
    changed = calibration.with_values(preferences={"gamma": 3})
    with pytest.warns(MacrofinWarning, match="stays at 2.*'gamma: preferences.gamma'"):
        changed.economy()
    with warnings.catch_warnings(action="error"):
        calibration.with_values(preferences={"theta0": 0.9}).economy()
        changed.with_values(gamma="preferences.gamma").economy()
        changed.with_values(gamma=2).economy()


def test_changing_values_needs_no_files(tmp_path):
    calibration = pickle.loads(pickle.dumps(load_calibration(calibration_file(tmp_path))))
    expected = economy_of(tmp_path, NEW_KEYNESIAN.replace("1.5", "2"))
    (tmp_path / "model.mod").unlink()
    assert_same_dynamics(
        calibration.with_values(phi_pi=3).with_values(phi_pi=2).economy(), expected
    )


def test_series_have_the_responses_of_the_same_variables_in_the_model(tmp_path):
    series = {
        "level": "100*c",  # has a unit root
        "annual": "pi + pi(-1) + pi(-2) + pi(-3)",
        "forward": "i(+3) - x(+1)",
        "news": "e_i - e_pi(-2) + e_a(+1)",
        "surprise": "x - expectation(-2)(x)",
    }
    keys = ", ".join(f"{name}: '{text}'" for name, text in series.items())
    economy = economy_of(tmp_path, series=f"{{{keys}}}")
    assert economy.dynamics.states == economy_of(tmp_path).dynamics.states
    equations = "".join(f"{name} = {text};" for name, text in series.items())
    rule = rule_of(tmp_path, f"{NEW_KEYNESIAN} var {' '.join(series)}; model; {equations} end;")
    impulses = np.zeros((6, 3, 3))
    impulses[0] = np.eye(3)
    for name, column in series_paths(economy.dynamics, impulses).items():
        expected = [response(rule, name, shock) for shock in rule.shocks]
        assert_allclose(column.T, expected, atol=1e-10)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"stderr": "{e_b: 1}"}, "Unknown shock 'e_b'"),
        ({"stderr": "{e_a: -1}"}, "must lie in"),
        ({"stderr": 1}, "'stderr' must hold"),
        ({"parameters": "{e_a: 1}"}, "Did you mean 'stderr.e_a'"),
        ({"parameters": "{kappa: preferences.gama}"}, "Did you mean 'preferences.gamma'"),
        ({"parameters": "{kappa: log(-preferences.g)}"}, "not a finite number"),
        ({"preferences": "{g: preferences.gamma}"}, "must be a number"),
        ({"series": "{stock: x}"}, "built-in column"),
        ({"series": "{a b: x}"}, "needs a name"),
        ({"series": "{gap: xx}"}, "series.gap: .*Did you mean 'x'"),
        ({"series": "{gap: x(-2000)}"}, "limit of 500 quarters"),
        ({"bond_wedge": "x +"}, "bond_wedge: this ends too soon"),
        ({"results": "model_results.mat"}, "takes no 'file'"),
        ({"file": "model_results.mat"}, "belongs under 'results'"),
    ],
)
def test_mistakes(tmp_path, keys, message):
    with pytest.raises(SettingsError, match=message):
        economy_of(tmp_path, **keys)


def test_the_command_prints_a_calibration_file_to_fill_in(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    written(tmp_path, NEW_KEYNESIAN.replace("var x", "var x (long_name='Gap')"), "a: #1.mod")
    assert main(["moments", "a: #1.mod"]) == 2
    text = capsys.readouterr().out
    assert "#   x   Gap\n" in text and "#   e_a   stderr 0.005\n" in text
    with pytest.raises(SettingsError, match="missing: consumption_growth, inflation, nominal_rate"):
        load_calibration(written(tmp_path, text, "mine.yaml"))
    for key, expression in {"growth": "c - c(-1)", "inflation": "pi", "rate": "i"}.items():
        text = text.replace(f"{key}: ", f"{key}: {expression} ")
    filled = load_calibration(written(tmp_path, text, "mine.yaml"))
    assert_same_dynamics(filled.economy(), economy_of(tmp_path))
