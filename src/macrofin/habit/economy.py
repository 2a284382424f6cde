"""Habit preferences, and the economy that combines them with macro dynamics.

Utility is a power function of consumption C less an external habit H. The surplus consumption ratio
is S = (C − H) / C, and relative risk aversion is γ / S. In the code, `surplus` always means ŝ = log
S − log S̄, the deviation from the steady state. The stochastic discount factor and ŝ follow

    M' = β exp(−γ (Δŝ' + Δc'))
    ŝ' = θ0 ŝ + surplus_drift @ Y + λ(ŝ) ε_c'

where ε_c is the consumption surprise and λ the sensitivity function. Equation numbers are those of
Pflueger and Rinaldi (2020).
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
    """Habit preferences, the steady state and leverage, in quarterly decimals.

    `g` is mean log consumption growth, `gamma` the curvature of utility, `r_bar` the steady-state
    log real rate, `theta0` the quarterly persistence of log surplus consumption, and `delta` the
    share of the consumption claim that is financed by equity.
    """

    g: float  # mean log consumption growth
    gamma: float  # utility curvature
    r_bar: float  # steady-state log real rate
    theta0: float  # persistence of log surplus consumption
    delta: float  # share of the consumption claim that is financed by equity

    def __post_init__(self) -> None:
        finite = math.isfinite(self.g + self.r_bar + self.gamma)
        if not (finite and self.gamma > 0 and 0 < self.theta0 < 1 and 0 < self.delta <= 1):
            raise SettingsError(
                f"Preferences need gamma > 0, 0 < theta0 < 1 and 0 < delta <= 1, not {self}."
            )

    @property
    def beta(self) -> float:
        """The time discount factor β at which the steady-state real rate is `r_bar`, eq. (A111)."""
        return math.exp(self.gamma * (self.g - (1 - self.theta0) / 2) - self.r_bar)


@dataclass(frozen=True, eq=False)
class Economy:
    """Preferences and macro dynamics: everything on which asset prices depend.

    `leverage` is the firm's assets over its equity, by default 1 / `delta`. Below 1, the firm holds
    bonds. `default_numerics` and `default_partial` are the defaults for the arguments `numerics`
    and `partial` of `solve`.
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
        """δ, the value of the firm's equity over that of its assets, the consumption claim."""
        return self.preferences.delta if self.leverage is None else 1 / self.leverage

    @property
    def steady_surplus_ratio(self) -> float:
        """The steady-state surplus consumption ratio S̄ of eq. (10), as a level and not a log."""
        p = self.preferences
        return self.dynamics.sigma_c * math.sqrt(p.gamma / (1 - p.theta0))

    @property
    def max_surplus(self) -> float:
        """The ŝ above which the sensitivity λ is zero, eq. (12). A shock can take ŝ higher."""
        return (1 - self.steady_surplus_ratio**2) / 2

    @property
    def max_surplus_ratio(self) -> float:
        """S_max, the surplus consumption ratio at `max_surplus`, as a level."""
        return self.steady_surplus_ratio * math.exp(self.max_surplus)

    @property
    def surplus_drift(self) -> Array:
        """Return d, (n,), in ŝ' = theta0 ŝ + d @ Y + λ(ŝ) ε_c', eq. (A115)."""
        return self.dynamics.real_rate / self.preferences.gamma - self.dynamics.growth

    @property
    def euler_residual_volatility(self) -> float:
        """Standard deviation of r − γ E[Δc'], the real rate less what power utility implies.

        This residual of the consumption Euler equation is γ `surplus_drift` plus the bond wedge.
        """
        d = self.dynamics
        return d.volatility(d.bond_rate - self.preferences.gamma * d.growth)

    def sensitivity(self, surplus: Array) -> Array:
        """Return λ(ŝ), the response of next quarter's ŝ to the consumption surprise, eq. (9).

        λ rises as ŝ falls, which makes risk premia countercyclical. Flooring it at zero is the same
        as the paper's cut-off at s_max.
        """
        root = np.sqrt(np.maximum(1 - 2 * surplus, 0.0))
        return np.maximum(root / self.steady_surplus_ratio - 1, 0.0)

    def price_of_risk(self, surplus: Array) -> Array:
        """Return the price of risk γ (1 + λ(ŝ)) σ_c, the conditional s.d. of log M'.

        It is the fall in the log discount factor per standard deviation of consumption surprise.
        """
        return self.preferences.gamma * (1 + self.sensitivity(surplus)) * self.dynamics.sigma_c

    def discount_excess(self, surplus: Array) -> Array:
        """Return log E[M'] + r_m, the amount by which the log mean discount factor exceeds −r_m.

        λ is chosen to make this zero up to `max_surplus`. Above that, λ is cut off at zero and this
        term is positive.
        """
        p = self.preferences
        return p.gamma * (1 - p.theta0) * np.maximum(surplus - self.max_surplus, 0.0)
