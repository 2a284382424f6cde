"""Both of Horvath, Kaszab and Marsal's models, against independent calculations."""

from dataclasses import asdict, replace

import numpy as np
import pytest

from macrofin.dsge import bonds, perturbation, pruning
from macrofin.dsge.first_order import DeterminacyError
from macrofin.dsge.model import Model, lag, lead, parameters, shocks, variables
from macrofin.errors import EquilibriumError
from macrofin.papers.hkm2021.model import solve, steady_state
from macrofin.papers.hkm2021.parameters import Parameters
from macrofin.papers.hkm2021.simple_model import TwoAgentModel


@pytest.fixture(scope="module")
def linear_model():
    """The equations of Appendices A and B, household by household."""
    names = variables("c_o c_r n_o n_r w y pi xi d z")
    c_o, c_r, n_o, n_r, w, y, pi, xi, d, z = names
    share, beta, sigma, phi, epsilon = parameters("share beta sigma phi epsilon")
    kappa, phi_pi, rho = parameters("kappa phi_pi rho")
    (u,) = shocks("u")
    equations = [
        w - sigma * c_o - phi * n_o,
        w - sigma * c_r - phi * n_r,
        c_r - w - n_r,
        y - share * c_r - (1 - share) * c_o,
        y - share * n_r - (1 - share) * n_o,
        sigma * (c_o - lead(c_o)) + phi_pi * pi + xi - lead(pi),
        pi - beta * lead(pi) - kappa * w,
        xi - rho * lag(xi) - u,
        d / epsilon - y + (1 - 1 / epsilon) * (w + y),
        beta * lead(z) - z + lead(d) - d - sigma * (lead(c_o) - c_o),
    ]
    return Model(equations, names, [u], order=1)


def test_closed_forms_and_determinacy_are_those_of_qz(linear_model):
    rng, regions = np.random.default_rng(0), set()
    low = {"share": 0, "sigma": 0.5, "phi": 0.2, "phi_pi": 0, "rho": 0, "kappa": 0.01, "beta": 0.6}
    high = {"share": 0.9, "sigma": 3, "phi": 3, "phi_pi": 3, "rho": 0.9, "kappa": 0.3, "beta": 1}
    for _ in range(400):
        m = TwoAgentModel(**{name: rng.uniform(low[name], high[name]) for name in low})
        values = asdict(m) | dict.fromkeys(linear_model.variables, 0)
        regions.add((m.determinate, m.holders_elasticity > 0, m.phi_pi > 1))
        if not m.determinate:
            with pytest.raises(DeterminacyError):
                perturbation.solve(linear_model, values)
            continue
        rule = perturbation.solve(linear_model, values).rows("y", "pi", "z", "c_o", "c_r", "d")
        y, pi, z, c_o, c_r, d = rule[1][:, 1]
        assert [m.output, m.inflation, m.price_dividend] == pytest.approx([y, pi, z])
        assert [m.holders_elasticity, m.non_holders_elasticity] == pytest.approx([c_o / y, c_r / y])
        assert m.equity_premium == pytest.approx(m.sigma * c_o * (m.beta * z + d) * m.shock_sd**2)
    assert len(regions) == 6  # every branch of the conditions was met


def test_with_no_such_households_it_is_the_textbook_model():
    m = TwoAgentModel(sigma=2)
    slope = m.kappa * (m.sigma + m.phi)
    gali = 1 / ((1 - m.beta * m.rho) * m.sigma * (1 - m.rho) + slope * (m.phi_pi - m.rho))
    assert [m.output, m.inflation] == pytest.approx([-(1 - m.beta * m.rho) * gali, -slope * gali])


def test_steady_state_has_the_reference_values():
    s = steady_state(Parameters())
    ours = [s["chi_p"], np.exp(s["k"] - s["y"]), s["tau"], *np.exp([s["n"], s["y"], s["c"]])]
    ours += [s["transfer"], s["v_ss"] / 100]
    expected = [58.2524, 9.228188, 0.332727, 0.999851, 3.037341, 1.960410, 1.286987, -0.707074]
    assert ours == pytest.approx(expected, rel=2e-6)
    with pytest.raises(EquilibriumError, match="no steady state"):
        steady_state(Parameters(spending=0.7))


@pytest.mark.parametrize(
    ("constant_debt", "expected"),
    [
        (False, [[-0.8875, 0.0672], [-0.6015, -0.6154]]),
        (True, [[-1.0329, -0.0152], [-0.1669, -0.4175]]),
    ],
)
def test_impact_elasticities_have_the_reference_values(constant_debt, expected):
    p = Parameters(constant_debt=constant_debt)
    impacts = solve(p, 1).rows("y", "pi")[1][:, [-3, -5]] / [p.sigma_i, p.sigma_a]
    np.testing.assert_allclose(impacts, expected, atol=6e-5)
    for change in ({"share": 0}, {"share": 0.5}, {"adjustment": 1 / 0.23}, {"adjustment": 0}):
        solve(replace(p, **change), 1)
    solve(replace(p, habit_o=0, habit_r=0), 1)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("constant_debt", [False, True])
def test_asset_holders_budget_holds_to_the_order_of_the_solution(constant_debt, order):
    """It is not among the equations. Halving the shocks cuts its error by 2^(order + 1)."""

    def error(size):
        p = Parameters(
            constant_debt=constant_debt, sigma_a=5 * size, sigma_g=4 * size, sigma_i=size, ez=-10
        )
        solution, s = solve(p, order), steady_state(p)
        path = pruning.simulate(
            solution, solution.rule, np.random.default_rng(0).normal(size=(40, 4))
        )
        x = dict(zip(solution.model.variables, path, strict=True))
        e = {name: np.exp(values) for name, values in x.items()}
        profit = e["y"] * (1 - s["chi_p"] / 2 * (e["pi"] - 1) ** 2) - e["w"] * e["n"] - e["i"]
        earned = (1 - p.share) * ((1 - x["tau"]) * e["w"] * e["n_o"] - e["c_o"]) + profit
        saved = x["b"][1:] - e["r"][:-1] * x["b"][:-1] / e["pi"][1:]
        return np.abs(earned[1:] - p.share * s["transfer"] - saved).max()

    assert error(2e-4) / error(1e-4) == pytest.approx(2 ** (order + 1), rel=0.1)


def test_tobins_q_is_constant_without_adjustment_costs():
    assert max(np.abs(term).max() for term in solve(Parameters(adjustment=0)).rows("q")) < 1e-9


def test_risk_aversion_has_no_first_order_effect():
    averse, neutral = (solve(Parameters(ez=ez), 2).rule for ez in (-148.3, 0))
    np.testing.assert_allclose(averse[1], neutral[1], atol=1e-9)
    assert not np.allclose(averse[2], neutral[2])


@pytest.mark.parametrize(("order", "positive", "moves"), [(1, 0, 0), (2, 1, 0), (3, 1, 1)])
def test_premia_appear_at_second_order_and_move_at_third(order, positive, moves):
    solution = solve(Parameters(), order)
    prices, draws = (
        bonds.log_prices(solution, [1, 40]),
        np.random.default_rng(0).normal(size=(50, 4)),
    )
    nominal, neutral = (pruning.simulate(solution, price, draws) for price in prices.values())
    premium = 10 * (neutral[1] - nominal[1])
    assert (premium.mean() > 1e-8, premium.std() > 1e-8) == (positive, moves)
    short_rate = pruning.simulate(solution, solution.rows("r"), draws)[0]
    np.testing.assert_allclose(-nominal[0], short_rate, atol=1e-12)


def test_debt_explodes_if_taxes_ignore_it():
    with pytest.raises(DeterminacyError, match="no stable solution"):
        solve(Parameters(tau_b=0))
