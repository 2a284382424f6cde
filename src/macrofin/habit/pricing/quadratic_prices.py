"""The converged solver's prices, evaluated at any state.

As in `quadratic`, a row (c, b, C flattened) stands for the log price c + b·z + z'Cz/2, and a table
has one row for each grid point for ŝ. Between grid points the rows are interpolated with cubic
polynomials.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.errors import InfinitePriceError
from macrofin.habit.pricing.claims import ZeroCoupon
from macrofin.habit.pricing.directions import StateBasis
from macrofin.habit.pricing.log_sums import log_sum_exp
from macrofin.habit.pricing.surplus_axis import SurplusAxis
from macrofin.jit import kernel

BLOCK = 128  # points at a time, which keeps (groups × points) arrays in the processor's cache


@dataclass(frozen=True, kw_only=True, eq=False)
class ZeroCouponPrices:
    """The log price at each maturity, as a quadratic in z[:kept] plus a linear term in Y."""

    tables: Array  # (maturities + 1, ŝ, row)
    slopes: Array  # (maturities + 1, n); zero if all directions are kept


@dataclass(frozen=True, kw_only=True, eq=False)
class QuadraticPrices:
    """Prices at any state, even beyond the grid; see `claims.Prices` for the methods."""

    axis: SurplusAxis
    centre: Array  # (n,) the expansion point: z = basis.to_z @ (Y − centre)
    basis: StateBasis
    strips: Array  # (groups, ŝ, row) the log of the summed prices of each group of maturities
    bonds: dict[ZeroCoupon, ZeroCouponPrices]
    no_stocks: str = ""  # the reason why stocks could not be priced, or empty if they were

    def log_price_consumption(self, states: Array, surplus: Array) -> Array:
        if self.no_stocks:
            raise InfinitePriceError(self.no_stocks)
        z = self.basis.to_z @ states.T - (self.basis.to_z @ self.centre)[:, None]
        first, weights = self.axis.stencils(surplus)
        order = np.argsort(first.astype(np.uint16), kind="stable")  # a radix sort, in linear time
        return _evaluate_log_sum(self.strips, first, weights, z, order)

    def log_bond_price(
        self, bond: ZeroCoupon, quarters: int, states: Array, surplus: Array
    ) -> Array:
        prices, to_z = self.bonds[bond], self.basis.to_z[: self.basis.kept]
        # One pass over the states gives z and the linear term.
        products = np.vstack([to_z, prices.slopes[quarters]]) @ states.T
        z, linear = products[:-1] - (to_z @ self.centre)[:, None], products[-1]
        return linear + _evaluate(prices.tables[quarters], *self.axis.stencils(surplus), z)


@kernel
def _evaluate(table: Array, first: NDArray[np.uint32], weights: Array, z: Array) -> Array:
    """Evaluate one table's log price at each point.

    `first` and `weights` come from `SurplusAxis.stencils`, and `z` is (n, points).
    """
    n, points = z.shape
    result = np.empty(points)
    for t in range(points):
        result[t] = _interpolate(table, 0, first, weights, t)
    for a in range(n):
        for t in range(points):
            result[t] += _interpolate(table, 1 + a, first, weights, t) * z[a, t]
    for a in range(n):
        for b in range(a + 1):
            column, share = 1 + n + a * n + b, 0.5 if a == b else 1.0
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
def _evaluate_log_sum(
    tables: Array, first: NDArray[np.uint32], weights: Array, z: Array, order: NDArray[np.intp]
) -> Array:
    """Evaluate the log of the summed prices of all groups of strips at each point.

    `tables` is (group, ŝ, row), and `order` sorts the points by `first`. See `_evaluate` for the
    others. Points with the same stencil share their coefficients, so they are evaluated together.
    """
    n, points = z.shape
    result, start = np.empty(points), 0
    while start < points:
        at, size = first[order[start]], 1
        while size < min(BLOCK, points - start) and first[order[start + size]] == at:
            size += 1
        factors, shares = np.empty((1 + n, size)), np.empty((4, size))
        for p in range(size):
            factors[0, p] = 1.0
            for a in range(n):
                factors[1 + a, p] = z[a, order[start + p]]
            for k in range(4):
                shares[k, p] = weights[order[start + p], k]
        log_sums = log_sum_exp(_evaluate_groups(tables, at, shares, factors))
        for p in range(size):
            result[order[start + p]] = log_sums[p]
        start += size
    return result


@kernel
def _evaluate_groups(tables: Array, at: int, weights: Array, factors: Array) -> Array:
    """Return each group's log price, (group, point), at points whose stencil starts at `at`.

    `weights` is (4, point). `factors`, (1 + n, point), holds 1 and then z, so that each term of a
    quadratic is a product of two factors.
    """
    n, points = len(factors) - 1, factors.shape[1]
    values, terms = np.zeros((len(tables), points)), np.empty((4, points))
    for a in range(n + 1):
        for b in range(a + 1):
            column, share = a if b == 0 else a * n + b, 0.5 if a == b > 0 else 1.0
            for k in range(4):
                for p in range(points):
                    terms[k, p] = share * weights[k, p] * factors[a, p] * factors[b, p]
            for g in range(len(tables)):
                c0, c1 = tables[g, at, column], tables[g, at + 1, column]
                c2, c3 = tables[g, at + 2, column], tables[g, at + 3, column]
                for p in range(points):
                    near = c0 * terms[0, p] + c1 * terms[1, p]
                    values[g, p] += near + c2 * terms[2, p] + c3 * terms[3, p]
    return values
