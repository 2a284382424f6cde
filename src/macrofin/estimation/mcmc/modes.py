"""Find the modes of a log density, and the Laplace approximation to the mass around each.

A `Density` maps a vector of unbounded parameters to a log density. It returns minus infinity
outside its support, for example where the model has no solution.
"""

import itertools
import math
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import optimize
from statsmodels.tools.numdiff import approx_fprime, approx_hess2, approx_hess3

from macrofin.arrays import Array
from macrofin.errors import NumericsError

Density: TypeAlias = Callable[[Array], float]
_MAX_START_DRAWS = 1000
_PENALTY = 1e12  # the objective outside the support, since BFGS needs a finite number
_SAME_MODE_DISTANCE = 0.5  # Mahalanobis distance, below which two end points are the same mode
_CONVERGENCE_TOLERANCE = 0.01  # for the gain in log density from one more Newton step


class Peak(NamedTuple):
    """The end point of one or more searches for a mode, with the normal approximation there."""

    point: Array  # (parameters,)
    log_density: float
    covariance: Array  # (parameters, parameters)
    searches: int  # the number of searches that ended here
    converged: bool  # if false, the point is not a mode and `log_mass` is meaningless

    @property
    def log_mass(self) -> float:
        """The log of the probability mass around the mode, by the Laplace approximation."""
        return self.log_density + np.linalg.slogdet(2 * math.pi * self.covariance)[1] / 2

    def is_at(self, point: Array) -> bool:
        """Return whether `point` is within `_SAME_MODE_DISTANCE` of this mode."""
        gap = point - self.point
        return bool(gap @ np.linalg.solve(self.covariance, gap) < _SAME_MODE_DISTANCE**2)


def best_start(density: Density, draw: Callable[[], Array], count: int) -> Array:
    """Call `draw` until `count` points lie in the support, and return that of highest density."""
    drawn = ((density(point := draw()), point) for _ in range(_MAX_START_DRAWS))
    inside = list(itertools.islice((pair for pair in drawn if pair[0] > -math.inf), count))
    if not inside:
        raise NumericsError(
            f"The model has no solution at any of {_MAX_START_DRAWS:,} starting points. Check the "
            "parameters that are held fixed."
        )
    return max(inside, key=lambda pair: pair[0])[1]


def find_mode(density: Density, start: Array, iterations: int) -> Array:
    """Return a local maximum of the density, after at most `iterations` of BFGS."""
    options = {"maxiter": iterations, "gtol": 1e-2, "eps": 1e-6}
    return optimize.minimize(
        lambda x: min(-density(x), _PENALTY), start, method="BFGS", options=options
    ).x


def covariance_at(density: Density, mode: Array, step: float = 1e-3) -> Array:
    """Return the covariance of the normal approximation at `mode`: minus the inverse Hessian.

    The Hessian is by central differences with the given `step`. The eigenvalues of minus the
    Hessian are taken in absolute value and raised to at least one, so no direction has a standard
    deviation above one. That keeps the result positive definite where the density is flat, or is
    not concave because a search stopped early.
    """

    def second_derivative(axis: Array) -> float:
        """Return the three-point difference along `axis`; `approx_hess3` steps twice `epsilon`."""
        return approx_hess3(np.zeros(1), lambda t: density(mode + t * axis), step / 2).item()

    with np.errstate(invalid="ignore"):  # a step may leave the support
        precision = -approx_hess2(mode, density, epsilon=step)
        # `approx_hess2` takes double steps on the diagonal, with seven times the truncation error.
        np.fill_diagonal(precision, [-second_derivative(axis) for axis in np.eye(len(mode))])
    # At the edge of the support, assume a standard deviation of one step and no correlation.
    precision = np.where(np.isfinite(precision), precision, np.eye(len(mode)) / step**2)
    eigenvalues, eigenvectors = np.linalg.eigh(precision)
    return (eigenvectors / np.abs(eigenvalues).clip(1)) @ eigenvectors.T


def distinct_peaks(density: Density, ends: Iterable[Array], step: float = 1e-4) -> list[Peak]:
    """Group the searches' end points, `ends`, into distinct modes, highest density first.

    A mode counts as converged if one Newton step from it would raise the log density by less than
    `_CONVERGENCE_TOLERANCE`. The gradient is by central differences with the given `step`.
    """
    peaks: list[Peak] = []
    for point in sorted(ends, key=density, reverse=True):
        for number, peak in enumerate(peaks):
            if peak.is_at(point):
                peaks[number] = peak._replace(searches=peak.searches + 1)
                break
        else:
            covariance = covariance_at(density, point)
            # `epsilon` is the distance between the two points of a central difference.
            gradient = approx_fprime(point, density, epsilon=2 * step, centered=True).ravel()
            finite = np.isfinite(gradient).all()
            converged = finite and gradient @ covariance @ gradient / 2 < _CONVERGENCE_TOLERANCE
            peaks.append(Peak(point, density(point), covariance, 1, bool(converged)))
    return peaks
