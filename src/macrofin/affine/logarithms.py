"""A fast sum of logarithms, which would otherwise dominate the cost of a log density."""

import math

from macrofin.arrays import Array
from macrofin.jit import kernel

_LIMIT = 1e100  # so that one more value, between 1e-200 and 1e200, cannot overflow or underflow


@kernel
def sum_of_logs(values: Array) -> float:
    """Return sum(log(values)) from a running product, which is reset before it can overflow."""
    total, product = 0.0, 1.0
    for t in range(len(values)):
        product *= values[t]
        if not 1 / _LIMIT < product < _LIMIT:
            total, product = total + math.log(product), 1.0
    return total + math.log(product)
