"""Results and mode files. Dynare 5.3 wrote those in stored/, from the .mod files there."""

import shutil
import warnings
from pathlib import Path

import numpy as np
import pytest
import scipy
import yaml
from numpy.testing import assert_allclose

from macrofin import MacrofinWarning, load_calibration, solve
from macrofin.cli import main
from macrofin.dynare.results_file import read_results_file
from macrofin.errors import SettingsError
from tests.dynare.comparison import assert_same_dynamics
from tests.dynare.files import MODELS, response

STORED = Path(__file__).parent / "stored"
LINEAR = {"consumption_growth": "dc", "inflation": "pi", "nominal_rate": "i"}
LEVELS = {"consumption_growth": "log(C/C(-1))", "inflation": "log(Pi)", "nominal_rate": "log(R)"}
pytestmark = pytest.mark.filterwarnings("ignore::macrofin.MacrofinWarning")


@pytest.fixture
def load(tmp_path):
    """Return a function that loads a calibration with these keys, beside the stored files."""
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    shutil.copy(MODELS / "sticky_wages.mod", tmp_path)

    def load(**keys):
        (tmp_path / "mine.yaml").write_text(yaml.safe_dump({"model": "dynare", **LINEAR, **keys}))
        return load_calibration(tmp_path / "mine.yaml")

    return load


def rewritten(folder, name, change):
    """Copy a stored file, with `change` applied to its variables. Return the copy's name."""
    content = scipy.io.loadmat(STORED / name, simplify_cells=True)
    content = {key: value for key, value in content.items() if not key.startswith("__")}
    content.get("M_", {}).pop("aux_vars", None)
    change(content)
    scipy.io.savemat(folder / f"changed_{name}", content, long_field_names=True)
    return f"changed_{name}"


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("sticky_wages", {}),
        ("one_shock", {}),
        ("growth", LEVELS),
        (
            "growth",
            LEVELS | {"bond_wedge": "(K(-3)/steady_state(K) - A(+2))/20 + alpha*e_news(-1)"},
        ),
        ("growth", LEVELS | {"stderr": {"e_a": 0.03}, "preferences": {"theta0": 0.9}}),
    ],
)
def test_a_results_file_gives_the_prices_of_its_model_file(load, name, keys):
    stored = load(results=f"{name}_results.mat", **keys).economy()
    solved = load(file=f"{name}.mod", **keys).economy()
    assert_same_dynamics(stored, solved)
    assert_allclose(solve(stored).price(), solve(solved).price(), rtol=2e-4, atol=2e-3)


def test_the_rule_reproduces_the_stored_responses_in_logs():
    rule = read_results_file(STORED / "growth_results.mat").rule
    irfs = scipy.io.loadmat(STORED / "growth_results.mat", simplify_cells=True)["oo_"]["irfs"]
    for name in ("C", "K", "R"):
        in_logs = response(rule, name, "e_news", 8) * 0.01 / rule.steady_state[name]
        assert_allclose(in_logs, irfs[f"{name}_e_news"], atol=1e-10)


def test_the_layout_of_dynare_4_under_matlab(load, tmp_path):
    def make_old(content):
        m, dr = content["M_"], content["oo_"]["dr"]
        for key in ("endo_names", "exo_names", "param_names"):
            m[key] = np.array(list(m[key]))  # saved as a padded char matrix
        m["lead_lag_incidence"] = m["lead_lag_incidence"].astype("uint8")
        dr["order_var"] = dr["order_var"].astype("uint8")
        m["Sigma_e"] = 20 * np.eye(4, dtype="uint8")
        del m["state_var"], m["nspred"], dr["state_var"], m["endo_names_long"]

    sizes = {"demand": 0.004, "phillips_curve": 0.001, "short_term_policy": 0.001}
    sizes["long_term_policy"] = 0
    old = load(results=rewritten(tmp_path, "sticky_wages_results.mat", make_old), stderr=sizes)
    assert_same_dynamics(old.economy(), load(file="sticky_wages.mod", stderr=sizes).economy())


def test_warnings_about_what_the_file_holds(load, tmp_path):
    def double(content):
        content["M_"]["Sigma_e"][0, 0] *= 2

    def to_second_order(content):  # Dynare solves a linear model to first order, whatever is asked
        content["oo_"]["dr"]["ghxx"] = np.zeros(3)

    second_order = rewritten(tmp_path, "one_shock_results.mat", to_second_order)
    expected = {
        "impulse responses to demand are not": {
            "results": rewritten(tmp_path, "sticky_wages_results.mat", double)
        },
        "option loglinear": {"results": "growth_results.mat", **LEVELS},
        "first-order terms": {"results": second_order},
        "own gamma.*run Dynare again": {
            "results": "sticky_wages_results.mat",
            "preferences": {"gamma": 3},
        },
    }
    for message, keys in expected.items():
        with pytest.warns(MacrofinWarning, match=message):
            load(**keys).economy()
    with warnings.catch_warnings(action="error"):
        load(results="sticky_wages_results.mat").economy()


def test_values_give_the_model_that_dynare_estimated(load, tmp_path):
    unnamed = rewritten(tmp_path, "estimated_mode.mat", lambda x: x.pop("parameter_names"))
    expected = load(results="estimated_results.mat").economy()
    for values in ("estimated_mode.mat", unnamed, "estimated_results.mat"):
        assert_same_dynamics(load(file="estimated.mod", values=values).economy(), expected)
    with pytest.warns(MacrofinWarning, match="computes slope from"):
        load(file="estimated.mod", values="estimated_mode.mat").economy()


@pytest.mark.parametrize("values", ["estimated_mode.mat", "estimated_results.mat"])
def test_values_can_be_changed_and_saved(load, tmp_path, values):
    keys = {"parameters": {"rho": 0.5, "phi": 3}, "stderr": {"e": 0.004}}
    calibration = load(file="estimated.mod", values=values, **keys)
    assert [calibration.values[x] for x in ("rho", "half_phi", "slope")] == [0.5, 1.5, 0.15]
    assert calibration.economy().dynamics.sigma_c == pytest.approx(0.004)
    (tmp_path / "other").mkdir()
    calibration.save(tmp_path / "other" / "saved.yaml")
    saved = load_calibration(tmp_path / "other" / "saved.yaml")
    assert_same_dynamics(saved.economy(), calibration.economy())


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"results": "one_shock_results.mat", "parameters": {"rho": 0}}, "'rho' cannot be set"),
        ({"results": "estimated_mode.mat"}, "mode file belongs under 'values'"),
        ({"results": "one_shock.mod"}, "not a .mat file"),
        ({"file": "one_shock.mod", "values": "growth_results.mat"}, "another model.*alpha"),
    ],
)
def test_mistakes(load, keys, message):
    with pytest.raises(SettingsError, match=message):
        load(**keys)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda x: x["oo_"].pop("dr"), r"no decision rule.*stoch_simul\(order=1\)"),
        (lambda x: x["oo_"]["dr"].update(ghx=np.eye(2)), "layout of Dynare 4 to 6"),
        (lambda x: x["oo_"]["dr"].update(order_var=[1, 1, 2]), "layout of Dynare 4 to 6"),
        (lambda x: x["options_"].update(block=1), r"model\(block\)"),
        (lambda x: x.update(M_="text"), "layout of Dynare 4 to 6"),
        (lambda x: x["M_"].update(Sigma_e=np.nan), "not finite"),
    ],
)
def test_damaged_results(load, tmp_path, change, message):
    with pytest.raises(SettingsError, match=message):
        load(results=rewritten(tmp_path, "one_shock_results.mat", change))


def test_the_command_lists_the_declared_variables(capsys):
    assert main(["price", str(STORED / "growth_results.mat")]) == 2
    text = capsys.readouterr().out
    assert yaml.safe_load(text)["results"].endswith("growth_results.mat")
    assert "#   C   Consumption\n" in text and "e_news  stderr 0.01" in text and "AUX" not in text
