"""Habit preferences, and the economy that they make together with macro dynamics.

Equation numbers are those of Pflueger and Rinaldi (2020). `surplus` always means ŝ, the log
surplus consumption ratio less its steady-state value.
"""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import SettingsError
from macrofin.habit.dynamics import MacroDynamics
from macrofin.habit.numerics import Numerics


@dataclass(frozen=True, kw_only=True)
class Preferences:
    """Preferences, steady state and leverage. Quarterly, in natural units."""

    g: float  # mean log consumption growth
    gamma: float  # utility curvature
    r_bar: float  # steady-state log real rate
    theta0: float  # persistence of log surplus consumption
    delta: float  # share of the consumption claim that is financed by equity

    def __post_init__(self) -> None:
        finite = math.isfinite(self.g + self.r_bar + self.gamma)
        if not (finite and self.gamma > 0 and 0 < self.theta0 < 1 and 0 < self.delta <= 1):
            raise SettingsError(f"Need gamma > 0, 0 < theta0 < 1 and 0 < delta <= 1, not {self}.")

    @property
    def beta(self) -> float:
        """Time discount factor that gives the steady-state rate, from eq. (A111)."""
        return math.exp(self.gamma * (self.g - (1 - self.theta0) / 2) - self.r_bar)


@dataclass(frozen=True, eq=False)
class Economy:
    """Everything on which asset prices depend.

    `default_numerics` is what `solve` uses unless told otherwise. `leverage`, if given, is the
    stock's assets over its equity, in place of 1 / `delta`; below 1 the firm holds bonds.
    `default_partial` is the default of `solve`'s argument `partial`.
    """

    preferences: Preferences
    dynamics: MacroDynamics
    _: KW_ONLY
    default_numerics: Numerics = "paper"
    leverage: float | None = None
    default_partial: bool = False

    def __post_init__(self) -> None:
        if self.leverage is not None and not 0 < self.leverage < math.inf:
            raise SettingsError(f"leverage must be a positive number, not {self.leverage!r}.")
        if self.steady_surplus_ratio >= 1:
            raise SettingsError(
                f"The steady-state surplus consumption ratio is {self.steady_surplus_ratio:.2f}, "
                "but must be below 1. Lower the shocks' volatilities, gamma or theta0."
            )

    @property
    def equity_share(self) -> float:
        """δ, the stock's value over that of the consumption claim which its firm holds."""
        return self.preferences.delta if self.leverage is None else 1 / self.leverage

    @property
    def steady_surplus_ratio(self) -> float:
        """S̄ in eq. (10), as a level."""
        p = self.preferences
        return self.dynamics.sigma_c * math.sqrt(p.gamma / (1 - p.theta0))

    @property
    def max_surplus(self) -> float:
        """The ŝ above which the sensitivity is zero, eq. (12). The state can exceed it."""
        return (1 - self.steady_surplus_ratio**2) / 2

    @property
    def max_surplus_ratio(self) -> float:
        """S_max, as a level."""
        return self.steady_surplus_ratio * math.exp(self.max_surplus)

    @property
    def surplus_drift(self) -> Array:
        """Return d, (n,), in ŝ' = theta0 ŝ + d @ Y + λ(ŝ) ε_c', eq. (A115)."""
        return self.dynamics.real_rate / self.preferences.gamma - self.dynamics.growth

    def sensitivity(self, surplus: Array) -> Array:
        """λ(ŝ) in eq. (9). Flooring at zero is the same as the paper's cut-off at s_max."""
        root = np.sqrt(np.maximum(1 - 2 * surplus, 0.0))
        return np.maximum(root / self.steady_surplus_ratio - 1, 0.0)

    def price_of_risk(self, surplus: Array) -> Array:
        """Fall in the log discount factor per standard deviation of consumption surprise."""
        return self.preferences.gamma * (1 + self.sensitivity(surplus)) * self.dynamics.sigma_c

    def discount_excess(self, surplus: Array) -> Array:
        """Return log E[M'] + r_m. It is zero up to `max_surplus`, by the choice of λ."""
        p = self.preferences
        return p.gamma * (1 - p.theta0) * np.maximum(surplus - self.max_surplus, 0.0)
