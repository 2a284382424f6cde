"""Prices whose logs are quadratic in the macro states, with coefficients that depend on ŝ.

A quadratic c + b·z + z'Cz/2 is one row (c, b, C flattened); a table has one row per point of the ŝ
axis. One maturity takes three steps, at a cost that is cubic in the number of states kept:

1. Integrate the shocks orthogonal to consumption, in closed form.
2. Integrate the consumption shock by quadrature, centred on its mean under the pricing measure.
3. Expand the result to second order again. The states z are chosen so that only z[0] moves the
   drift of ŝ: along it we take differences, and along the others exact derivatives.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from macrofin.arrays import Array
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import Claim
from macrofin.habit.pricing.directions import state_basis
from macrofin.habit.pricing.log_sums import exponentiate
from macrofin.habit.pricing.surplus_axis import SurplusAxis
from macrofin.jit import kernel

DIFFERENCE = 1.5  # step along z[0], in standard deviations
OFFSETS = np.array([0.0, -DIFFERENCE, DIFFERENCE])
# Far down the axis, distant strips fall so steeply that the cubics would ring and overflow.
# A point that reaches this floor stays there: a flat stretch would otherwise start to rise.
LOG_PRICE_FLOOR = -80.0


class Recursion:
    """What the maturities and the claims share: the axis, the quadrature and the states z.

    Only z[:kept] is iterated on. If that leaves some out, the tables' risk-neutral slopes are taken
    out of the recursion and added afterwards; see `directions`.
    """

    def __init__(self, economy: Economy, fineness: float, centre: Array, kept: int) -> None:
        d = economy.dynamics
        self.economy, self.kept, self.truncated = economy, kept, kept < len(centre)
        self.axis = SurplusAxis.spanning(economy, fineness)
        self.to_y = state_basis(economy, kept)
        self.to_z = linalg.inv(self.to_y)
        to_y, to_z = self.to_y[:, :kept], self.to_z[:kept]
        self.centre = centre = to_y @ to_z @ centre if self.truncated else centre
        self.factor = d.consumption_first_factor
        if self.truncated:  # turn the other shocks, so that only `kept` of them move z[:kept]
            others = self.factor[:, 1:]
            others[:] = others @ np.linalg.qr((to_z @ d.impact @ others).T, mode="complete").Q
        self.transition = to_z @ d.transition @ to_y
        self.impact = self._merge_idle_shocks(to_z @ d.impact @ self.factor)

        # The trapezoid rule is as good as Gauss-Hermite on smooth integrands, and better at kinks.
        nodes = np.linspace(-6, 6, 2 * math.ceil(6 * fineness) + 1)
        surplus = self.axis.surplus
        self.shock = nodes - economy.price_of_risk(surplus)[:, None]  # (ŝ, node)
        log_density = -(nodes**2) / 2
        self.log_weight = log_density - np.log(np.exp(log_density).sum())
        self.log_weight = self.log_weight + economy.discount_excess(surplus)[:, None]

        states = centre + np.outer(OFFSETS, to_y[:, 0])
        self.expected = (states @ d.transition.T - centre) @ to_z.T  # (offset, kept)
        mean = economy.preferences.theta0 * surplus[:, None] + states @ economy.surplus_drift
        surprise = economy.sensitivity(surplus)[:, None] * d.sigma_c * self.shock
        self.stencils = self.axis.stencils(mean[:, :, None] + surprise[:, None, :])

    def zero_coupon(self, claim: Claim, longest: int) -> Array:
        """Return the tables of a bond or a strip at maturities 0 to `longest`."""
        slopes, on_shocks = self._slopes_taken_out(claim, longest), claim.on_shocks(longest)
        tables = np.zeros((longest + 1, len(self.shock), len(self._known_part(claim))))
        known = int(claim.is_bond)  # the longest maturity whose price needs no integral
        tables[known] = known * self._known_part(claim)
        later = slice(known + 1, None)
        tables[later] = self._advance(tables[known], claim, on_shocks[later], slopes[known:-1])
        return self._with_slopes(tables, slopes)

    def strip_groups(self, claim: Claim) -> Iterator[tuple[int, Array]]:
        """Yield, without end, the size of the next group of maturities and its log sum."""
        table = np.zeros((len(self.shock), len(self._known_part(claim))))
        slopes, done = np.zeros((1, len(self.centre))), 0
        while True:
            # Strips in one group must have similar slopes, and slopes change fastest early on.
            size = min(2 + done // 3, 48)
            slopes = self._slopes_taken_out(claim, size, slopes[-1])
            tables = self._advance(table, claim, claim.on_shocks(size)[1:], slopes[:-1])
            table, done = tables[-1], done + size
            yield size, _log_sum(self._with_slopes(tables, slopes[1:]), len(self.centre))

    def _slopes_taken_out(self, claim: Claim, maturities: int, start: Array | float = 0) -> Array:
        if not self.truncated:
            return np.zeros((maturities + 1, len(self.centre)))
        return claim.slopes(self.economy.dynamics.transition, maturities, start)

    def _with_slopes(self, tables: Array, slopes: Array) -> Array:
        """Return tables whose gradient covers all of z."""
        if not self.truncated:
            return tables
        n = len(self.centre)
        result = np.empty((*tables.shape[:2], 1 + n + self.kept**2))
        result[..., : 1 + n] = (slopes @ np.column_stack([self.centre, self.to_y]))[:, None]
        result[..., : 1 + self.kept] += tables[..., : 1 + self.kept]
        result[..., 1 + n :] = tables[..., 1 + self.kept :]
        return result

    def _known_part(self, claim: Claim) -> Array:
        """The part of the log payoff and discount factor that is known today, as a row."""
        row = np.zeros(1 + self.kept + self.kept**2)
        row[0] = claim.constant
        if not self.truncated:
            row[0] += claim.on_states @ self.centre
            row[1 : 1 + self.kept] = claim.on_states @ self.to_y
        return row

    def _merge_idle_shocks(self, loadings: Array) -> Array:
        """Replace the shocks that do not move z[:kept] by one with their variance."""
        if not self.truncated:
            return loadings
        moving, idle = np.hsplit(loadings, [1 + self.kept])
        return np.column_stack([moving, np.linalg.norm(idle, axis=1)])

    def _advance(self, table: Array, claim: Claim, on_shocks: Array, slopes: Array) -> Array:
        """`slopes` are those taken out of the table one quarter shorter than each new one."""
        payoff = (on_shocks + slopes @ self.economy.dynamics.impact) @ self.factor
        return _advance(
            table,
            self._known_part(claim),
            self._merge_idle_shocks(payoff),
            self.transition,
            self.impact,
            self.expected,
            self.shock,
            self.log_weight,
            *self.stencils,
            (0,) * self.kept,
        )


def _log_sum(tables: Array, n: int) -> Array:
    """Expand the log of a sum of exponentiated quadratics, (terms, ŝ, row), to second order."""
    largest = tables[..., 0].max(axis=0)
    terms = np.exp(tables[..., 0] - largest)
    shares = terms / terms.sum(axis=0)
    _, gradient, hessian = np.hsplit(np.einsum("ts,tsr->sr", shares, tables), [1, n + 1])
    spread = (tables[..., 1 : n + 1] - gradient).transpose(1, 2, 0)
    curvature = (spread * shares.T[:, None, :]) @ spread.transpose(0, 2, 1)
    kept = math.isqrt(hessian.shape[1])
    curvature[:, :kept, :kept] += hessian.reshape(-1, kept, kept)
    level = largest + np.log(terms.sum(axis=0))
    return np.column_stack([level, gradient, curvature.reshape(len(level), -1)])


@kernel
def _advance(
    table: Array,
    known_part: Array,
    payoff: Array,
    transition: Array,
    impact: Array,
    expected: Array,
    shock: Array,
    log_weight: Array,
    first: NDArray[np.uint32],
    weights: Array,
    one_per_state: tuple[int, ...],
) -> Array:
    """Return the next len(payoff) tables. Shocks are standard normal, consumption's first.

    A tuple's length is part of its type, so `one_per_state` lets the compiler unroll the loops.
    """
    n = len(one_per_state)
    width = 1 + n + n * n
    n_surplus, n_nodes = shock.shape
    tables = np.empty((len(payoff), n_surplus, width))
    row, z = np.empty(width), np.empty(n)
    value, gradient = np.empty(n_nodes), np.empty((n, n_nodes))
    hessian = np.empty((n * n, n_nodes))
    level, slope = np.empty(3), np.empty((3, n))
    mean_gradient, curvature, half_turned = np.empty(n), np.empty((n, n)), np.empty((n, n))

    for maturity in range(len(payoff)):
        smooth = _integrate_orthogonal(table, payoff[maturity], impact)
        previous, table = table, tables[maturity]
        for i in range(n_surplus):
            if previous[i, 0] <= LOG_PRICE_FLOOR:
                for r in range(width):  # assigning a slice would take seconds to compile
                    table[i, r] = previous[i, r]
                continue
            for offset in range(3):
                largest = -np.inf
                for j in range(n_nodes):
                    at = first[i, offset, j]
                    w0, w1 = weights[i, offset, j, 0], weights[i, offset, j, 1]
                    w2, w3 = weights[i, offset, j, 2], weights[i, offset, j, 3]
                    for r in range(width):
                        near = w0 * smooth[at, r] + w1 * smooth[at + 1, r]
                        row[r] = near + w2 * smooth[at + 2, r] + w3 * smooth[at + 3, r]
                    for a in range(n):
                        z[a] = expected[offset, a] + impact[a, 0] * shock[i, j]
                    total = log_weight[i, j] + payoff[maturity, 0] * shock[i, j] + row[0]
                    for a in range(n):
                        bend = 0.0
                        for b in range(n):
                            bend += row[1 + n + a * n + b] * z[b]
                        gradient[a, j] = row[1 + a] + bend
                        total += (row[1 + a] + bend / 2) * z[a]
                    value[j], largest = total, max(largest, total)
                    if offset == 0:
                        for a in range(n):
                            for b in range(a + 1):
                                hessian[a * n + b, j] = row[1 + n + a * n + b]

                # The log of a sum has the terms' mean gradient, and their mean Hessian plus the
                # covariance of their gradients.
                exponentiate(value, largest)
                mass = 0.0
                for j in range(n_nodes):
                    mass += value[j]
                level[offset] = largest + math.log(mass)
                for a in range(n):
                    total = 0.0
                    for j in range(n_nodes):
                        total += value[j] * gradient[a, j]
                    mean_gradient[a] = total / mass
                for a in range(n):
                    slope[offset, a] = 0.0
                    for b in range(n):
                        slope[offset, a] += mean_gradient[b] * transition[b, a]
                if offset == 0:
                    for a in range(n):
                        for b in range(a + 1):
                            total = 0.0
                            for j in range(n_nodes):
                                away = (gradient[a, j] - mean_gradient[a]) * gradient[b, j]
                                total += value[j] * (hessian[a * n + b, j] + away)
                            curvature[a, b] = curvature[b, a] = total / mass

            for a in range(n):
                for b in range(n):
                    half_turned[a, b] = 0.0
                    for c in range(n):
                        half_turned[a, b] += transition[c, a] * curvature[c, b]
            for a in range(1, n):
                table[i, 1 + a] = slope[0, a]
                cross = (slope[2, a] - slope[1, a]) / (2 * DIFFERENCE)
                table[i, 1 + n + a] = table[i, 1 + n + a * n] = cross
                for b in range(1, a + 1):
                    total = 0.0
                    for c in range(n):
                        total += half_turned[a, c] * transition[c, b]
                    table[i, 1 + n + a * n + b] = table[i, 1 + n + b * n + a] = total
            table[i, 0] = level[0]
            table[i, 1] = (level[2] - level[1]) / (2 * DIFFERENCE)
            table[i, 1 + n] = (level[2] + level[1] - 2 * level[0]) / DIFFERENCE**2
            for r in range(1 + n):
                table[i, r] += known_part[r]
            if table[i, 0] < LOG_PRICE_FLOOR:
                table[i, 0] = LOG_PRICE_FLOOR
                for r in range(1 + n, width):
                    table[i, r] = 0.0
    return tables


@kernel
def _integrate_orthogonal(table: Array, payoff: Array, impact: Array) -> Array:
    """Return log E exp(payoff @ e + quadratic(z + impact @ e)) over e[1:], one shock at a time.

    With loading a on the shock and curvature h along it, E exp(a e + h e²/2) is
    exp(a² / (2 (1 − h))) / √(1 − h), and a is linear in z.
    """
    n, k = impact.shape
    result = table.copy()
    turn = np.empty(n)
    for i in range(len(table)):
        for e in range(1, k):
            # The payoff's loading on one shock does not depend on the others.
            loading, along = payoff[e], 0.0
            for a in range(n):
                turn[a] = 0.0
                for b in range(n):
                    turn[a] += result[i, 1 + n + a * n + b] * impact[b, e]
                loading += result[i, 1 + a] * impact[a, e]
                along += turn[a] * impact[a, e]
            inverse = 1 / (1 - along)
            result[i, 0] += (loading * loading * inverse + math.log(inverse)) / 2
            for a in range(n):
                result[i, 1 + a] += turn[a] * loading * inverse
                for b in range(n):
                    result[i, 1 + n + a * n + b] += turn[a] * turn[b] * inverse
    return result
