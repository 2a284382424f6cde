"""Simulated paths of the economy and its asset returns, Pflueger and Rinaldi's Appendix D.2."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property, partial

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import NumericsError
from macrofin.habit.dynamics import MacroDynamics, checked_count
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import BONDS, LONGEST_BOND, Bond, Prices
from macrofin.jit import kernel

BURN_IN = 100  # quarters
LOWEST_GROSS_RETURN = 0.05  # below this, `smooth_log` is linear
RUN_LENGTH = 10_000  # quarters in one of the papers' runs, with the burn-in

# A function from the kind of bond and its maturity in quarters to its yields along a path.
Yields = Callable[[Bond, int], Array]


class BankruptcyError(NumericsError):
    """In some simulated quarter, levered equity or its smoothed dividend is zero or negative."""

    def __init__(self) -> None:
        super().__init__(
            "The simulated firm goes bankrupt, so its log return or price-dividend ratio is not "
            "defined. Raise delta, the share of equity, or lower the shocks' volatilities."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Path:
    """A path of the economy over T quarters, in quarterly decimals.

    Levels have length T; growth rates and returns have length T − 1. To hold P paths at once, every
    array gets a second axis of length P.
    """

    economy: Economy
    shocks: Array  # (T, k) the shocks v
    states: Array  # (T, n) the macro states Y
    surplus: Array  # (T,) ŝ, the log surplus consumption ratio less its steady state
    series: dict[str, Array] = field(default_factory=dict)  # each (T,); see `LinearSeries`

    def since(self, quarter: int) -> "Path":
        """Return the path without its first quarters."""
        return Path(
            economy=self.economy,
            shocks=self.shocks[quarter:],
            states=self.states[quarter:],
            surplus=self.surplus[quarter:],
            series={name: values[quarter:] for name, values in self.series.items()},
        )

    @cached_property
    def trend_inflation(self) -> Array:
        """Trend inflation π*, a random walk, (T,)."""
        return np.cumsum(self.shocks @ self.economy.dynamics.trend_shock, axis=0)

    @cached_property
    def consumption_growth(self) -> Array:
        """Log consumption growth, (T − 1,), in quarterly decimals."""
        d = self.economy.dynamics
        surprise = self.shocks[1:] @ d.consumption_shock
        return self.economy.preferences.g + self.states[:-1] @ d.growth + surprise

    @cached_property
    def _short_rates(self) -> dict[Bond, Array]:
        d, r_bar = self.economy.dynamics, self.economy.preferences.r_bar
        return {
            "real": r_bar + self.states @ d.bond_rate,
            "nominal": r_bar + self.states @ d.nominal_rate + self.trend_inflation,
        }

    def short_rate(self, bond: Bond) -> Array:
        """Return the one-quarter real or nominal rate, (T,), in quarterly decimals."""
        return self._short_rates[bond]

    def bond_yield(self, prices: Prices, bond: Bond, quarters: int) -> Array:
        """Return the log zero-coupon yield, (T,), in quarterly decimals; eqs. (A142) and (A143)."""
        if quarters == 0:  # the bond has matured; returns multiply this yield by zero
            return np.zeros_like(self.surplus)
        detrended = -self._evaluate(partial(prices.log_bond_price, bond, quarters)) / quarters
        return detrended + self.trend_inflation if bond == "nominal" else detrended

    def yields(self, prices: Prices) -> Yields:
        """Return a cached version of `bond_yield`, so that each bond is priced only once."""
        return cache(partial(self.bond_yield, prices))

    def bond_excess_return(self, yields: Yields, bond: Bond, quarters: int) -> Array:
        """Return a bond's one-quarter log excess return, (T − 1,); eqs. (A144) to (A147).

        Real bonds are measured against the real short rate, and nominal bonds against the nominal.
        """
        bought = quarters * yields(bond, quarters)
        sold = (quarters - 1) * yields(bond, quarters - 1)
        return (bought - self.short_rate(bond))[:-1] - sold[1:]

    def price_consumption(self, prices: Prices) -> Array:
        """Return the price-consumption ratio, (T,), with consumption measured over one quarter."""
        return np.exp(self._evaluate(prices.log_price_consumption))

    def claim_excess_return(self, price_consumption: Array) -> Array:
        """Return the log excess return on the consumption claim, (T − 1,); eq. (A141)."""
        claim = np.log((1 + price_consumption[1:]) / price_consumption[:-1])
        return claim + (self.consumption_growth - self.short_rate("real")[:-1])

    def stock_excess_return(self, price_consumption: Array) -> Array:
        """Return the log excess return on levered equity, (T − 1,); eqs. (A153) and (A154)."""
        return lever(self.claim_excess_return(price_consumption), self.economy.equity_share)

    def discount_factor(self) -> Array:
        """Return the real stochastic discount factor M into each quarter, (T − 1,)."""
        p = self.economy.preferences
        return p.beta * np.exp(-p.gamma * (np.diff(self.surplus, axis=0) + self.consumption_growth))

    def rates(self) -> dict[str, Array]:
        """Return `inflation`, `funds_rate` and `real_rate`, each (T,), in annual percent."""
        inflation = self.states @ self.economy.dynamics.inflation + self.trend_inflation
        return {
            "inflation": 400 * inflation,
            "funds_rate": 400 * self.short_rate("nominal"),
            "real_rate": 400 * self.short_rate("real"),
        }

    def further_series(self) -> dict[str, Array]:
        """Return the series of `MacroDynamics.series_names`, each (T,). The gap is in percent."""
        states = self.economy.dynamics.states
        if "output_gap" not in states:
            return self.series
        return {"output_gap": 100 * self.states[..., states.index("output_gap")], **self.series}

    def _evaluate(self, log_price: Callable[[Array, Array], Array]) -> Array:
        """Evaluate a function of (Y, ŝ) in every quarter of every path."""
        states = self.states.reshape(-1, self.states.shape[-1])
        return log_price(states, self.surplus.ravel()).reshape(self.surplus.shape)


def lever(claim_excess_return: Array, delta: float) -> Array:
    """Convert the consumption claim's log excess return into that of levered equity.

    Equity finances the share `delta` of the claim and one-quarter debt the rest, so the simple
    excess return on equity is the claim's divided by `delta`. Both returns are in decimals.
    """
    gain = np.expm1(claim_excess_return) / delta
    if gain.min() <= -1:
        raise BankruptcyError
    return np.log1p(gain)


def lever_smoothly(claim_excess_return: Array, delta: float) -> Array:
    """Like `lever`, but defined and smooth even if the firm goes bankrupt.

    An estimator needs that: it cannot redraw a bankrupt sample, since its draws must stay fixed.
    """
    return smooth_log(1 + np.expm1(claim_excess_return) / delta)


def smooth_log(gross_return: Array) -> Array:
    """Return the log of a gross return, continued linearly below `LOWEST_GROSS_RETURN`."""
    floored = np.maximum(gross_return, LOWEST_GROSS_RETURN)
    return np.log(floored) + (gross_return - floored) / LOWEST_GROSS_RETURN


def path_from_shocks(economy: Economy, shocks: Array, burn_in: int = 0) -> Path:
    """Simulate from the steady state with `shocks`, (T, k), and drop `burn_in` quarters."""
    d = economy.dynamics
    states = shocks @ d.impact.T
    _simulate_states(d.transition, states)
    surplus = surplus_path(economy, states, shocks)
    series = series_paths(d, shocks)
    path = Path(economy=economy, shocks=shocks, states=states, surplus=surplus, series=series)
    return path.since(burn_in)


def paths_from_states(economy: Economy, states: Array, surplus: Array, shocks: Array) -> Path:
    """Simulate P paths from the initial `states`, (P, n), and `surplus`, (P,).

    `shocks` is (T, P, k). Quarter 0 holds the initial values, so its shocks do not move Y or ŝ. A
    model's further series start from their steady state; they are linear, so that does not affect
    their responses.
    """
    d, all_states, all_surplus = economy.dynamics, [states], [surplus]
    for v in shocks[1:]:
        drift = economy.preferences.theta0 * surplus + states @ economy.surplus_drift
        surplus = drift + economy.sensitivity(surplus) * (v @ d.consumption_shock)
        states = states @ d.transition.T + v @ d.impact.T
        all_states.append(states)
        all_surplus.append(surplus)
    return Path(
        economy=economy,
        shocks=shocks,
        states=np.array(all_states),
        surplus=np.array(all_surplus),
        series=series_paths(d, shocks),
    )


def series_paths(dynamics: MacroDynamics, shocks: Array) -> dict[str, Array]:
    """Return each of the model's `series`, (T, ...), after `shocks`, (T, ..., k), from rest."""
    if (series := dynamics.series) is None:
        return {}
    states = np.moveaxis(shocks @ series.impact.T, 0, -2).copy()  # (..., T, m)
    for path in np.ndindex(states.shape[:-2]):
        _simulate_states(np.ascontiguousarray(series.transition), states[path])
    values = shocks @ series.on_shocks.T
    values[1:] += np.moveaxis(states, -2, 0)[:-1] @ series.on_states.T
    return {name: values[..., i] for i, name in enumerate(series.names)}


def impulse_states(economy: Economy, impulses: Array, quarters: int) -> tuple[Array, Array]:
    """Return every Y, (points, n), and ŝ, (points,), visited after each of `impulses`, (P, k).

    Each path starts in the steady state, has no other shock, and lasts for `quarters`.
    """
    shocks = np.zeros((quarters, *impulses.shape))
    shocks[1] = impulses
    n, paths = len(economy.dynamics.states), len(impulses)
    path = paths_from_states(economy, np.zeros((paths, n)), np.zeros(paths), shocks)
    return path.states.reshape(-1, n), path.surplus.ravel()


def surplus_path(economy: Economy, states: Array, shocks: Array) -> Array:
    """Return ŝ, (T,), from eq. (A115), given `states`, (T, n), and `shocks`, (T, k).

    The economy is in its steady state before the first quarter.
    """
    drift = np.append(0, states[:-1] @ economy.surplus_drift)
    surprises = shocks @ economy.dynamics.consumption_shock
    return _simulate_surplus(
        drift, surprises, economy.preferences.theta0, economy.steady_surplus_ratio
    )


def draw_path(economy: Economy, rng: np.random.Generator, quarters: int = RUN_LENGTH) -> Path:
    """Simulate one run with random shocks. `quarters` includes the burn-in, which is dropped."""
    return path_from_shocks(economy, draw_shocks(economy, rng, quarters), BURN_IN)


def draw_shocks(economy: Economy, rng: np.random.Generator, *shape: int) -> Array:
    """Draw the model's shocks, (*shape, k)."""
    factor = economy.dynamics.shock_factor
    return rng.standard_normal((*shape, len(factor))) @ factor.T


def tabulate_path(
    path: Path, prices: Prices, bond_quarters: int, *, stocks: bool = True
) -> dict[str, Array]:
    """Return the path's macro series, yields and returns as columns, each of length T − 1.

    Units are those of the data: percent for returns, consumption growth and the output gap, and
    annual percent for inflation, rates and yields. The columns `state_*` keep the model's own
    units. A return is dated by the quarter in which it is earned.
    """
    checked_count("bond_quarters", bond_quarters, 2, LONGEST_BOND)
    d, yields = path.economy.dynamics, path.yields(prices)
    changes = {"consumption_growth": 100 * path.consumption_growth}
    levels = {"surplus": path.surplus}
    if stocks:
        levels["price_consumption"] = path.price_consumption(prices)
        changes["stock"] = 100 * path.stock_excess_return(levels["price_consumption"])
    levels |= path.rates()
    for bond in BONDS:
        changes[f"{bond}_bond"] = 100 * path.bond_excess_return(yields, bond, bond_quarters)
        levels[f"{bond}_yield"] = 400 * yields(bond, bond_quarters)
    levels["forward_breakeven"] = 400 * forward_breakeven(yields)
    levels |= path.further_series()
    levels |= {f"state_{name}": path.states[..., i] for i, name in enumerate(d.states)}
    return changes | {name: level[1:] for name, level in levels.items()}


def forward_breakeven(yields: Yields) -> Array:
    """Return the ten-year breakeven inflation rate ten years forward, in quarterly decimals."""
    ten, twenty = (yields("nominal", n) - yields("real", n) for n in (40, 80))
    return 2 * twenty - ten


@kernel
def _simulate_states(transition: Array, states: Array) -> None:
    """Iterate Y' = transition @ Y + innovation from Y = 0, in place.

    `states`, (T, n), holds the innovations at the start.
    """
    for t in range(1, len(states)):
        for a in range(len(transition)):
            total = states[t, a]  # a local sum lets the compiler vectorise the loop
            for b in range(len(transition)):
                total += transition[a, b] * states[t - 1, b]
            states[t, a] = total


@kernel
def _simulate_surplus(drift: Array, surprises: Array, theta0: float, steady_ratio: float) -> Array:
    """Iterate ŝ' = theta0 ŝ + drift + λ(ŝ) × surprise from ŝ = 0, and return ŝ, (T,)."""
    path, surplus = np.empty(len(drift)), 0.0
    for t in range(len(drift)):
        sensitivity = math.sqrt(max(1 - 2 * surplus, steady_ratio**2)) / steady_ratio - 1
        path[t] = surplus = theta0 * surplus + drift[t] + sensitivity * surprises[t]
    return path
