"""The converged solver's prices, evaluated at any state.

As in `quadratic`, a row (c, b, C flattened) stands for the log price c + b·z + z'Cz/2, and a table
has one row for each grid point for ŝ. C may cover only the first few elements of z. Between grid
points the rows are interpolated with cubic polynomials.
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
    """Prices at any state, even beyond the grid; see `claims.Prices` for the methods."""

    axis: SurplusAxis
    centre: Array  # (n,) the expansion point: z = to_z @ (Y − centre)
    to_z: Array  # (n, n)
    strips: Array  # (groups, ŝ, row) the log of the summed prices of each group of maturities
    bonds: dict[ZeroCoupon, Array]  # (maturities + 1, ŝ, row)
    no_stocks: str = ""  # the reason why stocks could not be priced, or empty if they were

    def log_price_consumption(self, states: Array, surplus: Array) -> Array:
        if self.no_stocks:
            raise InfinitePriceError(self.no_stocks)
        groups_last = np.ascontiguousarray(self.strips.transpose(1, 2, 0))
        return _evaluate_log_sum(groups_last, *self._locate(states, surplus))

    def log_bond_price(
        self, bond: ZeroCoupon, quarters: int, states: Array, surplus: Array
    ) -> Array:
        return _evaluate(self.bonds[bond][quarters], *self._locate(states, surplus))

    def _locate(self, states: Array, surplus: Array) -> tuple[NDArray[np.uint32], Array, Array]:
        """Return the interpolation stencils for ŝ, and the transformed states z, (n, points)."""
        return *self.axis.stencils(surplus), self.to_z @ (states - self.centre).T


@kernel
def _evaluate(table: Array, first: NDArray[np.uint32], weights: Array, z: Array) -> Array:
    """Evaluate one table's log price at each point.

    `first` and `weights` come from `SurplusAxis.stencils`, and `z` is (n, points).
    """
    n, points = z.shape
    n_quadratic = int(math.sqrt(table.shape[1] - 1 - n))
    result = np.empty(points)
    for t in range(points):
        result[t] = _interpolate(table, 0, first, weights, t)
    for a in range(n):
        for t in range(points):
            result[t] += _interpolate(table, 1 + a, first, weights, t) * z[a, t]
    for a in range(n_quadratic):
        for b in range(a + 1):
            column, share = 1 + n + a * n_quadratic + b, 0.5 if a == b else 1.0
            for t in range(points):
                term = share * z[a, t] * z[b, t]
                result[t] += _interpolate(table, column, first, weights, t) * term
    return result


@kernel
def _interpolate(
    table: Array, column: int, first: NDArray[np.uint32], weights: Array, t: int
) -> float:
    """Interpolate one column of `table` in ŝ, at point `t`."""
    total = 0.0
    for point in range(4):
        total += weights[t, point] * table[first[t] + point, column]
    return total


@kernel
def _evaluate_log_sum(tables: Array, first: NDArray[np.uint32], weights: Array, z: Array) -> Array:
    """Evaluate the log of the summed prices of all groups of strips at each point.

    `tables` is (ŝ, row, group), and its C covers all of z. See `_evaluate` for the others.
    """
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
