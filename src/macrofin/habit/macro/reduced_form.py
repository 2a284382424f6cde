"""The macro block of Campbell, Pflueger and Viceira (2020). Equation numbers are their appendix's.

Inflation and the funds rate follow a given VAR, and the output gap solves the Euler equation. The
system's matrix 𝒜, eq. (D.1), has four eigenvalues (roots) for three states. An equilibrium keeps
three stable roots and omits one real, positive root. If all four roots are stable, there can be
several equilibria.

The estimation solves this block at very many parameter values, so the roots come from closed-form
formulas wherever those are accurate.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.errors import EquilibriumError
from macrofin.habit.dynamics import UNIT_ROOT_MARGIN, MacroDynamics, output_gap_dynamics
from macrofin.habit.economy import Preferences
from macrofin.habit.macro.new_keynesian import STATES, euler_coefficients

SHOCKS = ("inflation", "funds_rate", "trend")
SLOPES = ("b_pi_x", "b_pi_pi", "b_pi_i", "b_i_x", "b_i_pi", "b_i_i")
VOLATILITIES = ("sigma_pi", "sigma_i", "sigma_star")
CORRELATIONS = ("rho_pi_i", "rho_pi_star", "rho_i_star")

# A root or determinant below this counts as zero. Rounding error is √ε at a double root.
NEGLIGIBLE = 1e-6
# A root from the closed form is used if its error, estimated by one Newton step, is below this.
ROOT_TOLERANCE = 1e-12
# The polynomial's derivative at that root must exceed this. It is small near a double root.
MIN_DERIVATIVE = 1e-3
MIN_BATCH_FOR_CLOSED_FORM = 40  # with fewer matrices, `np.linalg.eigvals` is faster


class Equilibria(NamedTuple):
    """The m admissible equilibria of a batch of parameter points, sorted by point and root."""

    point: NDArray[np.intp]  # (m,) the row of `slopes` to which each equilibrium belongs
    omitted_root: Array  # (m,)
    transition: Array  # (m, 3, 3) B in Y' = B Y + Σ v'
    impact: Array  # (m, 3, 3) Σ


@dataclass(frozen=True, kw_only=True)
class ReducedForm:
    """The parameters of eqs. (C.20) to (C.23), in quarterly decimals.

    `b_pi_x` is the VAR coefficient of inflation (pi) on the lagged output gap (x), and so on, with
    i for the funds rate. `sigma_*` are the standard deviations of the shocks to inflation, the
    funds rate and the trend (star), and `rho_*` are their correlations.
    """

    preferences: Preferences
    theta1: float  # dependence of habit on the output gap
    theta2: float  # dependence of habit on the lagged output gap
    phi: float  # smoothing of the consumption trend
    b_pi_x: float
    b_pi_pi: float
    b_pi_i: float
    b_i_x: float
    b_i_pi: float
    b_i_i: float
    sigma_pi: float
    sigma_i: float
    sigma_star: float
    rho_pi_i: float
    rho_pi_star: float
    rho_i_star: float
    omitted_root: float  # selects the equilibrium whose omitted root is nearest to this

    def implied(self) -> dict[str, float]:
        """Return the coefficients of the Euler equation (C.23)."""
        return euler_coefficients(self.preferences.gamma, self.phi, self.theta1, self.theta2)

    def equilibria(self, slopes: Array | None = None) -> Equilibria:
        """Return all admissible equilibria at each row of VAR coefficients `slopes`, (points, 6).

        The columns are in the order of `SLOPES`. The default is this block's own coefficients.
        """
        if slopes is None:
            slopes = np.array([[getattr(self, name) for name in SLOPES]])
        gamma, scale = self.preferences.gamma, 1 / self.implied()["f_x"]
        point, root = _omissible_roots(slopes, gamma, scale, self.theta2)

        # Given the omitted root, which is their common denominator, eqs. (C.32) and (C.33) are
        # linear in the output gap's loadings on the two shocks in eq. (C.34).
        pi_x, pi_pi, pi_i, _, i_pi, i_i = slopes[point].T
        determinant = (root - pi_pi) * (root - i_i) - i_pi * pi_i
        regular = np.abs(determinant) > NEGLIGIBLE  # D_11 of eq. (D.7) is invertible
        divisor = gamma * np.where(regular, determinant, 1.0)
        on_inflation = (pi_pi * (root - i_i) + i_pi * (pi_i - 1)) / divisor
        on_rate = ((pi_i - 1) * (root - pi_pi) + pi_i * pi_pi) / divisor

        transition, impact = np.zeros((2, len(point), 3, 3))
        transition[:, 0, 0] = scale - pi_x / gamma - root
        transition[:, 0, 1] = on_inflation * pi_pi + on_rate * i_pi
        transition[:, 0, 2] = on_inflation * pi_i + on_rate * i_i
        transition[:, 1:] = slopes[point].reshape(-1, 2, 3)
        impact[:, 0, 0], impact[:, 0, 1] = on_inflation, on_rate
        impact[:, 1, 0] = impact[:, 2, 1] = 1
        return Equilibria(point[regular], root[regular], transition[regular], impact[regular])

    def selected_equilibrium(self) -> Equilibria:
        """Return the one equilibrium that `omitted_root` selects."""
        candidates = self.equilibria()
        if not len(candidates.point):
            raise EquilibriumError(
                "There is no stable equilibrium at these slopes: no real, positive root can be "
                "left out so that the other three lie inside the unit circle."
            )
        nearest = np.abs(candidates.omitted_root - self.omitted_root).argmin()
        return Equilibria._make(field[[nearest]] for field in candidates)

    def dynamics(self) -> MacroDynamics:
        """Return the selected equilibrium, eq. (C.24)."""
        selected = self.selected_equilibrium()
        shocks = np.array([getattr(self, name) for name in VOLATILITIES + CORRELATIONS])
        return output_gap_dynamics(
            selected.transition[0],
            selected.impact[0],
            shock_covariance(shocks),
            states=STATES,
            shocks=SHOCKS,
            phi=self.phi,
        )


def shock_covariance(parameters: Array) -> Array:
    """Turn volatilities and correlations, (..., 6), into covariance matrices, (..., 3, 3)."""
    volatility = parameters[..., :3]
    correlation = np.ones((*parameters.shape[:-1], 3, 3))
    rows, columns = np.triu_indices(3, 1)
    correlation[..., rows, columns] = correlation[..., columns, rows] = parameters[..., 3:]
    return correlation * volatility[..., :, None] * volatility[..., None, :]


def _omissible_roots(
    slopes: Array, gamma: float, scale: float, theta2: float
) -> tuple[NDArray[np.intp], Array]:
    """Find the roots of 𝒜, eq. (D.1), that are real and positive and leave three stable roots.

    Return each such root's row in `slopes`, and its value. `scale` is phi − theta1.
    """
    roots = _quartic_roots(*_characteristic_polynomial(slopes, gamma, scale, theta2))
    inaccurate = np.isnan(roots).any(axis=0)
    roots[:, inaccurate] = _eigenvalues(slopes[inaccurate], gamma, scale, theta2).T
    unstable = np.abs(roots) > 1 - UNIT_ROOT_MARGIN
    others_stable = unstable.sum(axis=0) == unstable
    omissible = others_stable & (roots.imag == 0) & (roots.real > NEGLIGIBLE)
    ordered = np.sort(np.where(omissible, roots.real, np.inf).T)
    found = np.isfinite(ordered)
    return np.nonzero(found)[0], ordered[found]


def _eigenvalues(slopes: Array, gamma: float, scale: float, theta2: float) -> NDArray[Any]:
    """Return the roots of 𝒜 from LAPACK, (points, 4), ten times as slowly as the closed form."""
    lead = np.array([[1, 1 / gamma, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [-scale, 0, -1 / gamma, 1]])
    lag = np.zeros((len(slopes), 4, 4))
    lag[:, 0, 3], lag[:, 3, 0] = 1, -theta2
    lag[:, 1:3, :3] = slopes.reshape(-1, 2, 3)
    return np.linalg.eigvals(np.linalg.inv(lead) @ lag)


def _characteristic_polynomial(
    slopes: Array, gamma: float, scale: float, theta2: float
) -> tuple[Array, Array, Array, Array]:
    """Return a, b, c and d in det(zI − 𝒜) = z⁴ + a z³ + b z² + c z + d, each (points,)."""
    pi_x, pi_pi, pi_i, i_x, i_pi, i_i = slopes.T
    trace, determinant = pi_pi + i_i, pi_pi * i_i - pi_i * i_pi
    return (
        pi_x / gamma - trace - scale,
        determinant + scale * trace + theta2 + (pi_i * i_x - pi_x * i_i - i_x) / gamma,
        (i_x * pi_pi - pi_x * i_pi) / gamma - scale * determinant - theta2 * trace,
        theta2 * determinant,
    )


@np.errstate(all="ignore")
def _quartic_roots(a: Array, b: Array, c: Array, d: Array) -> NDArray[np.complex128]:
    """Solve z⁴ + a z³ + b z² + c z + d = 0 by Descartes's method, (4, points).

    A root is returned as NaN if it is inaccurate, or so close to another root that rounding error
    could decide whether it is real.
    """
    # With z = y − h the polynomial is y⁴ + p y² + q y + r.
    h = a / 4
    p, q = b - 6 * h * h, c - 2 * h * (b - 4 * h * h)
    r = d - h * (c - h * (b - 3 * h * h))
    # That splits into two real quadratics, y² ∓ s y + (p + s² ± q / s) / 2.
    s = np.sqrt(_largest_cubic_root(2 * p, p * p - 4 * r, -q * q)) * np.array([[1], [-1]])
    discriminant = -s * s / 4 - (p + q / s) / 2
    spread = np.sqrt(np.abs(discriminant)) * np.where(discriminant < 0, 1j, 1)
    z = np.concatenate([s / 2 - h - spread, s / 2 - h + spread])

    value = np.abs((((z + a) * z + b) * z + c) * z + d)
    slope = np.abs(((4 * z + 3 * a) * z + 2 * b) * z + c)
    return np.where((slope > MIN_DERIVATIVE) & (value < ROOT_TOLERANCE * slope), z, np.nan)


@np.errstate(all="ignore")
def largest_moduli(transition: Array) -> Array:
    """Return the spectral radius, (m,), of each matrix in `transition`, (m, 3, 3)."""
    if len(transition) < MIN_BATCH_FOR_CLOSED_FORM:
        return np.abs(np.linalg.eigvals(transition)).max(axis=1)
    (a, b, c), (d, e, f), (g, h, i) = np.ascontiguousarray(transition.transpose(1, 2, 0))
    trace, minors = a + e + i, a * e - b * d + a * i - c * g + e * i - f * h
    determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
    real = _largest_cubic_root(-trace, minors, -determinant)
    # The other two roots have this mean and this product.
    mean = (trace - real) / 2
    product = minors - 2 * mean * real
    others = np.where(mean**2 < product, np.sqrt(product), abs(mean) + np.sqrt(mean**2 - product))
    return np.maximum(np.abs(real), others)


def _largest_cubic_root(a: Array, b: Array, c: Array) -> Array:
    """Return the largest real root of u³ + a u² + b u + c, by Viète's or Cardano's formula."""
    p, q = (a * a - 3 * b) / 9, (a * (9 * b - 2 * a * a) - 27 * c) / 54
    discriminant = q * q - p * p * p
    largest_of_three = 2 * np.sqrt(p) * np.cos(np.arccos((q / (p * np.sqrt(p))).clip(-1, 1)) / 3)
    w = np.cbrt(q + np.copysign(np.sqrt(discriminant), q))
    return np.where(discriminant < 0, largest_of_three, np.where(w == 0, 0, w + p / w)) - a / 3
