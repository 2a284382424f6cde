"""Dynare's language. Each expected value is a closed form, or computed directly in Python."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from macrofin.dynare.assignments import run_assignments
from macrofin.dynare.model_file import read_model_file
from macrofin.errors import MacrofinWarning, SettingsError
from tests.dynare.files import AR1, assigned, response, rule_of, written

GROWTH = """
var c k z; varexo e; parameters alpha beta; alpha = 0.3; beta = 0.95;
{before}
model;
# output = exp(z)*{old}^alpha;
1/c = beta*alpha*exp(z(+1))*{new}^(alpha - 1)/c(+1);
[name = 'a; b // c', other = "50%"] c + {new} = output;
z = 0.8*z(-1) + e;
end;
{after}
"""
FORMULAS = "steady_state_model; r = alpha*beta; k = r^(1/(1 - alpha)); c = k^alpha - k; end;"


@pytest.mark.parametrize(
    "parts",
    [
        {"after": FORMULAS},
        {"after": "initval; k = 0.2; c = 2*k; end;"},
        {"after": "initval; k = 30; c = 0.01; end; steady;"},
        {"after": ""},
        {"after": FORMULAS, "before": "predetermined_variables k;", "old": "k", "new": "k(+1)"},
    ],
)
def test_brock_and_mirman(tmp_path, parts):
    rule = rule_of(tmp_path, GROWTH.format(**{"before": "", "old": "k(-1)", "new": "k"} | parts))
    capital = (0.3 * 0.95) ** (1 / 0.7)
    expected = [sum(0.3 ** (t - s) * 0.8**s for s in range(t + 1)) for t in range(6)]
    assert_allclose(response(rule, "k") / capital, expected, rtol=1e-9)


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("y = x(+3)", 0.125 * 0.5 ** np.arange(6)),
        ("y = x(-4)", [0, 0, 0, 0, 1, 0.5]),
        ("y = e(-2) + e(+1) + rho(+1)*e", [0.5, 0, 1, 0, 0, 0]),
        ("y = 0.5*y(2) + x", 0.5 ** np.arange(6) / 0.875),
        ("y = diff(x)", [1, -0.5, -0.25, -0.125, -0.0625, -0.03125]),
        ("y = EXPECTATION(-2)(x)", [0, 0, 0.25, 0.125, 0.0625, 0.03125]),
        ("y = 3 + x*STEADY_STATE(y + x)", 3 * 0.5 ** np.arange(6)),
        ("y - x", 0.5 ** np.arange(6)),
        ("[static] y = 2; [dynamic] y = y(-1) + y*e", [2] * 6),
    ],
)
def test_leads_lags_and_operators(tmp_path, equation, expected):
    text = AR1.replace("var x", "var x y").replace("end;", f"{equation}; end;")
    assert_allclose(response(rule_of(tmp_path, text), "y"), expected, atol=1e-12)


def random_expression(rng, depth):
    """Return Dynare's text, and a Python function of x."""
    if not depth:
        value = round(rng.uniform(0.5, 2), 3)
        return ("x", lambda x: x) if rng.random() < 0.6 else (str(value), lambda _: value)
    (a, f), (b, g) = (random_expression(rng, depth - 1) for _ in range(2))
    choices = [
        (f"({a} - {b} - 1)", lambda x: f(x) - g(x) - 1),
        (f"({a}*{b}/2/3)", lambda x: f(x) * g(x) / 6),
        (f"({a}/(2 + sin({b})))", lambda x: f(x) / (2 + math.sin(g(x)))),
        (f"(-{a}^2)", lambda x: -(f(x) ** 2)),
        (f"((2 + cos({a}))^-tanh({b}))", lambda x: (2 + math.cos(f(x))) ** -math.tanh(g(x))),
        (f"LOG(sqrt(1 + {a}^2))", lambda x: math.log(1 + f(x) ** 2) / 2),
        (f"normcdf({a}, {b}, 2)", lambda x: (1 + math.erf((f(x) - g(x)) / 8**0.5)) / 2),
        (f"exp(atan({a})*erf({b}))", lambda x: math.exp(math.atan(f(x)) * math.erf(g(x)))),
    ]
    return choices[rng.integers(len(choices))]


@pytest.mark.parametrize("seed", range(25))
def test_values_and_derivatives_of_random_expressions(tmp_path, seed):
    text, function = random_expression(np.random.default_rng(seed), 3)
    rule = rule_of(tmp_path, f"var x y; varexo e; model; x = 0.7 + e; y = {text}; end;")
    slope = (function(0.7 + 1e-6) - function(0.7 - 1e-6)) / 2e-6
    assert rule.steady_state["y"] == pytest.approx(function(0.7), rel=1e-8, abs=1e-9)
    assert response(rule, "y")[0] == pytest.approx(slope, rel=1e-5, abs=1e-7)


@pytest.mark.parametrize("seed", range(10))
def test_random_linear_models_satisfy_their_equations(tmp_path, seed):
    rng, n, dates = np.random.default_rng(seed), 4, range(-3, 4)
    slopes = rng.normal(size=(n, n, 7)) * (rng.random((n, n, 7)) < 0.3)
    slopes *= 0.9 / np.abs(slopes).sum(axis=(1, 2), keepdims=True)  # so it has one stable solution
    terms = [
        " ".join(f"{slopes[i, j, d + 3]:+.17f}*y{j}({d})" for j in range(n) for d in dates)
        for i in range(n)
    ]
    equations = "".join(f"y{i} = {terms[i]} + e;" for i in range(n))
    rule = rule_of(tmp_path, f"var y0 y1 y2 y3; varexo e; model(linear); {equations} end;")
    paths = np.pad([response(rule, f"y{j}", quarters=12) for j in range(n)], ((0, 0), (3, 0)))
    for t in range(9):
        expected = (slopes * paths[:, t : t + 7]).sum(axis=(1, 2)) + (t == 0)
        assert_allclose(paths[:, t + 3], expected, atol=1e-10)


@pytest.mark.parametrize(
    ("lines", "rho"),
    [
        ("half = 2; rate = 1/half\nrho = rate^2;", 0.25),
        ("rho = 1d-1 + .5E0 /* ; */ + % 7;\n 0.1; // rho = 9;", 0.7),
        ("rho = " + "abs(" * 195 + "0.3" + ")" * 195 + ";", 0.3),
        ("rho = pi/10;", math.pi / 10),
        ("close all; disp('rho = 1; %')\noptions_.TeX = 1;\ntitle = 'a'; rho2 = [1 2]';", 0.5),
        ("unused = fzero(@(x) x, ...\n 1);\nverbatim;\n h = 0.2;\nend;\nrho = h;", 0.2),
        ("if 1\n disp(1)\nend\nrho = 0.3;", 0.3),
        ("stoch_simul(order=1) x;\nrho = 0.9;", 0.5),
        (
            "@#define n = 2\n@#if n > 2\nrho = 1;\n@#elseif n == 2\nrho = 0.@{n};\n@#else\n@#endif",
            0.2,
        ),
        (
            "@#ifndef n\n @# define n = 3 // a note\n@#endif\n@#ifdef n\nrho = @{n/10};\n@#endif",
            0.3,
        ),
        ("rho = 0\n@#for i in 1:4 when i != 2\n+ @{i}/10\n@#endfor\n;", 0.8),
        ('@#for (a, b) in [1, 2]*["x"]\nh@{b}@{a} = @{a};\n@#endfor\nrho = hx1/hx2/2;', 0.25),
        ("@#define f(x) = x^2\n@#define v = [f(i) for i in \\\\\n 1:3]\nrho = 1/@{v[2]};", 0.25),
        (
            '@#if "a" in (["a", "b"] - ["b"]) && !false\nrho = @{length([1] | [1, 2])/8};\n@#endif',
            0.25,
        ),
        ('@#define s = "0." + (string) 4\nrho = @{s};', 0.4),
    ],
    ids=lambda value: str(value)[:30],
)
def test_assignments_comments_and_macros(tmp_path, lines, rho):
    assert assigned(tmp_path, AR1 + lines).values["rho"] == pytest.approx(rho)


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("true == 1", "false"),
        ("true != 1", "true"),
        ("1 in [true]", "false"),
        ("[1] == [true]", "false"),
        ("[1, true] - [true]", "[1]"),
        ("[1, 1, 2] | [2, 3, 3]", "[1, 1, 2, 3]"),
        ("[1, 2, 3] & [3, 1]", "[3, 1]"),
        ("0.1:0.1:0.3", "[0.1, 0.2]"),
        ("1:-0.25:0", "[1, 0.75, 0.5, 0.25, 0]"),
        ("length(0:0.1:1)", "11"),
        ("1:0:2", "[]"),
        ("3:1", "[]"),
    ],
)
def test_macro_values(tmp_path, expression, text):
    """Oracle: what @#echo prints in Dynare 5.3."""
    with pytest.raises(SettingsError) as error:
        assigned(tmp_path, f"@#error {expression}")
    assert str(error.value).endswith(f"@#error: {text}")


def test_only_the_main_files_first_line_has_options(tmp_path):
    (tmp_path / "parts").mkdir()
    written(tmp_path, "// --+ options: -Dn=0.9 +--\nrho = @{n};", "parts/values.inc")
    text = f'// --+ options: -Dn=0.4 -Iparts +--\n{AR1}@#include "values.inc"'
    assert assigned(tmp_path, text).values["rho"] == 0.4


def test_an_include_may_lie_anywhere_within_the_root(tmp_path):
    (folder := tmp_path / "table1").mkdir()
    written(tmp_path, AR1, "shared.inc")
    model = read_model_file(written(folder, '@#include "../shared.inc"'), root=tmp_path)
    assert run_assignments(model, {}).values["rho"] == 0.5
    written(tmp_path, AR1.replace("0.5", "0.6"), "shared.inc")
    assert read_model_file(model.path, root=tmp_path).checksum != model.checksum


def test_long_names_and_tex_names(tmp_path):
    text = AR1.replace("var x", r"var x $\hat{x}$ (long_name='Output gap')")
    text = text.replace("varexo e", "varexo e (long_name='Demand')")
    model = read_model_file(written(tmp_path, text.replace("rho;", r"rho ${\rho}$;")))
    assert model.variables | model.shocks == {"x": "Output gap", "e": "Demand"}
    assert model.tex_names == {"x": r"\hat{x}", "rho": r"{\rho}"}


@pytest.mark.parametrize(
    ("formula", "function"),
    [
        ("logncdf(x, -0.2, 0.3)", stats.lognorm(0.3, scale=math.exp(-0.2)).cdf),
        ("logncdf(x)", stats.lognorm(1).cdf),
        ("logncdf(0.5, -x, x)", lambda x: stats.lognorm(x, scale=math.exp(-x)).cdf(0.5)),
        ("lognpdf(x, -0.2, 0.3)", stats.lognorm(0.3, scale=math.exp(-0.2)).pdf),
        ("logninv(x, -0.2, 0.3)", stats.lognorm(0.3, scale=math.exp(-0.2)).ppf),
    ],
    ids=range(5),
)
def test_the_lognormal_distribution(tmp_path, formula, function):
    rule = rule_of(tmp_path, f"var x y; varexo e; model; x = 0.7 + e; y = {formula}; end;")
    slope = (function(0.7 + 1e-6) - function(0.7 - 1e-6)) / 2e-6
    assert rule.steady_state["y"] == pytest.approx(function(0.7))
    assert response(rule, "y")[0] == pytest.approx(slope, rel=1e-6)


@pytest.mark.parametrize(
    ("formula", "slope"),
    [("max(-1, 2*x)", 2), ("min(3*x, 1)", 3), ("max(x, 1)", 0), ("(x > -1)*4*x", 4)],
)
def test_a_bound_is_ignored_with_a_warning(tmp_path, formula, slope):
    with pytest.warns(MacrofinWarning, match="line 8: the bound .* is ignored"):
        rule = rule_of(tmp_path, AR1 + f"var y; model; y = {formula}; end;")
    assert response(rule, "y")[0] == pytest.approx(slope)


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        ("stoch_simul(order=2);", "line 8: the file asks for order=2, but is solved to first"),
        ("stoch_simul(order=1);\nstoch_simul(irf=0, order = 3);", "line 9: the file asks for"),
        ("options_.order = 3;\nstoch_simul;", "own preferences price nothing"),
        ("stoch_simul(order=1, loglinear);", "line 8: the option loglinear has no effect"),
        ("options_.loglinear = 1;", "the option loglinear"),
        ("options_.loglinear = false;\nstoch_simul(order=1, irf=20); // order=2", None),
    ],
)
def test_options_that_have_no_effect(tmp_path, lines, note):
    notes = assigned(tmp_path, AR1 + lines).notes
    assert [note in text for text in notes] == ([True] if note else [])


def test_includes(tmp_path):
    (tmp_path / "parts").mkdir()
    written(tmp_path, "rho = @{n};", "parts/values.inc")
    text = f'// --+ options: -Dn=0.4 +--\n{AR1}@#includepath "parts"\n@#include "values.inc"'
    assert assigned(tmp_path, text).values["rho"] == 0.4


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "shift_jis", "gbk"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings(tmp_path, encoding, newline):
    text = f"// é… 表能 rho = 1;\n{AR1}/* ß 模型 */".replace("\n", newline)
    assert assigned(tmp_path, text.encode(encoding, "replace")).values["rho"] == 0.5


def test_names_are_never_code(tmp_path):
    text = "var lambda, exec $x;$ (long_name='a;'); varexo e; parameters __import__ gamma;"
    text += "__import__ = 2; gamma = 3; model; lambda = __import__*e; exec = gamma*lambda; end;"
    assert response(rule_of(tmp_path, text), "exec")[0] == pytest.approx(6)


def test_variances_and_correlations(tmp_path):
    text = AR1.replace("varexo e", "varexo e u w")
    text += (
        "s = 2;\nshocks; corr e, u = 0.5; var e; stderr s; var u = 9; var u, w = 0.1; var w = 1;"
    )
    text += "var x; stderr 5; end; shocks; var w; periods 1:2; values 3; var w = 2; end;"
    assert_allclose(assigned(tmp_path, text).covariance, [[4, 3, 0], [3, 9, 0.1], [0, 0.1, 2]])
    text += "shocks(overwrite); var u = 1; end;"
    assert_allclose(assigned(tmp_path, text).covariance, np.diag([0, 1, 0]))


def test_an_override_updates_dependent_parameters(tmp_path):
    text = AR1.replace("parameters rho;", "parameters rho a; a = 1;").replace("0.5", "a/4")
    run = assigned(tmp_path, text + "shocks; var e; stderr a; end;", a=2)
    assert (run.values["rho"], run.covariance[0, 0]) == (0.5, 4)


def test_a_parameter_may_come_from_the_steady_state(tmp_path):
    text = "var x; varexo e; parameters a b; a = 2; model; x = a + e; end; steady; b = 3*x;"
    assert assigned(tmp_path, text).values["b"] == pytest.approx(6)


def test_later_changes_are_named(tmp_path):
    later = "stoch_simul;\nrho = 0.9;\nset_param_value('rho', 1)\nshocks; var e = 1; end;"
    run = assigned(tmp_path, AR1 + later)
    assert "rho (line 9), rho (line 10), shocks (line 11)" in run.notes[0]
    assert not run.covariance.any()
