"""`solve`, which computes asset prices with either solver, and the `Solution` that it returns."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.errors import InfinitePriceError, MacrofinWarning, NumericsError, SettingsError
from macrofin.habit.arguments import require_possible_surplus, require_type
from macrofin.habit.dynamics import checked_array
from macrofin.habit.economy import Economy
from macrofin.habit.numerics import DEFAULT_TOLERANCE, Numerics
from macrofin.habit.pricing.claims import BONDS, LONGEST_BOND, Prices, ZeroCoupon
from macrofin.habit.pricing.converged import (
    ErrorEstimate,
    solve_to_tolerance,
    with_zero_coupons,
)
from macrofin.habit.pricing.directions import require_few_states
from macrofin.habit.pricing.existence import existence_margin, long_run_discount_rate
from macrofin.habit.pricing.grid_limits import SURPLUS_MARGIN, beyond_grid
from macrofin.habit.pricing.paper_grid import GridPrices, paper_grid, solve_on_grid, tabulate
from macrofin.habit.pricing.quadratic_prices import QuadraticPrices
from macrofin.habit.pricing.risk_neutral import RiskNeutralPrices
from macrofin.validation import unknown_name

IfInfinite = Literal["warn", "raise", "ignore"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Solution:
    """An economy's asset prices as functions of the state, with and without risk premia.

    `finite_price` says whether the consumption claim has a finite price. With converged numerics,
    `error.total` is the estimated error in log prices, and `error.centre` is the estimated error at
    the steady state.
    """

    economy: Economy
    prices: Prices
    risk_neutral: Prices
    error: ErrorEstimate | None  # the papers' grid has no error estimate
    finite_price: bool = True  # if not, the consumption claim's price is an artefact of the grid
    partial: bool = False  # whether stocks could not be priced, or the tolerance was not met

    def __repr__(self) -> str:
        error = self.error
        solver = (
            f"converged, error {error.total:.2g} in log prices" if error else "the papers' grid"
        )
        prices = (f"  {name:<18}{value:z10.3f}" for name, value in self.price().items())
        lines = [f"Solution of {self.economy.dynamics!r}", f"Numerics: {solver}"]
        return "\n".join([*lines, "At the steady state:", *prices, *filter(None, [self.no_stocks])])

    @property
    def on_paper_grid(self) -> bool:
        """Whether the prices come from the papers' grid."""
        return self.error is None

    @property
    def no_stocks(self) -> str:
        """The reason why stocks could not be priced, or an empty string if they were."""
        return self.prices.no_stocks if isinstance(self.prices, QuadraticPrices) else ""

    def with_leverage(self, leverage: float) -> "Solution":
        """Return the same solution for a firm whose assets are `leverage` times its equity.

        The market's leverage is 1 / `delta`, so an industry with a market beta of b has the
        leverage b / `delta`. Any positive number is allowed. The model is not solved again.
        """
        return replace(self, economy=replace(self.economy, leverage=leverage))

    def up_to(self, maturity: int, kinds: tuple[ZeroCoupon, ...]) -> "Solution":
        """Return a solution that prices the bonds or strips `kinds` up to `maturity` quarters."""
        economy, longest = self.economy, max(maturity, LONGEST_BOND)
        exact = RiskNeutralPrices(economy, longest)
        if self.error and isinstance(self.prices, QuadraticPrices):
            prices = with_zero_coupons(economy, self.prices, self.error, kinds, longest)
            return replace(self, prices=prices, risk_neutral=exact)
        grid = paper_grid(economy)
        return replace(
            self,
            prices=solve_on_grid(economy, grid, kinds, longest),
            risk_neutral=tabulate(exact, grid, kinds, longest),
        )

    def with_bonds(self, maturities: Sequence[int]) -> "Solution":
        """Return a solution that prices real and nominal bonds at these maturities, in quarters."""
        longest = max(maturities, default=0)
        return self.up_to(longest, BONDS) if longest > LONGEST_BOND else self

    def check_points(self, states: Array, surplus: Array, maturity: int) -> None:
        """Check the points at which a user asks for prices: Y, (points, n), and ŝ, (points,).

        Raise an error for an impossible ŝ. Warn if the error estimate does not cover ŝ, or if the
        papers' grid cannot price a point or the longest `maturity`, in quarters.
        """
        require_possible_surplus(self.economy, surplus)
        uncovered = surplus[(surplus < -3) | (surplus > self.economy.max_surplus + SURPLUS_MARGIN)]
        if self.error and len(uncovered):
            message = (
                f"The error estimate covers surplus from -3 to about 0.5, not {uncovered[0]:g}."
            )
            warnings.warn(message, MacrofinWarning, stacklevel=3)
        self.warn_beyond_grid(states, surplus, maturity, stacklevel=4)

    def warn_beyond_grid(
        self, states: Array, surplus: Array, maturity: int, stacklevel: int = 3
    ) -> None:
        """Warn if prices come from the papers' grid, and it cannot price these points."""
        if not isinstance(self.prices, GridPrices):
            return
        if reason := beyond_grid(self.economy, self.prices.grid, states, surplus, maturity):
            message = f"{reason} For accurate prices, set numerics to 'converged'."
            warnings.warn(message, MacrofinWarning, stacklevel=stacklevel)

    def price(self, surplus: float = 0.0, states: ArrayLike | None = None) -> pd.Series:
        """Return the price-consumption ratio and yields at one point, with zero trend inflation.

        It warns if the point lies [outside the papers' grid](numerics.md#leaving-the-grid).

        Parameters
        ----------
        surplus
            ŝ, the log surplus consumption ratio less its steady state.
        states
            The macro states Y, (n,), in the model's own units. Zero by default.

        Returns
        -------
        pandas.Series
            `price_consumption`, over one quarter's consumption, and the five- and ten-year
            nominal and real yields, in annual percent.
        """
        n = len(self.economy.dynamics.states)
        y = checked_array("states", np.zeros(n) if states is None else states, (n,))[None]
        s = checked_array("surplus", surplus, ())[None]
        self.check_points(y, s, maturity=40)
        values = {}
        if not self.no_stocks:
            values["price_consumption"] = np.exp(self.prices.log_price_consumption(y, s))[0]
        for bond in reversed(BONDS):
            for years in (5, 10):
                log_price = self.prices.log_bond_price(bond, 4 * years, y, s)[0]
                values[f"{bond}_yield_{years}y"] = -100 * log_price / years
        return pd.Series(values, name="price")


def solve(
    economy: Economy,
    numerics: Numerics | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
    *,
    if_infinite: IfInfinite = "warn",
    partial: bool | None = None,
) -> Solution:
    """Price the consumption claim, and real and nominal zero-coupon bonds.

    Parameters
    ----------
    economy
        Preferences and macro dynamics, such as `load_calibration("pr2020").economy()`.
    numerics
        "paper" uses the papers' grid, which reproduces their numbers but is not converged.
        "converged" refines its grid until the estimated error is below `tolerance`. The default
        is "paper", but "converged" for a calibration with more states than that grid supports.
    tolerance
        The largest acceptable error in log prices, from 1e-6 to 0.1. The papers' grid ignores it.
    if_infinite
        What to do if the consumption claim has no finite price: "warn", "raise" or "ignore". The
        papers' grid gives a finite number even then. Converged numerics raise an error, unless
        `partial` is true and this is not "raise".
    partial
        Whether "converged" gives [partial results](dynare.md#partial-results) with a warning, in
        place of an error: bonds without stocks, or prices that miss the tolerance. By default
        this is true only for a model from a Dynare file.

    Returns
    -------
    Solution
        Prices as functions of the macro states and of surplus consumption.

    Raises
    ------
    InfinitePriceError
        If the consumption claim has no finite price.
    """
    require_type("economy", economy, Economy)
    require_few_states(economy)
    numerics = economy.default_numerics if numerics is None else numerics
    if numerics not in get_args(Numerics):
        raise SettingsError(unknown_name("numerics", numerics, get_args(Numerics)))
    if if_infinite not in get_args(IfInfinite):
        raise SettingsError(unknown_name("if_infinite", if_infinite, get_args(IfInfinite)))
    if not 1e-6 <= tolerance <= 0.1:
        raise SettingsError(f"tolerance must lie between 1e-6 and 0.1, not at {tolerance:g}.")
    infinite = why_infinite(economy)
    partial = economy.default_partial if partial is None else partial
    if partial and numerics == "converged" and not (infinite and if_infinite == "raise"):
        return _solve_partly(economy, tolerance, infinite)
    if infinite and (numerics == "converged" or if_infinite == "raise"):
        raise InfinitePriceError(infinite)
    exact_risk_neutral = RiskNeutralPrices(economy)

    if numerics == "converged":
        prices, error = solve_to_tolerance(economy, tolerance)
        return Solution(
            economy=economy, prices=prices, risk_neutral=exact_risk_neutral, error=error
        )

    grid = paper_grid(economy)
    if infinite and if_infinite == "warn":
        message = f"{infinite} The finite result is an artefact of the papers' grid."
        warnings.warn(message, MacrofinWarning, stacklevel=2)
    return Solution(
        economy=economy,
        prices=solve_on_grid(economy, grid),
        risk_neutral=tabulate(exact_risk_neutral, grid),
        error=None,
        finite_price=not infinite,
    )


def why_infinite(economy: Economy) -> str:
    """Return the message that explains an infinite consumption claim, or "" if it is finite."""
    if (margin := existence_margin(economy)) > 0:
        return ""
    reason = (
        f"distant consumption is a hedge, not a risk (the existence margin is {margin:.3f}, and "
        "must be positive)"
        if long_run_discount_rate(economy) > 0
        else "growth outweighs discounting in the long run. Lower theta0 or g, or raise r_bar"
    )
    return f"The consumption claim has no finite price at these parameters: {reason}."


def _solve_partly(economy: Economy, tolerance: float, infinite: str) -> Solution:
    """Solve with converged numerics, and warn where `solve` would otherwise raise an error.

    If stocks cannot be priced, bonds are priced alone. `infinite` is the message that explains why
    the consumption claim's price is infinite, or an empty string if it is finite.
    """
    no_stocks = infinite
    try:
        prices, error = solve_to_tolerance(economy, tolerance, partial=True, no_stocks=no_stocks)
    except NumericsError as failure:
        if no_stocks:
            raise
        no_stocks = f"The consumption claim cannot be priced. {failure}"
        prices, error = solve_to_tolerance(economy, tolerance, partial=True, no_stocks=no_stocks)
    if no_stocks:
        message = f"{no_stocks} So there are no stocks, and only bonds are priced."
        warnings.warn(message, MacrofinWarning, stacklevel=3)
    if error.total > tolerance:
        message = (
            f"The tolerance of {tolerance:.2%} is not met. The estimated error in prices is "
            f"{error.total:.2%} two standard deviations from the steady state, and "
            f"{error.centre:.2%} at it."
        )
        warnings.warn(message, MacrofinWarning, stacklevel=3)
    return Solution(
        economy=economy,
        prices=prices,
        risk_neutral=RiskNeutralPrices(economy),
        error=error,
        finite_price=not infinite,
        partial=bool(no_stocks) or error.total > tolerance,
    )
