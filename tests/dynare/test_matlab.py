"""The lines of MATLAB code that are followed, passed over or refused."""

import re

import numpy as np
import pytest
import scipy

from macrofin import load_calibration
from macrofin.errors import SettingsError
from tests.dynare.files import AR1, NEW_KEYNESIAN, assigned, calibration_file, rule_of, written


@pytest.fixture
def folder(tmp_path):
    """A folder with files to load."""
    written(tmp_path, "% estimates\n0.1, 0.2\n 3e-1\t0.4\n", "table.txt")
    written(tmp_path, "0.7", "1st-try.dat")
    written(tmp_path, "0.1 0.2\n0.3", "ragged.txt")
    written(tmp_path, "rho 0.25\nx 3\nAUX_ENDO_LAG_1_1 3\n", "saved.txt")
    values = {"rho": 0.6, "v": [0.1, 0.2], "s": {"a": 0.8}, "n": np.uint8(200), "label": "a"}
    scipy.io.savemat(tmp_path / "values.mat", values)
    scipy.io.savemat(tmp_path / "results.mat", {"M_": {"params": 0.9}})
    return tmp_path


@pytest.mark.parametrize(
    ("lines", "rho"),
    [
        ("set_param_value('rho', 0.9)", 0.9),
        ("h = 0.1; set_param_value('rho', min(h, 1)); set_param_value(\"rho\", 2*rho);", 0.2),
        ("set_param_value('rho', 0.4)\nh = rho/2;\nrho = h;", 0.2),
        ("load table.txt\nrho = table(2);", 0.3),
        ("load -ascii table.txt;\ncopy = table;\nrho = copy(1, 2);", 0.2),
        ("t = load('table.txt'); h = t(2 + 2);\nrho = h;", 0.4),
        ("load('1st-try.dat')\nrho = X1st_try;", 0.7),
        ("load values\nset_param_value('rho', rho)", 0.6),
        ("load values", 0.5),  # as in Dynare, this sets only MATLAB's copy of rho
        ("load values.mat v n\nrho = v(1, 2)*(n + n)/400;", 0.2),
        ("p = load('values');\nrho = p.s.a - p.v(1);", 0.7),
        ("load_params_and_steady_state('saved.txt');", 0.25),
        ("stoch_simul;\nload absent", 0.5),
        ("rho = 0.4; -log(rho);\nh = 2\nh\n1/h, oo_.steady_state", 0.4),
        ("var pi; model; pi = x; end;\nangle = pi/3;\nrho = cos(angle)/2;", 0.25),
        ("flag = 2 == 2 < 2;\nrho = 0.5 + 0.3*flag;", 0.8),
        ("addpath('lib'); close all\nh = fzero(@(z) z - rho, 1); g = sqrt(0.04);\nrho = g;", 0.2),
        ("for n = 1:2\nstoch_simul;\nset_param_value('rho', 0.9)\nend\nstoch_simul;", 0.5),
        ("if quick\nstoch_simul(irf=0);\nelse\nstoch_simul;\nend\nrho = 0.9;", 0.5),
    ],
    ids=lambda value: str(value)[:40],
)
def test_code_that_is_followed(folder, lines, rho):
    assert assigned(folder, AR1 + lines).values["rho"] == pytest.approx(rho)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("addpath lib; ok = recalibrate();", "`ok = recalibrate()` is read as MATLAB"),
        ("addpath(genpath(pwd)); disp(recalibrate)", "may set parameters"),
        ("set_param_value('rho', eval('1'))", "may set parameters"),
        ("set_param_value(name, 1)", "may set parameters"),
        ("for n = 1:2, set_param_value('rho', n); end", "depends on the MATLAB code"),
        ("if 0, load table.txt; end", "depends on the MATLAB code"),
        ("h = 0.1; h++;\nrho = h;", "'h' comes from MATLAB"),
        ("p = load('values'); p.rho = 0.1;\nrho = p.rho;", "'p' comes from MATLAB"),
        ("load results", "would replace Dynare's M_"),
        ("load ragged.txt", "only numbers, as many on each line"),
        ("load ../table.txt", "outside the model's folder"),
        ("load_params_and_steady_state('table.txt');", "a name and a number"),
        ("load table.txt; set_param_value('rho', table)", "holds 4 numbers"),
        ("load table.txt; set_param_value('rho', table(0))", "no element (0)"),
        ("load table.txt; set_param_value('rho', table(3, 1))", "no element (3, 1)"),
        ("load values; set_param_value('rho', label)", "not hold plain numbers"),
        ("load values v; set_param_value('rho', n)", "'n' has no value"),
    ],
    ids=lambda value: value[:40],
)
def test_code_that_is_refused(folder, lines, message):
    with pytest.raises(SettingsError, match=rf"model.mod, line 8: .*{re.escape(message)}"):
        rule_of(folder, AR1 + lines)


@pytest.mark.parametrize("opening", ["if first", "while first", "try, disp(1), catch"])
def test_a_command_that_may_not_be_reached(tmp_path, opening):
    with pytest.raises(SettingsError, match=r"line 9: .*is reached, and line 11 changes"):
        assigned(tmp_path, AR1 + f"{opening}\nstoch_simul;\nend\nrho = 0.9;\nstoch_simul;")


@pytest.mark.parametrize(
    "lines",
    ["load values\nset_param_value('rho', rho)", "load_params_and_steady_state('saved.txt');"],
)
def test_an_override_has_the_last_word(folder, lines):
    run = assigned(folder, f"{AR1}{lines}\nh = rho;\nshocks; var e = h; end;", rho=0.1)
    assert (run.values["rho"], run.covariance[0, 0]) == (0.1, 0.1)


def test_saved_variables_are_guesses_for_the_steady_state(folder):
    text = "var x; varexo e; model; (x - 3)*(x + 0.1) = e; end;"
    rule = rule_of(folder, text + "load_params_and_steady_state('saved.txt');")
    assert rule.steady_state["x"] == pytest.approx(3)


def test_an_edit_of_a_loaded_file_changes_the_calibration(tmp_path):
    """The workflow reruns a scenario's jobs when its calibration's checksum changes."""
    path = calibration_file(tmp_path, NEW_KEYNESIAN + "load slope.txt\nkappa = slope;")
    written(tmp_path, "0.01", "slope.txt")
    before = load_calibration(path)
    written(tmp_path, "0.02", "slope.txt")
    after = load_calibration(path)
    assert (before.values["kappa"], after.values["kappa"]) == (0.01, 0.02)
    assert before.source["checksum"] != after.source["checksum"]
