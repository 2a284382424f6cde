"""The papers' solver: iteration over maturities on the grid of Pflueger and Rinaldi's Appendix D.1.

The macro states are rotated into Z = (z1, z2, z3), whose innovations are independent; the first is
the consumption surprise. The grid has two points in each of them, which makes 8 corners, and 50
points in ŝ. Log prices are interpolated multilinearly, so at each ŝ they have 8 coefficients: on 1,
z3, z2, z2 z3, z1, z1 z3, z1 z2 and z1 z2 z3.

The paper integrates over all three shocks by quadrature. With multilinear log prices the integral
over the second and third has a closed form, so here only the consumption shock needs Gauss-Legendre
quadrature. The lagged output gap is not needed as a state: see eq. (A115).
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from macrofin.arrays import Array
from macrofin.errors import NumericsError, SettingsError
from macrofin.habit.economy import Economy
from macrofin.habit.numerics import PAPER_GRID_STATES
from macrofin.habit.pricing.claims import (
    BONDS,
    LONGEST_BOND,
    PAPER_STRIPS,
    Claim,
    Prices,
    ZeroCoupon,
    consumption_strip,
    zero_coupon_bond,
)
from macrofin.habit.pricing.log_sums import exp_of_negative
from macrofin.habit.pricing.search import points_below
from macrofin.jit import kernel

CORNERS = np.array(list(itertools.product((-1.0, 1.0), repeat=3)))  # (8, 3)
# MONOMIALS[c, m] is monomial m at corner c. Its columns are orthogonal, with squared length 8.
MONOMIALS = np.prod(CORNERS[:, None, :] ** (CORNERS > 0), axis=2)
NODES, WEIGHTS = np.polynomial.legendre.leggauss(40)
LOWEST_SURPLUS = -50  # the log surplus consumption ratio at which the grid ends
LOG_PRICE_BOUND = 300.0  # as in the authors' code; it binds only far down the grid


@dataclass(frozen=True, kw_only=True, eq=False)
class Grid:
    """The grid of Appendix D.1.1, for the rotated states Z and for ŝ."""

    rotation: Array  # (3, n); Z = rotation @ Y has independent shocks, eq. (A93)
    half_width: Array  # (3,) the corners lie at ± two unconditional standard deviations of Z
    surplus: Array  # (50,) the values of ŝ, in increasing order

    @property
    def corner_states(self) -> Array:
        """Y at the corners, (8, n)."""
        return (CORNERS * self.half_width) @ np.linalg.pinv(self.rotation).T


@dataclass(frozen=True, kw_only=True, eq=False)
class GridPrices:
    """Log prices on the grid, interpolated as in Appendix D.2; see `claims.Prices`.

    A state outside the grid is moved to the nearest point on its boundary.
    """

    grid: Grid
    consumption: Array  # (50, 8) log price-consumption ratio at each ŝ and corner
    bonds: dict[ZeroCoupon, Array]  # (maturities + 1, 50, 8) log prices

    def log_price_consumption(self, states: Array, surplus: Array) -> Array:
        return self._interpolate(self.consumption, states, surplus)

    def log_bond_price(
        self, bond: ZeroCoupon, quarters: int, states: Array, surplus: Array
    ) -> Array:
        return self._interpolate(self.bonds[bond][quarters], states, surplus)

    def _interpolate(self, values: Array, states: Array, surplus: Array) -> Array:
        points, surplus = self.grid.surplus, np.ascontiguousarray(surplus, float)
        z = (self.grid.rotation / self.grid.half_width[:, None]) @ states.T
        below = points_below(points, surplus)
        return _interpolate_clamped(values @ MONOMIALS / 8, points, z, surplus, below)


def paper_grid(economy: Economy, refinement: int = 1, lowest: float = LOWEST_SURPLUS) -> Grid:
    """Return the papers' grid for this economy.

    The 20 upper points are evenly spaced in the surplus consumption ratio S, and the 30 lower
    points in log S, starting from `lowest`. `refinement` multiplies both numbers.
    """
    rotation = _rotation(economy)
    variance = np.diag(rotation @ economy.dynamics.state_covariance @ rotation.T)
    n_upper, n_lower = 20 * refinement, 30 * refinement
    upper = np.log(economy.max_surplus_ratio * np.arange(1, n_upper + 1) / n_upper)
    lower = np.linspace(lowest, upper[0], n_lower, endpoint=False)
    return Grid(
        rotation=rotation,
        half_width=2 * np.sqrt(variance.clip(1e-12)),  # a constant state needs a positive width
        surplus=np.concatenate([lower, upper]) - math.log(economy.steady_surplus_ratio),
    )


def solve_on_grid(
    economy: Economy, grid: Grid, bonds: tuple[ZeroCoupon, ...] = BONDS, longest: int = LONGEST_BOND
) -> GridPrices:
    """Price the consumption claim, and `bonds` of up to `longest` quarters, on `grid`.

    This iterates eqs. (A203), (A206) and (A208) over maturities, and sums the first `PAPER_STRIPS`
    strips as in eq. (A205).
    """
    strips = _iterate(economy, grid, consumption_strip(economy), PAPER_STRIPS)
    return GridPrices(
        grid=grid,
        consumption=np.log(np.exp(strips[1:]).sum(axis=0)),
        bonds={
            bond: _iterate(economy, grid, zero_coupon_bond(economy, bond), longest)
            for bond in bonds
        },
    )


def tabulate(
    prices: Prices, grid: Grid, bonds: tuple[ZeroCoupon, ...] = BONDS, longest: int = LONGEST_BOND
) -> GridPrices:
    """Evaluate prices that do not depend on ŝ, such as risk-neutral prices, on the grid.

    They are then interpolated, and cut off at the grid's boundary, just like the prices with risk
    premia to which they are compared.
    """
    corners, surplus = grid.corner_states, np.zeros(len(CORNERS))
    across_surplus = np.ones((len(grid.surplus), 1))

    def bond_table(bond: ZeroCoupon) -> Array:
        rows = [prices.log_bond_price(bond, n, corners, surplus) for n in range(longest + 1)]
        return across_surplus * np.array(rows)[:, None, :]

    return GridPrices(
        grid=grid,
        consumption=across_surplus * prices.log_price_consumption(corners, surplus),
        bonds={bond: bond_table(bond) for bond in bonds},
    )


def _rotation(economy: Economy) -> Array:
    """Return the matrix A in Z = A Y, (3, n), of eqs. (A95) to (A99).

    The shocks' covariance may be singular. With fewer than three states, the last rows are zero.
    """
    d = economy.dynamics
    n = len(d.states)
    if n > PAPER_GRID_STATES or not np.allclose(d.impact[0], d.consumption_shock):
        raise SettingsError(
            "The papers' grid takes at most three states, and the first one's innovation must be "
            "the consumption surprise. Use converged numerics for this model."
        )
    covariance = d.innovation_covariance
    negligible = 1e-12 * np.trace(covariance)
    rows = [np.eye(n)[0] / d.sigma_c]
    while len(rows) < n:
        uncorrelated = linalg.null_space(np.array(rows) @ covariance).T
        variances = np.diag(uncorrelated @ covariance @ uncorrelated.T)
        moving = np.flatnonzero(variances > negligible)
        if len(moving):
            rows.append(uncorrelated[moving[0]] / math.sqrt(variances[moving[0]]))
        else:  # no shock is left: the remaining states have no innovation
            rows.extend(uncorrelated)
    return np.vstack([*rows, np.zeros((3 - n, n))])


def _iterate(economy: Economy, grid: Grid, claim: Claim, maturities: int) -> Array:
    """Iterate the pricing recursion from maturity 0, and return log prices, (maturity, ŝ, corner).

    The first maturity of a strip, and the first two of a bond, have closed forms.
    """
    p, d, s = economy.preferences, economy.dynamics, grid.surplus
    states = grid.corner_states
    risk = economy.price_of_risk(s)[:, None]
    linear = claim.constant + states @ claim.on_states

    # Project the payoff's shock on the rotated shocks. The residual is independent of them.
    payoff = claim.on_shocks(maturities) @ d.shock_factor
    rotated = grid.rotation @ d.impact @ d.shock_factor
    loadings = payoff @ rotated.T
    residual_variance = (payoff**2).sum(axis=1) - (loadings**2).sum(axis=1)

    values = np.zeros((maturities + 1, len(s), len(CORNERS)))
    if claim.is_bond:  # eqs. (A126), (A127), (A131) and (A133)
        first, exposure = 3, payoff[2] + claim.on_states @ d.impact @ d.shock_factor
        values[1] = linear
        values[2] = linear + claim.constant + states @ (claim.on_states @ d.transition)
        values[2] += exposure @ exposure / 2 - risk * (exposure @ rotated[0])
    else:  # eq. (A121)
        first = 2
        values[1] = linear + d.sigma_c**2 / 2 - risk * d.sigma_c
        values[1] += economy.discount_excess(s)[:, None]

    nodes, weights = 8 * NODES, WEIGHTS * np.exp(-((8 * NODES) ** 2) / 2)  # eq. (A197)
    expected_surplus = p.theta0 * s[:, None] + states @ economy.surplus_drift
    volatility = economy.sensitivity(s)[:, None] * d.sigma_c
    next_surplus = expected_surplus + volatility * nodes[:, None, None]  # (node, ŝ, corner)
    cell = np.clip(np.searchsorted(s, next_surplus) - 1, 0, len(s) - 2)
    discount = linear - risk**2 / 2 + economy.discount_excess(s)[:, None]
    log_probability = np.log(weights / weights.sum())[:, None, None]
    by_node = (len(nodes), -1)
    _recursion(
        values.reshape(len(values), -1),
        first,
        (8 * cell + np.arange(8)).astype(np.uint32).reshape(by_node),  # unsigned indices are faster
        ((next_surplus - s[cell]) / np.diff(s)[cell]).reshape(by_node),
        (discount - risk * nodes[:, None, None] + log_probability).reshape(by_node),
        nodes,
        _shock_polynomials(
            states @ (grid.rotation @ d.transition).T / grid.half_width,
            np.linalg.norm(rotated, axis=1).round() / grid.half_width,
        ),
        loadings,
        residual_variance,
    )
    if np.isnan(values).any():
        raise NumericsError(
            "The recursion on the papers' grid breaks down at these parameters. "
            "Try converged numerics."
        )
    return values


def _shock_polynomials(expected: Array, step: Array) -> Array:
    """Return the linear map from log prices at the corners to a polynomial in the shocks.

    In units of `half_width`, Z' = expected[corner] + step × shocks, where `expected` is (8, 3) and
    `step` is (3,). The result is (today's corner, monomial of the shocks, next quarter's corner).
    """
    # Along each axis, the corner at ±1 has the weight (1 ± Z') / 2.
    constant, on_shock = (1 + CORNERS * expected[:, None, None]) / 2, CORNERS * step / 2
    return np.prod(np.where(CORNERS[:, None] > 0, on_shock, constant), axis=-1)


@kernel
def _recursion(
    values: Array,
    first: int,
    below: NDArray[np.uint32],
    share: Array,
    log_weight: Array,
    nodes: Array,
    polynomials: Array,
    loadings: Array,
    residual_variance: Array,
) -> None:
    """Compute each maturity's log prices from the previous maturity's, in place.

    Grid points are numbered 8 × (index of ŝ) + corner. The inner loops run over these points, so
    that they vectorise.

    Parameters
    ----------
    values
        Log prices, (maturity, point). The rows from maturity `first` on are filled.
    below, share
        (node, point): next quarter's ŝ lies the fraction `share` of the way from the grid point
        `below` to the one above it.
    log_weight
        (node, point): the log of the quadrature weight times the discount factor and the part of
        the payoff that is known today.
    nodes
        The quadrature nodes for the standardised consumption shock.
    forecasts
        The result of `_shock_polynomials`.
    loadings, rest_variance
        The payoff's loadings on the rotated shocks, (maturity, 3), and its residual variance.
    """
    n_nodes, points = below.shape
    exponent, scale = np.empty((n_nodes, points)), np.empty((n_nodes, points))
    largest, total = np.empty(points), np.empty(points)
    # Each point has four coefficients in a row: on 1, shock 3, shock 2 and their product. Each is
    # linear in shock 1, which is the node.
    linear, at_node, part = np.empty((2, 4 * points)), np.empty(4 * points), np.empty((points, 4))
    for n in range(first, len(values)):
        for k in range(points):  # a matrix product would be slow to compile
            today, corners = k % 8, values[n - 1, k - k % 8 :]
            for m in range(8):
                coefficient = 0.0
                for c in range(8):
                    coefficient += polynomials[today, m, c] * corners[c]
                linear[m // 4, 4 * k + m % 4] = coefficient
            largest[k], total[k] = -np.inf, 0.0
        load1, load2, load3 = loadings[n, 0], loadings[n, 1], loadings[n, 2]
        for j in range(n_nodes):
            node = nodes[j]
            for r in range(4 * points):
                at_node[r] = linear[0, r] + node * linear[1, r]
            for k in range(points):
                start, w = 4 * below[j, k], share[j, k]
                for m in range(4):
                    low, high = at_node[start + m], at_node[start + 32 + m]
                    part[k, m] = low + w * (high - low)
            # For independent standard normals, E exp(b x + c y + d x y) is
            # exp((b² + c² + 2 b c d) / (2 (1 − d²))) / √(1 − d²).
            for k in range(points):
                b2, b3, cross = load2 + part[k, 2], load3 + part[k, 1], part[k, 3]
                inverse = 1 / (1 - cross * cross)
                convexity = (b2 * b2 + b3 * b3 + 2 * b2 * b3 * cross) * inverse / 2
                term = log_weight[j, k] + load1 * node + part[k, 0] + convexity
                exponent[j, k], scale[j, k] = term, math.sqrt(inverse)
                largest[k] = max(largest[k], term)
        for j in range(n_nodes):
            for k in range(points):
                total[k] += scale[j, k] * exp_of_negative(exponent[j, k] - largest[k])
        for k in range(points):
            value = largest[k] + math.log(total[k]) + residual_variance[n] / 2
            bounded = abs(value) > LOG_PRICE_BOUND
            values[n, k] = math.copysign(LOG_PRICE_BOUND, value) if bounded else value


@kernel
def _interpolate_clamped(
    coefficients: Array, points: Array, z: Array, surplus: Array, below: NDArray[np.uint32]
) -> Array:
    """Interpolate log prices multilinearly at T states, each clamped to the grid.

    `coefficients`, (ŝ, 8), belong to the grid `points` for ŝ. `z`, (3, T), is in units of
    `half_width`, and `below` is the result of `points_below` for `surplus`, (T,).
    """
    result = np.empty(len(surplus))
    for t in range(len(surplus)):
        low = np.uint32(min(max(below[t] - 1, 0), len(points) - 2))
        high = low + np.uint32(1)
        w = min(max((surplus[t] - points[low]) / (points[high] - points[low]), 0.0), 1.0)
        z1, z2, z3 = _clamp(z[0, t]), _clamp(z[1, t]), _clamp(z[2, t])
        monomials, total = (1.0, z3, z2, z2 * z3, z1, z1 * z3, z1 * z2, z1 * z2 * z3), 0.0
        for m in range(8):
            total += monomials[m] * ((1 - w) * coefficients[low, m] + w * coefficients[high, m])
        result[t] = total
    return result


@kernel
def _clamp(z: float) -> float:
    return min(max(z, -1.0), 1.0)
