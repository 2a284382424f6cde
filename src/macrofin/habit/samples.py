"""A simulated sample as a data frame, from random shocks or from shocks that the user gives."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.errors import SettingsError
from macrofin.habit.arguments import checked_maturities, require_type, shock_units
from macrofin.habit.dividends import dividend_consumption, log_price_dividend
from macrofin.habit.dynamics import MacroDynamics, checked_array, checked_count
from macrofin.habit.pricing.claims import BONDS, Prices
from macrofin.habit.simulation import (
    BURN_IN,
    RUN_LENGTH,
    Path,
    draw_shocks,
    path_from_shocks,
    tabulate_path,
)
from macrofin.habit.solution import Solution
from macrofin.validation import unknown_name

UserShocks: TypeAlias = ArrayLike | Mapping[str, ArrayLike] | pd.DataFrame
PRICE_COLUMNS = (
    "stock",
    "price_consumption",
    "nominal_bond",
    "nominal_yield",
    "real_bond",
    "real_yield",
)


def simulate(
    solution: Solution,
    quarters: int = RUN_LENGTH,
    *,
    bond_quarters: int = 40,
    seed: int = 0,
    shocks: UserShocks | None = None,
    maturities: Sequence[int] = (),
    risk_neutral: bool = False,
    dividends: bool = False,
    discount_factor: bool = False,
) -> pd.DataFrame:
    """Simulate the economy and its asset returns.

    It warns if `shocks` or `maturities` [leave the papers' grid](numerics.md#leaving-the-grid).

    Parameters
    ----------
    solution
        The result of `solve`.
    quarters
        The length of the sample, after a burn-in.
    bond_quarters
        The bonds' maturity, in quarters.
    seed
        The seed of the random shocks.
    shocks
        Your own shocks, in place of `quarters` and `seed`, with the units of `impulse_responses`.
        Give an array, (T, k), or a data frame or dictionary keyed by the shocks' names; shocks that
        are left out are zero. The economy starts in its steady state.
    maturities
        The maturities of further bonds, in quarters. Each adds columns such as `nominal_yield_20q`
        and `real_bond_20q`.
    risk_neutral
        Adds each return, yield and price without risk premia, as in `stock_risk_neutral`.
    dividends
        Adds `dividend_consumption`, the stock's payout over the quarter's consumption, and the
        papers' smoothed [`log_price_dividend`](models.md#conventions).
    discount_factor
        Adds `discount_factor`, the real stochastic discount factor M from the quarter before to
        this one. It is a level, so M times the gross real return on stocks averages one.

    Returns
    -------
    pandas.DataFrame
        A row for each quarter. Log excess returns (`stock`, `nominal_bond`, `real_bond`),
        `consumption_growth` and `output_gap` are in percent; rates, yields and inflation in annual
        percent; the columns `state_*` and a Dynare model's `series` in the model's own units.
    """
    require_type("solution", solution, Solution)
    maturities = checked_maturities(maturities)
    economy, solution = solution.economy, solution.with_bonds(maturities)
    if shocks is None:
        rng = np.random.default_rng(checked_count("seed", seed, 0))
        history = draw_shocks(economy, rng, checked_count("quarters", quarters, 1) + BURN_IN + 1)
    else:
        history = np.pad(_checked_shocks(economy.dynamics, shocks), ((BURN_IN + 1, 0), (0, 0)))
    path = path_from_shocks(economy, history, BURN_IN)

    def tabulated(prices: Prices) -> dict[str, Array]:
        columns = tabulate_path(path, prices, bond_quarters, stocks=not solution.no_stocks)
        return columns | _bonds(path, prices, maturities)

    columns = tabulated(solution.prices)
    # Random paths leave the grid at times, as in the papers, so check only the steady state.
    checked = path if shocks is not None else path_from_shocks(economy, 0 * history[:1])
    solution.warn_beyond_grid(checked.states, checked.surplus, max([bond_quarters, *maturities]))
    if risk_neutral:
        for name, column in tabulated(solution.risk_neutral).items():
            if name.startswith(PRICE_COLUMNS):
                columns[f"{name}_risk_neutral"] = column
    if discount_factor:
        columns["discount_factor"] = path.discount_factor()
    if dividends:  # the moving average of dividends needs the burn-in too
        full_path = path_from_shocks(economy, history)
        price = full_path.price_consumption(solution.prices)
        columns["dividend_consumption"] = dividend_consumption(full_path, price, consistent=True)[
            BURN_IN:
        ]
        columns["log_price_dividend"] = log_price_dividend(full_path, price, consistent=False)[
            BURN_IN:
        ]
    return pd.DataFrame(columns).rename_axis("quarter")


def _bonds(path: Path, prices: Prices, maturities: Sequence[int]) -> dict[str, Array]:
    """Return excess returns, in percent, and yields, in annual percent, at these maturities."""
    yields, columns = path.yields(prices), {}
    for quarters in maturities:
        for bond in BONDS:
            excess_return = path.bond_excess_return(yields, bond, quarters)
            columns[f"{bond}_bond_{quarters}q"] = 100 * excess_return
            columns[f"{bond}_yield_{quarters}q"] = 400 * yields(bond, quarters)[1:]
    return columns


def _checked_shocks(dynamics: MacroDynamics, shocks: UserShocks) -> Array:
    """Validate the user's shocks, and return them as an array, (T, k)."""
    names = dynamics.shocks
    if isinstance(shocks, Mapping | pd.DataFrame):
        for name in shocks:
            if name not in names:
                raise SettingsError(unknown_name("shock", name, names))
        length = max((np.array(x, dtype=object).size for _, x in shocks.items()), default=0)
        columns = [shocks.get(name, np.zeros(length)) for name in names]
        checked = (
            checked_array(f"The shock '{name}'", column, (length,))
            for name, column in zip(names, columns, strict=True)
        )
        array = np.column_stack(list(checked))
    else:
        length = len(np.atleast_1d(np.array(shocks, dtype=object)))
        array = checked_array("shocks", shocks, (length, len(names)))
    if not length:
        raise SettingsError("shocks must cover at least one quarter.")
    # A Dynare file's shocks come in its own units, which may be larger.
    limits = np.maximum(0.5, 10 * np.sqrt(np.diag(dynamics.shock_covariance)))
    if len(too_large := np.argwhere(np.abs(array) > limits)):
        quarter, shock = too_large[0]
        raise SettingsError(
            f"A shock of {array[quarter, shock]:g} is too large. {shock_units(dynamics, shock)}"
        )
    return array
