"""The standard errors of Appendix F.5 at the optimum, where they say something."""

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.estimation.smm.standard_errors import jacobian
from macrofin.habit.macro.reduced_form import SLOPES
from macrofin.papers.cpv2020.coordinates import ESTIMATED, FLAT_WITHOUT_LAG, to_models
from macrofin.papers.cpv2020.problem import LOWER, UPPER, Problem
from macrofin.papers.habit_shared.short_samples import SAMPLES

STEP = 1e-5  # of central differences. The appendix takes 25% against noise; fixed draws have none.
MATCHED = 1e-4  # the 52nd moment adds less than this to the objective if it is matched exactly
INTERVAL = 2 * 1.96  # the width of a 95% interval, in standard errors


def informative_errors(problem: Problem, point: Array, covariance: Array) -> dict[str, float]:
    """Return the errors whose 95% interval spans under half the bounds, in natural units.

    With θ2 = 0 the slopes are not identified, and have none.
    """
    errors = sandwich_errors(problem, point, covariance)
    return {
        name: float(error)
        for name, error, width in zip(ESTIMATED, errors, UPPER - LOWER, strict=True)
        if INTERVAL * error < width / 2 and (problem.block.theta2 != 0 or name not in SLOPES)
    }


def sandwich_errors(problem: Problem, point: Array, covariance: Array) -> Array:
    """Return the errors of eq. (F.29), (12,), given the 52 moments' `covariance`.

    The absolute gap of the 52nd moment has a kink at zero. An optimum on the kink stays there when
    the data change a little, so that moment has an infinite weight; off the kink it has none.
    No parameter is held at a bound, which would make the others look better known than they are.
    """
    flat = FLAT_WITHOUT_LAG if problem.block.theta2 == 0 else ()
    moves = np.delete(np.eye(len(point)), flat, axis=1)

    def moments_and_parameters(x: Array) -> Array:
        moved = (point + moves @ x)[None]
        at = problem(moved)
        return np.concatenate(
            [at.residuals[0], at.absolute_term, to_models(problem.block, moved).parameters[0]]
        )

    origin = np.zeros(moves.shape[1])
    derivatives = jacobian(moments_and_parameters, origin, origin + STEP)
    responses, gap, parameters = np.split(derivatives, [len(covariance) - 1, len(covariance)])
    if abs(problem(point[None]).absolute_term[0]) > MATCHED:
        gap = np.zeros(gap.shape)
    # The move that restores the gap, and the least-squares fit among the moves that keep it.
    restoring, keeping = np.linalg.pinv(gap), scipy.linalg.null_space(gap)
    fit = keeping @ np.linalg.pinv(responses @ keeping)
    influence = parameters @ np.hstack([fit, restoring - fit @ responses @ restoring])
    influence *= np.append(problem.objective.targets.variances**-0.5, problem.correlation_weight)
    return np.sqrt((1 + 1 / SAMPLES) * np.diag(influence @ covariance @ influence.T))
