"""Local searches of a moment distance under smooth constraints.

The distance is a sum of squares plus one absolute value. `descend` takes many starts downhill at
once, roughly. `minimise` finishes one of them, and `extreme` explores the points that fit nearly
as well. Coordinates and slacks should be of the order of one.
"""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from macrofin.arrays import Array

FORWARD_STEP, CENTRAL_STEP = 1e-7, 1e-5
PENALTY = 300.0  # in `descend`, the residual of a constraint that is broken by one
CLEARANCE = 1e-3  # the slack at which rough searches aim, so that most of them end admissible
SMOOTHING = 4.0  # in `descend`, the absolute value is rounded off within about this of zero
DAMPINGS = np.array([0.1, 1.0, 10.0])  # tried at each step, as multiples of the last one
FEASIBLE = 1e-7  # by how much a result may break a constraint
UNDEFINED = 1e6  # the distance where the model has no moments


class Evaluation(NamedTuple):
    """A model at m points. Where it is not defined, some entries are not finite."""

    residuals: Array  # (m, n) enter the distance squared
    gap: Array  # (m,) enters it as an absolute value
    slack: Array  # (m, c) must not be negative
    features: Array  # (m, f) functions of the point whose range is of interest

    @property
    def distance(self) -> Array:
        """The distance, (m,), or infinity at a point that is undefined or breaks a constraint."""
        value = np.square(self.residuals).sum(axis=1) + np.abs(self.gap)
        return np.where(np.isfinite(value) & (self.slack >= -FEASIBLE).all(axis=1), value, np.inf)


Model = Callable[[Array], Evaluation]  # of points, (m, k)


def descend(model: Model, starts: Array, iterations: int) -> tuple[Array, Array]:
    """Take Levenberg-Marquardt steps from all `starts`, (m, k), with penalties for constraints.

    SciPy takes one start at a time, and would spend most of its time outside the model. Return the
    points and their penalised distances. A step to an undefined point is refused.
    """
    points, k = starts.copy(), starts.shape[1]
    terms, n = _terms(model, points)
    values, damping = _penalised(terms, n), np.full(len(points), 100.0)
    moving = np.flatnonzero(np.isfinite(values))
    for _ in range(iterations):
        if not len(moving):
            break
        here, at = points[moving], terms[moving]
        # Forward differences for all starts in one call of the model, which numdiff cannot do.
        beside = _terms(model, (here[:, None] + FORWARD_STEP * np.eye(k)).reshape(-1, k))[0]
        slopes = (beside.reshape(len(here), k, -1) - at[:, None]) / FORWARD_STEP
        tried = damping[moving, None] * DAMPINGS
        trials = here[:, None] + _steps(at, np.where(np.isfinite(slopes), slopes, 0.0), n, tried)
        found = _terms(model, trials.reshape(-1, k))[0].reshape(*tried.shape, -1)
        reached = _penalised(found, n)
        best = np.arange(len(here)), reached.argmin(axis=1)
        gain = values[moving] - reached[best]
        better = moving[gain > 0]
        points[better], terms[better] = trials[best][gain > 0], found[best][gain > 0]
        values[better] = reached[best][gain > 0]
        damping[moving] = np.where(gain > 0, tried[best], 10 * tried[:, -1]).clip(1e-3)
        moving = moving[np.where(gain > 0, gain > 1e-4 * values[moving], damping[moving] < 1e9)]
    return points, values


def minimise(model: Model, start: Array, tolerance: float, iterations: int = 100) -> Array:
    """Minimise the distance from `start`, (k,), until it falls by less than `tolerance`.

    The result may be no better than the start, or break a constraint: see its `distance`.
    """
    local = _Local(model, start, central=tolerance < 1e-6)

    # The last variable is a ceiling on the absolute value, which makes the problem smooth.
    def limits(x: Array) -> Array:
        _, gap, slack, _ = local.values(x[:-1])
        return np.concatenate([x[-1] - gap, x[-1] + gap, slack])

    def limit_slopes(x: Array) -> Array:
        _, gap, slack, _ = local.slopes(x[:-1])
        return np.column_stack([np.vstack([-gap, gap, slack]), np.arange(2 + len(slack)) < 2])

    origin = np.zeros(len(start))
    found = scipy.optimize.minimize(
        lambda x: local.values(x[:-1])[0][0] + x[-1],
        np.append(origin, np.abs(local.values(origin)[1])),
        jac=lambda x: np.append(local.slopes(x[:-1])[0], 1.0),
        constraints={"type": "ineq", "fun": limits, "jac": limit_slopes},
        method="SLSQP",
        options={"ftol": tolerance, "maxiter": iterations},
    )
    return local.point(found.x[:-1])


def extreme(
    model: Model, start: Array, direction: Array, ceiling: float, iterations: int = 100
) -> Array:
    """Maximise `direction` @ features from `start`, with the distance at most `ceiling`.

    Return the furthest admissible point that the search met, which is `start` at worst.
    """
    local = _Local(model, start, central=False)
    origin = np.zeros(len(start))
    scale = 1 / max(float(np.linalg.norm(direction @ local.slopes(origin)[3])), 1e-3)
    best, reach = origin, float(direction @ local.values(origin)[3])

    def limits(x: Array) -> Array:
        nonlocal best, reach
        squares, gap, slack, features = local.values(x)
        room = np.concatenate([ceiling - squares - gap, ceiling - squares + gap, slack])
        if room.min() >= -FEASIBLE and direction @ features > reach:
            best, reach = x.copy(), float(direction @ features)
        # SLSQP approaches a curved constraint from outside, so it aims a little inside.
        return room - CLEARANCE * np.where(np.arange(len(room)) < 2, ceiling, 0.5)

    def limit_slopes(x: Array) -> Array:
        squares, gap, slack, _ = local.slopes(x)
        return np.vstack([-squares - gap, -squares + gap, slack])

    scipy.optimize.minimize(
        lambda x: -scale * direction @ local.values(x)[3],
        origin,
        jac=lambda x: -scale * direction @ local.slopes(x)[3],
        constraints={"type": "ineq", "fun": limits, "jac": limit_slopes},
        method="SLSQP",
        options={"ftol": 1e-7, "maxiter": iterations},
    )
    return local.point(best)


class _Local:
    """A model around `start`, in coordinates that make its Hessian about the identity.

    That is the Hessian with which SLSQP begins. `values` and `slopes` give the sum of squares, the
    gap, the slacks and the features, and keep the last result, for which SLSQP asks twice.
    """

    def __init__(self, model: Model, start: Array, central: bool) -> None:
        self._model, self._start, self._central = model, start, central
        residuals = self._differences(start)[0]
        curvatures, axes = np.linalg.eigh(2 * residuals @ residuals.T)
        self._basis = axes / np.sqrt(curvatures.clip(0) + 1)  # the one bounds flat directions
        self._values = functools.lru_cache(1)(self._compute_values)
        self._slopes = functools.lru_cache(1)(self._compute_slopes)

    def point(self, x: Array) -> Array:
        return self._start + self._basis @ x

    def values(self, x: Array) -> list[Array]:
        return self._values(tuple(x))[1:]

    def slopes(self, x: Array) -> list[Array]:
        return self._slopes(tuple(x))

    def _compute_values(self, x: tuple[float, ...]) -> list[Array]:
        at = self._model(self.point(np.array(x))[None])
        squares = np.square(at.residuals).sum(axis=1)
        return [
            at.residuals[0],
            np.nan_to_num(squares, nan=UNDEFINED).clip(max=UNDEFINED),
            np.nan_to_num(at.gap),
            np.nan_to_num(at.slack[0], nan=-1.0).clip(-UNDEFINED, UNDEFINED),
            np.nan_to_num(at.features[0]),
        ]

    def _compute_slopes(self, x: tuple[float, ...]) -> list[Array]:
        residuals, *others = self._differences(self.point(np.array(x)))
        squares = 2 * residuals @ np.nan_to_num(self._values(x)[0])
        return [np.atleast_2d(part.T) @ self._basis for part in (squares, *others)]

    def _differences(self, point: Array) -> list[Array]:
        """Return the derivatives of each part of the evaluation, with a row a coordinate."""
        # statsmodels' numdiff calls the model once for each shifted point. One call for all of
        # them is several times as fast.
        k = len(point)
        moves = np.eye(k) * (CENTRAL_STEP if self._central else FORWARD_STEP)
        back, width = (-moves, 2 * CENTRAL_STEP) if self._central else (0 * moves[:1], FORWARD_STEP)
        at = self._model(point + np.vstack([moves, back]))
        slopes = ((part[:k] - part[k:]) / width for part in at)
        return [np.where(np.abs(part) < UNDEFINED**2, part, 0.0) for part in slopes]


def _terms(model: Model, points: Array) -> tuple[Array, int]:
    """Return residuals, the smoothed gap and weighted slacks, and how many are not slacks."""
    at = model(points)
    # Its square tends to the absolute value, less a constant.
    gap = at.gap / np.sqrt(np.hypot(at.gap, SMOOTHING) + SMOOTHING)
    terms = np.column_stack([at.residuals, gap, PENALTY * (at.slack - CLEARANCE)])
    return np.where(np.abs(terms) < UNDEFINED, terms, np.nan), at.residuals.shape[1] + 1


def _penalised(terms: Array, n: int) -> Array:
    value = np.square(terms[..., :n]).sum(axis=-1) + np.square(terms[..., n:].clip(max=0)).sum(-1)
    return np.where(np.isfinite(value), value, np.inf)


def _steps(terms: Array, slopes: Array, n: int, dampings: Array) -> Array:
    """Return a step for each point and damping, (m, d, k). `slopes` is (m, k, terms).

    A constraint is penalised if the step would break it, which takes a few rounds to settle.
    """
    fit, limits, slack = slopes[:, :, :n], slopes[:, :, n:], terms[:, n:, None]
    # The second term keeps the matrix regular where huge slopes would swamp the damping.
    ridge = dampings + 1e-12 * np.square(slopes).sum(axis=(1, 2))[:, None]
    hessian = (fit @ fit.mT)[:, None] + ridge[..., None, None] * np.eye(slopes.shape[1])
    gradient = fit @ terms[:, :n, None]
    steps = np.empty(hessian.shape[:-1])
    point, damping = np.indices(dampings.shape).reshape(2, -1)  # the pairs not yet settled
    broken = slack[point] < 0
    for _ in range(3):
        held = limits[point] * broken.mT
        step = -np.linalg.solve(
            hessian[point, damping] + held @ held.mT, gradient[point] + held @ slack[point]
        )
        steps[point, damping] = step[..., 0]
        before, broken = broken, slack[point] + limits[point].mT @ step < 0
        changed = (broken != before).any(axis=(1, 2))
        point, damping, broken = point[changed], damping[changed], broken[changed]
    return steps
