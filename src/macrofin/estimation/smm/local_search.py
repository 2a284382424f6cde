"""Local optimisers for a moment distance under smooth inequality constraints.

The distance is a sum of squared residuals plus the absolute value of one more term.

- `levenberg_marquardt` improves many starting points at once, to a loose tolerance.
- `minimise` converges from one point by sequential quadratic programming (SLSQP).
- `maximise_feature` finds how large a function of the parameters can be among near-optimal fits.

Step sizes and tolerances are absolute, so parameters and constraints should be scaled to about one.
"""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from macrofin.arrays import Array

FORWARD_STEP, CENTRAL_STEP = 1e-7, 1e-5  # of finite differences
PENALTY = 300.0  # `levenberg_marquardt` counts a constraint's violation times this as a residual
# Approximate searches aim this far inside the constraints, so that most end at feasible points.
TARGET_SLACK = 1e-3
SMOOTHING = 4.0  # `levenberg_marquardt` smooths the absolute value within about this of zero
DAMPING_FACTORS = np.array([0.1, 1.0, 10.0])  # each step tries these multiples of the last damping
CONSTRAINT_TOLERANCE = 1e-7  # the largest violation that still counts as feasible
UNDEFINED = 1e6  # the distance assigned to a point at which the model has no moments


class Evaluation(NamedTuple):
    """A model evaluated at m points. Where the model is undefined, some entries are not finite."""

    residuals: Array  # (m, n) terms whose squares enter the distance
    absolute_term: Array  # (m,) the term whose absolute value enters the distance
    slack: Array  # (m, c) the constraints, each satisfied if it is not negative
    features: Array  # (m, f) functions of the parameters, for `maximise_feature`

    @property
    def distance(self) -> Array:
        """The distance, (m,). It is infinite at undefined and at infeasible points."""
        value = np.square(self.residuals).sum(axis=1) + np.abs(self.absolute_term)
        return np.where(
            np.isfinite(value) & (self.slack >= -CONSTRAINT_TOLERANCE).all(axis=1), value, np.inf
        )


Model = Callable[[Array], Evaluation]  # evaluates m points of k parameters, given as (m, k)


def levenberg_marquardt(model: Model, starts: Array, iterations: int) -> tuple[Array, Array]:
    """Take Levenberg-Marquardt steps from many starting points at once.

    Violated constraints add a quadratic penalty, and a step to an undefined point is rejected.
    SciPy's `least_squares` takes one start at a time, and would spend most of its time outside the
    model.

    Parameters
    ----------
    starts
        (m, k) starting points.
    iterations
        The maximum number of steps. A start stops earlier once a step improves its distance by less
        than 0.01%, or if no damping gives an improvement.

    Returns
    -------
    points
        (m, k) final points.
    values
        (m,) their smoothed and penalised distances, infinite if the model is undefined at the
        start.
    """
    points, k = starts.copy(), starts.shape[1]
    terms, n = _least_squares_terms(model, points)
    values, damping = _penalised_distance(terms, n), np.full(len(points), 100.0)
    active = np.flatnonzero(np.isfinite(values))
    for _ in range(iterations):
        if not len(active):
            break
        current, evaluated = points[active], terms[active]
        # Forward differences for all starts in one call of the model, which numdiff cannot do.
        shifted_points = (current[:, None] + FORWARD_STEP * np.eye(k)).reshape(-1, k)
        shifted = _least_squares_terms(model, shifted_points)[0]
        derivatives = (shifted.reshape(len(current), k, -1) - evaluated[:, None]) / FORWARD_STEP
        derivatives = np.where(np.isfinite(derivatives), derivatives, 0.0)

        # Try one step for each damping, and accept the best if it lowers the distance.
        dampings = damping[active, None] * DAMPING_FACTORS
        trials = current[:, None] + _damped_steps(evaluated, derivatives, n, dampings)
        found = _least_squares_terms(model, trials.reshape(-1, k))[0].reshape(*dampings.shape, -1)
        trial_values = _penalised_distance(found, n)
        best = np.arange(len(current)), trial_values.argmin(axis=1)
        improvement = values[active] - trial_values[best]
        accepted = improvement > 0
        better = active[accepted]
        points[better], terms[better] = trials[best][accepted], found[best][accepted]
        values[better] = trial_values[best][accepted]

        damping[active] = np.where(accepted, dampings[best], 10 * dampings[:, -1]).clip(1e-3)
        unfinished = np.where(accepted, improvement > 1e-4 * values[active], damping[active] < 1e9)
        active = active[unfinished]
    return points, values


def minimise(model: Model, start: Array, tolerance: float, iterations: int = 100) -> Array:
    """Minimise the distance by SLSQP from `start`, (k,), and return the final point, (k,).

    The search stops when a step improves the distance by less than `tolerance`, or after
    `iterations` steps. The result may be infeasible or no better than the start, so the caller
    should check its `Evaluation.distance`.
    """
    scaled = _PreconditionedModel(model, start, central=tolerance < 1e-6)

    # The absolute value has a kink. To make the problem smooth, add a last variable t, and minimise
    # the sum of squares plus t subject to −t ≤ absolute term ≤ t.
    def constraints(x: Array) -> Array:
        _, absolute, slack, _ = scaled.values(x[:-1])
        return np.concatenate([x[-1] - absolute, x[-1] + absolute, slack])

    def constraint_jacobian(x: Array) -> Array:
        _, absolute, slack, _ = scaled.derivatives(x[:-1])
        return np.column_stack(
            [np.vstack([-absolute, absolute, slack]), np.arange(2 + len(slack)) < 2]
        )

    origin = np.zeros(len(start))
    found = scipy.optimize.minimize(
        lambda x: scaled.values(x[:-1])[0][0] + x[-1],
        np.append(origin, np.abs(scaled.values(origin)[1])),
        jac=lambda x: np.append(scaled.derivatives(x[:-1])[0], 1.0),
        constraints={"type": "ineq", "fun": constraints, "jac": constraint_jacobian},
        method="SLSQP",
        options={"ftol": tolerance, "maxiter": iterations},
    )
    return scaled.point(found.x[:-1])


def maximise_feature(
    model: Model, start: Array, direction: Array, max_distance: float, iterations: int = 100
) -> Array:
    """Maximise a linear combination of the features by SLSQP, among points that fit well enough.

    Parameters
    ----------
    start
        (k,) feasible starting point.
    direction
        (f,) weights of the features. A negative weight minimises its feature.
    max_distance
        Upper bound on the distance, which is imposed along with the model's constraints.

    Returns
    -------
    (k,) the best feasible point that the search evaluated, or `start` if none was better.
    """
    scaled = _PreconditionedModel(model, start, central=False)
    origin = np.zeros(len(start))
    scale = 1 / max(float(np.linalg.norm(direction @ scaled.derivatives(origin)[3])), 1e-3)
    best, best_value = origin, float(direction @ scaled.values(origin)[3])

    def constraints(x: Array) -> Array:
        nonlocal best, best_value
        squares, absolute, slack, features = scaled.values(x)
        slacks = np.concatenate(
            [max_distance - squares - absolute, max_distance - squares + absolute, slack]
        )
        if slacks.min() >= -CONSTRAINT_TOLERANCE and direction @ features > best_value:
            best, best_value = x.copy(), float(direction @ features)
        # SLSQP approaches a curved constraint from the infeasible side, so tighten each a little.
        return slacks - TARGET_SLACK * np.where(np.arange(len(slacks)) < 2, max_distance, 0.5)

    def constraint_jacobian(x: Array) -> Array:
        squares, absolute, slack, _ = scaled.derivatives(x)
        return np.vstack([-squares - absolute, -squares + absolute, slack])

    scipy.optimize.minimize(
        lambda x: -scale * direction @ scaled.values(x)[3],
        origin,
        jac=lambda x: -scale * direction @ scaled.derivatives(x)[3],
        constraints={"type": "ineq", "fun": constraints, "jac": constraint_jacobian},
        method="SLSQP",
        options={"ftol": 1e-7, "maxiter": iterations},
    )
    return scaled.point(best)


class _PreconditionedModel:
    """A model in coordinates x that are zero at `start`, where its Hessian is about the identity.

    SLSQP's first estimate of the Hessian is the identity, so these coordinates give it good first
    steps. `values` and `derivatives` each return a list of four arrays: for the sum of squares, the
    absolute term, the slacks and the features. Both cache their last result, because SLSQP asks for
    the objective and the constraints separately. `central` selects central rather than forward
    differences.
    """

    def __init__(self, model: Model, start: Array, central: bool) -> None:
        self._model, self._start, self._central = model, start, central
        residuals = self._finite_differences(start)[0]
        eigenvalues, eigenvectors = np.linalg.eigh(2 * residuals @ residuals.T)
        # Add 1, to avoid dividing by a zero eigenvalue of the Gauss-Newton Hessian.
        self._basis = eigenvectors / np.sqrt(eigenvalues.clip(0) + 1)
        self._values = functools.lru_cache(1)(self._compute_values)
        self._derivatives = functools.lru_cache(1)(self._compute_derivatives)

    def point(self, x: Array) -> Array:
        """Convert `x`, (k,), to the model's own coordinates."""
        return self._start + self._basis @ x

    def values(self, x: Array) -> list[Array]:
        return self._values(tuple(x))[1:]

    def derivatives(self, x: Array) -> list[Array]:
        return self._derivatives(tuple(x))

    def _compute_values(self, x: tuple[float, ...]) -> list[Array]:
        evaluated = self._model(self.point(np.array(x))[None])
        squares = np.square(evaluated.residuals).sum(axis=1)
        return [
            evaluated.residuals[0],
            np.nan_to_num(squares, nan=UNDEFINED).clip(max=UNDEFINED),
            np.nan_to_num(evaluated.absolute_term),
            np.nan_to_num(evaluated.slack[0], nan=-1.0).clip(-UNDEFINED, UNDEFINED),
            np.nan_to_num(evaluated.features[0]),
        ]

    def _compute_derivatives(self, x: tuple[float, ...]) -> list[Array]:
        residuals, *others = self._finite_differences(self.point(np.array(x)))
        squares = 2 * residuals @ np.nan_to_num(self._values(x)[0])
        return [np.atleast_2d(part.T) @ self._basis for part in (squares, *others)]

    def _finite_differences(self, point: Array) -> list[Array]:
        """Differentiate each field of the `Evaluation`. Row i is the derivative by parameter i."""
        # statsmodels' numdiff calls the model once for each shifted point. One call for all of
        # them is several times as fast.
        k = len(point)
        moves = np.eye(k) * (CENTRAL_STEP if self._central else FORWARD_STEP)
        back, width = (-moves, 2 * CENTRAL_STEP) if self._central else (0 * moves[:1], FORWARD_STEP)
        evaluated = self._model(point + np.vstack([moves, back]))
        derivatives = ((part[:k] - part[k:]) / width for part in evaluated)
        return [np.where(np.abs(part) < UNDEFINED**2, part, 0.0) for part in derivatives]


def _least_squares_terms(model: Model, points: Array) -> tuple[Array, int]:
    """Write the penalised distance at `points`, (m, k), as a least-squares problem.

    Return the terms, (m, n + c), and n. The first n columns are the residuals and the smoothed
    absolute term. The other c are the weighted slacks, which count only where they are negative.
    """
    evaluated = model(points)
    # The square of this is smooth at zero, and tends to |absolute term| − SMOOTHING far from it.
    absolute = evaluated.absolute_term / np.sqrt(
        np.hypot(evaluated.absolute_term, SMOOTHING) + SMOOTHING
    )
    terms = np.column_stack(
        [evaluated.residuals, absolute, PENALTY * (evaluated.slack - TARGET_SLACK)]
    )
    return np.where(np.abs(terms) < UNDEFINED, terms, np.nan), evaluated.residuals.shape[1] + 1


def _penalised_distance(terms: Array, n: int) -> Array:
    """Sum the squares of the first n `terms` and of the negative ones among the rest."""
    value = np.square(terms[..., :n]).sum(axis=-1) + np.square(terms[..., n:].clip(max=0)).sum(-1)
    return np.where(np.isfinite(value), value, np.inf)


def _damped_steps(terms: Array, derivatives: Array, n: int, dampings: Array) -> Array:
    """Return the Levenberg-Marquardt step for each of m points and d dampings, (m, d, k).

    `terms`, (m, n + c), and `n` come from `_least_squares_terms`. `derivatives` is (m, k, n + c)
    and `dampings` is (m, d).

    A constraint is penalised only if the step would violate it, and the step depends on which
    constraints are penalised. Up to three active-set iterations make the two consistent.
    """
    fit, constraints, slack = derivatives[:, :, :n], derivatives[:, :, n:], terms[:, n:, None]
    # The second term keeps the matrix invertible where huge derivatives would swamp the damping.
    ridge = dampings + 1e-12 * np.square(derivatives).sum(axis=(1, 2))[:, None]
    hessian = (fit @ fit.mT)[:, None] + ridge[..., None, None] * np.eye(derivatives.shape[1])
    gradient = fit @ terms[:, :n, None]
    steps = np.empty(hessian.shape[:-1])
    point, damping = np.indices(dampings.shape).reshape(2, -1)  # pairs still to be solved
    violated = slack[point] < 0
    for _ in range(3):
        penalised = constraints[point] * violated.mT
        step = -np.linalg.solve(
            hessian[point, damping] + penalised @ penalised.mT,
            gradient[point] + penalised @ slack[point],
        )
        steps[point, damping] = step[..., 0]
        before, violated = violated, slack[point] + constraints[point].mT @ step < 0
        changed = (violated != before).any(axis=(1, 2))
        point, damping, violated = point[changed], damping[changed], violated[changed]
    return steps
