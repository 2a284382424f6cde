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
from scipy import linalg

from macrofin.arrays import Array
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import Claim
from macrofin.habit.pricing.directions import state_basis
from macrofin.habit.pricing.quadratic_steps import (
    OFFSETS,
    AlongShock,
    integrate_consumption,
    integrate_orthogonal,
)
from macrofin.habit.pricing.surplus_axis import SurplusAxis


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
        self.impact = self._merge_idle_shocks(to_z @ d.impact @ self.factor)

        # The trapezoid rule is as good as Gauss-Hermite on smooth integrands, and better at kinks.
        nodes = np.linspace(-6, 6, 2 * math.ceil(6 * fineness) + 1)
        surplus = self.axis.surplus
        self.shock = nodes - economy.price_of_risk(surplus)[:, None]  # (ŝ, node)
        log_density = -(nodes**2) / 2
        self.log_weight = log_density - np.log(np.exp(log_density).sum())
        self.log_weight = self.log_weight + economy.discount_excess(surplus)[:, None]

        states = centre + np.outer(OFFSETS, to_y[:, 0])
        expected = (states @ d.transition.T - centre) @ to_z.T  # (offset, kept)
        transition = to_z @ d.transition @ to_y
        self.along_shock = AlongShock(transition, self.impact[:, 0], expected, len(surplus))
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
        payoff, known_part = self._merge_idle_shocks(payoff), self._known_part(claim)
        along, tables = self.along_shock, np.empty((len(payoff), *table.shape))
        for loadings, new in zip(payoff, tables, strict=True):
            along.fill(integrate_orthogonal(table, loadings, self.impact))
            integrate_consumption(
                along.value,
                along.gradient,
                along.hessian,
                loadings[0],
                known_part,
                self.shock,
                self.log_weight,
                *self.stencils,
                table,
                new,
            )
            table = new
        return tables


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
