"""Minimum-distance estimation with bounds and an optional nonlinear inequality restriction.

`MomentMatching.search` gets near a local minimum by Gauss-Newton steps, `polish` converges to it by
Newton's method, and `standard_errors` applies the sandwich formula. There are k parameters and m
moments. A `point` holds parameters in their own units; `unit` holds them rescaled to the unit cube,
so that 0 is the lower bound and 1 the upper.
"""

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

# STEP, AT_BOUND and TOLERANCE are fractions of the distance between a parameter's bounds.
STEP = 1e-5  # the step of central differences
AT_BOUND = 1e-4  # a parameter this near a bound counts as being at it
# Newton's method stops at a step this small; rounding errors in the Jacobian rule out a tighter
# tolerance.
TOLERANCE = 1e-5
MAX_NEWTON_STEPS = 32
HESSIAN_INTERVAL = 8  # Newton steps between two computations of the moments' second derivatives
UNSOLVED = 1e6  # the error in every moment where the model has no solution
# The restriction is scaled so that its limit is 1.
PENALTY = 10.0  # in a search, each unit beyond the limit counts as this many standard errors
AT_LIMIT = 1e-9  # a restriction this near its limit counts as being at it
MAX_PROJECTION_STEPS = 20  # iterations of the projection onto the limit
# In the projection, moving a parameter by a tenth of its range adds 1 to the distance.
DAMPING = 100.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    """The result of a local search."""

    point: Array  # (k,) parameters, in their own units
    distance: float  # the objective: the sum of squared moment errors, each over its standard error
    free: NDArray[np.bool_]  # (k,) whether each parameter lies strictly inside its bounds
    converged: bool
    binding: bool = False  # whether the restriction is at its limit
    excess: float = 0.0  # by how much the restriction is violated, if it could not be met


@dataclass(frozen=True, kw_only=True, eq=False)
class MomentMatching:
    """A minimum-distance problem, with each moment weighted by the inverse of its variance.

    `moments` maps the parameters, (k,), to the model's moments, (m,). It must be smooth, so a
    simulation has to reuse the same random draws. It raises `EquilibriumError` where the model has
    no solution. It must also be defined just outside the bounds, for finite differences.

    `restriction`, if given, is a smooth function of the parameters that must stay in [-1, 1]. It
    should be much cheaper than `moments`, and may raise the same errors.
    """

    moments: Callable[[Array], Array]
    targets: Array  # (m,) the moments in the data
    covariance: Array  # (m, m) the sampling covariance of the targets
    lower: Array  # (k,) the parameters' lower bounds
    upper: Array  # (k,) their upper bounds
    restriction: Callable[[Array], float] | None = None

    def errors(self, unit: Array) -> Array:
        """Return (model moment - data moment) / standard error, (m,), at rescaled parameters."""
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

    def best_random_start(self, near: Array, candidates: int, rng: np.random.Generator) -> Array:
        """Return the best of `candidates` random starting points.

        Each lies halfway between the parameters `near` and a uniform draw within the bounds.
        """
        units = (self._unit(near) + rng.random((candidates, len(near)))) / 2
        return self._point(min(units, key=lambda unit: np.square(self._penalised(unit)).sum()))

    def search(
        self, start: Array, iterations: int, *, gain: float = 1e-5, step: float | None = None
    ) -> Fit:
        """Minimise the distance by a trust-region Gauss-Newton method.

        During the search the restriction enters as a penalty, so the start need not satisfy it.
        The final point is projected onto it.

        Parameters
        ----------
        start
            (k,) parameters in their own units, at which the model must have a solution.
        iterations
            The maximum number of trial points to evaluate, apart from those for the Jacobian.
        gain
            The search stops when a step lowers the distance by less than this share.
        step
            The step of one-sided differences that avoid points with no solution, as a share of each
            parameter's range. By default SciPy's forward differences are used.

        Returns
        -------
        Fit
            The final point. Unless k is zero, it is not marked as converged: `polish` does that.
        """
        self.moments(start)  # if there is no solution here, the model's own message says why
        unit = self._unit(start).clip(AT_BOUND, 1 - AT_BOUND)
        if not len(start):
            return self._fit(unit, converged=True)
        # SciPy asks for the Jacobian at the point that it has just evaluated.
        latest = functools.lru_cache(maxsize=1)(lambda *point: self._penalised(np.array(point)))
        found = scipy.optimize.least_squares(
            lambda unit: latest(*unit),
            unit,
            (lambda x: _differences(self._penalised, x, latest(*x), step)) if step else "2-point",
            bounds=(0, 1),
            x_scale=1.0,
            max_nfev=iterations,
            ftol=gain,
        )
        return self._fit(self._project(found.x, np.asarray(found.jac)[:-1]), converged=False)

    def polish(self, fit: Fit) -> Fit:
        """Refine `fit` by Newton's method, so that it does not depend on the search's path.

        Gauss-Newton omits the moments' second derivatives from the Hessian, so it converges slowly
        when the errors at the optimum are not zero. Those derivatives are costly, and are reused
        for several steps. Bounds are handled by an active set. While the restriction binds, the
        steps are tangent to it and use the Hessian of the Lagrangian.
        """
        unit = self._unit(fit.point)
        unit = np.where(fit.free, unit, unit.round())
        if fit.binding or self._excess(unit):
            unit = self._project(unit, self._jacobian(unit), as_equality=True)
        if self._excess(unit):
            return replace(fit, converged=False)
        for iteration in range(MAX_NEWTON_STEPS):
            errors, derivatives = self.errors(unit), self._jacobian(unit)
            if np.abs(derivatives).max(initial=0) > UNSOLVED:
                break
            gradient, normal = derivatives.T @ errors, self._binding_gradient(unit)
            inside = (unit > 0) & (unit < 1)
            multiplier = max(-float(np.linalg.pinv(normal[inside, None])[0] @ gradient[inside]), 0)
            gradient += multiplier * normal
            if iteration % HESSIAN_INTERVAL == 0:
                curvature = self._curvature(unit, errors, multiplier)
            free = ~((unit == 0) & (gradient > 0) | (unit == 1) & (gradient < 0))
            hessian = derivatives.T @ derivatives + curvature(free)
            step, convex = _newton_step(unit, gradient, hessian, free, normal * (multiplier > 0))
            trials = (
                self._project(trial, derivatives, as_equality=multiplier > 0)
                for trial in _line_search_points(unit, step)
            )
            if np.abs(step).max(initial=0) < TOLERANCE:
                return self._fit(next(trials), converged=convex)
            allowed = errors @ errors * (1 + 1e-10)  # the last steps gain less than rounding error
            better = next(
                (x for x in trials if not self._excess(x) and self._distance(x) <= allowed), None
            )
            if better is None:
                break
            unit = better
        return self._fit(unit, converged=False)

    def standard_errors(self, fit: Fit) -> Array:
        """Return the sandwich standard errors of the parameters that lie inside their bounds.

        The other parameters are treated as fixed, and a binding restriction as an equality.
        """
        unit, scale = self._unit(fit.point), np.sqrt(np.diag(self.covariance))
        basis = _tangents(self._binding_gradient(unit)[fit.free])
        if not basis.size:
            return np.zeros(len(basis))
        derivatives = self._jacobian(unit)[:, fit.free]
        if np.abs(derivatives).max() > UNSOLVED:
            raise NumericsError(
                "The estimates border on a region with no unique solution, so they have no "
                "standard errors."
            )
        derivatives = derivatives @ basis
        covariance = sandwich(derivatives, derivatives.T, self.covariance / np.outer(scale, scale))
        return np.sqrt(np.diag(basis @ covariance @ basis.T)) * (self.upper - self.lower)[fit.free]

    def derivatives(self, point: Array, step: float) -> Array:
        """Return the Jacobian of the errors in the rescaled parameters, (m, k).

        Differences are central where both neighbours lie within the bounds and have a solution, and
        one-sided elsewhere. `step` is a share of each parameter's range.
        """
        unit = self._unit(point)
        return _differences(self.errors, unit, self.errors(unit), step, central=True)

    def _abs_restriction(self, unit: Array) -> float:
        """Return the restriction's absolute value, which is at most 1 where it is satisfied."""
        if self.restriction is None:
            return 0.0
        try:
            # Min() returns UNSOLVED if the restriction is NaN.
            return min(UNSOLVED, abs(self.restriction(self._point(unit))))
        except (EquilibriumError, NumericsError):
            return UNSOLVED

    def _excess(self, unit: Array) -> float:
        """Return by how much the restriction is violated, or zero."""
        excess = self._abs_restriction(unit) - 1
        return excess if excess > AT_LIMIT else 0.0

    def _penalised(self, unit: Array) -> Array:
        return np.append(self.errors(unit), PENALTY * self._excess(unit))

    def _binding_gradient(self, unit: Array) -> Array:
        """Return the restriction's gradient, (k,), if it binds, and zeros otherwise."""
        return (
            self._restriction_gradient(unit)
            if abs(self._abs_restriction(unit) - 1) <= AT_LIMIT
            else np.zeros(len(unit))
        )

    def _restriction_gradient(self, unit: Array) -> Array:
        """Return the gradient of `_abs_restriction`, (k,), by central differences."""
        # With `centered`, statsmodels steps half of `epsilon` to each side.
        return approx_fprime(unit, self._abs_restriction, epsilon=2 * STEP, centered=True).ravel()

    def _project(self, unit: Array, derivatives: Array, as_equality: bool = False) -> Array:
        """Project a point that violates the restriction onto its limit, by Broyden's method.

        Each step is the one that changes the moment errors least, according to their Jacobian
        `derivatives`, (m, k). Parameters at a bound stay there. With `as_equality`, a point
        strictly inside the limit is projected too. If the projection fails, the point is returned
        unchanged.
        """
        if not (as_equality or self._excess(unit)):
            return unit
        cost = derivatives.T @ derivatives + DAMPING * np.eye(len(unit))
        moved, gap, slopes = unit, self._abs_restriction(unit) - 1, self._restriction_gradient(unit)
        for _ in range(MAX_PROJECTION_STEPS):
            inside, direction = np.minimum(moved, 1 - moved) > AT_BOUND, np.zeros(len(unit))
            direction[inside] = np.linalg.lstsq(cost[np.ix_(inside, inside)], slopes[inside])[0]
            if abs(gap) < AT_LIMIT / 100 or not (gain := slopes @ direction) > 0:
                break
            move = (moved - gap * direction / gain).clip(0, 1) - moved
            if not move.any():
                break
            moved, before = moved + move, gap
            gap = self._abs_restriction(moved) - 1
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
        """Return a function that computes the part of the Hessian that Gauss-Newton omits.

        That part is the sum of the moments' Hessians weighted by their `errors`, plus the
        restriction's Hessian times its Lagrange `multiplier`, by central differences. The function
        takes a mask of the free parameters and returns a (k, k) matrix, with zeros for the others,
        so that no evaluations are spent on parameters held at a bound.
        """

        @functools.cache  # a change in the set of free parameters reuses the earlier evaluations
        def weighted(*coordinates: float) -> float:
            at = np.array(coordinates)
            moments = float(errors @ (self.errors(at) - errors))
            return moments + (multiplier * (self._abs_restriction(at) - 1) if multiplier else 0)

        def second_order_term(free: NDArray[np.bool_]) -> Array:
            def of_free(values: Array) -> float:
                at = unit.copy()
                at[free] = values
                return weighted(*at)

            result = np.zeros((len(unit), len(unit)))
            result[np.ix_(free, free)] = approx_hess2(unit[free], of_free, epsilon=10 * STEP)
            return result

        return second_order_term

    def _fit(self, unit: Array, converged: bool) -> Fit:
        return Fit(
            point=self._point(unit),
            distance=self._distance(unit),
            free=np.minimum(unit, 1 - unit) > AT_BOUND,
            converged=converged,
            binding=abs(self._abs_restriction(unit) - 1) <= AT_LIMIT,
            excess=self._excess(unit),
        )

    def _point(self, unit: Array) -> Array:
        return self.lower + unit * (self.upper - self.lower)

    def _unit(self, point: Array) -> Array:
        return (point - self.lower) / (self.upper - self.lower)


def _differences(
    errors: Callable[[Array], Array], unit: Array, value: Array, step: float, central: bool = False
) -> Array:
    """Differentiate `errors`, whose `value` at `unit` is known, using only feasible points.

    Steps go forward, or else backward; with `central`, both ways if they can. A parameter that can
    move neither way gets a column of zeros.
    """
    columns = []
    for direction in np.eye(len(unit)):
        slopes: list[Array] = []
        for move in (step, -step):
            trial = unit + move * direction
            inside = 0 <= trial @ direction <= 1
            if inside and (central or not slopes):
                moved = errors(trial)
                slopes += [(moved - value) / move] if np.abs(moved).max() < UNSOLVED else []
        columns.append(np.mean(slopes, axis=0) if slopes else np.zeros(len(value)))
    return np.column_stack(columns)


def _newton_step(
    unit: Array, gradient: Array, hessian: Array, free: NDArray[np.bool_], normal: Array
) -> tuple[Array, bool]:
    """Return the Newton step, orthogonal to `normal`, and whether the Hessian is positive definite.

    Only the `free` parameters move. The Hessian's eigenvalues are replaced by their absolute
    values, which makes the step a descent direction. A parameter that the step would push through
    its bound is fixed there and the step is recomputed, because a clipped step need not descend.
    """
    basis = _tangents(normal[free])
    eigenvalues, eigenvectors = np.linalg.eigh(basis.T @ hessian[np.ix_(free, free)] @ basis)
    directions, step = basis @ eigenvectors, np.zeros(len(unit))
    step[free] = -directions @ (directions.T @ gradient[free] / np.abs(eigenvalues).clip(1e-8))
    if (blocked := (unit == 0) & (step < 0) | (unit == 1) & (step > 0)).any():
        return _newton_step(unit, gradient, hessian, free & ~blocked, normal)
    return step, bool((eigenvalues > 0).all())


def _line_search_points(unit: Array, step: Array) -> Iterator[Array]:
    """Yield the trial points of a backtracking line search, clipped to the unit cube.

    The step is halved repeatedly. The step to the nearest bound is tried too, since halving alone
    would never land on it.
    """
    lengths_to_bounds = np.where(step > 0, 1 - unit, unit)[step != 0] / np.abs(step[step != 0])
    to_bound = min(lengths_to_bounds.min(initial=1) * (1 + 1e-9), 1)
    for length in sorted({to_bound, *(0.5**halvings for halvings in range(20))}, reverse=True):
        yield (unit + length * step).clip(0, 1)


def _tangents(normal: Array) -> Array:
    """Return an orthonormal basis, in columns, of the directions orthogonal to `normal`."""
    return scipy.linalg.null_space(normal[None]) if normal.any() else np.eye(len(normal))
