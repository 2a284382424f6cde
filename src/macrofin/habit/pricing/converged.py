"""Prices to a stated tolerance: refine until the error estimate is below it, or say why not.

The estimate is the largest error in a log price, for the consumption claim and for bonds (per ten
years, for longer ones), over states up to two standard deviations out and ŝ from its maximum down
to −3. It adds up four parts:

grid        half the change from the next coarser grid and quadrature. Each refinement cuts the
            error about fourfold, so this overstates it.
shape       the change when the quadratic in Y is expanded around another point. The error of a
            quadratic is cubic, so moving the centre a third of the way to the farthest state shows
            1.4 times it or more.
tail        the strips left out of the sum, had they kept falling at their latest rate.
truncation  twice the change when so many more directions of Y may bend prices that those still
            left out move ŝ a tenth as much. Zero if none is left out.
"""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import MacrofinWarning, NumericsError
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import (
    BONDS,
    LONGEST_BOND,
    Prices,
    ZeroCoupon,
    consumption_strip,
    zero_coupon_bond,
)
from macrofin.habit.pricing.directions import Directions
from macrofin.habit.pricing.quadratic import Recursion
from macrofin.habit.pricing.quadratic_prices import QuadraticPrices

FINENESS = tuple(1.5**level for level in range(6))
MOST_STRIPS = 10_000
DOUBTFUL_YIELD_BP = 1
LARGEST_CENTRAL_ERROR = 0.1  # of a partial result; no tolerance may be larger either
FEWEST_DIRECTIONS = 3  # fewer would save little time


@dataclass(frozen=True, kw_only=True)
class ErrorEstimate:
    """Estimated error in log prices: 1e-4 is 0.01% of a price, or 0.1 bp of a 10-year yield."""

    grid: float
    shape: float
    tail: float
    truncation: float
    centre: float = 0.0  # the same four parts at Y = 0 and ŝ = 0 alone
    fineness: float  # of the grid and the quadrature
    grid_points: int
    strips: int
    directions: int  # of the states, in which log prices may bend

    @property
    def total(self) -> float:
        return self.grid + self.shape + self.tail + self.truncation


@dataclass(frozen=True, eq=False)
class Approximation:
    """Prices on one grid, and where their sum of strips stopped."""

    prices: QuadraticPrices
    strips: int
    tail: float


def solve_to_tolerance(
    economy: Economy, tolerance: float, *, partial: bool = False, no_stocks: str = ""
) -> tuple[Prices, ErrorEstimate]:
    """Return prices whose estimated error is at most `tolerance`. They must exist.

    With `partial`, return the best prices that can be had, unless they are poor at the centre too.
    Given a reason for `no_stocks`, price the bonds alone.
    """
    probes, origin = probe_points(economy), np.zeros(len(economy.dynamics.states))
    far = _most_telling_state(economy) / 3

    def gaps(first: Approximation, second: Approximation) -> Array:
        places = probes, (origin[None], np.zeros(1))
        return np.array([_distance(first, second, *points) for points in places])

    def priced(fineness: float, centre: Array, kept: int) -> Approximation:
        tail = tolerance / 20
        return solve_at_fineness(economy, fineness, tail, centre, kept, no_stocks=no_stocks)

    kept, coarse, truncation = _truncate(economy, tolerance, priced)
    shapes = gaps(coarse, priced(FINENESS[0], far, kept))
    for fineness in FINENESS[1:]:
        fine = priced(fineness, origin, kept)
        grid, central_grid = (gaps(coarse, fine) / 2).tolist()
        if shapes[0] > tolerance / 2 and grid < 4 * shapes[0]:  # coarse quadrature may inflate it
            shapes = gaps(fine, priced(fineness, far, kept))
        shape, central_shape = shapes.tolist()
        error = ErrorEstimate(
            grid=grid,
            shape=shape,
            tail=fine.tail,
            truncation=truncation,
            centre=central_grid + central_shape + fine.tail + truncation,
            fineness=fineness,
            grid_points=len(fine.prices.axis.coordinates),
            strips=fine.strips,
            directions=kept,
        )
        if error.total <= tolerance:
            return fine.prices, error
        centre_settled = central_grid < max(tolerance, central_shape) / 2
        if shape > tolerance and grid < shape / 10 and (centre_settled or not partial):
            break
        coarse = fine
    if partial and error.centre <= LARGEST_CENTRAL_ERROR:
        return fine.prices, error
    reason = "are too far from quadratic in the states" if shape > grid else "do not settle"
    ending = "; set a tolerance above that to accept it"
    if partial:
        ending = f", and {error.centre:.2g} at the steady state"
    raise NumericsError(
        f"Cannot reach the tolerance {tolerance:g}: log prices {reason}. The estimated error is "
        f"{error.total:.2g}{ending}."
    )


def _truncate(
    economy: Economy, tolerance: float, priced: Callable[[float, Array, int], Approximation]
) -> tuple[int, Approximation, float]:
    """Return how many directions to keep, the coarsest prices with them, and the error of that."""
    n = len(economy.dynamics.states)

    def coarsest(kept: int) -> Approximation:
        return priced(FINENESS[0], np.zeros(n), kept)

    if n > FEWEST_DIRECTIONS + 2:
        directions = Directions.ranked(economy)
        states, surplus = probe_points(economy, np.linalg.inv(directions.vectors).astype(float))
        kept, fewer = max(directions.needed(tolerance), FEWEST_DIRECTIONS), None
        while (more := max(directions.needed(directions.effects[kept:].sum() / 10), kept + 2)) < n:
            fewer, check = fewer or coarsest(kept), coarsest(more)
            error = 2 * _distance(fewer, check, states, surplus)
            if error <= tolerance / 10:
                return kept, fewer, error
            kept, fewer = more, check
    return n, coarsest(n), 0.0


def solve_at_fineness(
    economy: Economy,
    fineness: float,
    tail: float,
    centre: Array,
    directions: int | None = None,
    *,
    bonds: tuple[ZeroCoupon, ...] = BONDS,
    no_stocks: str = "",
) -> Approximation:
    """Solve on one grid, summing strips until those left are below the share `tail`.

    Log prices may bend in this many `directions` of the states, by default in all.
    """
    recursion = Recursion(economy, fineness, centre, directions or len(centre))
    groups, strips, left = ([], 0, 0.0) if no_stocks else _sum_strips(recursion, tail)
    prices = QuadraticPrices(
        axis=recursion.axis,
        centre=recursion.centre,
        to_z=np.asarray(recursion.to_z, float),
        strips=np.array(groups),
        bonds=_zero_coupons(recursion, bonds, LONGEST_BOND),
        no_stocks=no_stocks,
    )
    return Approximation(prices, strips, left)


def _sum_strips(recursion: Recursion, tail: float) -> tuple[list[Array], int, float]:
    """Return the groups' tables, the number of strips in them, and the share that is left."""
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
        left = share / math.expm1(-decay) if decay < 0 else math.inf
        if max(left, share / 10) < tail:
            break
        if strips > MOST_STRIPS:
            raise NumericsError(
                f"The consumption claim's strips still count after {MOST_STRIPS:,} quarters: its "
                "price is infinite, or too nearly so to compute."
            )
        previous = per_strip
    return groups, strips, left


def with_zero_coupons(
    economy: Economy,
    prices: QuadraticPrices,
    error: ErrorEstimate,
    kinds: tuple[ZeroCoupon, ...],
    longest: int,
) -> QuadraticPrices:
    """Price bonds or strips of up to `longest` quarters, on the grid that gave `prices`.

    The error estimate covers neither, so this warns if a coarser grid gives other yields.
    """

    def priced(fineness: float) -> QuadraticPrices:
        recursion = Recursion(economy, fineness, prices.centre, error.directions)
        return replace(prices, axis=recursion.axis, bonds=_zero_coupons(recursion, kinds, longest))

    fine, coarse, points = (
        priced(error.fineness),
        priced(error.fineness / 1.5),
        probe_points(economy),
    )
    for kind in kinds:
        ours, other = (x.log_bond_price(kind, longest, *points) for x in (fine, coarse))
        if (bp := 40_000 * np.abs(ours - other).max() / 2 / longest) > DOUBTFUL_YIELD_BP:
            message = (
                f"At {longest} quarters, {kind} yields may be off by {bp:,.0f} bp. "
                "Lower the tolerance or the maturity."
            )
            warnings.warn(message, MacrofinWarning, stacklevel=4)
    return fine


def _zero_coupons(
    recursion: Recursion, kinds: tuple[ZeroCoupon, ...], longest: int
) -> dict[ZeroCoupon, Array]:
    claims = {kind: zero_coupon_bond(recursion.economy, kind) for kind in kinds}
    tables = {kind: recursion.zero_coupon(claim, longest) for kind, claim in claims.items()}
    _require_finite(*tables.values())
    return tables


def probe_points(economy: Economy, *combinations: Array) -> tuple[Array, Array]:
    """Return the states and values of ŝ over which the error is estimated.

    Each state goes two standard deviations out in turn, and so does each row of `combinations` @ Y.
    """
    n = len(economy.dynamics.states)
    rows = np.vstack([np.eye(n), *combinations])
    far = np.vstack([_two_deviations_out(economy, rows), _most_telling_state(economy)])
    states = np.vstack([np.zeros(n), far, -far])
    surplus = np.array([economy.max_surplus, economy.max_surplus - 0.1, 0, -1, -3])
    return np.repeat(states, len(surplus), axis=0), np.tile(surplus, len(states))


def _most_telling_state(economy: Economy) -> Array:
    """The state two standard deviations out that moves the path of ŝ most."""
    d = economy.dynamics
    persistence = np.eye(len(d.states)) - economy.preferences.theta0 * d.transition
    effect = np.linalg.solve(persistence.T, economy.surplus_drift)
    return _two_deviations_out(economy, np.array([effect], float))[0]


def _two_deviations_out(economy: Economy, combinations: Array) -> Array:
    """Return the mean of Y given that a row of `combinations` @ Y is at two standard deviations.

    With a factor of the covariance, the result stays in bounds even if a combination never moves
    and its variance is rounding error, as that of the drift of ŝ is when θ1 = θ2 = 0.
    """
    covariance = economy.dynamics.state_covariance
    moves = np.diag(covariance) > 1e-14 * covariance.max()  # else its correlations are noise
    covariance = covariance * np.outer(moves, moves)
    deviations = np.sqrt(np.diag(covariance).clip(1e-300))
    variances, axes = np.linalg.eigh((covariance / deviations / deviations[:, None]).clip(-1, 1))
    factor = deviations[:, None] * axes * np.sqrt(variances.clip(0))
    directions = combinations @ factor
    return 2 * directions @ factor.T / np.linalg.norm(directions, axis=1).clip(1e-300)[:, None]


def _distance(first: Approximation, second: Approximation, states: Array, surplus: Array) -> float:
    one, other = (_log_prices(a.prices, states, surplus) for a in (first, second))
    return float(np.abs(one - other).max())


def _log_prices(prices: QuadraticPrices, states: Array, surplus: Array) -> Array:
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
