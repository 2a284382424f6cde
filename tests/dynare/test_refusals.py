"""An invalid or unsupported Dynare file gets one error message, which names the line."""

import re

import numpy as np
import pytest

from macrofin import EquilibriumError, MacrofinError
from macrofin.errors import SettingsError
from tests.dynare.files import AR1, MODELS, NEW_KEYNESIAN, rule_of, written


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("set_param_value('rh', 0.9)", "Did you mean 'rho'"),
        ("M_.params(1) = 0.9;", "MATLAB code, which may set"),
        ("load values", "values.mat: there is no such file"),
        ("calibrate_it", "MATLAB code, which may set"),
        ("some_command(rho=1);", "MATLAB code, which may set"),
        ("x = 1;", "'x' is not a parameter"),
        ("h = 1; rho = 0.9;", "MATLAB code sets 'rho'"),
        ("h = fzero(@f, 1);\nrho = h;", "'h' comes from MATLAB"),
        ("h = 0.1; h(1) = 0.2;\nrho = h;", "'h' comes from MATLAB"),
        ("if 0, h = 0.1; end\nrho = h;", "'h' comes from MATLAB"),
        ("rho = mean(1);", "'mean' is neither"),
        ("rho = sqrt(-1);", "not a finite number"),
        ("rho = 2^3^2;", "needs parentheses"),
        ("rho = 1 2;", "'2' is out of place"),
        ("rho = 0.9", "no ';'"),
        ("ramsey_model(planner_discount=0.99);", "optimal policy"),
        ("osr;", "optimal policy"),
        ("occbin_constraints; name 'a'; bind x < 0; end;", "occasionally binding"),
        ("var y; model; [mcp='y>0'] y = x; end;", "occasionally binding"),
        ("var y; model; y = max(0, x); end;", "kink at the steady state"),
        ("var y; model; y = (x > 0)*x; end;", "kink at the steady state"),
        ("var y; model(linear); y = max(-1, x); end;", "Remove `linear`"),
        ("rho = 2 == 2 < 2;", "Add parentheses"),
        ("var y; model; y = xx; end;", "Did you mean 'x'"),
        ("var y; model; y = x(0.5); end;", "lead or lag"),
        ("var y; model(linear); y = x*x; end;", "not linear"),
        ("var(deflator=x) y;", "detrended"),
        ("steady_state_model; [x, y] = f(rho); end;", "MATLAB functions"),
        ("shocks; var u = 1; end;", "Unknown shock 'u'"),
        ("shocks; var e = -1; end;", "negative"),
        ("shocks; var e = 1;", "no 'end;'"),
        ("/* rho = 1;", "no */"),
        ("@#if n", "has no @#endif"),
        ("rho = @{n};", "'n' is not defined"),
        ('@#include "../other.mod"', "outside the model's folder"),
        ('@#include "model.mod"', "include itself"),
        ('@#error "choose one"', "choose one"),
        # The limits
        ("@#for i in 1:1e12\n@#endfor", "limit"),
        ("@#define v = (1:100)^9", "limit"),
        ("rho = @{f(1)};", "not defined"),
        ("rho = " + "-" * 5000 + "1;", "limit"),
        ("rho = " + "(1+" * 5000 + "1" + ")" * 5000 + ";", "limit"),
        ("var y; model; y = x(-99999999999); end;", "limit"),
    ],
    ids=lambda value: value[:30],
)
def test_refusal_names_the_line(tmp_path, lines, message):
    with pytest.raises(SettingsError, match=rf"model.mod, line 8: .*{re.escape(message)}"):
        rule_of(tmp_path, AR1 + lines)


@pytest.mark.parametrize(
    "lines",
    [
        "ramsey_model;",
        "discretionary_policy;",
        "osr;",
        "homotopy_setup; rho, 0.9; end;",
        "occbin_constraints; name 'a'; bind x < 0; end;",
        "var y; model; [mcp='y>0'] y = x; end;",
        "var y; model; y = max(0, x); end;",
        "var y; model; y = my_function(x); end;",
        "var y; model; y = exp(y); end;",
        "var(deflator=x) y;",
        "trend_var(growth_factor=1) a;",
        "steady_state_model; [x, y] = f(rho); end;",
        "calibrate_it",
        "M_.params(1) = 0.9;",
        "h = 1; rho = 0.9;",
        "h = fzero(@f, 1);\nrho = h;",
        "rho = undefined;",
        "load(name)",
        "if 0\nrho = 0.9;\nend",
    ],
    ids=lambda value: value[:30],
)
def test_what_dynare_may_solve_points_to_its_results_file(tmp_path, lines):
    with pytest.raises(MacrofinError, match="under 'results:'"):
        rule_of(tmp_path, AR1 + lines)


@pytest.mark.parametrize("option", ["exclude_eqs=a", "nolog, include_eqs=[a,b]"])
def test_a_first_line_that_selects_equations(tmp_path, option):
    with pytest.raises(SettingsError, match=r"line 2: the option ..clude_eqs.*'results:'"):
        rule_of(tmp_path, f"\n// --+ options: {option} +--\n{AR1}")


@pytest.mark.parametrize(
    "lines",
    [
        "@#define f(x) = f(x) + f(x)\nrho = @{f(1)};",
        '@#define s = "aa"\n@#for i in 1:99\n@#define s = s + s\n@#endfor',
        "@#define v = [1]\n@#for i in 1:99\n@#define v = [v, v]\n@#endfor",
        "@#for i in 1:999\n@#for j in 1:999\n" + "x" * 999 + "\n@#endfor\n@#endfor",
        "//" + "x" * 2_000_000,
    ],
    ids=range(5),
)
def test_endless_expansion_is_refused(tmp_path, lines):
    with pytest.raises(SettingsError, match=r"limit|too long"):
        rule_of(tmp_path, AR1 + lines)


def test_an_include_cannot_follow_a_symlink_out_of_the_folder(tmp_path):
    (folder := tmp_path / "model").mkdir()
    (folder / "link.inc").symlink_to(written(tmp_path, "rho = 0.1;", "outside.inc"))
    with pytest.raises(SettingsError, match="outside"):
        rule_of(folder, AR1 + '@#include "link.inc"')


def test_an_assignment_inside_a_matlab_conditional(tmp_path):
    with pytest.raises(SettingsError, match=r"line 9: .*MATLAB code of line 8"):
        rule_of(tmp_path, AR1 + "if 0\nrho = 0.9;\nend")


def test_a_steady_state_file(tmp_path):
    written(tmp_path, "", "model_steadystate.m")
    with pytest.raises(
        SettingsError, match=r"model_steadystate\.m.*steady_state_model.*'results:'"
    ):
        rule_of(tmp_path, AR1)


def test_a_parameter_from_matlab_can_be_given(tmp_path):
    rule = rule_of(tmp_path, AR1 + "rho = fzero(@f, 1);", rho=0.25)
    assert rule.on_states[0, 0] == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (NEW_KEYNESIAN.replace("1.5", "0.5"), "many stable.*too little to inflation"),
        (AR1.replace("0.5", "1.2"), r"no stable.*size 1.2, moves x.*line 6"),
        (
            NEW_KEYNESIAN.replace("c = a + x", "0*c = a - a(-1) - e_a"),
            "not determine c.*line 1[01]",
        ),
        (AR1 + "steady_state_model; x = 1; end;", r"does not solve.*line 6\) is off by 0.5"),
        (AR1.replace("rho*x(-1)", "exp(x)"), "No steady state.*line 6"),
        (AR1.replace("+ e", "+ sqrt(e)"), "line 6.*no finite derivative in e"),
    ],
    ids=range(6),
)
def test_errors_name_the_users_equations(tmp_path, text, message):
    with pytest.raises(EquilibriumError, match=message):
        rule_of(tmp_path, text)


def damaged(text, rng):
    """Drop, repeat, swap or insert a few words."""
    words = re.findall(r"\w+|\s+|.", text)
    extra = [*"();=^'\"$#[]{}%,.-0", "@#", "@{", "/*", "end", "1e999", "\n", "var", "model"]
    for _ in range(rng.integers(1, 4)):
        here, there = rng.integers(len(words), size=2)
        words[here] = ("", words[there], extra[there % len(extra)], words[here] * 2)[
            rng.integers(4)
        ]
    return "".join(words)


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_file_is_solved_or_refused(tmp_path, seed):
    rng, outcomes = np.random.default_rng(seed), set()
    macros = "@#define n = [1, 2]\n@#for i in n\n@#if i > 1\nrho = 1/@{i};\n@#endif\n@#endfor"
    for text in [(MODELS / "sticky_wages.mod").read_text(), AR1 + macros] * 25:
        try:
            outcomes.add(bool(np.isfinite(rule_of(tmp_path, damaged(text, rng)).on_shocks).all()))
        except MacrofinError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
