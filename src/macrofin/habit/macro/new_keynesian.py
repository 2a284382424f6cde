"""The three-equation New Keynesian block of Pflueger and Rinaldi (2020).

    x = f_x E x' + rho_x x₋₁ − psi (i − E π') + v_x          Euler equation
    π = f_pi E π' + rho_pi π₋₁ + kappa x + v_π               Phillips curve
    i = rho_i i₋₁ + (1 − rho_i)(gamma_x x + gamma_pi π) + v_ST

Here x is the output gap, π is inflation, i is the nominal rate, and a prime marks next quarter.
Both π and i are measured relative to trend inflation, a random walk that the long-term policy shock
moves. `three_equations` shows how that shock enters.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import EquilibriumError, SettingsError
from macrofin.habit.dynamics import MacroDynamics, output_gap_dynamics
from macrofin.habit.economy import Preferences
from macrofin.habit.macro.rational_expectations import solve_linear_model

STATES = ("output_gap", "inflation", "funds_rate")
SHOCKS = ("demand", "phillips_curve", "short_term_policy", "long_term_policy")


@dataclass(frozen=True, kw_only=True)
class NewKeynesian:
    """The parameters of the paper's Table 1, in quarterly decimals."""

    preferences: Preferences
    theta2: float  # dependence of habit on the lagged output gap
    phi: float  # learning by doing
    tau: float  # capital share
    eta: float  # inverse Frisch elasticity
    alpha: float  # share of firms that cannot reset their price
    theta: float  # elasticity of substitution between goods
    rho_a: float  # response of productivity growth to the real rate
    gamma_x: float  # policy response to the output gap
    gamma_pi: float  # policy response to inflation
    rho_i: float  # policy smoothing
    sigma_x: float  # s.d. of the demand shock
    sigma_pi: float  # s.d. of the Phillips curve shock
    sigma_st: float  # s.d. of the short-term policy shock
    sigma_lt: float  # s.d. of the long-term policy shock

    def implied(self) -> dict[str, float]:
        """Return the coefficients of the Euler equation (27) and the Phillips curve (29)."""
        p = self.preferences
        theta1 = self.phi - 1 - self.theta2  # makes the Euler equation's lead and lag sum to one
        beta_g = p.beta * math.exp(-(p.gamma - 1) * p.g)
        if beta_g * self.alpha >= 1:
            raise SettingsError("Firms' profits have no finite value: lower g or raise r_bar.")
        omega = (self.tau + self.eta) / (1 - self.tau)
        stickiness = (1 - self.alpha) / self.alpha * (1 - beta_g * self.alpha) / (1 + beta_g)
        return {
            "theta1": theta1,
            **euler_coefficients(p.gamma, self.phi, theta1, self.theta2),
            "rho_pi": 1 / (1 + beta_g),
            "f_pi": beta_g / (1 + beta_g),
            "kappa": stickiness * omega / (1 + omega * self.theta),
        }

    def equations(self) -> tuple[Array, Array, Array, Array]:
        """Return the matrices F, G, H and M of `three_equations` at these parameters.

        Productivity growth responds to the real rate, which scales psi by 1 − gamma rho_a.
        """
        c = self.implied()
        slope = c["psi"] * (1 - self.preferences.gamma * self.rho_a)
        return three_equations(c | {"psi": slope}, self.gamma_x, self.gamma_pi, self.rho_i)

    @property
    def volatilities(self) -> Array:
        """Standard deviations of the shocks, in the order of `SHOCKS`."""
        return np.array([self.sigma_x, self.sigma_pi, self.sigma_st, self.sigma_lt])

    def dynamics(self) -> MacroDynamics:
        """Return the unique stable equilibrium, eq. (32)."""
        advice = (
            f"gamma_pi above 1 (here {self.gamma_pi:g}) and gamma × rho_a below 1 "
            f"(here {self.preferences.gamma * self.rho_a:g})"
        )
        return output_gap_dynamics(
            *stable_equilibrium(self.equations(), advice),
            np.diag(self.volatilities**2),
            states=STATES,
            shocks=SHOCKS,
            phi=self.phi,
            rho_a=self.rho_a,
        )


def three_equations(
    c: Mapping[str, float], gamma_x: float, gamma_pi: float, rho_i: float
) -> tuple[Array, Array, Array, Array]:
    """Return F, G, H and M in 0 = F E[Y'] + G Y + H Y₋₁ + M v, eqs. (A84) to (A88).

    `c` holds the coefficients of the Euler equation and the Phillips curve. Rows are equations.
    The columns of F, G and H are `STATES`, and those of M `SHOCKS`.
    """
    rule = (1 - rho_i) * np.array([gamma_x, gamma_pi])
    lead = [
        [c["f_x"], c["psi"], 0],  # Euler equation
        [0, c["f_pi"], 0],  # Phillips curve
        [0, 0, 0],  # policy rule
    ]
    current = [
        [-1, 0, -c["psi"]],  # Euler equation
        [c["kappa"], -1, 0],  # Phillips curve
        [*rule, -1],  # policy rule
    ]
    lag = [
        [c["rho_x"], 0, 0],  # Euler equation
        [0, c["rho_pi"], 0],  # Phillips curve
        [0, 0, rho_i],  # policy rule
    ]
    # A shock to trend inflation lowers last quarter's inflation and rate relative to the trend.
    shock = [
        [1, 0, 0, 0],  # Euler equation
        [0, 1, 0, -c["rho_pi"]],  # Phillips curve
        [0, 0, 1, -rho_i],  # policy rule
    ]
    return np.array(lead), np.array(current), np.array(lag), np.array(shock)


def stable_equilibrium(
    equations: tuple[Array, Array, Array, Array], advice: str
) -> tuple[Array, Array]:
    """Return B and Σ from `solve_linear_model`.

    If there is no unique equilibrium, the error message ends with `advice`, the condition on the
    parameters that usually gives one.
    """
    try:
        return solve_linear_model(*equations)
    except EquilibriumError as error:
        raise EquilibriumError(f"{error} A unique equilibrium usually needs {advice}.") from None


def euler_coefficients(gamma: float, phi: float, theta1: float, theta2: float) -> dict[str, float]:
    """Return the lag, lead and real-rate coefficients of the exact Euler equation (27)."""
    scale = phi - theta1
    if scale <= 0:
        raise SettingsError(f"theta1 ({theta1:g}) must be below phi ({phi:g}).")
    return {"rho_x": theta2 / scale, "f_x": 1 / scale, "psi": 1 / (gamma * scale)}
