"""Standard errors of moment estimators, and tests built on them."""

from collections.abc import Callable

import numpy as np
import scipy
from statsmodels.tools.numdiff import approx_fprime

from macrofin.arrays import Array
from macrofin.errors import NumericsError


def jacobian(moments: Callable[[Array], Array], point: Array, steps: Array) -> Array:
    """Return the Jacobian of the m `moments` at `point`, (m, k), by central differences.

    Parameter i moves by `steps[i]` in each direction. Simulated moments allow small steps only if
    every evaluation uses the same random draws.
    """
    # statsmodels moves by half of `epsilon` in each direction, and drops axes of length one.
    derivatives = approx_fprime(point, moments, epsilon=2 * steps, centered=True)
    return np.reshape(derivatives, (-1, len(point)))


def sandwich(derivatives: Array, combination: Array, moment_covariance: Array) -> Array:
    """Return the sandwich covariance matrix of a method-of-moments estimator.

    The k estimates solve `combination` @ (model moments − data moments) = 0, with m moments.

    Parameters
    ----------
    derivatives
        (m, k) Jacobian H of the model's moments.
    combination
        (k, m) linear combinations of the moments that the estimator sets to zero. For the minimum
        of a distance with weighting matrix W this is H'W, which gives Campbell, Pflueger and
        Viceira's eq. (F.29).
    moment_covariance
        (m, m) sampling covariance of the data's moments.

    Returns
    -------
    (k, k) covariance of the estimates, in the parameters' units.
    """
    bread = combination @ derivatives
    scale = np.sqrt(np.abs(np.diag(bread)))
    if not scale.all() or np.linalg.cond(bread / np.outer(scale, scale)) > 1e13:
        raise NumericsError(
            "The moments do not identify the parameters, so there are no standard errors. "
            "Add moments, or estimate fewer parameters."
        )
    influence = np.linalg.solve(bread, combination)
    return influence @ moment_covariance @ influence.T


def equality_p_value(first: float, first_se: float, second: float, second_se: float) -> float:
    """Return the p-value of a Wald test that two independent estimates are equal, eq. (F.32)."""
    return float(scipy.special.chdtrc(1, (second - first) ** 2 / (first_se**2 + second_se**2)))
