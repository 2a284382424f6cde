"""The grid search against plain NumPy, on data simulated from known parameters."""

import itertools
import json
from dataclasses import asdict, replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarks import numpy_search
from macrofin import load_calibration
from macrofin.errors import NumericsError
from macrofin.habit.dynamics import UNIT_ROOT_MARGIN
from macrofin.habit.macro import reduced_form
from macrofin.habit.macro.reduced_form import CORRELATIONS, VOLATILITIES
from macrofin.papers.cpv2020 import grid_search, smm
from macrofin.papers.cpv2020.correlations import average_correlation
from macrofin.papers.cpv2020.grid_search import Outcome, combine, objective_value
from macrofin.papers.cpv2020.var import estimate_period_var
from macrofin.papers.habit_shared.short_samples import shock_loadings
from macrofin.pipeline.typed import as_type

# The true values lie on the grids of four points a parameter.
SLOPES = {"b_pi_x": -4 / 3, "b_pi_pi": 1 / 3, "b_pi_i": -1 / 3}
SLOPES |= {"b_i_x": -4 / 3, "b_i_pi": -1 / 3, "b_i_i": 1 / 3}
SHOCKS = {"sigma_pi": 2.44 / 3, "sigma_i": 2.44 / 3, "sigma_star": 1.28 / 3}
SHOCKS |= {"rho_pi_i": 0.33, "rho_pi_star": 0.33, "rho_i_star": -0.33}
TRUTH = load_calibration("cpv2020_period1").with_values(**SLOPES, **SHOCKS)


@pytest.fixture(scope="module")
def var(simulated_macro):
    macro = simulated_macro(TRUTH.economy(), 70, seed=0)
    return as_type(smm.VarTargets, estimate_period_var(macro, "1979Q3", "1991Q2", seed=0), "VAR")


@pytest.fixture(scope="module", params=["slopes", "shocks"])
def search(request, var):
    return replace(smm.first_stage(TRUTH, var, points=4), stage=request.param)


@pytest.fixture(scope="module")
def outcome(search):
    return search.run()


@pytest.mark.parametrize("name", ["cpv2020_period1", "cpv2020_period2"])
def test_objective_against_numpy(var, name):
    search = smm.first_stage(load_calibration(name), var, points=4)
    d, objective = search.block.dynamics(), search.objective
    matrices = d.transition[None], d.impact[None], d.shock_covariance[None]
    expected = numpy_search.objective(*matrices, objective.targets, objective.draws, 0.3)
    assert objective_value(search.block, objective, 0.3) == pytest.approx(expected[0], rel=1e-8)


@pytest.mark.parametrize("screen", [True, False])
def test_same_optimum_as_numpy_on_a_sub_grid_of_the_papers_grid(search, screen):
    search, stride = replace(search, points=10), 997
    rows, objective = np.arange(0, 10**6, stride), search.objective
    data = objective.targets, objective.draws, search.correlation
    value, row, root = numpy_search.search(
        search.block, search.stage, search.parameters(rows), *data
    )
    assert search.run(0, stride, screen=screen).best == pytest.approx((value, rows[row], root))


@pytest.mark.parametrize("name", ["cpv2020_period1", "cpv2020_period1_restricted"])
def test_roots_in_closed_form_are_the_eigenvalues_on_a_grid_with_double_roots(name):
    block = load_calibration(name).macro_block()
    slopes = np.array(list(itertools.product(np.linspace(-1, 1, 5), repeat=6)))
    roots = reduced_form._eigenvalues(
        slopes, block.preferences.gamma, 1 / block.implied()["f_x"], block.theta2
    )
    unstable = np.abs(roots) > 1 - UNIT_ROOT_MARGIN
    wanted = (unstable.sum(axis=1, keepdims=True) == unstable) & (roots.imag == 0)
    wanted &= roots.real > reduced_form.NEGLIGIBLE
    expected = np.sort(np.where(wanted, roots.real, np.inf))
    point, root = reduced_form._omissible_roots(
        slopes, block.preferences.gamma, 1 / block.implied()["f_x"], block.theta2
    )
    assert point.tolist() == np.nonzero(wanted)[0].tolist()
    assert_allclose(root, expected[np.isfinite(expected)], rtol=0, atol=1e-11)


def test_largest_moduli_are_those_of_the_eigenvalues():
    matrices = np.random.default_rng(0).normal(size=(2000, 3, 3))
    matrices[0], matrices[1], matrices[2:100, 0] = 0, -np.eye(3), 0
    expected = np.abs(np.linalg.eigvals(matrices)).max(axis=1)
    assert_allclose(reduced_form.largest_moduli(matrices), expected, rtol=1e-11)


def test_screening_residuals_and_lower_bounds_against_single_samples(var):
    """Oracle: the plain NumPy objective of each of the first ten samples, and of their mean."""
    objective, d = smm.first_stage(TRUTH, var, points=4).objective, TRUTH.economy().dynamics
    transition = d.transition * np.linspace(0.5, 1, 103)[:, None, None]  # more than one batch
    loadings = np.tile(shock_loadings(d.impact, d.shock_covariance), (103, 1, 1))
    residuals = objective.batch_residuals(transition, loadings, screening=True)
    bounds = objective.lower_bounds(transition, loadings)
    for m in (0, 57, 102):
        matrices = transition[m][None], d.impact[None], d.shock_covariance[None]
        correlation = average_correlation(*matrices, state=2)[0]  # so that it adds nothing
        together, *alone = (
            numpy_search.objective(*matrices, objective.targets, draws, correlation)[0]
            for draws in [objective.draws[..., :10], *np.split(objective.draws[..., :10], 10, 2)]
        )
        noise = np.sqrt((np.mean(alone) - together) / 9)
        assert np.square(residuals[m]).sum() == pytest.approx(together)
        assert bounds[m] == pytest.approx((np.sqrt(together) - noise) ** 2)


def test_screening_does_not_change_the_outcome(search, outcome):
    assert search.run(screen=False) == outcome
    assert 0 < outcome.with_prices <= outcome.candidates


@pytest.mark.parametrize("shards", [2, 7])
def test_shards_do_not_change_the_outcome(search, outcome, shards):
    stored = [json.dumps(asdict(search.run(shard, shards))) for shard in range(shards)]
    loaded = [as_type(Outcome, json.loads(text), "shard") for text in reversed(stored)]
    assert combine(loaded) == outcome


def test_chunks_do_not_change_the_outcome(search, outcome, monkeypatch):
    monkeypatch.setattr(grid_search, "CHUNK", 500)
    assert search.run() == outcome


def test_shards_of_one_point_or_none(search):
    search = replace(search, points=2)
    assert combine(search.run(shard, 70) for shard in range(70)) == search.run()


def test_search_fits_at_least_as_well_as_the_truth(search, outcome):
    truth = search.block
    if search.stage == "slopes":
        truth = replace(
            truth, **dict.fromkeys(VOLATILITIES, 0.001) | dict.fromkeys(CORRELATIONS, 0)
        )
    found, true = (
        objective_value(block, search.objective, search.correlation)
        for block in (search.best_parameters(outcome), truth)
    )
    assert found == pytest.approx(outcome.best[0])
    assert found <= true + 1e-6


def test_grids_are_those_of_appendix_f4(search):
    ends = replace(search, points=10).parameters(np.array([0, 10**6 - 1]))
    shocks = [[0.0001] * 3 + [-0.99] * 3, [0.003] * 3 + [0.99] * 3]
    assert_allclose(ends, [[-1] * 6, [1] * 6] if search.stage == "slopes" else shocks)


def test_a_grid_without_prices_has_no_best_point(search):
    with pytest.raises(NumericsError, match="No point of the grid"):
        search.best_parameters(Outcome(best=None, candidates=3, with_prices=0))


def test_a_model_with_one_shock_has_no_var(var):
    objective = smm.first_stage(TRUTH, var, points=4).objective
    d = TRUTH.with_values(sigma_pi=0, sigma_star=0, b_pi_x=0, b_pi_i=0).economy().dynamics
    loadings = shock_loadings(d.impact, d.shock_covariance)
    assert objective.values(d.transition[None], loadings[None]) == np.inf
    with pytest.raises(NumericsError, match="too few shocks"):
        objective.moments(d)
