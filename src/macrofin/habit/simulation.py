"""Simulated paths of the economy and its asset returns, Pflueger and Rinaldi's Appendix D.2."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import NumericsError
from macrofin.habit.dynamics import checked_count
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import BONDS, LONGEST_BOND, Bond, Prices
from macrofin.jit import kernel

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
    """T quarters of the economy, in natural units. Changes and returns have length T − 1.

    For P paths at once, every array has an axis of that length after the first.
    """

    economy: Economy
    shocks: Array  # (T, k)
    states: Array  # (T, n)
    surplus: Array  # (T,)

    @cached_property
    def trend_inflation(self) -> Array:
        """π*, a random walk, (T,)."""
        return np.cumsum(self.shocks @ self.economy.dynamics.trend_shock, axis=0)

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
            return r_bar + self.states @ d.bond_rate
        return r_bar + self.states @ d.nominal_rate + self.trend_inflation

    def bond_yield(self, prices: Prices, bond: Bond, quarters: int) -> Array:
        """Log yield per quarter, eqs. (A142) and (A143)."""
        if quarters == 0:  # such a bond has been repaid, and its yield counts for nothing
            return np.zeros_like(self.surplus)
        detrended = -self._read(partial(prices.log_bond_price, bond, quarters)) / quarters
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
        return np.exp(self._read(prices.log_price_consumption))

    def stock_excess_return(self, price_consumption: Array) -> Array:
        """Log excess return on levered equity, eqs. (A141), (A153) and (A154)."""
        claim = np.log((1 + price_consumption[1:]) / price_consumption[:-1])
        claim += self.consumption_growth - self.short_rate("real")[:-1]
        return lever(claim, self.economy.equity_share)

    def _read(self, log_price: Callable[[Array, Array], Array]) -> Array:
        states = self.states.reshape(-1, self.states.shape[-1])
        return log_price(states, self.surplus.ravel()).reshape(self.surplus.shape)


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


def paths_from_states(economy: Economy, states: Array, surplus: Array, shocks: Array) -> Path:
    """Start P paths at `states`, (P, n), and `surplus`, (P,), and feed in `shocks`, (T, P, k).

    The first quarter is the start, so its shocks move nothing.
    """
    d, all_states, all_surplus = economy.dynamics, [states], [surplus]
    for v in shocks[1:]:
        drift = economy.preferences.theta0 * surplus + states @ economy.surplus_drift
        surplus = drift + economy.sensitivity(surplus) * (v @ d.consumption_shock)
        states = states @ d.transition.T + v @ d.impact.T
        all_states.append(states)
        all_surplus.append(surplus)
    return Path(
        economy=economy, shocks=shocks, states=np.array(all_states), surplus=np.array(all_surplus)
    )


def surplus_path(economy: Economy, states: Array, shocks: Array) -> Array:
    """Return ŝ along a path of states and shocks that leaves the steady state, eq. (A115)."""
    drift = np.append(0, states[:-1] @ economy.surplus_drift)
    surprises = shocks @ economy.dynamics.consumption_shock
    return _surplus(drift, surprises, economy.preferences.theta0, economy.steady_surplus_ratio)


def draw_path(economy: Economy, rng: np.random.Generator, quarters: int = RUN_LENGTH) -> Path:
    """Draw one run; `quarters` includes the burn-in."""
    return path_from_shocks(economy, draw_shocks(economy, rng, quarters), BURN_IN)


def draw_shocks(economy: Economy, rng: np.random.Generator, *shape: int) -> Array:
    """Draw the model's shocks, (*shape, k)."""
    factor = economy.dynamics.shock_factor
    return rng.standard_normal((*shape, len(factor))) @ factor.T


def tabulate_path(
    path: Path, prices: Prices, bond_quarters: int, *, stocks: bool = True
) -> dict[str, Array]:
    """Return the path in the units of the data panels; a return is dated when it is earned."""
    checked_count("bond_quarters", bond_quarters, 2, LONGEST_BOND)
    d, yields = path.economy.dynamics, path.yields(prices)
    changes = {"consumption_growth": 100 * path.consumption_growth}
    levels = {"surplus": path.surplus}
    if stocks:
        levels["price_consumption"] = path.price_consumption(prices)
        changes["stock"] = 100 * path.stock_excess_return(levels["price_consumption"])
    levels |= {
        "inflation": 400 * (path.states @ d.inflation + path.trend_inflation),
        "funds_rate": 400 * path.short_rate("nominal"),
        "real_rate": 400 * path.short_rate("real"),
    }
    for bond in BONDS:
        changes[f"{bond}_bond"] = 100 * path.bond_excess_return(yields, bond, bond_quarters)
        levels[f"{bond}_yield"] = 400 * yields(bond, bond_quarters)
    levels["forward_breakeven"] = 400 * forward_breakeven(yields)
    if "output_gap" in d.states:
        levels["output_gap"] = 100 * path.states[..., d.states.index("output_gap")]
    levels |= {f"state_{name}": path.states[..., i] for i, name in enumerate(d.states)}
    return changes | {name: level[1:] for name, level in levels.items()}


def forward_breakeven(yields: Yields) -> Array:
    """Ten-year breakeven inflation, ten years ahead, per quarter."""
    ten, twenty = (yields("nominal", n) - yields("real", n) for n in (40, 80))
    return 2 * twenty - ten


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
