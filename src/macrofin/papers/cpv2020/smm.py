"""The SMM of Appendix F: its two stages, and a period's estimates with their standard errors."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from macrofin.arrays import Array
from macrofin.calibrations.calibration import Calibration, macro_block_of
from macrofin.calibrations.parameters import PARAMETERS
from macrofin.errors import EquilibriumError, NumericsError
from macrofin.estimation.smm.short_samples import SAMPLES
from macrofin.estimation.smm.standard_errors import equality_p_value, jacobian, sandwich
from macrofin.habit.macro.reduced_form import VOLATILITIES, ReducedForm
from macrofin.papers.cpv2020.grid_search import (
    CORRELATION_WEIGHT,
    SEARCHED,
    Outcome,
    Search,
    all_moments,
    objective_value,
)
from macrofin.papers.cpv2020.results import GridEstimation, SecondPeriodEstimation
from macrofin.papers.habit_shared.var_fit import VarEstimate, moment_covariance, objective_for

ESTIMATED = SEARCHED["slopes"] + SEARCHED["shocks"]


@dataclass(frozen=True, kw_only=True)
class VarTargets(VarEstimate):
    """The 52 moments to match, from the rule `estimate_var`: 51 responses and one correlation."""

    funds_rate_5y_gap_correlation: float


def first_stage(calibration: Calibration, var: VarTargets, points: int) -> Search:
    """Set up the search over the six slopes, with `points` values of each."""
    return Search(
        block=macro_block_of(calibration, ReducedForm),
        stage="slopes",
        objective=objective_for(var, n_shocks=3),
        correlation=var.funds_rate_5y_gap_correlation,
        points=points,
    )


def second_stage(first: Search, slopes: Outcome) -> Search:
    """Set up the search over the shocks' parameters, at the first stage's best slopes and root."""
    return replace(first, block=first.winner(slopes), stage="shocks")


def summarise_search(
    calibration: Calibration, var: VarTargets, points: int, slopes: Outcome, shocks: Outcome
) -> GridEstimation:
    """Turn the outcomes of both stages into one period's estimates.

    Parameters
    ----------
    calibration
        The parameters that are held fixed, and the values with which to compare the estimates.
    var
        The period's moments in the data.
    points
        The number of grid values of each parameter.
    slopes, shocks
        The outcomes of the first and the second stage, over their whole grids.

    Returns
    -------
    GridEstimation
        Estimates and standard errors in the paper's units, and the objective at them and at
        `calibration`.
    """
    search = first_stage(calibration, var, points)
    best = second_stage(search, slopes).winner(shocks)

    def printed(names: Iterable[str], values: Iterable[float]) -> dict[str, float]:
        return {n: PARAMETERS[n].unit.to_printed(v) for n, v in zip(names, values, strict=True)}

    try:
        errors = printed(ESTIMATED, standard_errors(best, search, moment_covariance(var)))
    except (NumericsError, EquilibriumError):  # not identified, or on the edge of stability
        errors = {}
    names = (*ESTIMATED, "omitted_root")
    start = {name: calibration.values[name] for name in ESTIMATED}
    return GridEstimation(
        estimates=printed(names, [getattr(best, name) for name in names]),
        standard_errors=errors,
        objective=objective_value(best, search.objective, search.correlation),
        start=start | {"omitted_root": search.block.selected_equilibrium().omitted_root[0]},
        start_objective=objective_value(search.block, search.objective, search.correlation),
        sample=var.sample,
        points=points**6,
        equilibria=slopes.candidates,
        dropped=slopes.candidates - slopes.with_prices,
    )


def standard_errors(block: ReducedForm, search: Search, covariance: Array) -> Array:
    """Return the sandwich errors (F.29), with the 52nd moment taken as the correlation itself.

    The appendix differentiates the square root of an absolute gap, which has no derivative at its
    optimum. Its steps of 25% guard against simulation noise, which fixed draws remove.
    """

    def moments(point: Array) -> Array:
        moved = replace(block, **dict(zip(ESTIMATED, point, strict=True)))
        return all_moments(moved, search.objective)

    steps = np.array([1e-8 if name in VOLATILITIES else 1e-5 for name in ESTIMATED])
    slopes = jacobian(moments, np.array([getattr(block, name) for name in ESTIMATED]), steps)
    weights = np.append(1 / search.objective.targets.variances, CORRELATION_WEIGHT)
    return np.sqrt(np.diag(sandwich(slopes, slopes.T * weights, (1 + 1 / SAMPLES) * covariance)))


def with_equality_tests(first: GridEstimation, second: GridEstimation) -> SecondPeriodEstimation:
    """Add to the second period's estimates the p-value of each one's being equal to the first's."""
    p_values = {
        name: equality_p_value(first.estimates[name], error, second.estimates[name], other)
        for name, error in first.standard_errors.items()
        if (other := second.standard_errors.get(name))
    }
    return SecondPeriodEstimation(**vars(second), p_values=p_values)
