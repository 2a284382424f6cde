"""A local search on the objective of `yield_errors`.

The limit on the largest root of Phi^Q often binds, and it is curved in the matrix's entries, so a
search that meets it as a penalty stalls. Here the singular value decomposition

    100 (limit I - Phi^Q) = Rotation(angle) [[a, b], [-s b, s a]]

gives the coordinates (angle, a, b, s), in which that limit is the plain bound s >= 0.
"""

from collections.abc import Collection

import numpy as np
from scipy.optimize import least_squares

from macrofin.affine.yield_errors import LARGEST_ROOT, LOWER, NO_PRICES, UPPER, Errors
from macrofin.arrays import Array

_LOWER = np.array([*LOWER, -np.inf, -np.inf, -np.inf, 0])
_UPPER = np.array([*UPPER, *[np.inf] * 4])
_AT_LIMIT = 100 * (LARGEST_ROOT - 1) * np.eye(2).ravel()
_STEP = 1.5e-8  # of forward differences: the root of the machine's precision


def descend(
    errors: Errors, start: Array, steps: int, held: Collection[int] = ()
) -> tuple[float, Array] | None:
    """Return the sum of squares and the point at which least squares ends, after at most `steps`.

    The entries `held`, among the first three, stay as they are. Return None if the start or
    the end has no prices.
    """
    origin = _coordinates(start)
    free = np.delete(np.arange(len(start)), list(held))
    bounds = _LOWER[free], _UPPER[free]
    last: dict[bytes, tuple[Array, Array]] = {}

    def points(x: Array) -> Array:
        coordinates = np.repeat(origin[None], len(x), axis=0)
        coordinates[:, free] = x
        return _points(coordinates)

    def with_jacobian(x: Array) -> tuple[Array, Array]:
        """Return the errors at `x`, and their Jacobian by forward differences."""
        # One batched call prices the point and all its perturbations in little more time than the
        # point alone. `statsmodels.tools.numdiff` would make one call for each.
        if (key := x.tobytes()) not in last:
            step = _STEP * np.maximum(np.abs(x), 1)
            rows = errors(points(np.vstack([x, x + np.diag(step)])))
            last.clear()
            last[key] = rows[0], (rows[1:] - rows[0]).T / step
        return last[key]

    first = np.clip(origin[free], *bounds)
    if with_jacobian(first)[0][0] == NO_PRICES:
        return None
    end = least_squares(
        lambda x: with_jacobian(x)[0],
        first,
        lambda x: with_jacobian(x)[1],
        bounds=bounds,
        x_scale="jac",
        ftol=1e-10,
        xtol=1e-10,
        max_nfev=steps,
    )
    if end.fun[0] == NO_PRICES:  # it started from errors that were larger still
        return None
    return 2 * end.cost, points(end.x[None])[0]


def _coordinates(point: Array) -> Array:
    if len(point) == 3:
        return np.array(point, dtype=float)
    gap = (_AT_LIMIT - point[3:]).reshape(2, 2)
    direction = np.linalg.svd(gap)[0][:, 0]
    row = direction @ gap
    angle = np.arctan2(direction[1], direction[0])
    return np.r_[point[:3], angle, row, np.linalg.det(gap) / max(row @ row, 1e-300)]


def _points(coordinates: Array) -> Array:
    """Return the points, (N, 3 or 7), that have these coordinates."""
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
