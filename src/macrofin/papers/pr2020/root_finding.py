"""Find the root of an increasing function that may be undefined at some points."""

import functools
import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

GRID_RATIO = 1.4  # between neighbouring points of the geometric grid that brackets the root
TOLERANCE = 1e-7  # absolute, on the root
UNDEFINED_VALUE = 10.0  # given to Brent's method, with a sign, where the function is undefined


def find_root(
    function: Callable[[float], float | None], start: float, lowest: float, highest: float
) -> float | None:
    """Return the root of an increasing `function` between the positive bounds, by Brent's method.

    The search steps from `start` along a geometric grid until the sign changes, and then refines
    that bracket. `function` returns None where it is undefined, and such points are skipped.

    If there is no root, the result is the evaluated point whose value is nearest zero: a bound, a
    discontinuity or an edge of the domain. It is None only if the function was undefined at every
    point tried.
    """
    values: dict[float, float] = {}

    @functools.cache
    def value(x: float) -> float | None:
        if (y := function(x)) is not None:
            values[x] = y
        return y

    n_steps = math.ceil(math.log(highest / lowest, GRID_RATIO))
    steps = start * GRID_RATIO ** np.arange(-n_steps, n_steps + 1)
    grid = np.unique(steps.clip(lowest, highest)).tolist()
    by_distance = sorted(grid, key=lambda x: abs(math.log(x / start)))
    near = next((x for x in by_distance if value(x) is not None), None)
    if near is None:
        return None

    direction, far = 1 if values[near] < 0 else -1, None
    for x in [x for x in grid if direction * (x - near) > 0][::direction]:
        if (y := value(x)) is None:
            far = far or x
        elif direction * y < 0:
            near, far = x, None
        else:
            far = x
            break

    def filled(x: float, sign: int) -> float:
        return sign * UNDEFINED_VALUE if (y := value(x)) is None else y

    if far is not None:
        # If the function is undefined inside the bracket, the root can be on either side of that
        # interval, so try both signs.
        for sign in (direction, -direction) if far in values else (direction,):
            optimize.brentq(filled, near, far, args=(sign,), xtol=TOLERANCE)
    return min(values, key=lambda x: abs(values[x]))
