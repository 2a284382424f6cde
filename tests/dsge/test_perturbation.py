"""The solver against Dynare, published coefficients and exact solutions."""

import functools
import os
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest
from sympy import exp, log, sqrt, tanh

from macrofin.dsge import bonds, pruning, taylor
from macrofin.dsge.first_order import DeterminacyError
from macrofin.dsge.model import Model, lag, lead, parameters, shocks, variables
from macrofin.dsge.perturbation import solve, switching_constants
from macrofin.errors import EquilibriumError, SettingsError
from macrofin.papers.hkm2021 import model as limited_participation
from tests.dsge.dynare.make_fixtures import BLOCKS, CASES, distinct

x, y = variables("x y")
(u,) = shocks("u")


@functools.cache
def growth_model():
    c, k, a = variables("c k a")
    beta, alpha, delta, gamma, rho, s = parameters("beta alpha delta gamma rho s")
    gross_return = alpha * exp(a + (alpha - 1) * lag(k)) + 1 - delta
    equations = [
        exp(c) + exp(k) - exp(a + alpha * lag(k)) - (1 - delta) * exp(lag(k)),
        exp(-gamma * c) - beta * lead(exp(-gamma * c) * gross_return),
        a - rho * lag(a) - s * u,
    ]
    return Model(equations, [c, k, a], [u])


def solve_growth(order, **p):
    k = np.log((1 / p["beta"] - 1 + p["delta"]) / p["alpha"]) / (p["alpha"] - 1)
    c = np.log(np.exp(p["alpha"] * k) - p["delta"] * np.exp(k))
    return solve(growth_model(), p | {"c": c, "k": k, "a": 0}, order)


def solved_like_dynare(case, order):
    """Return Dynare's numbers, our solution at its parameters, and our rules in its order."""
    dynare = np.load(Path(__file__).parent / "dynare" / f"{case}.npz")
    values = dict(zip(dynare["parameters"], dynare["values"], strict=True))
    if case == "growth":
        solution = solve_growth(order, **values)
    else:
        kind = limited_participation.Parameters
        values |= {"adjustment": 1 / values["chi_k"], "constant_debt": case == "constant_debt"}
        given = {f.name: values[f.name] for f in fields(kind) if f.name in values}
        solution = limited_participation.solve(kind(**given), order)
    rules = {name: solution.rows(name) for name in solution.model.variables}
    if case == "varying_debt":
        rules |= {f"{name}40": p for name, p in bonds.log_prices(solution, [40]).items()}
    assert set(rules) == set(dynare["names"])
    return dynare, solution, taylor.stack(*(rules[name] for name in dynare["names"]))


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("case", CASES)
def test_decision_rules_and_bond_prices_are_dynares(case, order):
    dynare, solution, rule = solved_like_dynare(case, order)
    model = solution.model
    arguments = [model.variables[i] for i in model.states] + model.shocks
    places = {
        kind: [arguments.index(name) for name in dynare[key]]
        for kind, key in (("x", "states"), ("u", "shocks"))
    }
    np.testing.assert_allclose(rule[0], dynare["steady"], rtol=1e-10, atol=1e-12)
    for block in BLOCKS[order]:
        kinds = block.rstrip("s2")
        risk = [-1] * (order - len(kinds))
        ours = np.column_stack(
            [
                rule[order][:, *(places[k][i] for k, i in zip(kinds, index, strict=True)), *risk]
                for index in distinct(kinds, {kind: len(p) for kind, p in places.items()})
            ]
        )
        # Every coefficient to 1e-6 of itself; the floor is for those that are rounding errors.
        floor = 1e-11 * np.abs(dynare[block]).max()
        np.testing.assert_allclose(ours, dynare[block], rtol=1e-6, atol=floor, err_msg=block)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("case", CASES)
def test_pruned_paths_and_means_are_dynares(case, order):
    dynare, solution, rule = solved_like_dynare(case, order)
    draws = np.zeros((12, len(solution.model.shocks)))
    draws[:, [solution.model.shocks.index(name) for name in dynare["shocks"]]] = dynare["draws"]
    path = pruning.simulate(solution, rule, draws)
    np.testing.assert_allclose(path, dynare[f"path{order}"], rtol=1e-7, atol=1e-9)
    expected = dynare["means" if order > 1 else "steady"]
    np.testing.assert_allclose(pruning.means(solution, rule), expected, rtol=1e-7, atol=1e-9)


def test_schmitt_grohe_and_uribes_coefficients():
    solution = solve_growth(2, beta=0.95, alpha=0.3, delta=1, gamma=2, rho=0, s=1)
    _, first, second = solution.rows("c", "k")
    k, shock = 0, 2
    ours = [first[:, k], first[:, shock], second[:, k, k] / 2, second[:, k, shock]]
    ours += [second[:, shock, shock] / 2, second[:, -1, -1] / 2]
    published = [
        [0.252523, 0.841743, -0.002559, -0.017060, -0.028433, -0.096072],
        [0.419109, 1.397031, -0.003501, -0.023341, -0.038901, 0.241022],
    ]
    np.testing.assert_allclose(np.transpose(ours), published, atol=6e-7)


@pytest.mark.parametrize("seed", range(5))
def test_brock_and_mirmans_rule_is_exactly_log_linear(seed):
    alpha, beta, rho, s = np.random.default_rng(seed).uniform(0.1, 0.95, 4)
    solution = solve_growth(3, beta=beta, alpha=alpha, delta=1, gamma=1, rho=rho, s=s)
    _, first, second, third = solution.rows("k")
    np.testing.assert_allclose(first[0], [alpha, rho, s, 0], atol=1e-10)
    assert max(np.abs(second).max(), np.abs(third).max()) < 1e-9


@pytest.mark.parametrize("seed", range(5))
def test_bond_prices_are_those_of_an_affine_model_with_a_moving_price_of_risk(seed):
    """With m = −x − ℓ²/2 − ℓε' and ℓ = l0 + l1 x, the exact log price is A_n + B_n x."""
    rho, s, l0, l1 = np.random.default_rng(seed).uniform(0.2, 0.9, 4)
    # The variable y is 1 when shocks have their size, and 0 in the steady state: it is σ².
    (e,) = variables("e")
    equations = [x - rho * lag(x) - s * u, e - u, y - lead(e) ** 2]
    risk_price = l0 + l1 * x
    discount = -x - risk_price**2 * y / 2 - risk_price * lead(e)
    model = Model(equations, [x, e, y], [u], discounts={"m": discount})
    solution = solve(model, dict.fromkeys("xey", 0))
    price = bonds.log_prices(solution, [12])["m"]

    def exact(variance):
        a = b = 0
        for _ in range(12):
            a += variance * (b**2 * s**2 / 2 - b * s * l0)
            b = -1 + b * (rho - variance * s * l1)
        return np.array([a, b * s])

    by_variance = exact(1e-30j).imag * 1e30  # a complex step: the derivative in σ²
    assert price[1][0, 1] == pytest.approx(exact(0)[1])
    assert [price[2][0, -1, -1] / 2, price[3][0, 1, -1, -1] / 2] == pytest.approx(by_variance)


def test_any_smooth_function_is_differentiated():
    model = Model([x - 0.5 * lag(x) - u, y - tanh(x) - sqrt(1 + x) - 2**x], [x, y], [u])
    rule = solve(model, {"x": 0, "y": 2}).rows("y")
    ln2 = np.log(2)
    ours = [rule[1][0, 1], rule[2][0, 1, 1], rule[3][0, 1, 1, 1]]
    assert ours == pytest.approx([1.5 + ln2, -0.25 + ln2**2, -2 + 0.375 + ln2**3])


def test_a_model_may_lack_states_or_leads():
    static = solve(Model([x - u, y - lead(exp(x))], [x, y], [u]), {"x": 0, "y": 1})
    assert pruning.means(static, static.rows("y")) == pytest.approx([1.5])
    assert pruning.simulate(static, static.rows("y"), np.ones((3, 1))) == pytest.approx(1.5)
    backward = solve(Model([x - 0.5 * lag(x) - u], [x], [u]), {"x": 0})
    responses = pruning.impulse_responses(backward, backward.rule, "u", 3, size=2)
    assert responses[0] == pytest.approx([2, 1, 0.5, 0.25])
    assert pruning.linear_covariance(backward, backward.rule) == pytest.approx(1 / 0.75)


def test_antithetic_paths_are_two_simulations():
    solution = solve_growth(3, beta=0.95, alpha=0.3, delta=0.1, gamma=5, rho=0.8, s=0.1)
    draws = np.random.default_rng(0).standard_normal((600, 1))
    both = pruning.simulate_antithetic(solution, solution.rule, draws)
    for path, sign in zip(both.swapaxes(0, 1), (1, -1), strict=True):
        np.testing.assert_allclose(path, pruning.simulate(solution, solution.rule, sign * draws))


@pytest.mark.parametrize("directions", [0, 2, 5])
def test_cubic_terms_of_a_long_path_lose_nothing_in_any_units(directions):
    """Oracle: the plain sum, for rules that bend in few directions, repeat, or do not bend."""
    rng = np.random.default_rng(directions)
    arguments, rows = 10.0 ** np.arange(-8, 12, 4), 10.0 ** np.arange(-9, 9, 3)
    axes = rng.normal(size=(directions, 6)) / np.append(arguments, 1)
    third = np.einsum("md,da,db,dc->mabc", rng.normal(size=(6, directions)), axes, axes, axes)
    third[1], third[2] = third[0], 0
    third *= rows[:, None, None, None]
    z = arguments[:, None] * rng.normal(size=(5, 5 * pruning.LONG_PATH + 1))
    rule = [np.zeros(6), np.zeros((6, 6)), np.zeros((6, 6, 6)), third]
    expected = np.einsum("mabc,at,bt,ct->mt", third[:, :5, :5, :5], z, z, z) / 6
    error = (pruning._cubic_term(rule, z) - expected) / rows[:, None]
    assert np.abs(error).max() < 1e-11


@pytest.mark.parametrize("case", CASES)
def test_a_long_path_starts_as_a_short_one(case):
    _, solution, outputs = solved_like_dynare(case, 3)
    draws = np.random.default_rng(0).normal(size=(3000, len(solution.model.shocks)))
    long, short = (pruning.simulate(solution, outputs, x) for x in (draws, draws[:50]))
    np.testing.assert_allclose(long[:, :50], short, rtol=1e-11, atol=1e-12)


def test_switching_constants_sum_expected_variances():
    """y = E Σ 0.9^j x'² adds up the variances that the chain is expected to bring."""
    model = Model([x - u, y - lead(x**2 + 0.9 * y)], [x, y], [u], order=2)
    variances, chain = np.array([[1.0], [4.0]]), np.array([[0.9, 0.1], [0.3, 0.7]])
    constants = switching_constants(solve(model, {"x": 0, "y": 0}), variances, chain)
    expected = sum(np.linalg.matrix_power(0.9 * chain, j) @ variances for j in range(400))
    assert constants[:, 1] / 2 == pytest.approx(expected[:, 0])


@pytest.mark.parametrize(
    ("equations", "verdict"),
    [
        ([x - 0.5 * lag(x) - u, y - 2 * lead(y) - x], "indeterminate"),
        ([x - 1.5 * lag(x) - u, y - 0.5 * lead(y) - x], "explosive"),
        ([x - lag(x) - u, y - x], "explosive"),
        ([x - 2 * lag(x) - u, y - 2 * lead(y)], "explosive"),  # the count alone is right
        ([x + y - u, 2 * x + 2 * y - 2 * u], "singular"),
    ],
)
def test_verdicts(equations, verdict):
    with pytest.raises(DeterminacyError) as error:
        solve(Model(equations, [x, y], [u]), {"x": 0, "y": 0})
    assert error.value.verdict == verdict


@pytest.mark.parametrize(
    ("mistake", "kind", "message"),
    [
        (lambda: Model([x - u], [x, y], [u]), SettingsError, "1 equations for 2 variables"),
        (lambda: Model([x - y], [x], [u]), SettingsError, "use y, which"),
        (lambda: Model([x - u], [x], [u], order=4), SettingsError, "not 4"),
        (lambda: lead(lead(x)), SettingsError, "2 quarters away"),
        (lambda: lag(x + u), SettingsError, "Cannot shift the shock"),
        (lambda: solve(growth_model(), {"c": 0}), SettingsError, "No value is given for k, a"),
        (lambda: solve(Model([x - u], [x], [u]), {"x": 1}), EquilibriumError, "1 is off by 1"),
        (lambda: solve(Model([log(x) - u], [x], [u]), {"x": -1}), EquilibriumError, "not defined"),
    ],
)
def test_mistakes_get_one_clear_message(mistake, kind, message):
    with pytest.raises(kind, match=message):
        mistake()


def test_the_example_in_the_docs_runs():
    page = (Path(__file__).parents[2] / "docs" / "perturbation.md").read_text(encoding="utf-8")
    names = {}
    exec(page.split("```python")[1].split("```")[0], names)
    assert names["mean_yield"] == pytest.approx(-400 * np.log(0.95), abs=0.1)


def test_results_do_not_depend_on_the_hash_seed():
    code = (
        "import hashlib; from macrofin.papers.hkm2021.model import *; "
        "print(hashlib.sha256(solve(Parameters()).rule[3]).hexdigest())"
    )
    digests = {
        subprocess.check_output(
            [sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": n}
        )
        for n in "12"
    }
    assert len(digests) == 1
