"""Pflueger and Rinaldi's estimation, with known volatilities to recover."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR

from macrofin import load_calibration
from macrofin.estimation.smm.objective import Objective
from macrofin.habit.pricing.existence import existence_margin
from macrofin.papers.habit_shared.var_estimate import estimate_var
from macrofin.papers.habit_shared.var_fit import VarEstimate, moment_covariance, objective_for
from macrofin.papers.pr2020 import vecm
from macrofin.papers.pr2020.smm import VolatilityProblem
from macrofin.pipeline.typed import as_type

CALIBRATION, TRUTH = load_calibration("pr2020"), np.array([0.37, 0.49, 0.37, 0.22])
DESIGN = replace(vecm.DESIGN, lag_data_gap=True)  # these data are in the model's timing


def estimate(simulated_macro, seed):
    macro = simulated_macro(CALIBRATION.economy(), 401, seed)
    return as_type(VarEstimate, estimate_var(macro, DESIGN, "1979Q3", None, seed), "the VAR")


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


def test_volatilities_are_recovered_on_average(problem, simulated_macro):
    """Five samples of a hundred years each."""
    found, samples = [], 5
    for seed in range(samples):
        var = estimate(simulated_macro, seed)
        problem = replace(problem, objective=objective_for(var, n_shocks=4))
        found.append(problem.refine(np.array([0.2, 0.8, 0.6, 0.5])))
    errors = problem.standard_errors(found[-1], moment_covariance(var)[:-1, :-1], 0.002**2)
    assert (np.abs(np.mean(found, axis=0) - TRUTH) < 3 * errors / np.sqrt(samples)).all()
    assert (errors < TRUTH / 10).all()
    assert problem.model_breakeven(found[-1]) == pytest.approx(0.245, abs=1e-5)
