"""Find where a rising function crosses zero, although it is not defined everywhere."""

import functools
import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

RATIO = 1.4  # between the values that are tried in the search for a bracket
PRECISION = 1e-7
OVERSHOOT = 10.0  # stands in for a value beyond the edge of the function's domain


def nearest_to_zero(
    function: Callable[[float], float | None], start: float, lowest: float, highest: float
) -> float | None:
    """Return the root of `function` between two positive bounds, by Brent's method.

    The function returns None where it is not defined, and the search goes on past such points.
    Without a root the result is where the search came nearest: a bound, a jump or an edge of the
    domain. It is None only if the function was defined at no point tried.
    """
    values: dict[float, float] = {}

    @functools.cache
    def value(x: float) -> float | None:
        if (y := function(x)) is not None:
            values[x] = y
        return y

    reach = math.ceil(math.log(highest / lowest, RATIO))
    steps = start * RATIO ** np.arange(-reach, reach + 1)
    ladder = np.unique(steps.clip(lowest, highest)).tolist()
    by_distance = sorted(ladder, key=lambda x: abs(math.log(x / start)))
    near = next((x for x in by_distance if value(x) is not None), None)
    if near is None:
        return None

    direction, far = 1 if values[near] < 0 else -1, None
    for x in [x for x in ladder if direction * (x - near) > 0][::direction]:
        if (y := value(x)) is None:
            far = far or x
        elif direction * y < 0:
            near, far = x, None
        else:
            far = x
            break

    def filled(x: float, sign: int) -> float:
        return sign * OVERSHOOT if (y := value(x)) is None else y

    if far is not None:
        # A hole between two defined ends can have the root on either side.
        for sign in (direction, -direction) if far in values else (direction,):
            optimize.brentq(filled, near, far, args=(sign,), xtol=PRECISION)
    return min(values, key=lambda x: abs(values[x]))
