"""A period's estimates: the global search after the two grids, and what it determines."""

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
from macrofin.papers.cpv2020.near_best import outermost_points, without_correlation
from macrofin.papers.cpv2020.problem import LIMITS, Problem
from macrofin.papers.cpv2020.results import PeriodEstimation, SecondPeriodEstimation
from macrofin.papers.cpv2020.smm import VarTargets, second_stage
from macrofin.papers.cpv2020.standard_errors import informative_errors
from macrofin.papers.habit_shared.var_fit import moment_covariance

BINDING = 1e-6  # a constraint with less slack than this binds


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
    """Search globally after the two grids, and say how well the result is determined.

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
        The most steps toward each end of a range over the points that fit about as well.

    Returns
    -------
    PeriodEstimation
        In the paper's units.
    """
    grid = second_stage(first, slopes).winner(shocks)
    problem = Problem(block=first.block, objective=first.objective, correlation=first.correlation)
    optimum = search_globally(problem, grid, starts, var.seed + 2)  # after the objective's seed
    best = to_block(first.block, optimum.point)
    outermost = outermost_points(problem, optimum, iterations)
    untied = without_correlation(problem, optimum, outermost, iterations)

    binding = np.flatnonzero(problem(optimum.point[None]).slack[0] < BINDING)
    on_bounds: dict[str, Literal["lower", "upper"]] = {
        LIMITS[i]: "lower" if i < len(ESTIMATED) else "upper"
        for i in binding
        if LIMITS[i] in ESTIMATED
    }
    on_limits = sorted({LIMITS[i] for i in binding} - set(ESTIMATED))
    errors = {} if on_limits else informative_errors(problem, optimum.point, moment_covariance(var))
    authors = macro_block_of(load_calibration(f"cpv2020_{case}"), ReducedForm)
    authors = replace(authors, omitted_root=authors.selected_equilibrium().omitted_root[0])

    def value(block: ReducedForm) -> float:
        return objective_value(block, first.objective, first.correlation)

    return PeriodEstimation(
        estimates=_printed(best),
        standard_errors={
            name: PARAMETERS[name].unit.to_printed(error)
            for name, error in errors.items()
            if name not in on_bounds
        },
        objective=value(best),
        start=_printed(authors),
        start_objective=value(authors),
        sample=var.sample,
        points=first.points**6,
        equilibria=slopes.candidates,
        dropped=slopes.candidates - slopes.with_prices,
        grid=_printed(grid),
        grid_objective=value(grid),
        starts=optimum.starts,
        agreeing=optimum.agreeing,
        on_bounds=on_bounds,
        on_limits=on_limits,
        near_best=[_printed(to_block(first.block, point)) for point in outermost],
        without_correlation=[_printed(to_block(first.block, point)) for point in untied],
    )


def with_equality_tests(
    first: PeriodEstimation, second: PeriodEstimation
) -> SecondPeriodEstimation:
    """Add the p-value of a parameter's being equal in both periods, if it has both errors."""
    p_values = {
        name: equality_p_value(first.estimates[name], error, second.estimates[name], other)
        for name, error in first.standard_errors.items()
        if (other := second.standard_errors.get(name))
    }
    return SecondPeriodEstimation(**vars(second), p_values=p_values)


def _printed(block: ReducedForm) -> dict[str, float]:
    names = (*ESTIMATED, "omitted_root")
    return {n: float(PARAMETERS[n].unit.to_printed(getattr(block, n))) for n in names}
