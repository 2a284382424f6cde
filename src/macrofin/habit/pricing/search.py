"""Find the cells of a grid in which many points lie."""

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.jit import kernel


@kernel
def points_below(points: Array, values: Array) -> NDArray[np.uint32]:
    """Return `np.searchsorted(points, values)`, several times as fast.

    All the searches are halved together and without a branch, so that none waits for another.
    """
    counts, left = np.empty(len(values), np.uint32), len(points)
    for t in range(len(values)):
        counts[t] = 0
    while left:
        half = np.uint32((left + 1) // 2)
        for t in range(len(values)):
            counts[t] += half * (points[counts[t] + half - np.uint32(1)] < values[t])
        left //= 2
    return counts
