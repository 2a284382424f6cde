"""A vectorised binary search, which locates many values in a grid."""

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.jit import kernel


@kernel
def points_below(points: Array, values: Array) -> NDArray[np.uint32]:
    """Count the sorted grid `points` below each value, like `np.searchsorted(points, values)`.

    All the binary searches advance together and without branches, so the processor can overlap
    them. That makes this several times as fast as NumPy's function.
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
