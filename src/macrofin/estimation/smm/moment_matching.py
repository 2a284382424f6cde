"""Choose parameters, within bounds and a restriction, that bring moments near the data's."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import scipy
from numpy.typing import NDArray
from statsmodels.tools.numdiff import approx_fprime, approx_hess2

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
# The restriction is in units in which its limit is 1.
PENALTY = 10.0  # in a search, each unit beyond the limit counts as this many standard errors
AT_LIMIT = 1e-9  # a restriction this near its limit counts as being at it
RETURN_STEPS = 20  # at most, back to the limit
DAMPING = 100.0  # on that way, moving a parameter by a tenth of its range adds 1 to the distance


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    """Where a search ended."""

    point: Array  # (k,) parameters, in their own units
    distance: float  # the sum of squared errors, each in its moment's standard errors
    free: NDArray[np.bool_]  # which parameters lie inside their bounds
    converged: bool
    binding: bool = False  # whether the restriction is at its limit
    excess: float = 0.0  # how far it lies beyond, if no way back was found


@dataclass(frozen=True, kw_only=True, eq=False)
class MomentMatching:
    """Minimum distance, with each moment weighted by the inverse of its variance.

    `moments` must be smooth, so a simulation has to keep its draws. It raises `EquilibriumError`
    where the model has no solution, and must be defined just beyond the bounds. Searches run on
    the unit cube that the bounds span.

    `restriction`, if given, is a smooth function of the parameters that must stay in [-1, 1]. It
    should cost much less than `moments`, and may raise as that does.
    """

    moments: Callable[[Array], Array]
    targets: Array  # (m,)
    covariance: Array  # (m, m) of the targets
    lower: Array  # (k,)
    upper: Array
    restriction: Callable[[Array], float] | None = None

    def errors(self, unit: Array) -> Array:
        """Return model less data moments, (m,), in standard errors, at a point of the unit cube."""
        try:
            with np.errstate(all="ignore"):  # far from the optimum, simulations can overflow
                model = self.moments(self._point(unit))
        except (EquilibriumError, NumericsError):
            return np.full(len(self.targets), UNSOLVED)
        gaps = (model - self.targets) / np.sqrt(np.diag(self.covariance))
        return np.nan_to_num(gaps, nan=UNSOLVED).clip(-UNSOLVED, UNSOLVED)

    def distance(self, point: Array) -> float:
        """Return the sum of squared errors at parameters in their own units."""
        return self._distance(self._unit(point))

    def promising_start(self, near: Array, candidates: int, rng: np.random.Generator) -> Array:
        """Return the best of `candidates` points, each halfway from `near` to a random one."""
        units = (self._unit(near) + rng.random((candidates, len(near)))) / 2
        return self._point(min(units, key=lambda unit: np.square(self._penalised(unit)).sum()))

    def search(self, start: Array, iterations: int) -> Fit:
        """Minimise the distance by a trust-region Gauss-Newton method.

        The restriction is a penalty on the way, so the start need not meet it, and is imposed
        exactly at the end.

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
            self._penalised, unit, bounds=(0, 1), x_scale=1.0, max_nfev=iterations, ftol=1e-5
        )
        return self._fit(self._restricted(found.x, np.asarray(found.jac)[:-1]), converged=False)

    def polish(self, fit: Fit) -> Fit:
        """Finish by Newton's method, so that the result does not depend on the search's path.

        Gauss-Newton leaves the moments' second derivatives out of the Hessian, and so converges
        slowly to an optimum that does not fit them all. They are costly, and are kept for several
        steps. While the restriction binds, steps run along its limit, on the Lagrangian's Hessian.
        """
        unit = self._unit(fit.point)
        unit = np.where(fit.free, unit, unit.round())
        if fit.binding or self._excess(unit):
            unit = self._restricted(unit, self._jacobian(unit), hold=True)
        if self._excess(unit):
            return replace(fit, converged=False)
        for done in range(NEWTON_STEPS):
            errors, derivatives = self.errors(unit), self._jacobian(unit)
            if np.abs(derivatives).max(initial=0) > UNSOLVED:
                break
            gradient, normal = derivatives.T @ errors, self._normal(unit)
            inside = (unit > 0) & (unit < 1)
            multiplier = max(-float(np.linalg.pinv(normal[inside, None])[0] @ gradient[inside]), 0)
            gradient += multiplier * normal
            if done % REFRESH == 0:
                curvature = self._curvature(unit, errors, multiplier)
            free = ~((unit == 0) & (gradient > 0) | (unit == 1) & (gradient < 0))
            hessian = derivatives.T @ derivatives + curvature(free)
            step, convex = _newton_step(unit, gradient, hessian, free, normal * (multiplier > 0))
            trials = (
                self._restricted(trial, derivatives, hold=multiplier > 0)
                for trial in _along(unit, step)
            )
            if np.abs(step).max(initial=0) < TOLERANCE:
                return self._fit(next(trials), converged=convex)
            allowed = errors @ errors * (1 + 1e-10)  # the last steps gain less than rounding
            better = next(
                (x for x in trials if not self._excess(x) and self._distance(x) <= allowed), None
            )
            if better is None:
                break
            unit = better
        return self._fit(unit, converged=False)

    def standard_errors(self, fit: Fit) -> Array:
        """Return the free parameters' sandwich standard errors.

        The others are held at their bounds, and a binding restriction at its limit.
        """
        unit, scale = self._unit(fit.point), np.sqrt(np.diag(self.covariance))
        basis = _tangents(self._normal(unit)[fit.free])
        if not basis.size:
            return np.zeros(len(basis))
        derivatives = self._jacobian(unit)[:, fit.free]
        if np.abs(derivatives).max() > UNSOLVED:
            raise NumericsError("The estimates border on a region with no unique solution.")
        derivatives = derivatives @ basis
        covariance = sandwich(derivatives, derivatives.T, self.covariance / np.outer(scale, scale))
        return np.sqrt(np.diag(basis @ covariance @ basis.T)) * (self.upper - self.lower)[fit.free]

    def _size(self, unit: Array) -> float:
        """The restriction's absolute value, which may be 1 at most."""
        if self.restriction is None:
            return 0.0
        try:
            return min(UNSOLVED, abs(self.restriction(self._point(unit))))  # NaN gives the first
        except (EquilibriumError, NumericsError):
            return UNSOLVED

    def _excess(self, unit: Array) -> float:
        excess = self._size(unit) - 1
        return excess if excess > AT_LIMIT else 0.0

    def _penalised(self, unit: Array) -> Array:
        return np.append(self.errors(unit), PENALTY * self._excess(unit))

    def _normal(self, unit: Array) -> Array:
        """The gradient of `_size` where the restriction binds, and zeros elsewhere."""
        return self._slopes(unit) if abs(self._size(unit) - 1) <= AT_LIMIT else np.zeros(len(unit))

    def _slopes(self, unit: Array) -> Array:
        # With `centered`, statsmodels steps half of `epsilon` to each side.
        return approx_fprime(unit, self._size, epsilon=2 * STEP, centered=True).ravel()

    def _restricted(self, unit: Array, derivatives: Array, hold: bool = False) -> Array:
        """Move a point that is beyond the limit onto it, by Broyden's method.

        The steps disturb the errors least, as their Jacobian `derivatives` predicts, and leave
        parameters at their bounds. With `hold`, a point within the limit moves too. If the limit
        is not reached, the point comes back as it was.
        """
        if not (hold or self._excess(unit)):
            return unit
        cost = derivatives.T @ derivatives + DAMPING * np.eye(len(unit))
        moved, gap, slopes = unit, self._size(unit) - 1, self._slopes(unit)
        for _ in range(RETURN_STEPS):
            inside, direction = np.minimum(moved, 1 - moved) > AT_BOUND, np.zeros(len(unit))
            direction[inside] = np.linalg.lstsq(cost[np.ix_(inside, inside)], slopes[inside])[0]
            if abs(gap) < AT_LIMIT / 100 or not (gain := slopes @ direction) > 0:
                break
            move = (moved - gap * direction / gain).clip(0, 1) - moved
            if not move.any():
                break
            moved, before = moved + move, gap
            gap = self._size(moved) - 1
            slopes = slopes + (gap - before - slopes @ move) * move / (move @ move)
        return moved if abs(gap) <= AT_LIMIT else unit

    def _jacobian(self, unit: Array) -> Array:
        if not len(unit):
            return np.zeros((len(self.targets), 0))
        return jacobian(self.errors, unit, np.full(len(unit), STEP))

    def _distance(self, unit: Array) -> float:
        return float(np.square(self.errors(unit)).sum())

    def _curvature(
        self, unit: Array, errors: Array, multiplier: float
    ) -> Callable[[NDArray[np.bool_]], Array]:
        """The moments' second derivatives, weighted by their errors, by central differences.

        The restriction's are added, weighted by its `multiplier`. The result takes the free
        parameters, so that nothing is computed for one held at a bound, which gets zeros.
        """

        @functools.cache  # a change in the set of free parameters reuses the earlier evaluations
        def weighted(*coordinates: float) -> float:
            at = np.array(coordinates)
            moments = float(errors @ (self.errors(at) - errors))
            return moments + (multiplier * (self._size(at) - 1) if multiplier else 0)

        def among(free: NDArray[np.bool_]) -> Array:
            def of_free(values: Array) -> float:
                at = unit.copy()
                at[free] = values
                return weighted(*at)

            result = np.zeros((len(unit), len(unit)))
            result[np.ix_(free, free)] = approx_hess2(unit[free], of_free, epsilon=10 * STEP)
            return result

        return among

    def _fit(self, unit: Array, converged: bool) -> Fit:
        return Fit(
            point=self._point(unit),
            distance=self._distance(unit),
            free=np.minimum(unit, 1 - unit) > AT_BOUND,
            converged=converged,
            binding=abs(self._size(unit) - 1) <= AT_LIMIT,
            excess=self._excess(unit),
        )

    def _point(self, unit: Array) -> Array:
        return self.lower + unit * (self.upper - self.lower)

    def _unit(self, point: Array) -> Array:
        return (point - self.lower) / (self.upper - self.lower)


def _newton_step(
    unit: Array, gradient: Array, hessian: Array, free: NDArray[np.bool_], normal: Array
) -> tuple[Array, bool]:
    """Return the `free` parameters' step at right angles to `normal`, and if the model is convex.

    Taking the absolute values of the Hessian's eigenvalues makes the step a descent. A parameter
    that it would push through its bound is held there, since clipping could undo the descent.
    """
    basis = _tangents(normal[free])
    eigenvalues, eigenvectors = np.linalg.eigh(basis.T @ hessian[np.ix_(free, free)] @ basis)
    directions, step = basis @ eigenvectors, np.zeros(len(unit))
    step[free] = -directions @ (directions.T @ gradient[free] / np.abs(eigenvalues).clip(1e-8))
    if (blocked := (unit == 0) & (step < 0) | (unit == 1) & (step > 0)).any():
        return _newton_step(unit, gradient, hessian, free & ~blocked, normal)
    return step, bool((eigenvalues > 0).all())


def _along(unit: Array, step: Array) -> Iterator[Array]:
    """Yield ever shorter steps within the cube. Halving alone would never reach a near bound."""
    room = np.where(step > 0, 1 - unit, unit)[step != 0] / np.abs(step[step != 0])
    to_bound = min(room.min(initial=1) * (1 + 1e-9), 1)
    for length in sorted({to_bound, *(0.5**halvings for halvings in range(20))}, reverse=True):
        yield (unit + length * step).clip(0, 1)


def _tangents(normal: Array) -> Array:
    """Return an orthonormal basis, in columns, of the directions at right angles to `normal`."""
    return scipy.linalg.null_space(normal[None]) if normal.any() else np.eye(len(normal))
