"""The block of Pflueger (2025): sticky wages, and a demand shock that is a preference for bonds.

    x = f_x E x' + rho_x x₋₁ − psi (i − E π') + v_x
    w = (1 − rho_pi) E w' + rho_pi w₋₁ + kappa x + v_π       wage inflation
    π = w − (1 − phi) x₋₁                                    price inflation
    i = rho_i i₋₁ + (1 − rho_i)(gamma_x x + gamma_pi π) + v_i + v*

Habit does not respond to v_x, so the rate on bonds exceeds the one that the discount factor implies
by v_x / psi. The tiny shock v* also moves a random walk in inflation and the nominal rate.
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
    """Parameters. Quarterly, in natural units."""

    preferences: Preferences
    theta2: float  # dependence of habit on the lagged output gap
    phi: float  # learning by doing
    kappa: float  # slope of the wage Phillips curve
    zeta: float  # share of wage setters' expectations that looks backward
    gamma_x: float  # policy response to the output gap
    gamma_pi: float  # policy response to inflation
    rho_i: float  # policy smoothing
    sigma_x: float
    sigma_pi: float
    sigma_i: float
    sigma_star: float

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

        The rows are the Euler equation, the Phillips curve, the rule and the definition of x₋₁.
        """
        c, nothing = self.implied(), np.zeros(len(STATES))
        rule = (1 - self.rho_i) * (self.gamma_x * GAP + self.gamma_pi * self.inflation)
        lead = [c["f_x"] * GAP + c["psi"] * self.inflation, c["f_pi"] * WAGES, nothing, nothing]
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
