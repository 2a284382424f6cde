"""The operations of `lanes`, one number at a time, with only numba's public interface.

They are for use inside kernels. The eight numbers are a tuple, since an array would be allocated at
every step.
"""

import operator
from collections import namedtuple
from collections.abc import Callable
from typing import Any

from numba import types
from numba.extending import overload, register_jitable

from macrofin.arrays import Array

LANES = 8
_Eight = namedtuple("_Eight", "a b c d e f g h")


@register_jitable
def load(array: Array, *index: int) -> Any:
    """Return the eight numbers at `index`, which covers all axes but the last."""
    x = array[index]
    return _Eight(x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7])


@register_jitable
def store(numbers: Any, array: Array, *index: int) -> None:
    """Write eight numbers at `index`, which covers all axes but the last."""
    row = array[index]
    for lane in range(LANES):
        row[lane] = numbers[lane]


@register_jitable
def repeat(x: float) -> Any:
    """Return eight copies of a number."""
    return _Eight(x, x, x, x, x, x, x, x)


@register_jitable
def add_up(x: Any) -> float:
    """Return the sum of the eight numbers."""
    return x[0] + x[1] + x[2] + x[3] + x[4] + x[5] + x[6] + x[7]


def _arithmetic(op: Callable[[float, float], float]) -> Callable[..., Any]:
    """Return a function that picks the code for `op` by the types of its two operands."""

    @register_jitable(error_model="numpy")  # division by zero gives infinity, as in a kernel
    def each(x: Any, y: Any) -> Any:
        return _Eight(
            op(x[0], y[0]),
            op(x[1], y[1]),
            op(x[2], y[2]),
            op(x[3], y[3]),
            op(x[4], y[4]),
            op(x[5], y[5]),
            op(x[6], y[6]),
            op(x[7], y[7]),
        )

    eight, one = types.NamedUniTuple(types.float64, LANES, _Eight), types.float64
    code = {
        (eight, eight): lambda x, y: each(x, y),
        (eight, one): lambda x, y: each(x, repeat(y)),
        (one, eight): lambda x, y: each(repeat(x), y),
    }
    return lambda x, y: code.get((x, y))


for _name in ("add", "sub", "mul", "truediv"):
    _pick = _arithmetic(getattr(operator, _name))
    for _operator in (_name, f"i{_name}"):
        overload(getattr(operator, _operator))(_pick)
