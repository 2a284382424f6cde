"""The converged solver's recursion: log prices quadratic in Y, with coefficients that vary in ŝ.

The macro states are transformed to z by `directions.StateBasis`. At each grid point for ŝ, a log
price is c + b·z + z'Cz/2. Its coefficients (c, b, C flattened) form a "row", and the rows of all
grid points form a "table". Going from one maturity's table to the next takes three steps, at a cost
that depends on the number of directions kept, and hardly on the number of states:

1. Integrate over the shocks that are orthogonal to consumption, in closed form.
2. Integrate over the consumption shock by the trapezoid rule, with nodes centred on its mean under
   the risk-neutral (pricing) measure.
3. Expand the result to second order in z again. Only z[0] moves the drift of ŝ, so derivatives in
   z[0] are central differences, and those in the other states are exact.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import Claim
from macrofin.habit.pricing.directions import StateBasis
from macrofin.habit.pricing.quadratic_prices import ZeroCouponPrices
from macrofin.habit.pricing.quadratic_steps import (
    OFFSETS,
    ShockPolynomial,
    integrate_consumption,
    integrate_orthogonal,
)
from macrofin.habit.pricing.surplus_axis import SurplusAxis


class Recursion:
    """The pricing recursion on one grid, with the set-up that all claims and maturities share.

    That set-up is the grid for ŝ, the quadrature nodes and weights, and the change of basis z =
    basis.to_z @ (Y − centre). `fineness` sets the density of the grid and of the nodes.
    `on_maturity` is called after each step, to show progress.

    The recursion runs in z[:basis.kept]. If that omits some directions ("truncated"), it computes
    the log price less the linear term with the risk-neutral slopes; see the module `directions`.
    """

    def __init__(
        self,
        economy: Economy,
        fineness: float,
        centre: Array,
        basis: StateBasis,
        on_maturity: Callable[[], object] = lambda: None,
    ) -> None:
        d, kept = economy.dynamics, basis.kept
        self.economy, self.basis, self.on_maturity = economy, basis, on_maturity
        self.kept, self.truncated = kept, kept < len(centre)
        self.axis = SurplusAxis.spanning(economy, fineness)
        to_y, to_z = basis.to_y[:, :kept], basis.to_z[:kept]
        self.centre = centre = to_y @ to_z @ centre if self.truncated else centre
        self.factor = d.consumption_first_factor
        if self.truncated:  # rotate the other shocks, so that only `kept` of them move z[:kept]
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
        self.shock_polynomial = ShockPolynomial(
            transition, self.impact[:, 0], expected, len(surplus)
        )
        mean = economy.preferences.theta0 * surplus[:, None] + states @ economy.surplus_drift
        surprise = economy.sensitivity(surplus)[:, None] * d.sigma_c * self.shock
        self.stencils = self.axis.stencils(mean[:, :, None] + surprise[:, None, :])

    def zero_coupon(self, claim: Claim, longest: int) -> ZeroCouponPrices:
        """Return a bond's or a strip's log prices at maturities 0 to `longest`."""
        slopes, on_shocks = self._subtracted_slopes(claim, longest), claim.on_shocks(longest)
        tables = np.zeros((longest + 1, len(self.shock), len(self._known_part(claim))))
        known = int(claim.is_bond)  # the longest maturity whose price needs no integral
        tables[known] = known * self._known_part(claim)
        later = slice(known + 1, None)
        tables[later] = self._advance(tables[known], claim, on_shocks[later], slopes[known:-1])
        return ZeroCouponPrices(tables=tables, slopes=slopes)

    def strip_groups(self, claim: Claim) -> Iterator[tuple[int, Array]]:
        """Yield groups of strips of increasing maturity, indefinitely.

        Each item is the number of strips in the group, and the table of the log of their summed
        prices. The consumption claim is then a sum over groups, which are far fewer than strips.
        """
        table = np.zeros((len(self.shock), len(self._known_part(claim))))
        slopes, done = np.zeros((1, len(self.centre))), 0
        while True:
            # Strips in one group must have similar slopes, and slopes change fastest early on.
            size = min(2 + done // 3, 48)
            slopes = self._subtracted_slopes(claim, size, slopes[-1])
            tables = self._advance(table, claim, claim.on_shocks(size)[1:], slopes[:-1])
            table, done = tables[-1], done + size
            yield size, _log_sum(self._with_slopes(tables, slopes[1:]), len(self.basis.to_z))

    def _subtracted_slopes(self, claim: Claim, maturities: int, start: Array | float = 0) -> Array:
        """Return the slopes in Y that are handled outside the recursion, (maturities + 1, n)."""
        if not self.truncated:
            return np.zeros((maturities + 1, len(self.centre)))
        return claim.slopes(self.economy.dynamics.transition, maturities, start)

    def _with_slopes(self, tables: Array, slopes: Array) -> Array:
        """Add the risk-neutral `slopes` back, so that the tables' gradients cover all of z."""
        if not self.truncated:
            return tables
        n = len(self.basis.to_z)
        result = np.empty((*tables.shape[:2], 1 + n + self.kept**2))
        result[..., : 1 + n] = (slopes @ np.column_stack([self.centre, self.basis.to_y]))[:, None]
        result[..., : 1 + self.kept] += tables[..., : 1 + self.kept]
        result[..., 1 + n :] = tables[..., 1 + self.kept :]
        return result

    def _known_part(self, claim: Claim) -> Array:
        """Return, as a row, the part of the log payoff and discount factor that is known today."""
        row = np.zeros(1 + self.kept + self.kept**2)
        row[0] = claim.constant
        if not self.truncated:
            row[0] += claim.on_states @ self.centre
            row[1 : 1 + self.kept] = claim.on_states @ self.basis.to_y
        return row

    def _merge_idle_shocks(self, loadings: Array) -> Array:
        """Combine the shocks that do not move z[:kept] into one shock with the same variance."""
        if not self.truncated:
            return loadings
        moving, idle = np.hsplit(loadings, [1 + self.kept])
        return np.column_stack([moving, np.linalg.norm(idle, axis=1)])

    def _advance(self, table: Array, claim: Claim, on_shocks: Array, slopes: Array) -> Array:
        """Return the tables of the maturities after `table`, one for each row of `on_shocks`.

        `on_shocks`, (maturities, k), holds the payoff's loadings at each new maturity. `slopes`,
        (maturities, n), holds the slopes that were subtracted at the maturity before it.
        """
        payoff = (on_shocks + slopes @ self.economy.dynamics.impact) @ self.factor
        payoff, known_part = self._merge_idle_shocks(payoff), self._known_part(claim)
        polynomial, tables = self.shock_polynomial, np.empty((len(payoff), *table.shape))
        for loadings, new in zip(payoff, tables, strict=True):
            polynomial.fill(integrate_orthogonal(table, loadings, self.impact))
            integrate_consumption(
                polynomial.value,
                polynomial.gradient,
                polynomial.hessian,
                loadings[0],
                known_part,
                self.shock,
                self.log_weight,
                *self.stencils,
                table,
                new,
            )
            table = new
            self.on_maturity()
        return tables


def _log_sum(tables: Array, n: int) -> Array:
    """Return the second-order expansion of log Σ exp(q), for quadratics q in n states.

    `tables` is (terms, ŝ, row). With weights proportional to exp(q), the gradient is the terms'
    mean gradient, and the Hessian is their mean Hessian plus the covariance of their gradients.
    """
    largest = tables[..., 0].max(axis=0)
    terms = np.exp(tables[..., 0] - largest)
    shares = terms / terms.sum(axis=0)
    _, gradient, hessian = np.hsplit(np.einsum("ts,tsr->sr", shares, tables), [1, n + 1])
    deviations = (tables[..., 1 : n + 1] - gradient).transpose(1, 2, 0)
    curvature = (deviations * shares.T[:, None, :]) @ deviations.transpose(0, 2, 1)
    kept = math.isqrt(hessian.shape[1])
    curvature[:, :kept, :kept] += hessian.reshape(-1, kept, kept)
    level = largest + np.log(terms.sum(axis=0))
    return np.column_stack([level, gradient, curvature.reshape(len(level), -1)])
