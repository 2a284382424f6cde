"""Prices and yields of bonds and equity strips, at many states and maturities."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.errors import SettingsError
from macrofin.habit.accuracy.euler_errors import expected_strip_returns
from macrofin.habit.arguments import checked_maturities, require_type
from macrofin.habit.dynamics import checked_array
from macrofin.habit.pricing.claims import BONDS, ZERO_COUPONS
from macrofin.habit.solution import Solution
from macrofin.validation import unknown_name


def term_structure(
    solution: Solution,
    maturities: Sequence[int] = tuple(range(4, 44, 4)),
    *,
    surplus: ArrayLike = 0.0,
    states: ArrayLike | None = None,
    assets: Sequence[str] = ZERO_COUPONS,
    risk_neutral: bool = False,
) -> pd.DataFrame:
    """Price zero-coupon bonds and equity strips, with zero trend inflation.

    A strip is the unlevered claim to one future quarter's consumption. With converged numerics
    there is a warning if the longest yields may be off by more than a basis point. With the
    papers' grid there is one if a point or a maturity [lies outside
    it](numerics.md#leaving-the-grid).

    Parameters
    ----------
    solution
        The result of `solve`.
    maturities
        The maturities in quarters, from 1 to 4,000.
    surplus
        ŝ, the log surplus consumption ratio less its steady state: one number, or (points,).
    states
        The macro states Y in the model's own units: (n,), or (points, n). Zero by default.
    assets
        Any of "real", "nominal" and "strip". If bonds are hedges, their prices grow without bound
        with maturity, so strips of long maturities may have to be priced without them.
    risk_neutral
        Whether to leave out risk premia.

    Returns
    -------
    pandas.DataFrame
        Rows are (point, quarters). `real_price`, `nominal_price` and `strip_price` are per unit of
        goods, of money and of this quarter's consumption, and each has its log `*_yield` in annual
        percent. `strip_premium` is the strip's expected excess return over the next quarter, in
        annual percent, and `price_consumption` the price of all strips together.
    """
    require_type("solution", solution, Solution)
    if not (maturities := checked_maturities(maturities)):
        raise SettingsError("Give at least one maturity.")
    for name in [assets] if isinstance(assets, str) else assets:
        if name not in ZERO_COUPONS:
            raise SettingsError(unknown_name("asset", name, ZERO_COUPONS))
    kinds = tuple(kind for kind in ZERO_COUPONS if kind in assets)
    if solution.no_stocks and assets is ZERO_COUPONS:  # then the strips may diverge too
        kinds = BONDS
    y, s = _points(len(solution.economy.dynamics.states), states, surplus)
    solution.check_points(y, s, 1 if risk_neutral else max(maturities))
    solution = solution.up_to(max(maturities), kinds)
    prices = solution.risk_neutral if risk_neutral else solution.prices

    columns = {}  # each (maturity, point)
    for kind in kinds:
        log_prices = np.array([prices.log_bond_price(kind, n, y, s) for n in maturities])
        columns[f"{kind}_price"] = np.exp(log_prices)
        columns[f"{kind}_yield"] = -400 * log_prices / np.array(maturities)[:, None]
    if "strip" in kinds and not risk_neutral:
        columns["strip_premium"] = 400 * expected_strip_returns(solution, y, s, maturities)
    if not solution.no_stocks:
        claim = np.exp(prices.log_price_consumption(y, s))
        columns["price_consumption"] = np.tile(claim, (len(maturities), 1))
    index = pd.MultiIndex.from_product([range(len(s)), maturities], names=["point", "quarters"])
    return pd.DataFrame({name: column.T.ravel() for name, column in columns.items()}, index)


def _points(n: int, states: ArrayLike | None, surplus: ArrayLike) -> tuple[Array, Array]:
    """Validate the states and ŝ, and broadcast them to (points, n) and (points,)."""
    y = np.atleast_2d(np.array(np.zeros(n) if states is None else states, dtype=object))
    s = np.atleast_1d(np.array(surplus, dtype=object))
    if not (points := max(len(y), len(s)) if len(y) and len(s) else 0):
        raise SettingsError("Give at least one point at which to price.")
    y, s = (np.repeat(x, points, axis=0) if len(x) == 1 else x for x in (y, s))
    return checked_array("states", y, (points, n)), checked_array("surplus", s, (points,))
