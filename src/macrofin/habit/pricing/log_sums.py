"""Compiled exponentials and log-sum-exp, for the solvers' innermost loops."""

import math

import numpy as np

from macrofin.arrays import Array
from macrofin.jit import kernel

TAYLOR_COEFFICIENTS = tuple(1 / math.factorial(power) for power in range(11, -1, -1))


@kernel
def exp_of_negative(x: float) -> float:
    """Return exp(x) to within 1e-13, for x ≤ 0.

    It evaluates the Taylor polynomial at x / 32 and squares the result five times. The compiler can
    vectorise this, but not a call to `math.exp`.
    """
    small, result = max(x, -40.0) / 32, 0.0
    for coefficient in TAYLOR_COEFFICIENTS:
        result = result * small + coefficient
    for _ in range(5):
        result *= result
    return result


@kernel
def exponentiate(values: Array, largest: float) -> None:
    """Replace `values` by exp(values − largest)."""
    for j in range(len(values)):
        values[j] = exp_of_negative(values[j] - largest)


@kernel
def log_sum_exp(terms: Array) -> Array:
    """Return the log of the summed exponentials of each column of `terms`, (terms, points)."""
    rows, points = terms.shape
    largest, total = np.empty(points), np.empty(points)
    for k in range(points):
        largest[k], total[k] = terms[0, k], 0.0
    for j in range(rows):
        for k in range(points):
            largest[k] = max(largest[k], terms[j, k])
    for j in range(rows):
        for k in range(points):
            total[k] += exp_of_negative(terms[j, k] - largest[k])
    for k in range(points):
        total[k] = largest[k] + math.log(total[k])
    return total
