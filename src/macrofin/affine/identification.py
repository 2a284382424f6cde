"""Which other preferences fit the yields about as well as the best do.

The objective has distant minima and its best point lies on limits, so standard errors from its
curvature would mislead. A point fits about as well if its mean squared error exceeds the best by at
most one standard error of that difference (Diebold and Mariano, 1995). For a parameter that is well
identified, those points reach two of its standard errors to each side.
"""

import math
from collections.abc import Iterable, Iterator

import numpy as np
from statsmodels.regression.linear_model import OLS

from macrofin.affine.cross_section import PreferenceFit, solution_at
from macrofin.affine.descent import descend
from macrofin.affine.yield_errors import LOWER, UPPER, objective
from macrofin.arrays import Array

_LAG_SHARE = 0.1  # of the sample: errors in the level of yields last for years
_STEPS = 12  # of each search along a walk from the best point


def error_gap(
    fit: PreferenceFit, best: PreferenceFit, states: Array, yields: Array, months: tuple[int, ...]
) -> tuple[float, float]:
    """Return a fit's root mean squared error less the `best`, and its Newey-West standard error.

    Both are in percent a year. `states` and `yields` are as in `fit_preferences`.
    """
    ours, least = (
        np.mean((1200 * (x.bonds.yields(states, months) - yields)) ** 2, axis=1)
        for x in (fit, best)
    )
    # A difference of squares over the sum of the roots is the difference of the roots.
    gaps = (ours - least) / (math.sqrt(ours.mean()) + math.sqrt(least.mean()))
    newey_west = {"maxlags": int(_LAG_SHARE * len(gaps)), "use_correction": False}
    on_constant = OLS(gaps, np.ones(len(gaps))).fit(cov_type="HAC", cov_kwds=newey_west)
    return gaps.mean(), on_constant.bse[0]


def near_best(
    best: PreferenceFit,
    others: Iterable[Array],
    states: Array,
    yields: Array,
    months: tuple[int, ...],
    halvings: int,
) -> list[PreferenceFit]:
    """Return `best` and points that fit about as well. More such points may exist.

    They are those among `others`, and those met on walks from `best` toward each limit of the
    payout, gamma and psi, with the rest fitted anew. A walk is a bisection in `halvings` steps.
    """
    process = best.bonds.process
    errors = objective(process, states, yields, months)

    def accepted(point: Array) -> PreferenceFit | None:
        if not (fit := solution_at(process, point, max(months))):
            return None
        gap, error = error_gap(fit, best, states, yields, months)
        return fit if gap <= error else None

    def walk(entry: int, limit: float) -> Iterator[PreferenceFit]:
        inside, outside, trial = best.point, limit, limit
        for _ in range(halvings + 1):
            if math.isclose(inside[entry], limit, rel_tol=1e-3):
                return
            start = inside.copy()
            start[entry] = trial
            end = descend(errors, start, _STEPS, held=[entry])
            if end and (fit := accepted(end[1])):
                inside = fit.point
                yield fit
            else:
                outside = trial
            trial = math.sqrt(inside[entry] * outside)

    walked = [fit for i in range(3) for limit in (LOWER[i], UPPER[i]) for fit in walk(i, limit)]
    return [best, *filter(None, map(accepted, others)), *walked]
