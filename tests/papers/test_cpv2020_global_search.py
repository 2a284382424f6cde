"""The global search and its uncertainty, against plain NumPy and known parameters."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarks import numpy_search
from macrofin import load_calibration
from macrofin.errors import MacrofinWarning, NumericsError
from macrofin.estimation.smm.local_search import minimise
from macrofin.exhibits.sections import fill_in
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.existence import existence_margin
from macrofin.papers.cpv2020 import smm
from macrofin.papers.cpv2020.constants import LARGEST_ROOT, NEAR_BEST
from macrofin.papers.cpv2020.coordinates import (
    ESTIMATED,
    to_block,
    to_models,
    to_point,
    to_points,
)
from macrofin.papers.cpv2020.estimation import finish_search, with_equality_tests
from macrofin.papers.cpv2020.exhibits.tables import table_1, table_identification
from macrofin.papers.cpv2020.global_search import draw_starts, search_globally
from macrofin.papers.cpv2020.grid_search import all_moments, objective_value
from macrofin.papers.cpv2020.near_best_betas import bond_betas
from macrofin.papers.cpv2020.problem import CONSTRAINT_NAMES, LOWER, MARGIN, UPPER, Problem
from macrofin.papers.cpv2020.results import Estimations
from macrofin.papers.cpv2020.scenario import CampbellPfluegerViceiraScenario
from macrofin.papers.cpv2020.standard_errors import informative_errors, sandwich_errors
from macrofin.papers.cpv2020.var import estimate_period_var
from macrofin.papers.habit_shared.objective import Objective
from macrofin.papers.habit_shared.parameters import stored_parameters
from macrofin.papers.habit_shared.var_fit import moment_covariance
from macrofin.pipeline.scenario import load_scenarios
from macrofin.pipeline.typed import as_type

TRUTH, FAR = load_calibration("cpv2020_period1"), load_calibration("cpv2020_period2")
RESTRICTED = load_calibration("cpv2020_period1_restricted")


@pytest.fixture(scope="module")
def var(simulated_macro):
    macro = simulated_macro(TRUTH.economy(), 90, seed=3)
    return as_type(smm.VarTargets, estimate_period_var(macro, "1979Q3", "1996Q2", seed=0), "VAR")


def problem_for(calibration, var):
    first = smm.first_stage(calibration, var, points=2)
    return Problem(block=first.block, objective=first.objective, correlation=first.correlation)


def with_targets(problem, moments, seed):
    """Aim at other 52 moments, with the draws of `seed`."""
    targets = replace(problem.objective.targets, values=moments[:-1])
    return replace(problem, objective=Objective(targets, 3, seed), correlation=moments[-1])


def numpy_objective(problem, block):
    d, objective = block.dynamics(), problem.objective
    matrices = d.transition[None], d.impact[None], d.shock_covariance[None]
    data = objective.targets, objective.draws, problem.correlation
    return numpy_search.objective(*matrices, *data)[0]


@pytest.fixture(scope="module")
def estimation(var):
    """A whole estimation, from a calibration in which a user has changed two parameters."""
    first = smm.first_stage(TRUTH.with_values(sigma_pi=0.3, gamma=2.5), var, points=4)
    slopes = first.run()
    shocks = smm.second_stage(first, slopes).run()
    return finish_search(first, slopes, shocks, var, "period1", starts=30, iterations=5)


@pytest.mark.parametrize("calibration", [TRUTH, RESTRICTED])
def test_coordinates_give_every_equilibrium_that_eigenvectors_do(calibration):
    block = calibration.macro_block()
    parameters = np.random.default_rng(0).uniform(LOWER, UPPER, (200, 12))
    parameters[:, 9:] /= 2  # so that all are covariance matrices
    row, root, transition, impact = numpy_search.equilibria(block, parameters[:, :6])
    order = np.lexsort((root, row))
    models = to_models(block, to_points(block, parameters)[0])
    assert len(set(row)) < len(row)  # some slopes have several equilibria
    assert_allclose(models.parameters, parameters[row[order]], rtol=1e-6)
    assert_allclose(models.transition, transition[order], rtol=1e-6, atol=1e-8)
    assert_allclose(models.impact, impact[order], rtol=1e-6, atol=1e-8)


def test_distance_against_numpy(var):
    problem = problem_for(TRUTH, var)
    points = draw_starts(problem, 5, np.random.default_rng(0))
    expected = [numpy_objective(problem, to_block(problem.block, point)) for point in points]
    assert_allclose(problem(points).distance, expected, rtol=1e-6)


def test_constraints_agree_with_the_solvers_test_of_finite_prices(var):
    # Faster growth makes the second test fail at some points, and the first at others.
    problem = problem_for(TRUTH.with_values(g=14.5), var)
    parameters = np.random.default_rng(1).uniform(LOWER, UPPER, (300, 12))
    points = to_points(problem.block, parameters)[0]
    slack = problem(points).slack
    points, slack = (
        x[slack[:, CONSTRAINT_NAMES.index("the edge where the surplus ratio is one")] > 0]
        for x in (points, slack)
    )
    tests = slack[:, np.array(CONSTRAINT_NAMES) == "the edge where prices cease to exist"]
    blocks = [to_block(problem.block, point) for point in points]
    finite = np.array([existence_margin(Economy(b.preferences, b.dynamics())) > 0 for b in blocks])
    assert (tests < -MARGIN).any(axis=0).all() and finite.any()
    assert finite[(tests > 0).all(axis=1)].all()
    assert not finite[(tests < -MARGIN).any(axis=1)].any()


def test_absurd_points_are_refused_without_an_error(var):
    points = np.random.default_rng(0).normal(0, 50, (40, 12))
    points[0], points[1], points[2] = 0, np.nan, np.inf
    assert np.isinf(problem_for(TRUTH, var)(points).distance).all()


@pytest.mark.parametrize("calibration", [TRUTH, RESTRICTED])
def test_recovers_what_is_identified_on_fresh_draws_from_far_away(var, calibration):
    """The targets are the truth's mean moments on other draws than the search's."""
    problem, truth = problem_for(calibration, var), calibration.macro_block()
    fresh = all_moments(truth, Objective(problem.objective.targets, 3, seed=99))
    problem = with_targets(problem, fresh, seed=5)
    far = FAR.with_values(theta1=truth.theta1, theta2=truth.theta2).macro_block()
    optimum = search_globally(replace(problem, block=far), far, starts=60, seed=0)
    found = to_block(truth, optimum.point)

    assert numpy_objective(problem, found) == pytest.approx(optimum.objective, rel=1e-6)
    assert optimum.objective <= numpy_objective(problem, truth) < numpy_objective(problem, far) / 20
    for name in ("sigma_pi", "sigma_i", "sigma_star"):
        assert getattr(found, name) == pytest.approx(getattr(truth, name), rel=0.15)
    assert found.dynamics().sigma_c == pytest.approx(truth.dynamics().sigma_c, rel=0.15)
    assert 1 < optimum.agreeing < optimum.starts == 61
    if not truth.theta2:  # of the equal fits, the one with as little feedback as the bounds allow
        for on_gap, *others in found.dynamics().transition[1:]:
            assert abs(on_gap) < 1e-9 or np.abs(others).max() == pytest.approx(1)
        errors = informative_errors(problem, optimum.point, moment_covariance(var))
        assert errors and errors.keys() <= set(ESTIMATED[6:])


def test_fits_a_sample_no_worse_than_the_truth_or_the_grids(var, estimation):
    problem = problem_for(TRUTH.with_values(gamma=2.5), var)
    best = TRUTH.with_values(gamma=2.5, **estimation.estimates).macro_block()
    assert estimation.objective == pytest.approx(numpy_objective(problem, best), rel=1e-6)
    assert estimation.objective < min(estimation.grid_objective, estimation.start_objective)
    shares = (np.array([getattr(best, name) for name in ESTIMATED]) - LOWER) / (UPPER - LOWER)
    at_ends = {
        n: round(x) for n, x in zip(ESTIMATED, shares, strict=True) if abs(x - 0.5) > 0.49999
    }
    assert estimation.on_bounds == {n: ("lower", "upper")[x] for n, x in at_ends.items()}
    assert not estimation.on_bounds.keys() & estimation.standard_errors.keys()


def test_the_best_fit_is_not_the_result_if_it_has_no_finite_price(var):
    problem = problem_for(TRUTH, var)
    points = to_points(problem.block, np.random.default_rng(0).uniform(LOWER, UPPER, (300, 12)))[0]
    blocks = (to_block(problem.block, point) for point in points)
    truth = next(b for b in blocks if existence_margin(Economy(b.preferences, b.dynamics())) < 0)
    problem = with_targets(problem, all_moments(truth, problem.objective), seed=var.seed + 1)
    assert objective_value(truth, problem.objective, problem.correlation) < 1e-12
    found = to_block(truth, search_globally(problem, truth, starts=12, seed=0).point)
    assert existence_margin(Economy(found.preferences, found.dynamics())) > 0


def test_preferences_without_any_finite_price_get_a_message(var):
    problem = problem_for(TRUTH.with_values(theta0=0.999), var)
    with pytest.raises(NumericsError, match="Lower theta0"):
        search_globally(problem, problem.block, starts=12, seed=0)


def test_errors_are_the_estimates_response_to_the_data(var):
    """With a covariance of rank one, the errors are the move that re-estimation makes."""
    problem = problem_for(TRUTH, var)
    moments, point = all_moments(problem.block, problem.objective), to_point(problem.block)
    deviations = np.sqrt(np.append(var.variances, 0.1))
    change = 1e-4 * deviations * np.random.default_rng(0).standard_normal(52)
    exact, up, down = (
        with_targets(problem, moments + sign * change, var.seed + 1) for sign in (0, 1, -1)
    )
    ends = to_models(problem.block, np.array([minimise(p, point, 1e-16) for p in (up, down)]))
    errors = sandwich_errors(exact, point, np.outer(change, change) / 1.01)
    assert_allclose(errors, np.abs(ends.parameters[0] - ends.parameters[1]) / 2, rtol=0.02)


def test_near_best_points_obey_the_rule_and_reach_its_edge(var, estimation):
    calibration = TRUTH.with_values(gamma=2.5)
    problem, excess = problem_for(calibration, var), []
    for point in estimation.near_best:
        chosen = calibration.with_values(**point)
        excess.append(numpy_objective(problem, chosen.macro_block()) - estimation.objective)
        economy = chosen.economy()
        assert existence_margin(economy) > 0
        assert np.abs(np.linalg.eigvals(economy.dynamics.transition)).max() < LARGEST_ROOT + 1e-6
    assert 0.95 * NEAR_BEST < max(excess) < NEAR_BEST + 1e-4


def test_authors_column_is_theirs_whatever_the_user_changes(var, estimation):
    changed = stored_parameters(TRUTH.with_values(gamma=2.5, **estimation.estimates))
    both = Estimations(period1=estimation, period2=with_equality_tests(estimation, estimation))
    record = table_1({"period1": changed, "period2": changed}, both).record()
    numbers = {key: number.value for key, number in record.numbers.items()}
    assert numbers["estimated/sigma_pi/period1_authors"] == pytest.approx(0.68, abs=0.005)
    theirs = numpy_objective(problem_for(TRUTH, var), TRUTH.macro_block())
    assert numbers["fit/objective/period1_authors"] == pytest.approx(theirs)
    assert numbers["fit/grid_objective/period2_value"] == estimation.grid_objective
    assert f"{estimation.agreeing} of 31 starts" in record.note
    assert "other draws give minima" in record.note
    findings = CampbellPfluegerViceiraScenario(paper="cpv2020", parameters="estimated").findings()
    [sentence] = fill_in(findings, {"table_1": record})
    assert f"objectives of {estimation.objective:.0f} and" in sentence
    assert "other draws give minima" in sentence
    assert both.period2.p_values == dict.fromkeys(estimation.standard_errors, 1)


def test_an_override_of_an_estimated_parameter_gets_a_warning(tmp_path):
    text = "format: 1\npaper: cpv2020\nparameters: estimated\noverrides: {sigma_pi: 0.3, gamma: 3}"
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.warns(MacrofinWarning, match="override of sigma_pi has no effect"):
        load_scenarios(tmp_path, {"cpv2020": CampbellPfluegerViceiraScenario})


def test_beta_range_spans_the_points_and_counts_those_without_a_price(estimation):
    first, second = ({n: c.values[n] for n in estimation.estimates} for c in (TRUTH, FAR))
    unstable = first | {"b_pi_pi": 3.0, "b_i_i": 3.0}
    fit = replace(estimation, estimates=first, near_best=[second, unstable], without_correlation=[])
    betas = bond_betas(TRUTH, fit, 2, 0, numerics="paper", tolerance=1e-3)
    assert betas.near_best[1] is None
    periods = ("period1", "period2")
    record = table_identification(
        dict.fromkeys(periods, fit), dict.fromkeys(periods, betas)
    ).record()
    ends = [
        record.numbers[f"beta/all_moments/period1_{end}"].value for end in ("lowest", "highest")
    ]
    assert ends == pytest.approx([-0.16, 0.14], abs=0.02)  # the paper's Table 4
    assert "At 2 of the 4 extreme points there is no beta" in record.note
    assert "other draws give minima" in record.note
