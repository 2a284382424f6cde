"""The macro block of Pflueger (2025): sticky wages, and demand shocks to the preference for bonds.

    x = f_x E x' + rho_x x₋₁ − psi (i − E π') + v_x          Euler equation
    w = (1 − rho_pi) E w' + rho_pi w₋₁ + kappa x + v_π       wage Phillips curve
    π = w − (1 − phi) x₋₁                                    price inflation
    i = rho_i i₋₁ + (1 − rho_i)(gamma_x x + gamma_pi π) + v_i + v*

Here x is the output gap, w is wage inflation, i is the nominal rate, and a prime marks next
quarter. Habit does not respond to v_x, so the real rate on bonds exceeds the rate that the
stochastic discount factor implies by v_x / psi. The very small shock v* also moves a random-walk
trend in inflation and the nominal rate.
"""

import math
from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.dynamics import MacroDynamics
from macrofin.habit.economy import Preferences
from macrofin.habit.macro.new_keynesian import euler_coefficients, stable_equilibrium

STATES = ("output_gap", "wage_inflation", "funds_rate", "lagged_gap")
SHOCKS = ("demand", "supply", "policy", "trend")
GAP, WAGES, RATE, LAGGED_GAP = np.eye(len(STATES))


@dataclass(frozen=True, kw_only=True)
class BondPreference:
    """The parameters of the equations above, in quarterly decimals."""

    preferences: Preferences
    theta2: float  # dependence of habit on the lagged output gap
    phi: float  # learning by doing
    kappa: float  # slope of the wage Phillips curve
    zeta: float  # share of wage setters' expectations that looks backward
    gamma_x: float  # policy response to the output gap
    gamma_pi: float  # policy response to inflation
    rho_i: float  # policy smoothing
    sigma_x: float  # s.d. of the demand shock v_x
    sigma_pi: float  # s.d. of the supply shock v_π
    sigma_i: float  # s.d. of the policy shock v_i
    sigma_star: float  # s.d. of the trend shock v*

    def implied(self) -> dict[str, float]:
        """Return the coefficients of the Euler equation and the Phillips curve."""
        p, theta1 = self.preferences, self.phi - 1 - self.theta2
        beta_g = p.beta * math.exp(-(p.gamma - 1) * p.g)
        rho_pi = (1 + self.zeta * beta_g) / (1 + beta_g)
        euler = euler_coefficients(p.gamma, self.phi, theta1, self.theta2)
        return {"theta1": theta1, **euler, "rho_pi": rho_pi, "f_pi": 1 - rho_pi}

    @property
    def inflation(self) -> Array:
        """Loading of price inflation on the states."""
        return WAGES - (1 - self.phi) * LAGGED_GAP

    def equations(self) -> tuple[Array, Array, Array, Array]:
        """Return F, G, H and M in 0 = F E[Y'] + G Y + H Y₋₁ + M v.

        The rows are the Euler equation, the Phillips curve, the policy rule and the definition of
        x₋₁. The columns of F, G and H are `STATES`, and those of M are `SHOCKS`.
        """
        c, zeros = self.implied(), np.zeros(len(STATES))
        rule = (1 - self.rho_i) * (self.gamma_x * GAP + self.gamma_pi * self.inflation)
        lead = [c["f_x"] * GAP + c["psi"] * self.inflation, c["f_pi"] * WAGES, zeros, zeros]
        current = [-GAP - c["psi"] * RATE, self.kappa * GAP - WAGES, rule - RATE, -LAGGED_GAP]
        lag = [c["rho_x"] * GAP, c["rho_pi"] * WAGES, self.rho_i * RATE, GAP]
        shock = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 1], [0, 0, 0, 0]]
        return np.array(lead), np.array(current), np.array(lag), np.array(shock)

    def dynamics(self) -> MacroDynamics:
        """Return the unique stable equilibrium."""
        advice = f"gamma_pi above 1 (here {self.gamma_pi:g})"
        transition, impact = stable_equilibrium(self.equations(), advice)
        growth = GAP @ transition - self.phi * GAP
        habit = self.implied()["theta1"] * GAP + self.theta2 * LAGGED_GAP
        implied_rate = self.preferences.gamma * (growth + habit)
        volatilities = self.sigma_x, self.sigma_pi, self.sigma_i, self.sigma_star
        return MacroDynamics(
            states=STATES,
            shocks=SHOCKS,
            transition=transition,
            impact=impact,
            shock_covariance=np.diag(volatilities) ** 2,
            real_rate=implied_rate,
            bond_wedge=RATE - self.inflation @ transition - implied_rate,
            growth=growth,
            inflation=self.inflation,
            consumption_shock=GAP @ impact,
            trend_shock=np.eye(len(SHOCKS))[-1],
        )
