"""Sandwich standard errors of the SMM estimates, Appendix F.5."""

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.estimation.smm.standard_errors import jacobian
from macrofin.habit.macro.reduced_form import SLOPES
from macrofin.papers.cpv2020.coordinates import ESTIMATED, UNIDENTIFIED_WITHOUT_LAG, to_models
from macrofin.papers.cpv2020.problem import LOWER, UPPER, Problem
from macrofin.papers.habit_shared.short_samples import SAMPLES

# Step of the central differences. The appendix takes steps of 25% because of simulation noise,
# which our fixed draws remove.
STEP = 1e-5
MATCH_TOLERANCE = 1e-4  # the 52nd moment is matched exactly if it adds less to the objective
INTERVAL_WIDTH = 2 * 1.96  # the width of a 95% interval, in standard errors


def informative_errors(problem: Problem, point: Array, covariance: Array) -> dict[str, float]:
    """Return the standard errors that are small enough to be informative, by parameter.

    An error is kept if its 95% interval is narrower than half the range between the parameter's
    bounds. With θ2 = 0 the slopes are not identified, and get no errors. The arguments and units
    are those of `sandwich_errors`.
    """
    errors = sandwich_errors(problem, point, covariance)
    return {
        name: float(error)
        for name, error, width in zip(ESTIMATED, errors, UPPER - LOWER, strict=True)
        if INTERVAL_WIDTH * error < width / 2 and (problem.block.theta2 != 0 or name not in SLOPES)
    }


def sandwich_errors(problem: Problem, point: Array, covariance: Array) -> Array:
    """Return the sandwich standard errors of eq. (F.29), allowing for simulation noise.

    The 52nd moment enters the objective through its absolute error, which has a kink at zero. An
    optimum at the kink stays there when the data change a little, so that moment then has an
    infinite weight. Away from the kink it has zero weight. No parameter is held fixed at a bound,
    since that would understate the errors of the others.

    Parameters
    ----------
    point
        (12,) the optimum, in the search's coordinates.
    covariance
        (52, 52) sampling covariance of the data's moments.

    Returns
    -------
    (12,) standard errors in the order of `ESTIMATED`, in quarterly decimals.
    """
    flat = UNIDENTIFIED_WITHOUT_LAG if problem.block.theta2 == 0 else ()
    directions = np.delete(np.eye(len(point)), flat, axis=1)

    def moments_and_parameters(x: Array) -> Array:
        moved = (point + directions @ x)[None]
        evaluated = problem(moved)
        return np.concatenate(
            [
                evaluated.residuals[0],
                evaluated.absolute_term,
                to_models(problem.block, moved).parameters[0],
            ]
        )

    origin = np.zeros(directions.shape[1])
    derivatives = jacobian(moments_and_parameters, origin, origin + STEP)
    responses, correlation, parameters = np.split(
        derivatives, [len(covariance) - 1, len(covariance)]
    )
    if abs(problem(point[None]).absolute_term[0]) > MATCH_TOLERANCE:
        correlation = np.zeros(correlation.shape)
    # Equality-constrained least squares. `restoring` is the step that offsets a change in the
    # correlation, and the responses are fitted along the directions that preserve it.
    restoring, preserving = np.linalg.pinv(correlation), scipy.linalg.null_space(correlation)
    fit = preserving @ np.linalg.pinv(responses @ preserving)
    influence = parameters @ np.hstack([fit, restoring - fit @ responses @ restoring])
    influence *= np.append(problem.objective.targets.variances**-0.5, problem.correlation_weight)
    return np.sqrt((1 + 1 / SAMPLES) * np.diag(influence @ covariance @ influence.T))
