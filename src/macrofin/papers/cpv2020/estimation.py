"""Complete one period's estimation: the global search, standard errors and parameter ranges."""

from dataclasses import replace
from typing import Literal

import numpy as np

from macrofin.calibrations.calibration import macro_block_of
from macrofin.calibrations.load import load_calibration
from macrofin.calibrations.parameters import PARAMETERS
from macrofin.estimation.smm.standard_errors import equality_p_value
from macrofin.habit.macro.reduced_form import ReducedForm
from macrofin.papers.cpv2020.coordinates import ESTIMATED, to_block
from macrofin.papers.cpv2020.global_search import search_globally
from macrofin.papers.cpv2020.grid_search import Outcome, Search, objective_value
from macrofin.papers.cpv2020.near_best import extreme_points, without_correlation
from macrofin.papers.cpv2020.problem import CONSTRAINT_NAMES, Problem
from macrofin.papers.cpv2020.results import PeriodEstimation, SecondPeriodEstimation
from macrofin.papers.cpv2020.smm import VarTargets, second_stage
from macrofin.papers.cpv2020.standard_errors import informative_errors
from macrofin.papers.habit_shared.var_fit import moment_covariance

BINDING_SLACK = 1e-6  # a constraint with less slack than this binds


def finish_search(
    first: Search,
    slopes: Outcome,
    shocks: Outcome,
    var: VarTargets,
    case: str,
    *,
    starts: int,
    iterations: int,
) -> PeriodEstimation:
    """Search globally after the two grids, and measure how well the estimates are identified.

    Parameters
    ----------
    first
        The first stage, which holds the calibrated parameters and the objective.
    slopes, shocks
        The outcomes of the first and the second stage, over their whole grids.
    var
        The period's moments in the data.
    case
        Such as "period1". It names the authors' point, which serves only for comparison.
    starts
        The number of random starts.
    iterations
        The maximum number of SLSQP iterations for each end of a range over near-optimal fits.

    Returns
    -------
    PeriodEstimation
        In the paper's units.
    """
    grid = second_stage(first, slopes).best_parameters(shocks)
    problem = Problem(block=first.block, objective=first.objective, correlation=first.correlation)
    # The bootstrap uses `var.seed` and the objective `var.seed + 1`, so the starts take the next.
    optimum = search_globally(problem, grid, starts, var.seed + 2)
    best = to_block(first.block, optimum.point)
    extremes = extreme_points(problem, optimum, iterations)
    extremes_without_correlation = without_correlation(problem, optimum, extremes, iterations)

    binding = np.flatnonzero(problem(optimum.point[None]).slack[0] < BINDING_SLACK)
    on_bounds: dict[str, Literal["lower", "upper"]] = {
        CONSTRAINT_NAMES[i]: "lower" if i < len(ESTIMATED) else "upper"
        for i in binding
        if CONSTRAINT_NAMES[i] in ESTIMATED
    }
    on_limits = sorted({CONSTRAINT_NAMES[i] for i in binding} - set(ESTIMATED))
    errors = {} if on_limits else informative_errors(problem, optimum.point, moment_covariance(var))
    authors = macro_block_of(load_calibration(f"cpv2020_{case}"), ReducedForm)
    authors = replace(authors, omitted_root=authors.selected_equilibrium().omitted_root[0])

    def value(block: ReducedForm) -> float:
        return objective_value(block, first.objective, first.correlation)

    return PeriodEstimation(
        estimates=_in_paper_units(best),
        standard_errors={
            name: PARAMETERS[name].unit.to_printed(error)
            for name, error in errors.items()
            if name not in on_bounds
        },
        objective=value(best),
        start=_in_paper_units(authors),
        start_objective=value(authors),
        sample=var.sample,
        points=first.points**6,
        equilibria=slopes.candidates,
        dropped=slopes.candidates - slopes.with_prices,
        grid=_in_paper_units(grid),
        grid_objective=value(grid),
        starts=optimum.starts,
        agreeing=optimum.agreeing,
        on_bounds=on_bounds,
        on_limits=on_limits,
        near_best=[_in_paper_units(to_block(first.block, point)) for point in extremes],
        without_correlation=[
            _in_paper_units(to_block(first.block, point)) for point in extremes_without_correlation
        ],
    )


def with_equality_tests(
    first: PeriodEstimation, second: PeriodEstimation
) -> SecondPeriodEstimation:
    """Return `second` with the p-values of Wald tests that a parameter is equal in both periods.

    A parameter is tested only if it has a standard error in both.
    """
    p_values = {
        name: equality_p_value(first.estimates[name], error, second.estimates[name], other)
        for name, error in first.standard_errors.items()
        if (other := second.standard_errors.get(name))
    }
    return SecondPeriodEstimation(**vars(second), p_values=p_values)


def _in_paper_units(block: ReducedForm) -> dict[str, float]:
    names = (*ESTIMATED, "omitted_root")
    return {n: float(PARAMETERS[n].unit.to_printed(getattr(block, n))) for n in names}
