"""Find the preferences that fit yields about as well as the best estimate does.

The objective has local minima far apart, and constraints bind at the optimum, so standard errors
from its Hessian would mislead. We report ranges instead. A point is near-optimal if its mean
squared error exceeds the best by at most one standard error of that difference (Diebold and
Mariano, 1995). For a well-identified parameter, the near-optimal points span two standard errors to
each side of the estimate.
"""

import math
from collections.abc import Iterable, Iterator

import numpy as np
from statsmodels.regression.linear_model import OLS

from macrofin.affine.cross_section import PreferenceFit, solution_at
from macrofin.affine.local_search import minimise_errors
from macrofin.affine.yield_errors import LOWER, UPPER, objective
from macrofin.arrays import Array

_LAG_SHARE = 0.1  # Newey-West lags as a share of the sample, since yield errors last for years
_STEPS = 12  # most evaluations in each re-estimation along a profile


def rmse_difference(
    fit: PreferenceFit, best: PreferenceFit, states: Array, yields: Array, months: tuple[int, ...]
) -> tuple[float, float]:
    """Return the RMSE of `fit` less that of `best`, and the difference's Newey-West standard error.

    RMSE is the root mean squared yield error. Both results are in annual percent. `states`,
    `yields` and `months` are as in `fit_preferences`.
    """
    squared_errors, best_squared_errors = (
        np.mean((1200 * (x.bonds.yields(states, months) - yields)) ** 2, axis=1)
        for x in (fit, best)
    )
    # (a^2 - b^2) / (a + b) = a - b, so the mean of this series is the difference in RMSE.
    differences = (squared_errors - best_squared_errors) / (
        math.sqrt(squared_errors.mean()) + math.sqrt(best_squared_errors.mean())
    )
    newey_west = {"maxlags": int(_LAG_SHARE * len(differences)), "use_correction": False}
    on_constant = OLS(differences, np.ones(len(differences))).fit(
        cov_type="HAC", cov_kwds=newey_west
    )
    return differences.mean(), on_constant.bse[0]


def near_optimal_fits(
    best: PreferenceFit,
    others: Iterable[Array],
    states: Array,
    yields: Array,
    months: tuple[int, ...],
    halvings: int,
) -> list[PreferenceFit]:
    """Return `best` and the near-optimal fits that were found. More may exist.

    The candidates are the points `others`, and points on six profiles of the objective. A profile
    moves one of the consumption-wealth ratio, gamma and psi from `best` toward its lower or upper
    bound, and re-estimates the other parameters. It looks for the last near-optimal value by
    `halvings` bisections on a log scale. `states`, `yields` and `months` are as in
    `fit_preferences`.
    """
    process = best.bonds.process
    errors = objective(process, states, yields, months)

    def accepted(point: Array) -> PreferenceFit | None:
        if not (fit := solution_at(process, point, max(months))):
            return None
        difference, standard_error = rmse_difference(fit, best, states, yields, months)
        return fit if difference <= standard_error else None

    def profile(entry: int, limit: float) -> Iterator[PreferenceFit]:
        inside, outside, trial = best.point, limit, limit
        for _ in range(halvings + 1):
            if math.isclose(inside[entry], limit, rel_tol=1e-3):
                return
            start = inside.copy()
            start[entry] = trial
            end = minimise_errors(errors, start, _STEPS, held=[entry])
            if end and (fit := accepted(end[1])):
                inside = fit.point
                yield fit
            else:
                outside = trial
            trial = math.sqrt(inside[entry] * outside)

    profiled = [
        fit for i in range(3) for limit in (LOWER[i], UPPER[i]) for fit in profile(i, limit)
    ]
    return [best, *filter(None, map(accepted, others)), *profiled]
