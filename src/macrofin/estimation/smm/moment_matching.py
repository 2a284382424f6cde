"""Choose parameters, within bounds, that bring a model's moments near the data's."""

import functools
import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.errors import EquilibriumError, NumericsError
from macrofin.estimation.smm.standard_errors import jacobian, sandwich

# The first three are shares of a parameter's range.
STEP = 1e-5  # of central differences
AT_BOUND = 1e-4  # a parameter this near a bound counts as being at it
TOLERANCE = 1e-5  # of the last Newton step. Rounding errors in the Jacobian allow no less.
NEWTON_STEPS = 32  # at most
REFRESH = 8  # Newton steps between two computations of the moments' second derivatives
UNSOLVED = 1e6  # the error in every moment where the model has no solution


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    """Where a search ended."""

    point: Array  # (k,) parameters, in their own units
    distance: float  # the sum of squared errors, each in its moment's standard errors
    free: NDArray[np.bool_]  # which parameters lie inside their bounds
    converged: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class MomentMatching:
    """Minimum distance, with each moment weighted by the inverse of its variance.

    `moments` must be smooth, so a simulation has to keep its draws. It raises `EquilibriumError`
    where the model has no solution, and must be defined just beyond the bounds. Searches run on
    the unit cube that the bounds span.
    """

    moments: Callable[[Array], Array]
    targets: Array  # (m,)
    covariance: Array  # (m, m) of the targets
    lower: Array  # (k,)
    upper: Array

    def errors(self, unit: Array) -> Array:
        """Return model less data moments, (m,), in standard errors, at a point of the unit cube."""
        try:
            with np.errstate(all="ignore"):  # far from the optimum, simulations can overflow
                model = self.moments(self._point(unit))
        except (EquilibriumError, NumericsError):
            return np.full(len(self.targets), UNSOLVED)
        gaps = (model - self.targets) / np.sqrt(np.diag(self.covariance))
        return np.nan_to_num(gaps, nan=UNSOLVED).clip(-UNSOLVED, UNSOLVED)

    def promising_start(self, near: Array, candidates: int, rng: np.random.Generator) -> Array:
        """Return the best of `candidates` points, each halfway from `near` to a random one."""
        units = (self._unit(near) + rng.random((candidates, len(near)))) / 2
        return self._point(min(units, key=self._distance))

    def search(self, start: Array, iterations: int) -> Fit:
        """Minimise the distance by a trust-region Gauss-Newton method.

        Parameters
        ----------
        start
            (k,) parameters in their own units, at which the model must have a solution.
        iterations
            The most trial points to evaluate, apart from those for the Jacobian.

        Returns
        -------
        The last point. With any parameter to estimate, only `polish` marks it as converged.
        """
        self.moments(start)  # if there is no solution here, the model's own message says why
        unit = self._unit(start).clip(AT_BOUND, 1 - AT_BOUND)
        if not len(start):
            return self._fit(unit, converged=True)
        found = scipy.optimize.least_squares(
            self.errors, unit, bounds=(0, 1), x_scale=1.0, max_nfev=iterations, ftol=1e-5
        )
        return self._fit(found.x, converged=False)

    def polish(self, fit: Fit) -> Fit:
        """Finish by Newton's method, so that the result does not depend on the search's path.

        Gauss-Newton leaves the moments' second derivatives out of the Hessian, and so converges
        slowly to an optimum that does not fit them all. They are costly, and are kept for several
        steps. Taking the absolute values of the Hessian's eigenvalues makes each step a descent.
        """
        unit = self._unit(fit.point)
        unit = np.where(fit.free, unit, unit.round())
        for done in range(NEWTON_STEPS):
            errors, derivatives = self.errors(unit), self._jacobian(unit)
            if np.abs(derivatives).max(initial=0) > UNSOLVED:
                break
            if done % REFRESH == 0:
                curvature = self._curvature(unit, errors)
            gradient = derivatives.T @ errors
            free = ~((unit == 0) & (gradient > 0) | (unit == 1) & (gradient < 0))
            hessian = (derivatives.T @ derivatives)[np.ix_(free, free)] + curvature(free)
            eigenvalues, eigenvectors = np.linalg.eigh(hessian)
            step = np.zeros(len(unit))
            step[free] = eigenvectors @ (
                eigenvectors.T @ gradient[free] / np.abs(eigenvalues).clip(1e-8)
            )
            if np.abs(step).max(initial=0) < TOLERANCE:
                return self._fit((unit - step).clip(0, 1), converged=bool((eigenvalues > 0).all()))
            trials = ((unit - step / 2**halvings).clip(0, 1) for halvings in range(20))
            allowed = errors @ errors * (1 + 1e-10)  # the last steps gain less than rounding
            better = next((trial for trial in trials if self._distance(trial) <= allowed), None)
            if better is None:
                break
            unit = better
        return self._fit(unit, converged=False)

    def standard_errors(self, fit: Fit) -> Array:
        """Return the free parameters' sandwich standard errors, holding the others at bounds."""
        scale = np.sqrt(np.diag(self.covariance))
        derivatives = self._jacobian(self._unit(fit.point))[:, fit.free]
        if not fit.free.any():
            return np.zeros(0)
        if np.abs(derivatives).max(initial=0) > UNSOLVED:
            raise NumericsError("The estimates border on a region with no unique solution.")
        covariance = sandwich(derivatives, derivatives.T, self.covariance / np.outer(scale, scale))
        return np.sqrt(np.diag(covariance)) * (self.upper - self.lower)[fit.free]

    def _jacobian(self, unit: Array) -> Array:
        if not len(unit):
            return np.zeros((len(self.targets), 0))
        return jacobian(self.errors, unit, np.full(len(unit), STEP))

    def _distance(self, unit: Array) -> float:
        return float(np.square(self.errors(unit)).sum())

    def _curvature(self, unit: Array, errors: Array) -> Callable[[NDArray[np.bool_]], Array]:
        """The moments' second derivatives, weighted by their errors, by central differences.

        The result takes the free parameters, so that nothing is computed for one held at a bound.
        """
        step = 10 * STEP

        @functools.cache
        def along(*parameters: int) -> float:
            move = step * np.isin(range(len(unit)), parameters)
            both = self.errors(unit + move) + self.errors(unit - move)
            return float(errors @ (both - 2 * errors)) / step**2

        def among(free: NDArray[np.bool_]) -> Array:
            chosen = np.flatnonzero(free).tolist()
            result = np.zeros((len(unit), len(unit)))
            for i, j in itertools.combinations_with_replacement(chosen, 2):
                result[i, j] = along(i) if i == j else along(i, j)
            for i, j in itertools.combinations(chosen, 2):
                result[i, j] = result[j, i] = (result[i, j] - result[i, i] - result[j, j]) / 2
            return result[np.ix_(free, free)]

        return among

    def _fit(self, unit: Array, converged: bool) -> Fit:
        return Fit(
            point=self._point(unit),
            distance=self._distance(unit),
            free=np.minimum(unit, 1 - unit) > AT_BOUND,
            converged=converged,
        )

    def _point(self, unit: Array) -> Array:
        return self.lower + unit * (self.upper - self.lower)

    def _unit(self, point: Array) -> Array:
        return (point - self.lower) / (self.upper - self.lower)
