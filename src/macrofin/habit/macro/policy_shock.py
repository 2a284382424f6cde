"""The New Keynesian block of Pflueger and Rinaldi (2022), driven by one monetary policy shock."""

from dataclasses import dataclass

import numpy as np

from macrofin.habit.dynamics import MacroDynamics, output_gap_dynamics
from macrofin.habit.economy import Preferences
from macrofin.habit.macro.new_keynesian import (
    STATES,
    euler_coefficients,
    stable_equilibrium,
    three_equations,
)

SHOCKS = ("demand", "supply", "policy", "trend")


@dataclass(frozen=True, kw_only=True)
class PolicyShock:
    """The parameters, in quarterly decimals.

    The equations are those of `new_keynesian`, but the Phillips curve's coefficients are given
    directly and are not derived from price setting.
    """

    preferences: Preferences
    theta2: float  # dependence of habit on the lagged output gap
    phi: float  # learning by doing
    rho_pi: float  # weight of lagged inflation in the Phillips curve
    kappa: float  # slope of the Phillips curve
    gamma_x: float  # policy response to the output gap
    gamma_pi: float  # policy response to inflation
    rho_i: float  # policy smoothing
    sigma_i: float  # s.d. of the policy shock
    sigma_idle: float  # s.d. of each other shock, which the authors' code keeps at almost zero

    def implied(self) -> dict[str, float]:
        """Return the other coefficients of the Euler equation and the Phillips curve."""
        theta1 = self.phi - 1 - self.theta2
        euler = euler_coefficients(self.preferences.gamma, self.phi, theta1, self.theta2)
        return {"theta1": theta1, **euler, "f_pi": 1 - self.rho_pi}

    def dynamics(self) -> MacroDynamics:
        """Return the unique stable equilibrium."""
        coefficients = self.implied() | {"rho_pi": self.rho_pi, "kappa": self.kappa}
        equations = three_equations(coefficients, self.gamma_x, self.gamma_pi, self.rho_i)
        volatilities = [self.sigma_i if name == "policy" else self.sigma_idle for name in SHOCKS]
        return output_gap_dynamics(
            *stable_equilibrium(equations, f"gamma_pi above 1 (here {self.gamma_pi:g})"),
            np.diag(volatilities) ** 2,
            states=STATES,
            shocks=SHOCKS,
            phi=self.phi,
        )
