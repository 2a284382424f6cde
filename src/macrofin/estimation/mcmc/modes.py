"""The modes of any log density, and Laplace's approximation to the mass around each.

A density takes a vector on the whole real line, and is minus infinity outside its support.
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
_ATTEMPTS = 1000
_PENALTY = 1e12  # minus the log density outside the support, as BFGS needs a finite number
_SAME_MODE = 0.5  # standard deviations, within which two searches have ended at one mode
_SETTLED = 0.01  # log points; a search from whose end a Newton step gains less has converged


class Peak(NamedTuple):
    """A point at which searches have ended, and the normal approximation there."""

    point: Array  # (parameters,)
    log_density: float
    covariance: Array  # (parameters, parameters)
    searches: int  # that ended here
    converged: bool  # if not, it is no mode and its mass means nothing

    @property
    def log_mass(self) -> float:
        """The log of the approximation's integral."""
        return self.log_density + np.linalg.slogdet(2 * math.pi * self.covariance)[1] / 2

    def is_at(self, point: Array) -> bool:
        """Return whether a search that ended at `point` has found this mode."""
        gap = point - self.point
        return bool(gap @ np.linalg.solve(self.covariance, gap) < _SAME_MODE**2)


def best_start(density: Density, draw: Callable[[], Array], count: int) -> Array:
    """Return the highest of the first `count` results of `draw` that lie inside the support."""
    drawn = ((density(point := draw()), point) for _ in range(_ATTEMPTS))
    inside = list(itertools.islice((pair for pair in drawn if pair[0] > -math.inf), count))
    if not inside:
        raise NumericsError(
            f"The model has no solution at any of {_ATTEMPTS:,} starting points. Check the "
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
    """Return minus the inverse Hessian, with no standard deviation above one.

    The cap covers directions that are flat, or that a search cut short has left convex.
    """

    def second_derivative(axis: Array) -> float:
        """Return the three-point difference along `axis`; `approx_hess3` steps twice `epsilon`."""
        return approx_hess3(np.zeros(1), lambda t: density(mode + t * axis), step / 2).item()

    with np.errstate(invalid="ignore"):  # a step may leave the support
        precision = -approx_hess2(mode, density, epsilon=step)
        # `approx_hess2` takes double steps on the diagonal, with seven times the truncation error.
        np.fill_diagonal(precision, [-second_derivative(axis) for axis in np.eye(len(mode))])
    precision = np.where(np.isfinite(precision), precision, np.eye(len(mode)) / step**2)
    eigenvalues, eigenvectors = np.linalg.eigh(precision)
    return (eigenvectors / np.abs(eigenvalues).clip(1)) @ eigenvectors.T


def distinct_peaks(density: Density, ends: Iterable[Array], step: float = 1e-4) -> list[Peak]:
    """Merge the searches' `ends` that are one mode, and return the modes, highest first."""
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
            converged = finite and gradient @ covariance @ gradient / 2 < _SETTLED
            peaks.append(Peak(point, density(point), covariance, 1, bool(converged)))
    return peaks
