"""Pflueger and Rinaldi's estimation, with known volatilities to recover."""

import itertools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR

from macrofin import load_calibration
from macrofin.empirics.macro_var import VECM
from macrofin.errors import NumericsError
from macrofin.habit.pricing.existence import existence_margin
from macrofin.papers.habit_shared.objective import Objective
from macrofin.papers.habit_shared.var_estimate import estimate_var
from macrofin.papers.habit_shared.var_fit import VarEstimate, moment_covariance, objective_for
from macrofin.papers.pr2020 import vecm
from macrofin.papers.pr2020.data_moments import measure_returns
from macrofin.papers.pr2020.root_finding import find_root
from macrofin.papers.pr2020.smm import MIN_EXISTENCE_MARGIN, VolatilityProblem
from macrofin.pipeline.typed import as_type

CALIBRATION, TRUTH = load_calibration("pr2020"), np.array([0.37, 0.49, 0.37, 0.22])
DESIGN = replace(VECM, lag_data_gap=True)  # these data are in the model's timing
FAR = np.array([1.5, 0.02, 1.0, 0.03])  # stocks have no finite price there
# Ten years are few, and a VAR on them may say so.
pytestmark = pytest.mark.filterwarnings("ignore::macrofin.errors.MacrofinWarning")


def estimate(simulated_macro, seed, quarters=400, economy=None):
    macro = simulated_macro(economy or CALIBRATION.economy(), quarters + 1, seed)
    return as_type(VarEstimate, estimate_var(macro, DESIGN, "1979Q3", None, seed), "the VAR")


def assert_neither_step_would_move(problem, sigma):
    """No priced neighbour, and no point of a random search, fits the responses better."""
    assert problem.model_breakeven(sigma) == pytest.approx(problem.breakeven, rel=1e-5)
    near = sigma[:3] * (1 + 0.01 * np.vstack([np.eye(3), -np.eye(3)]))
    anywhere = np.exp(np.random.default_rng(0).uniform(np.log(0.01), 0, (30, 3)))
    best = problem.value(sigma)
    for rival in (np.append(three, sigma[3]) for three in [*near, *anywhere]):
        if rival.min() >= 0.01 and existence_margin(problem.economy(rival)) >= MIN_EXISTENCE_MARGIN:
            assert problem.value(rival) > best


@pytest.fixture(scope="module")
def problem(simulated_macro):
    var = estimate(simulated_macro, seed=0)
    # 0.245 is the true model's value, from a separate implementation.
    return VolatilityProblem(
        calibration=CALIBRATION, objective=objective_for(var, n_shocks=4), breakeven=0.245
    )


def test_model_responses_against_statsmodels_on_other_samples(problem, simulated_macro):
    economy, each = CALIBRATION.economy(), []
    for seed in range(200):
        x, pi, i = simulated_macro(economy, 74, seed).to_numpy().T
        raw = VAR(np.column_stack([x[:-1], np.diff(pi), (i - pi)[1:]])).fit(1).orth_ma_rep(12)
        raw[:, 1] = raw[:, 1].cumsum(axis=0)
        raw[:, 2] += raw[:, 1]
        each.append(raw)
    objective = Objective(replace(problem.objective.targets, length=73), n_shocks=4, seed=0)
    gap = np.abs(objective.responses(economy.dynamics, 12) - np.mean(each, axis=0))
    assert (gap <= 4 * np.std(each, axis=0) * np.sqrt(1 / 100 + 1 / 200)).all()


def test_grid_search_against_a_loop(problem):
    axis = np.linspace(0.01, 1, 4)
    points = [np.array([*three, 0.25]) for three in itertools.product(axis, repeat=3)]
    priced = [sigma for sigma in points if existence_margin(problem.economy(sigma)) > 0]
    found, dropped = problem.search_grid(points=4)
    assert_allclose(found, [*min(priced, key=problem.value)[:3], 0.34])
    assert dropped == len(points) - len(priced) > 0


def test_volatilities_are_recovered_from_far_away(problem, simulated_macro):
    """Five fresh samples of a hundred years each. A search starts where the last one ended."""
    found, samples = [], 5
    for seed in range(samples):
        var = estimate(simulated_macro, seed)
        problem = replace(problem, objective=objective_for(var, n_shocks=4))
        found.append(problem.refine(found[-1] if found else FAR))
        assert problem.value(found[-1]) <= problem.value(TRUTH)
    errors = problem.standard_errors(found[-1], moment_covariance(var)[:-1, :-1], 0.002**2)
    assert (np.abs(np.mean(found, axis=0) - TRUTH) < 3 * errors / np.sqrt(samples)).all()
    assert (errors < TRUTH / 10).all()
    assert problem.model_breakeven(found[-1]) == pytest.approx(0.245, abs=1e-5)


@pytest.mark.parametrize("start", ["1999Q2", "2003Q1", "2006Q4", "2009Q1", "2010Q3"])
def test_rolling_real_samples_of_ten_years_or_more(panel, start):
    end = "2019Q4" if start == "2009Q1" else str(pd.Period(start) + 39)
    var = vecm.estimate_vecm(panel("macro", vintage="current"), start, end, 0)
    returns = measure_returns(panel("returns_10y", vintage="current"), start, end)
    problem = VolatilityProblem(
        calibration=CALIBRATION,
        objective=objective_for(as_type(VarEstimate, var, "the VAR"), n_shocks=4),
        breakeven=returns.forward_breakeven_volatility,
    )
    sigma = problem.refine(TRUTH)
    assert_neither_step_would_move(problem, sigma)
    assert any(
        "sigma_x lies on its bound" in message for message in problem.constraint_warnings(sigma)
    ) == (sigma[0] < 0.0101)
    if start == "2009Q1":  # where taking the steps in turn oscillates; from separate code
        assert_allclose(sigma, [0.065, 0.213, 0.150, 0.171], atol=0.001)


@pytest.mark.parametrize("first", [0, 20, 40])
def test_rolling_simulated_samples_of_ten_years(problem, simulated_macro, first):
    macro = simulated_macro(CALIBRATION.economy(), 81, seed=7).iloc[first : first + 41]
    var = as_type(VarEstimate, estimate_var(macro, DESIGN, str(macro.index[1]), None, 0), "the VAR")
    problem = replace(problem, objective=objective_for(var, n_shocks=4))
    sigma = problem.refine(TRUTH if first else FAR)
    assert_neither_step_would_move(problem, sigma)
    assert problem.value(sigma) <= problem.value(TRUTH)


def test_the_estimate_keeps_a_finite_price_when_the_truth_has_none(problem, simulated_macro):
    economy = CALIBRATION.with_values(sigma_x=1.0, sigma_st=0.2).economy()
    assert existence_margin(economy) < 0
    var = estimate(simulated_macro, 0, quarters=40, economy=economy)
    problem = replace(problem, objective=objective_for(var, n_shocks=4))
    sigma = problem.refine(TRUTH)
    assert existence_margin(problem.economy(sigma)) == pytest.approx(MIN_EXISTENCE_MARGIN, rel=0.1)
    assert ["no finite price" in message for message in problem.constraint_warnings(sigma)] == [
        True
    ]


class PartlyPriced(VolatilityProblem):
    """The breakeven's volatility is sigma_lt, and the solver fails above 0.3."""

    def first_step(self, sigma_lt, start):
        return np.append(TRUTH[:3], sigma_lt)

    def model_breakeven(self, sigma):
        if sigma[3] > 0.3:
            raise NumericsError("The solver's own words.")
        return sigma[3]


def test_candidates_without_prices_end_no_search(problem):
    partly = PartlyPriced(calibration=CALIBRATION, objective=problem.objective, breakeven=0.29)
    assert partly.search_grid(points=5)[0][3] == pytest.approx(0.2575)
    assert partly.refine(np.full(4, 5.0))[3] == pytest.approx(0.29)


def test_a_breakeven_out_of_reach_gets_its_reason(problem):
    partly = PartlyPriced(calibration=CALIBRATION, objective=problem.objective, breakeven=0.5)
    with pytest.raises(NumericsError, match=r"0\.500. The nearest is 0\.300.*solver's own words"):
        partly.refine(TRUTH)
    calm = replace(partly, breakeven=0.001)
    assert "no sigma_lt matches the volatility of the breakeven." in calm.constraint_warnings(
        calm.refine(TRUTH)
    )


@pytest.mark.parametrize("start", [0.01, 0.6, 10])
@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda x: x**3 - 8, 2),
        (lambda x: None if 0.1 < x < 1.9 else x - 2, 2),
        (lambda x: None if 0.51 < x < 3 else x - 0.5, 0.5),
        (lambda x: None if 1.5 < x < 2.05 else x - 2.1, 2.1),
        (lambda x: x - 20, 10),
        (lambda x: x - 2.5 if x < 2 else x, 2),
        (lambda x: None, None),
    ],
)
def test_a_root_is_found_past_undefined_intervals(function, expected, start):
    assert find_root(function, start, 0.01, 10) == pytest.approx(expected, abs=1e-6)
