"""The converged solver: refine the grid until the estimated error is below a tolerance.

`quadratic` computes prices on one grid. This module chooses the grid and estimates the error, which
is the largest absolute error in the log price of the consumption claim or of a bond. For a bond of
more than ten years it is the error per ten years of maturity. The estimate covers macro states up
to two standard deviations from their mean, and ŝ from its maximum down to −3. It is the sum of four
parts:

grid        Discretisation error: half the change in log prices from the next coarser grid and
            quadrature. Each refinement cuts the error about fourfold, so this overstates it.
shape       Error of the quadratic approximation in Y: the change in log prices when the expansion
            point moves a third of the way to the farthest state. The error is of third order, so
            this change is at least 1.4 times as large.
tail        The value of the strips left out of the sum, extrapolated at their latest rate of decay.
truncation  Error of the dimension reduction in `directions`: twice the change in log prices when
            more directions of Y are kept, so many that the effect on ŝ of those still omitted
            falls to a tenth. It is zero if all are kept.
"""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from tqdm import tqdm

from macrofin.arrays import Array
from macrofin.errors import MacrofinWarning, NumericsError
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import (
    BONDS,
    LONGEST_BOND,
    MAX_STRIPS,
    Prices,
    ZeroCoupon,
    consumption_strip,
    zero_coupon_bond,
)
from macrofin.habit.pricing.directions import Directions, StateBasis, require_few_directions
from macrofin.habit.pricing.probes import most_influential_state, probe_points
from macrofin.habit.pricing.quadratic import Recursion
from macrofin.habit.pricing.quadratic_prices import QuadraticPrices, ZeroCouponPrices

FINENESS = tuple(1.5**level for level in range(6))  # grid densities, from coarse to fine
YIELD_WARNING_BP = 1  # warn if a long yield's estimated error exceeds this many basis points
MAX_CENTRAL_ERROR = 0.1  # at the steady state, for a partial result; also the largest tolerance
MIN_DIRECTIONS = 3  # keeping fewer would save little time
# The grid of `solve_coarsely`, which moves moments by a few hundredths of their standard errors.
COARSE_FINENESS, COARSE_TAIL, COARSE_TRUNCATION = 2 / 3, 1e-4, 2e-3


@dataclass(frozen=True, kw_only=True)
class ErrorEstimate:
    """Estimated error in log prices: 1e-4 is 0.01% of a price, or 0.1 bp of a 10-year yield."""

    grid: float
    shape: float
    tail: float
    truncation: float
    centre: float = 0.0  # the sum of the four parts at the steady state, Y = 0 and ŝ = 0
    fineness: float  # the density of the grid and of the quadrature nodes; 1 is the coarsest
    grid_points: int  # in ŝ
    strips: int  # the number of maturities summed
    directions: int  # the number of directions of Y in which log prices are nonlinear

    @property
    def total(self) -> float:
        return self.grid + self.shape + self.tail + self.truncation


@dataclass(frozen=True, eq=False)
class Approximation:
    """Prices on one grid, the number of `strips` summed, and the share `tail` that is omitted."""

    prices: QuadraticPrices
    strips: int
    tail: float


# A function from the fineness, the expansion point and the basis to prices on that grid.
Solver = Callable[[float, Array, StateBasis], Approximation]


def solve_to_tolerance(
    economy: Economy, tolerance: float, *, partial: bool = False, no_stocks: str = ""
) -> tuple[Prices, ErrorEstimate]:
    """Refine the grid until the estimated error in log prices is at most `tolerance`.

    The caller must first check that prices are finite; see `existence`.

    Parameters
    ----------
    partial
        Whether to return the last prices computed if the tolerance cannot be met. Their error at
        the steady state must still be at most `MAX_CENTRAL_ERROR`.
    no_stocks
        If not empty, the reason why stocks cannot be priced. Only bonds are then priced.

    Raises
    ------
    NumericsError
        If the tolerance cannot be met, or prices diverge with maturity.
    """
    with tqdm(desc="pricing", unit=" maturities", disable=None, delay=2, leave=False) as progress:

        def solve_with(fineness: float, centre: Array, basis: StateBasis) -> Approximation:
            return solve_at_fineness(
                economy,
                fineness,
                tolerance / 20,
                centre,
                basis,
                no_stocks=no_stocks,
                on_maturity=progress.update,
            )

        return _refine(economy, tolerance, partial, solve_with)


def _refine(
    economy: Economy, tolerance: float, partial: bool, solve_with: Solver
) -> tuple[Prices, ErrorEstimate]:
    """Choose the directions, and then solve on ever finer grids; see `solve_to_tolerance`."""
    coarse, truncation = _choose_directions(economy, tolerance, solve_with)
    basis = coarse.prices.basis
    probes, origin = probe_points(economy), np.zeros(len(economy.dynamics.states))
    far = most_influential_state(economy) / 3

    def differences(first: Approximation, second: Approximation) -> Array:
        places = probes, (origin[None], np.zeros(1))
        return np.array([_distance(first, second, *points) for points in places])

    shape_errors = differences(coarse, solve_with(FINENESS[0], far, basis))
    for fineness in FINENESS[1:]:
        fine = solve_with(fineness, origin, basis)
        grid, central_grid = (differences(coarse, fine) / 2).tolist()
        # Coarse quadrature may have inflated the shape error, so measure it again on this grid.
        if shape_errors[0] > tolerance / 2 and grid < 4 * shape_errors[0]:
            shape_errors = differences(fine, solve_with(fineness, far, basis))
        shape, central_shape = shape_errors.tolist()
        error = ErrorEstimate(
            grid=grid,
            shape=shape,
            tail=fine.tail,
            truncation=truncation,
            centre=central_grid + central_shape + fine.tail + truncation,
            fineness=fineness,
            grid_points=len(fine.prices.axis.coordinates),
            strips=fine.strips,
            directions=basis.kept,
        )
        if error.total <= tolerance:
            return fine.prices, error
        centre_converged = central_grid < max(tolerance, central_shape) / 2
        if shape > tolerance and grid < shape / 10 and (centre_converged or not partial):
            break
        coarse = fine
    if partial and error.centre <= MAX_CENTRAL_ERROR:
        return fine.prices, error
    reason = "are too far from quadratic in the states" if shape > grid else "do not converge"
    ending = "; set a tolerance above that to accept it"
    if partial:
        ending = f", and {error.centre:.2g} at the steady state"
    raise NumericsError(
        f"Cannot reach the tolerance {tolerance:g}: log prices {reason}. The estimated error is "
        f"{error.total:.2g}{ending}."
    )


def _choose_directions(
    economy: Economy, tolerance: float, solve_with: Solver
) -> tuple[Approximation, float]:
    """Choose how many directions of Y to keep, so that their error is a tenth of `tolerance`.

    Return the prices with those directions on the coarsest grid, and the truncation error.
    """
    n = len(economy.dynamics.states)

    def coarsest(basis: StateBasis) -> Approximation:
        return solve_with(FINENESS[0], np.zeros(n), basis)

    if n > MIN_DIRECTIONS + 2:
        directions = Directions.ranked(economy)
        states, surplus = probe_points(economy, directions.inverse)
        kept, fewer = max(directions.needed(tolerance), MIN_DIRECTIONS), None
        while (more := max(directions.needed(directions.effects[kept:].sum() / 10), kept + 2)) < n:
            require_few_directions(more, tolerance)
            check = coarsest(directions.basis(more))
            fewer = fewer or coarsest(directions.basis(kept))
            error = 2 * _distance(fewer, check, states, surplus)
            if error <= tolerance / 10:
                return fewer, error
            kept, fewer = more, check
    require_few_directions(n, tolerance)
    return coarsest(StateBasis.full(economy)), 0.0


def solve_coarsely(economy: Economy, *, stocks: bool, bonds: bool) -> QuadraticPrices:
    """Price stocks, bonds or both on one coarse grid, with no error estimate, for an estimator.

    The caller must first check that stocks have a finite price; see `existence`.
    """
    n, basis = len(economy.dynamics.states), None
    if n > MIN_DIRECTIONS + 2:
        directions = Directions.ranked(economy)
        kept = max(directions.needed(COARSE_TRUNCATION), MIN_DIRECTIONS)
        require_few_directions(kept, COARSE_TRUNCATION)
        basis = directions.basis(kept) if kept < n else None
    return solve_at_fineness(
        economy,
        COARSE_FINENESS,
        COARSE_TAIL,
        np.zeros(n),
        basis,
        bonds=BONDS if bonds else (),
        no_stocks="" if stocks else "Stocks were not priced.",
    ).prices


def solve_at_fineness(
    economy: Economy,
    fineness: float,
    tail: float,
    centre: Array,
    basis: StateBasis | None = None,
    *,
    bonds: tuple[ZeroCoupon, ...] = BONDS,
    no_stocks: str = "",
    on_maturity: Callable[[], object] = lambda: None,
) -> Approximation:
    """Compute prices on one grid, without estimating their error.

    Parameters
    ----------
    fineness
        The density of the grid for ŝ and of the quadrature nodes; 1 is the coarsest used.
    tail
        Strips are summed until the rest is estimated to be below this share of the price.
    centre
        The macro states Y, (n,), around which log prices are expanded to second order.
    basis
        The directions of Y in which log prices are nonlinear; by default all n.
    bonds
        The zero-coupon claims to price, up to `LONGEST_BOND` quarters.
    no_stocks
        As in `solve_to_tolerance`.
    on_maturity
        A function that is called after each step of the recursion, to show progress.
    """
    recursion = Recursion(economy, fineness, centre, basis or StateBasis.full(economy), on_maturity)
    groups, strips, remainder = ([], 0, 0.0) if no_stocks else _sum_strips(recursion, tail)
    prices = QuadraticPrices(
        axis=recursion.axis,
        centre=recursion.centre,
        basis=recursion.basis,
        strips=np.array(groups),
        bonds=_zero_coupons(recursion, bonds, LONGEST_BOND),
        no_stocks=no_stocks,
    )
    return Approximation(prices, strips, remainder)


def _sum_strips(recursion: Recursion, tail: float) -> tuple[list[Array], int, float]:
    """Price groups of strips of increasing maturity until the rest is below the share `tail`.

    Return each group's table, the number of strips, and the estimated share of the rest. That
    estimate is a geometric series at the latest rate of decay.
    """
    relevant = recursion.axis.surplus > -5
    groups, strips = [], 0
    total, previous = np.full((2, relevant.sum()), -np.inf)
    for size, group in recursion.strip_groups(consumption_strip(recursion.economy)):
        _require_finite(group)
        groups.append(group)
        strips += size
        total = np.logaddexp(total, group[relevant, 0])
        per_strip = group[relevant, 0] - math.log(size)
        decay = float((per_strip - previous).max())
        share = math.exp((group[relevant, 0] - total).max())
        remainder = share / math.expm1(-decay) if decay < 0 else math.inf
        if max(remainder, share / 10) < tail:
            break
        if strips > MAX_STRIPS:
            raise NumericsError(
                f"The sum of consumption strips has not converged after {MAX_STRIPS:,} quarters: "
                "the consumption claim's price is infinite, or too large to compute."
            )
        previous = per_strip
    return groups, strips, remainder


def with_zero_coupons(
    economy: Economy,
    prices: QuadraticPrices,
    error: ErrorEstimate,
    kinds: tuple[ZeroCoupon, ...],
    longest: int,
) -> QuadraticPrices:
    """Price bonds or strips of up to `longest` quarters, on the grid that gave `prices`.

    `error` does not cover strips or very long bonds. So they are priced on a coarser grid too, and
    there is a warning if that implies an error in the longest yield above `YIELD_WARNING_BP`.
    """

    def solve_with(fineness: float) -> QuadraticPrices:
        recursion = Recursion(economy, fineness, prices.centre, prices.basis)
        return replace(prices, axis=recursion.axis, bonds=_zero_coupons(recursion, kinds, longest))

    fine, coarse, points = (
        solve_with(error.fineness),
        solve_with(error.fineness / 1.5),
        probe_points(economy),
    )
    for kind in kinds:
        ours, other = (x.log_bond_price(kind, longest, *points) for x in (fine, coarse))
        if (bp := 40_000 * np.abs(ours - other).max() / 2 / longest) > YIELD_WARNING_BP:
            message = (
                f"At {longest} quarters, {kind} yields may be off by {bp:,.0f} bp. "
                "Lower the tolerance or the maturity."
            )
            warnings.warn(message, MacrofinWarning, stacklevel=4)
    return fine


def _zero_coupons(
    recursion: Recursion, kinds: tuple[ZeroCoupon, ...], longest: int
) -> dict[ZeroCoupon, ZeroCouponPrices]:
    claims = {kind: zero_coupon_bond(recursion.economy, kind) for kind in kinds}
    prices = {kind: recursion.zero_coupon(claim, longest) for kind, claim in claims.items()}
    _require_finite(*(price.tables for price in prices.values()))
    return prices


def _distance(first: Approximation, second: Approximation, states: Array, surplus: Array) -> float:
    """Return the largest absolute difference in log prices between two approximations."""
    one, other = (_log_prices(a.prices, states, surplus) for a in (first, second))
    return float(np.abs(one - other).max())


def _log_prices(prices: QuadraticPrices, states: Array, surplus: Array) -> Array:
    """Return the log prices that the error estimate covers, (asset, point)."""
    bonds = [
        prices.log_bond_price(bond, quarters, states, surplus) / max(quarters / 40, 1)
        for bond in BONDS
        for quarters in (4, 20, 40, LONGEST_BOND)
    ]
    stocks = [] if prices.no_stocks else [prices.log_price_consumption(states, surplus)]
    return np.array(stocks + bonds)


def _require_finite(*tables: Array) -> None:
    if not all(np.abs(table[..., 0]).max() < 1e5 and np.isfinite(table).all() for table in tables):
        raise NumericsError(
            "Log prices explode as the maturity grows: the states are so persistent or so "
            "volatile that prices are infinite, or too large to compute."
        )
