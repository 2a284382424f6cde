"""Linear macro dynamics: all that the asset-pricing code needs to know about a macro model.

Everything is in quarterly decimals (0.01 is one percent a quarter), and a prime marks next quarter.
With n states Y and k shocks v:

    Y'  = transition @ Y + impact @ v'             v' ~ N(0, shock_covariance)
    r_m = r_bar + real_rate @ Y                    the real rate that the discount factor implies
    r   = r_m + bond_wedge @ Y                     the real rate on bonds, from t to t + 1
    Δc' = g + growth @ Y + consumption_shock @ v'  log consumption growth
    π   = π* + inflation @ Y                       inflation, around its trend π*
    Δπ*' = trend_shock @ v'

A "loading" is one of these vectors of coefficients on Y or on v. The "consumption surprise" is ε_c'
= consumption_shock @ v'. Equation numbers are those of Pflueger and Rinaldi (2020).
"""

import re
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.distributions import symmetric_root
from macrofin.errors import EquilibriumError, MacrofinWarning, SettingsError
from macrofin.habit.series import LinearSeries
from macrofin.validation import unknown_name

# An eigenvalue this close to the unit circle counts as a unit root, whichever way it was rounded.
UNIT_ROOT_MARGIN = 1e-9
_TREND_NAME = re.compile(r"trend|star|\*|target|long|perm|(^|_)lt($|_)", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MacroDynamics:
    """A stationary Gaussian VAR(1) for the macro states, and the loadings that asset prices need.

    The n states follow Y' = transition @ Y + impact @ v', where the k shocks v have the covariance
    `shock_covariance`, which may be singular. `real_rate`, `growth`, `inflation` and `bond_wedge`
    are loadings on Y, each (n,). `consumption_shock` and `trend_shock` are loadings on v, each
    (k,). Everything is in quarterly decimals. [models.md](models.md#one-engine) has the equations.
    `series` holds the [further series](dynare.md#further-series) of a Dynare model, if it has any.
    """

    states: tuple[str, ...]
    shocks: tuple[str, ...]
    transition: Array  # (n, n); B in Pflueger and Rinaldi's eq. (32)
    impact: Array  # (n, k); their Σ
    shock_covariance: Array  # (k, k); their Σ_v
    real_rate: Array  # (n,) loading of the real rate that the discount factor implies
    growth: Array  # (n,) loading of expected consumption growth
    inflation: Array  # (n,) loading of inflation less its trend
    consumption_shock: Array  # (k,) loading of the consumption surprise
    trend_shock: Array  # (k,) loading of the change in trend inflation
    # (n,) loading of r − r_m. A stronger preference for bonds, or for safety, lowers r − r_m.
    bond_wedge: Array | None = None
    series: LinearSeries | None = None

    def __post_init__(self) -> None:
        n, k = len(self.states), len(self.shocks)
        shapes = {
            "transition": (n, n),
            "impact": (n, k),
            "shock_covariance": (k, k),
            **dict.fromkeys(("real_rate", "growth", "inflation"), (n,)),
            **dict.fromkeys(("consumption_shock", "trend_shock"), (k,)),
        }
        if self.bond_wedge is not None:
            shapes["bond_wedge"] = (n,)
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

    def __repr__(self) -> str:
        states, shocks = (
            f"{len(names)} ({textwrap.shorten(', '.join(names), 60, placeholder=' ...')})"
            for names in (self.states, self.shocks)
        )
        return f"<MacroDynamics: states {states}, shocks {shocks}>"

    @property
    def sigma_c(self) -> float:
        """Standard deviation of the consumption surprise, eq. (A101)."""
        variance = self.consumption_shock @ self.shock_covariance @ self.consumption_shock
        return max(float(variance), 0.0) ** 0.5

    @property
    def series_names(self) -> tuple[str, ...]:
        """The model's series besides consumption and rates: an output gap, and its `series`."""
        gap = ("output_gap",) if "output_gap" in self.states else ()
        return (*gap, *(self.series.names if self.series else ()))

    @property
    def bond_rate(self) -> Array:
        """Loading on Y, (n,), of the real rate r that bonds earn and firms pay."""
        return self.real_rate if self.bond_wedge is None else self.real_rate + self.bond_wedge

    @property
    def nominal_rate(self) -> Array:
        """Loading on Y, (n,), of the nominal short rate less its trend; Fisher equation (24)."""
        return self.bond_rate + self.inflation @ self.transition

    @property
    def innovation_covariance(self) -> Array:
        """Covariance of Y' given Y, (n, n)."""
        return self.impact @ self.shock_covariance @ self.impact.T

    @property
    def state_covariance(self) -> Array:
        """Unconditional covariance of Y, (n, n), from the discrete Lyapunov equation."""
        return scipy.linalg.solve_discrete_lyapunov(self.transition, self.innovation_covariance)

    @property
    def shock_factor(self) -> Array:
        """Return L, (k, k), such that v = L e for independent standard normal e."""
        return symmetric_root(self.shock_covariance)

    @property
    def consumption_first_factor(self) -> Array:
        """`shock_factor`, rotated so that e[0] is the standardised consumption surprise.

        The other elements of e are then independent of consumption, and carry no price of risk.
        """
        direction = self.consumption_shock @ self.shock_factor / self.sigma_c
        others = scipy.linalg.null_space(direction[None])
        return self.shock_factor @ np.column_stack([direction, others])

    def volatility(self, loading: Array) -> float:
        """Return the unconditional standard deviation of `loading` @ Y."""
        return max(float(loading @ self.state_covariance @ loading), 0.0) ** 0.5

    def with_residual_wedge(self, gamma: float) -> "MacroDynamics":
        """Return the dynamics with all of r − γ E[Δc'] as a bond wedge, and the same bond rate r.

        The states then no longer move surplus consumption, as in Campbell and Cochrane (1999).
        """
        real_rate = gamma * self.growth
        return replace(self, real_rate=real_rate, bond_wedge=self.bond_rate - real_rate)

    def without_wedge(self) -> "MacroDynamics":
        """Return the dynamics in which the discount factor implies the whole bond rate."""
        return replace(self, real_rate=self.bond_rate, bond_wedge=None)

    def by_shock(self, name: str, values: Mapping[str, float]) -> Array:
        """Convert a dictionary from shock names to numbers into a vector, (k,).

        Shocks that are left out get zero. `name` is the argument's name, for error messages.
        """
        if not isinstance(values, Mapping) or not values:
            raise SettingsError(f"{name} must be a dictionary like {{'{self.shocks[0]}': 0.001}}.")
        for shock in values:
            if shock not in self.shocks:
                raise SettingsError(unknown_name("shock", shock, self.shocks))
        ordered = [values.get(shock, 0) for shock in self.shocks]
        return checked_array(name, ordered, (len(self.shocks),))


def output_gap_dynamics(
    transition: ArrayLike,
    impact: ArrayLike,
    shock_covariance: ArrayLike,
    *,
    states: Sequence[str],
    shocks: Sequence[str],
    phi: float,
    rho_a: float = 0.0,
    trend_shock: str | None = "last",
    bond_wedge: ArrayLike | None = None,
) -> MacroDynamics:
    """Build `MacroDynamics` from a solved model of the output gap, inflation and the short rate.

    Consumption growth is Δc' = g + x' − phi x + rho_a (r − r_bar), Pflueger and Rinaldi's eq.
    (A110), where x is the output gap and r the real rate. Everything is in quarterly decimals.

    Parameters
    ----------
    transition, impact
        B, (n, n), and Σ, (n, k), in Y' = B Y + Σ v'.
    shock_covariance
        The covariance matrix of the shocks v, (k, k).
    states
        The names of the n states. The first three must be the output gap, inflation less its
        trend, and the nominal rate less that trend.
    shocks
        The names of the k shocks.
    phi
        Smoothing of trend consumption, per quarter.
    rho_a
        Response of productivity growth to the real rate.
    trend_shock
        The name of the shock that moves trend inflation, or None if there is no trend. By default
        the last shock, with a warning if its name does not suggest a trend.
    bond_wedge
        Loading on the states, (n,), of the bond rate less the rate that the discount factor
        implies. By default there is no such wedge.

    Returns
    -------
    MacroDynamics
        The dynamics, with the implied loadings of the real rate, consumption growth and inflation.
    """
    n, k = len(states), len(shocks)
    if n < 3:
        raise SettingsError("The states must start with the output gap, inflation and the rate.")
    transition = checked_array("transition", transition, (n, n))
    impact = checked_array("impact", impact, (n, k))
    gap, inflation, rate = np.eye(n)[:3]
    bond_rate = rate - inflation @ transition
    covariance = checked_array("shock_covariance", shock_covariance, (k, k))
    wedge = None if bond_wedge is None else checked_array("bond_wedge", bond_wedge, (n,))
    return MacroDynamics(
        states=tuple(states),
        shocks=tuple(shocks),
        transition=transition,
        impact=impact,
        shock_covariance=covariance,
        real_rate=bond_rate if wedge is None else bond_rate - wedge,
        growth=gap @ transition - phi * gap + rho_a * bond_rate,
        inflation=inflation,
        consumption_shock=gap @ impact,
        trend_shock=_trend_loading(trend_shock, list(shocks), covariance),
        bond_wedge=wedge,
    )


def _trend_loading(name: str | None, shocks: list[str], covariance: Array) -> Array:
    """Return the loading of trend inflation on the shocks, (k,); see `output_gap_dynamics`."""
    if name is None:
        return np.zeros(len(shocks))
    if name in shocks:
        return np.eye(len(shocks))[shocks.index(name)]
    if name != "last":
        raise SettingsError(unknown_name("shock", name, shocks))
    if covariance[-1, -1] > 0 and not _TREND_NAME.search(str(shocks[-1])):
        message = (
            f"The last shock, '{shocks[-1]}', is taken to move trend inflation for ever. Pass "
            f"trend_shock=None if the model has no trend, or trend_shock='{shocks[-1]}' if it does."
        )
        warnings.warn(message, MacrofinWarning, stacklevel=3)
    return np.eye(len(shocks))[-1]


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
    """Return `value` if it is an integer in range, or raise a `SettingsError` that gives `name`."""
    if not isinstance(value, int | np.integer) or not lowest <= value <= highest:
        allowed = f"from {lowest} to {highest}" if highest < np.inf else f"of at least {lowest}"
        raise SettingsError(f"{name} must be a whole number {allowed}, not {value!r}.")
    return value


def checked_array(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Array:
    """Return `values` as a new array of finite floats with this shape, or raise `SettingsError`."""
    try:
        array = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError):
        raise SettingsError(f"{name} must be an array of numbers with shape {shape}.") from None
    if array.shape != shape:
        raise SettingsError(f"{name} must have shape {shape}, not {array.shape}.")
    if not np.isfinite(array).all():
        raise SettingsError(f"{name} has an entry that is not a finite number.")
    return array
