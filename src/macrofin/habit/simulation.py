"""Simulated paths of the economy and its asset returns, Pflueger and Rinaldi's Appendix D.2."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import NumericsError
from macrofin.habit.dynamics import checked_count
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import BONDS, LONGEST_BOND, Bond, Prices
from macrofin.habit.solution import Solution
from macrofin.jit import kernel

if TYPE_CHECKING:
    import pandas as pd

BURN_IN = 100  # quarters
RUN_LENGTH = 10_000  # quarters in one of the papers' runs, with the burn-in

Yields = Callable[[Bond, int], Array]  # along a path, by kind of bond and quarters to maturity


class BankruptcyError(NumericsError):
    """In some quarter, levered equity or its smoothed dividend was worth less than nothing."""

    def __init__(self) -> None:
        super().__init__(
            "The simulated firm goes bankrupt, so its log return or price-dividend ratio is not "
            "defined. Raise delta, the share of equity, or lower the shocks' volatilities."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Path:
    """T quarters of the economy, in natural units. Changes and returns have length T − 1."""

    economy: Economy
    shocks: Array  # (T, k)
    states: Array  # (T, n)
    surplus: Array  # (T,)

    @cached_property
    def trend_inflation(self) -> Array:
        """π*, a random walk, (T,)."""
        return np.cumsum(self.shocks @ self.economy.dynamics.trend_shock)

    @cached_property
    def consumption_growth(self) -> Array:
        """Log consumption growth, in quarterly decimals."""
        d = self.economy.dynamics
        surprise = self.shocks[1:] @ d.consumption_shock
        return self.economy.preferences.g + self.states[:-1] @ d.growth + surprise

    def short_rate(self, bond: Bond) -> Array:
        """Return the one-quarter real or nominal rate, (T,), in quarterly decimals."""
        d, r_bar = self.economy.dynamics, self.economy.preferences.r_bar
        if bond == "real":
            return r_bar + self.states @ d.real_rate
        return r_bar + self.states @ d.nominal_rate + self.trend_inflation

    def bond_yield(self, prices: Prices, bond: Bond, quarters: int) -> Array:
        """Log yield per quarter, eqs. (A142) and (A143)."""
        detrended = -prices.log_bond_price(bond, quarters, self.states, self.surplus) / quarters
        return detrended + self.trend_inflation if bond == "nominal" else detrended

    def yields(self, prices: Prices) -> Yields:
        """Return `bond_yield` as a function that prices each bond only once."""
        return cache(partial(self.bond_yield, prices))

    def bond_excess_return(self, yields: Yields, bond: Bond, quarters: int) -> Array:
        """Log return less the short rate of the same kind, eqs. (A144) to (A147)."""
        bought = quarters * yields(bond, quarters)
        sold = (quarters - 1) * yields(bond, quarters - 1)
        return (bought - self.short_rate(bond))[:-1] - sold[1:]

    def price_consumption(self, prices: Prices) -> Array:
        """Return the consumption claim's price over one quarter's consumption, (T,)."""
        return np.exp(prices.log_price_consumption(self.states, self.surplus))

    def stock_excess_return(self, price_consumption: Array) -> Array:
        """Log excess return on levered equity, eqs. (A141), (A153) and (A154)."""
        claim = np.log((1 + price_consumption[1:]) / price_consumption[:-1])
        claim += self.consumption_growth - self.short_rate("real")[:-1]
        return lever(claim, self.economy.preferences.delta)


def lever(claim_excess_return: Array, delta: float) -> Array:
    """Log excess return on equity that finances the share `delta` of the consumption claim."""
    gain = np.expm1(claim_excess_return) / delta
    if gain.min() <= -1:
        raise BankruptcyError
    return np.log1p(gain)


def path_from_shocks(economy: Economy, shocks: Array, burn_in: int = 0) -> Path:
    """Start from the steady state, feed in `shocks`, (T, k), and drop the first quarters."""
    d = economy.dynamics
    states = _states(d.transition, shocks @ d.impact.T)
    surplus = surplus_path(economy, states, shocks)
    kept = slice(burn_in, None)
    return Path(economy=economy, shocks=shocks[kept], states=states[kept], surplus=surplus[kept])


def surplus_path(economy: Economy, states: Array, shocks: Array) -> Array:
    """Return ŝ along a path of states and shocks that leaves the steady state, eq. (A115)."""
    drift = np.append(0, states[:-1] @ economy.surplus_drift)
    surprises = shocks @ economy.dynamics.consumption_shock
    return _surplus(drift, surprises, economy.preferences.theta0, economy.steady_surplus_ratio)


def draw_path(economy: Economy, rng: np.random.Generator, quarters: int = RUN_LENGTH) -> Path:
    """Draw one run; `quarters` includes the burn-in."""
    factor = economy.dynamics.shock_factor
    return path_from_shocks(
        economy, rng.standard_normal((quarters, len(factor))) @ factor.T, BURN_IN
    )


def tabulate_path(path: Path, prices: Prices, bond_quarters: int) -> dict[str, Array]:
    """Return the path in the units of the data panels; a return is dated when it is earned."""
    checked_count("bond_quarters", bond_quarters, 2, LONGEST_BOND)
    d, yields = path.economy.dynamics, path.yields(prices)
    price_consumption = path.price_consumption(prices)
    changes = {
        "consumption_growth": 100 * path.consumption_growth,
        "stock": 100 * path.stock_excess_return(price_consumption),
    }
    levels = {
        "surplus": path.surplus,
        "price_consumption": price_consumption,
        "inflation": 400 * (path.states @ d.inflation + path.trend_inflation),
        "funds_rate": 400 * path.short_rate("nominal"),
        "real_rate": 400 * path.short_rate("real"),
    }
    for bond in BONDS:
        changes[f"{bond}_bond"] = 100 * path.bond_excess_return(yields, bond, bond_quarters)
        levels[f"{bond}_yield"] = 400 * yields(bond, bond_quarters)
    levels["forward_breakeven"] = 400 * forward_breakeven(yields)
    if "output_gap" in d.states:
        levels["output_gap"] = 100 * path.states[:, d.states.index("output_gap")]
    levels |= {f"state_{name}": path.states[:, i] for i, name in enumerate(d.states)}
    return changes | {name: level[1:] for name, level in levels.items()}


def forward_breakeven(yields: Yields) -> Array:
    """Ten-year breakeven inflation, ten years ahead, per quarter."""
    ten, twenty = (yields("nominal", n) - yields("real", n) for n in (40, 80))
    return 2 * twenty - ten


def simulate(
    solution: Solution, quarters: int = RUN_LENGTH, *, bond_quarters: int = 40, seed: int = 0
) -> "pd.DataFrame":
    """Simulate the economy and its asset returns.

    Parameters
    ----------
    solution
        From `solve`.
    quarters
        Length of the sample, after a burn-in.
    bond_quarters
        Maturity of the bonds.
    seed
        Of the shocks.

    Returns
    -------
    pandas.DataFrame
        A row for each quarter. Log excess returns (`stock`, `nominal_bond`, `real_bond`),
        `consumption_growth` and `output_gap` are in percent; rates, yields and inflation in annual
        percent; the columns `state_*` in quarterly decimals.
    """
    import pandas as pd  # here, as the workflow's jobs need none

    rng = np.random.default_rng(checked_count("seed", seed, 0))
    path = draw_path(solution.economy, rng, checked_count("quarters", quarters, 1) + BURN_IN + 1)
    return pd.DataFrame(tabulate_path(path, solution.prices, bond_quarters)).rename_axis("quarter")


@kernel
def _states(transition: Array, innovations: Array) -> Array:
    states = innovations.copy()
    for t in range(1, len(states)):
        for a in range(len(transition)):
            for b in range(len(transition)):
                states[t, a] += transition[a, b] * states[t - 1, b]
    return states


@kernel
def _surplus(drift: Array, surprises: Array, theta0: float, steady_ratio: float) -> Array:
    path, surplus = np.empty(len(drift)), 0.0
    for t in range(len(drift)):
        sensitivity = math.sqrt(max(1 - 2 * surplus, steady_ratio**2)) / steady_ratio - 1
        path[t] = surplus = theta0 * surplus + drift[t] + sensitivity * surprises[t]
    return path
