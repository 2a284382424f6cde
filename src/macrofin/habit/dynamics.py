"""Linear macro dynamics: all that the pricing engine needs to know about a macro model.

Everything is quarterly and in natural units (0.01 is one percent). With n states Y and k shocks v:

    Y'  = transition @ Y + impact @ v'             v' ~ N(0, shock_covariance)
    r   = r_bar + real_rate @ Y                    the real rate from t to t + 1
    Δc' = g + growth @ Y + consumption_shock @ v'
    π   = π* + inflation @ Y,  Δπ*' = trend_shock @ v'
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.errors import EquilibriumError, SettingsError

# Roots closer than this to the unit circle count as on it, so that rounding cannot decide.
UNIT_ROOT_MARGIN = 1e-9


@dataclass(frozen=True, kw_only=True, eq=False)
class MacroDynamics:
    """Stationary Gaussian dynamics with any number of states, and shocks of any rank.

    docs/models.md defines the loadings, under "One engine".
    """

    states: tuple[str, ...]
    shocks: tuple[str, ...]
    transition: Array  # (n, n); B in Pflueger and Rinaldi's eq. (32)
    impact: Array  # (n, k); their Σ
    shock_covariance: Array  # (k, k); their Σ_v
    real_rate: Array  # (n,)
    growth: Array  # (n,)
    inflation: Array  # (n,)
    consumption_shock: Array  # (k,)
    trend_shock: Array  # (k,)

    def __post_init__(self) -> None:
        n, k = len(self.states), len(self.shocks)
        shapes = {
            "transition": (n, n),
            "impact": (n, k),
            "shock_covariance": (k, k),
            **dict.fromkeys(("real_rate", "growth", "inflation"), (n,)),
            **dict.fromkeys(("consumption_shock", "trend_shock"), (k,)),
        }
        for name, shape in shapes.items():
            object.__setattr__(self, name, checked_array(name, getattr(self, name), shape))
        covariance = self.shock_covariance
        scale = np.abs(covariance).max()
        symmetric = np.allclose(covariance, covariance.T, rtol=0, atol=1e-12 * scale)
        if not symmetric or np.linalg.eigvalsh(covariance)[0] < -1e-12 * scale:
            raise SettingsError(
                "The shocks' volatilities and correlations do not form a covariance matrix: "
                "it must be symmetric and positive semi-definite."
            )
        largest_root = np.abs(np.linalg.eigvals(self.transition)).max()
        if largest_root > 1 - UNIT_ROOT_MARGIN:
            raise EquilibriumError(
                f"The states are not stationary: the transition has a root of {largest_root:.4f}."
            )
        if self.sigma_c < 1e-10:
            raise SettingsError(
                "No shock moves consumption, so the habit's sensitivity function is not defined. "
                "Give a positive volatility to a shock that moves it."
            )

    @property
    def sigma_c(self) -> float:
        """Standard deviation of the consumption surprise, eq. (A101)."""
        variance = self.consumption_shock @ self.shock_covariance @ self.consumption_shock
        return max(float(variance), 0.0) ** 0.5

    @property
    def nominal_rate(self) -> Array:
        """Loading of the short nominal rate less its trend, from the Fisher equation (24)."""
        return self.real_rate + self.inflation @ self.transition

    @property
    def innovation_covariance(self) -> Array:
        """Covariance of Y' given Y, (n, n)."""
        return self.impact @ self.shock_covariance @ self.impact.T

    @property
    def state_covariance(self) -> Array:
        """Unconditional covariance of Y, (n, n)."""
        return scipy.linalg.solve_discrete_lyapunov(self.transition, self.innovation_covariance)

    @property
    def shock_factor(self) -> Array:
        """Return L, (k, k), such that v = L e for independent standard normal e.

        The symmetric square root exists at any rank and moves smoothly with the parameters.
        """
        variances, axes = np.linalg.eigh(self.shock_covariance)
        return (axes * np.sqrt(variances.clip(0))) @ axes.T

    @property
    def consumption_first_factor(self) -> Array:
        """Like `shock_factor`, but turned so that e[0] is the standardised consumption surprise."""
        direction = self.consumption_shock @ self.shock_factor / self.sigma_c
        others = scipy.linalg.null_space(direction[None])
        return self.shock_factor @ np.column_stack([direction, others])


def output_gap_dynamics(
    transition: ArrayLike,
    impact: ArrayLike,
    shock_covariance: ArrayLike,
    *,
    states: Sequence[str],
    shocks: Sequence[str],
    phi: float,
    rho_a: float = 0.0,
) -> MacroDynamics:
    """Build the dynamics of a solved model in the output gap, inflation and the short rate.

    Consumption growth is Δc' = g + x' − phi x + rho_a (r − r_bar), Pflueger and Rinaldi's eq.
    (A110). Everything is in quarterly decimals.

    Parameters
    ----------
    transition, impact
        B, (n, n), and Σ, (n, k), in Y' = B Y + Σ v'.
    shock_covariance
        Of v, (k, k).
    states
        The n names. The first three states must be the output gap, inflation less its trend, and
        the nominal rate less that trend.
    shocks
        The k names. The last shock must be the one that moves trend inflation.
    phi
        Smoothing of trend consumption, per quarter.
    rho_a
        Response of productivity growth to the real rate.

    Returns
    -------
    MacroDynamics
        With the loadings of the real rate, consumption growth and inflation.
    """
    n, k = len(states), len(shocks)
    if n < 3:
        raise SettingsError("The states must start with the output gap, inflation and the rate.")
    transition = checked_array("transition", transition, (n, n))
    impact = checked_array("impact", impact, (n, k))
    gap, inflation, rate = np.eye(n)[:3]
    real_rate = rate - inflation @ transition
    return MacroDynamics(
        states=tuple(states),
        shocks=tuple(shocks),
        transition=transition,
        impact=impact,
        shock_covariance=checked_array("shock_covariance", shock_covariance, (k, k)),
        real_rate=real_rate,
        growth=gap @ transition - phi * gap + rho_a * real_rate,
        inflation=inflation,
        consumption_shock=gap @ impact,
        trend_shock=np.eye(k)[-1],
    )


def iid_growth_dynamics(sigma_c: float) -> MacroDynamics:
    """Campbell and Cochrane (1999): i.i.d. growth, a constant real rate and no inflation."""
    return MacroDynamics(
        states=("consumption_surprise",),
        shocks=("consumption",),
        transition=np.zeros((1, 1)),
        impact=np.ones((1, 1)),
        shock_covariance=np.full((1, 1), sigma_c**2),
        real_rate=np.zeros(1),
        growth=np.zeros(1),
        inflation=np.zeros(1),
        consumption_shock=np.ones(1),
        trend_shock=np.zeros(1),
    )


def checked_count(name: str, value: int, lowest: int, highest: float = np.inf) -> int:
    """Return `value` if it is a whole number in range, or say by name that it is not."""
    if not isinstance(value, int | np.integer) or not lowest <= value <= highest:
        allowed = f"from {lowest} to {highest}" if highest < np.inf else f"of at least {lowest}"
        raise SettingsError(f"{name} must be a whole number {allowed}, not {value!r}.")
    return value


def checked_array(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Array:
    """Return a copy of `values` as floats, or say by name what is wrong with them."""
    try:
        array = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError):
        raise SettingsError(f"{name} must be an array of numbers with shape {shape}.") from None
    if array.shape != shape:
        raise SettingsError(f"{name} must have shape {shape}, not {array.shape}.")
    if not np.isfinite(array).all():
        raise SettingsError(f"{name} has an entry that is not a finite number.")
    return array
