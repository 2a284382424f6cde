"""The modes of any log density, and Laplace's approximation to the mass around each.

A density takes a vector on the whole real line, and is minus infinity outside its support.
"""

import itertools
import math
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
import scipy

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
    return scipy.optimize.minimize(
        lambda x: min(-density(x), _PENALTY), start, method="BFGS", options=options
    ).x


def covariance_at(density: Density, mode: Array, step: float = 1e-3) -> Array:
    """Return minus the inverse Hessian, with no standard deviation above one.

    The cap covers directions that are flat, or that a search cut short has left convex.
    """
    steps, at_mode = step * np.eye(len(mode)), density(mode)

    def curvature(direction: Array) -> float:
        """Return minus the second derivative along `direction`, by central differences."""
        drop = 2 * at_mode - density(mode + direction) - density(mode - direction)
        return drop / step**2 if math.isfinite(drop) else math.nan

    diagonal = np.array([curvature(direction) for direction in steps])
    precision = np.diag(np.nan_to_num(diagonal, nan=step**-2))  # NaN: a step left the support
    for a, b in zip(*np.tril_indices(len(mode), -1), strict=True):
        cross = (curvature(steps[a] + steps[b]) - diagonal[a] - diagonal[b]) / 2
        precision[a, b] = precision[b, a] = np.nan_to_num(cross)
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
            covariance, steps = covariance_at(density, point), step * np.eye(len(point))
            slope = np.array([density(point + s) - density(point - s) for s in steps]) / (2 * step)
            converged = np.isfinite(slope).all() and slope @ covariance @ slope / 2 < _SETTLED
            peaks.append(Peak(point, density(point), covariance, 1, bool(converged)))
    return peaks
