"""The inner loop of both solvers: summing quadrature terms that are known in logs."""

import math

from macrofin.arrays import Array
from macrofin.jit import kernel

TAYLOR = tuple(1 / math.factorial(power) for power in range(11, -1, -1))


@kernel
def exponentiate(values: Array, largest: float) -> None:
    """Replace `values` by exp(values − largest), to 1e-13 of the largest term.

    A polynomial and five squarings can be vectorised, which the library's exponential cannot.
    """
    for j in range(len(values)):
        x = max(values[j] - largest, -40.0) / 32
        result = 0.0
        for coefficient in TAYLOR:
            result = result * x + coefficient
        for _ in range(5):
            result *= result
        values[j] = result
