"""Minimise the objective of `yield_errors` from one start, by bounded nonlinear least squares.

The upper limit on the largest eigenvalue of Phi^Q often binds. It is nonlinear in the matrix's
entries, and a search that handles it by a penalty alone stalls. So the search reparametrises the
trends' block of Phi^Q by the singular value decomposition

    100 (limit I - Phi^Q) = Rotation(angle) [[a, b], [-s b, s a]].

In the coordinates (angle, a, b, s), the limit is the simple bound s >= 0.
"""

from collections.abc import Collection

import numpy as np
from scipy.optimize import least_squares

from macrofin.affine.yield_errors import LOWER, MAX_ROOT, NO_PRICES, UPPER, Errors
from macrofin.arrays import Array

_LOWER = np.array([*LOWER, -np.inf, -np.inf, -np.inf, 0])
_UPPER = np.array([*UPPER, *[np.inf] * 4])
_AT_LIMIT = 100 * (MAX_ROOT - 1) * np.eye(2).ravel()
_STEP = 1.5e-8  # relative step of forward differences: the square root of machine epsilon


def minimise_errors(
    errors: Errors, start: Array, steps: int, held: Collection[int] = ()
) -> tuple[float, Array] | None:
    """Run SciPy's trust-region reflective least squares from `start`.

    Parameters
    ----------
    errors
        The residual function, from `yield_errors.objective`.
    start : (3,) or (7,)
        The starting point.
    steps
        The maximum number of evaluations of the residuals.
    held
        The indices of entries to keep fixed, among the first three.

    Returns
    -------
    tuple or None
        The final sum of squares and the final point. None if the start or the end has no finite
        prices.
    """
    origin = _coordinates(start)
    free = np.delete(np.arange(len(start)), list(held))
    bounds = _LOWER[free], _UPPER[free]
    cache: dict[bytes, tuple[Array, Array]] = {}

    def points(x: Array) -> Array:
        coordinates = np.repeat(origin[None], len(x), axis=0)
        coordinates[:, free] = x
        return _points(coordinates)

    def with_jacobian(x: Array) -> tuple[Array, Array]:
        """Return the errors at `x`, and their Jacobian by forward differences."""
        # One batched call prices the point and all its perturbations in little more time than the
        # point alone. `statsmodels.tools.numdiff` would make one call for each.
        if (key := x.tobytes()) not in cache:
            step = _STEP * np.maximum(np.abs(x), 1)
            rows = errors(points(np.vstack([x, x + np.diag(step)])))
            cache.clear()
            cache[key] = rows[0], (rows[1:] - rows[0]).T / step
        return cache[key]

    initial = np.clip(origin[free], *bounds)
    if with_jacobian(initial)[0][0] == NO_PRICES:
        return None
    result = least_squares(
        lambda x: with_jacobian(x)[0],
        initial,
        lambda x: with_jacobian(x)[1],
        bounds=bounds,
        x_scale="jac",
        ftol=1e-10,
        xtol=1e-10,
        max_nfev=steps,
    )
    if result.fun[0] == NO_PRICES:  # possible if the starting errors were larger than this value
        return None
    return 2 * result.cost, points(result.x[None])[0]


def _coordinates(point: Array) -> Array:
    """Convert a point to the search's coordinates: its last four entries to (angle, a, b, s)."""
    if len(point) == 3:
        return np.array(point, dtype=float)
    gap = (_AT_LIMIT - point[3:]).reshape(2, 2)
    direction = np.linalg.svd(gap)[0][:, 0]
    row = direction @ gap
    angle = np.arctan2(direction[1], direction[0])
    return np.r_[point[:3], angle, row, np.linalg.det(gap) / max(row @ row, 1e-300)]


def _points(coordinates: Array) -> Array:
    """Convert rows of coordinates, (N, 3 or 7), back to points: the inverse of `_coordinates`."""
    if coordinates.shape[1] == 3:
        return coordinates
    angle, a, b, s = coordinates.T[3:]
    cos, sin = np.cos(angle), np.sin(angle)
    gap = [
        cos * a + sin * s * b,
        cos * b - sin * s * a,
        sin * a - cos * s * b,
        sin * b + cos * s * a,
    ]
    return np.hstack([coordinates[:, :3], _AT_LIMIT - np.transpose(gap)])
