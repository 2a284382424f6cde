"""The converged solver's prices, read at any state.

A row (c, b, C flattened) stands for c + b·z + z'Cz/2, where C may cover only the first few of z.
A table has one row per point of the ŝ axis.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.errors import InfinitePriceError
from macrofin.habit.pricing.claims import ZeroCoupon
from macrofin.habit.pricing.log_sums import exponentiate
from macrofin.habit.pricing.surplus_axis import SurplusAxis
from macrofin.jit import kernel


@dataclass(frozen=True, kw_only=True, eq=False)
class QuadraticPrices:
    """Prices at any state, without clamping; see `claims.Prices` for the methods."""

    axis: SurplusAxis
    centre: Array  # (n,) z = to_z @ (Y − centre)
    to_z: Array  # (n, n)
    strips: Array  # (groups, ŝ, row) each the log of a sum over neighbouring maturities
    bonds: dict[ZeroCoupon, Array]  # (maturities + 1, ŝ, row)
    no_stocks: str = ""  # why there are no strips, if there are none

    def log_price_consumption(self, states: Array, surplus: Array) -> Array:
        if self.no_stocks:
            raise InfinitePriceError(self.no_stocks)
        groups_last = np.ascontiguousarray(self.strips.transpose(1, 2, 0))
        return _read_log_sum(groups_last, *self._locate(states, surplus))

    def log_bond_price(
        self, bond: ZeroCoupon, quarters: int, states: Array, surplus: Array
    ) -> Array:
        return _read(self.bonds[bond][quarters], *self._locate(states, surplus))

    def _locate(self, states: Array, surplus: Array) -> tuple[NDArray[np.uint32], Array, Array]:
        return *self.axis.stencils(surplus), self.to_z @ (states - self.centre).T


@kernel
def _read(table: Array, first: NDArray[np.uint32], weights: Array, z: Array) -> Array:
    """Evaluate one table at every point; `z` is (n, points)."""
    n, points = z.shape
    bent = int(math.sqrt(table.shape[1] - 1 - n))
    result = np.empty(points)
    for t in range(points):
        result[t] = _interpolate(table, 0, first, weights, t)
    for a in range(n):
        for t in range(points):
            result[t] += _interpolate(table, 1 + a, first, weights, t) * z[a, t]
    for a in range(bent):
        for b in range(a + 1):
            column, share = 1 + n + a * bent + b, 0.5 if a == b else 1.0
            for t in range(points):
                term = share * z[a, t] * z[b, t]
                result[t] += _interpolate(table, column, first, weights, t) * term
    return result


@kernel
def _interpolate(
    table: Array, column: int, first: NDArray[np.uint32], weights: Array, t: int
) -> float:
    total = 0.0
    for point in range(4):
        total += weights[t, point] * table[first[t] + point, column]
    return total


@kernel
def _read_log_sum(tables: Array, first: NDArray[np.uint32], weights: Array, z: Array) -> Array:
    """Return the log of the tables' summed exponentials; `tables` is (ŝ, full row, group)."""
    n, points = z.shape
    groups = tables.shape[2]
    result, values = np.empty(points), np.empty(groups)
    factors = np.empty(n + 1)  # each term is a product of two of 1, z[0], z[1], ...
    factors[0] = 1.0
    for t in range(points):
        at = first[t]
        for a in range(n):
            factors[1 + a] = z[a, t]
        for g in range(groups):
            values[g] = 0.0
        for a in range(n + 1):
            for b in range(a + 1):
                r = a if b == 0 else a * n + b
                term = factors[a] * factors[b] * (0.5 if a == b > 0 else 1.0)
                w0, w1 = term * weights[t, 0], term * weights[t, 1]
                w2, w3 = term * weights[t, 2], term * weights[t, 3]
                for g in range(groups):
                    near = w0 * tables[at, r, g] + w1 * tables[at + 1, r, g]
                    values[g] += near + w2 * tables[at + 2, r, g] + w3 * tables[at + 3, r, g]
        largest, total = values[0], 0.0
        for g in range(groups):
            largest = max(largest, values[g])
        exponentiate(values, largest)
        for g in range(groups):
            total += values[g]
        result[t] = largest + math.log(total)
    return result
