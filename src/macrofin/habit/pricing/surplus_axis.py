"""The converged solver's grid for ŝ, and cubic interpolation on it.

Below s_max, log prices are smooth in √(1 − 2ŝ) and become linear in it as ŝ falls. So the grid's
coordinate is that square root, less its value at s_max. Above s_max the coordinate is s_max − ŝ.
Prices have a kink at s_max, where the coordinate is zero, so no interpolating polynomial uses
points on both sides of it.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.search import points_below
from macrofin.jit import kernel


@dataclass(frozen=True, kw_only=True, eq=False)
class SurplusAxis:
    """Grid points, from the highest ŝ to the lowest."""

    coordinates: Array  # (points,) increasing, and zero at s_max
    max_surplus: float  # the ŝ at s_max

    @classmethod
    def spanning(cls, economy: Economy, fineness: float) -> "SurplusAxis":
        """Build the grid. A higher `fineness` makes it denser and extends it to lower ŝ."""
        ratio, d = economy.steady_surplus_ratio, economy.dynamics
        drift = economy.surplus_drift
        # One shock of six standard deviations lifts ŝ at most this far above s_max.
        overshoot = (6 * d.sigma_c / ratio) ** 2 / 2
        overshoot += 6 * math.sqrt(max(float(drift @ d.state_covariance @ drift), 0.0))
        above = _stretched(overshoot, bend=0.05, spacing=0.35 / fineness)
        below = _stretched(60 * fineness, bend=0.6, spacing=0.12 / fineness)
        return cls(coordinates=np.append(-above[:0:-1], below), max_surplus=economy.max_surplus)

    @property
    def surplus(self) -> Array:
        """ŝ at the grid points."""
        root = self.coordinates + math.sqrt(1 - 2 * self.max_surplus)
        return np.where(
            self.coordinates < 0, self.max_surplus - self.coordinates, (1 - root**2) / 2
        )

    def stencils(self, surplus: Array) -> tuple[NDArray[np.uint32], Array]:
        """Return the interpolation stencil for each ŝ in `surplus`, which may have any shape.

        A stencil is the index of the first of four consecutive grid points, (...), and their
        Lagrange interpolation weights, (..., 4).
        """
        root = np.sqrt(1 - 2 * np.minimum(surplus, self.max_surplus))
        position = root - math.sqrt(1 - 2 * self.max_surplus)
        position -= np.maximum(surplus - self.max_surplus, 0)
        points, positions = self.coordinates, position.ravel()
        kink = int(np.searchsorted(points, 0.0))
        first, weights = _lagrange(points, kink, positions, points_below(points, positions))
        return first.reshape(surplus.shape), weights.reshape(*surplus.shape, 4)


def _stretched(end: float, *, bend: float, spacing: float) -> Array:
    """Return points from 0 to `end`, evenly spaced well below `bend` and geometrically above it."""
    length = math.log1p(end / bend)
    return bend * np.expm1(np.linspace(0, length, max(math.ceil(length / spacing), 3) + 1))


@kernel
def _lagrange(
    points: Array, kink: int, positions: Array, below: NDArray[np.uint32]
) -> tuple[NDArray[np.uint32], Array]:
    """Return cubic Lagrange stencils inside the grid, and linear extrapolation beyond its ends."""
    last = len(points) - 1
    first = np.empty(len(positions), np.uint32)
    weights = np.empty((len(positions), 4))
    for t in range(len(positions)):
        x = positions[t]
        low, high = (0, kink) if x < 0 else (kink, last)
        start = first[t] = min(max(below[t] - 2, low), high - 3)
        a, b, c, d = points[start], points[start + 1], points[start + 2], points[start + 3]
        if x < points[0]:
            row = (b - x) / (b - a), (x - a) / (b - a), 0.0, 0.0
        elif x > points[last]:
            row = 0.0, 0.0, (d - x) / (d - c), (x - c) / (d - c)
        else:
            row = (
                (x - b) * (x - c) * (x - d) / ((a - b) * (a - c) * (a - d)),
                (x - a) * (x - c) * (x - d) / ((b - a) * (b - c) * (b - d)),
                (x - a) * (x - b) * (x - d) / ((c - a) * (c - b) * (c - d)),
                (x - a) * (x - b) * (x - c) / ((d - a) * (d - b) * (d - c)),
            )
        weights[t, 0], weights[t, 1], weights[t, 2], weights[t, 3] = row
    return first, weights
