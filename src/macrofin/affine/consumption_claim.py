"""The log-linear price-consumption ratio, pc = D_0 + D_g'g + D_h'h (Appendix C).

The appendix looks for the mean ratio that a given beta implies, a fixed point. The other direction
is in closed form: each mean ratio is the fixed point of exactly one beta.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from macrofin.affine.preferences import Preferences
from macrofin.affine.process import CONSUMPTION, Law, StateProcess
from macrofin.arrays import Array
from macrofin.jit import kernel

_IDENTITY = np.eye(4)


@dataclass(frozen=True, kw_only=True)
class Claim:
    """The solution at given mean ratios, whose shape leads that of every field."""

    log_beta: Array  # minus infinity where the expectations do not exist
    kappa_1: Array
    d_g: Array  # (..., 4)
    d_h: Array  # (..., H)
    z_1: Array  # (..., 4)

    def __getitem__(self, index: int) -> "Claim":
        return Claim(**{name: field[index] for name, field in vars(self).items()})


def claim_at(process: StateProcess, preferences: Preferences, mean_pc: ArrayLike) -> Claim:
    """Return the claim whose mean log ratio of price to a month's consumption is `mean_pc`."""
    phi_q = process.phi_g - preferences.tilt
    return claims(process, preferences.eta, preferences.vartheta, phi_q, mean_pc)


def claims(
    process: StateProcess, eta: ArrayLike, vartheta: ArrayLike, phi_q: Array, mean_pc: ArrayLike
) -> Claim:
    """Solve a claim at each of the ratios. The preferences are broadcast to their shape."""
    log_kappa = -np.logaddexp(0, -np.asarray(mean_pc, float))
    kappa, shape = np.exp(log_kappa), log_kappa.shape
    discounting = _IDENTITY - kappa[..., None, None] * phi_q.swapaxes(-1, -2)
    growth = np.multiply.outer(1 - np.asarray(eta), CONSUMPTION)
    z_1 = np.linalg.solve(discounting, growth[..., None])[..., 0]
    d_g = (z_1[..., None, :] @ phi_q)[..., 0, :]

    rest, d_h = _volatility_terms(
        process.law, z_1.reshape(-1, 4), kappa.ravel(), np.full(shape, vartheta, float).ravel()
    )
    d_h = d_h.reshape(*shape, len(process.nu))
    # The equation for D_0, with D_0 = pc - D_g'mean_g - D_h'mean_h; (1 - k1) pc - k0 is ln k1.
    log_beta = (
        log_kappa
        + np.expm1(log_kappa) * (d_g @ process.mean_g + d_h @ process.mean_h)
        - z_1 @ process.mu_g
        + rest.reshape(shape)
    )
    converges = kappa * np.abs(np.linalg.eigvals(phi_q)).max(axis=-1) < 1
    return Claim(
        log_beta=np.where(converges, log_beta, -np.inf), kappa_1=kappa, d_g=d_g, d_h=d_h, z_1=z_1
    )


@kernel
def _volatility_terms(law: Law, z_1: Array, kappa: Array, vartheta: Array) -> tuple[Array, Array]:
    """Return what the shocks' variances add to log beta, (N,), and D_h, (N, H).

    Where a factor's expectation does not exist, the first is minus infinity and its loading zero.
    """
    _, omega_0, omega_h, nu, phi_h, sigma_h = law
    terms, d_h = np.empty(len(z_1)), np.empty((len(z_1), len(nu)))
    for n in range(len(z_1)):
        terms[n] = -vartheta[n] / 2 * quadratic_form(omega_0, z_1[n])
        for i in range(len(nu)):
            # D_h is the minus root of (C.10), in a form that loses no digits when `a` is tiny.
            d_bar = vartheta[n] / 2 * quadratic_form(omega_h[i], z_1[n])
            a = kappa[n] * vartheta[n] * sigma_h[i]
            b = 1 + a * d_bar - kappa[n] * phi_h[i]
            # A real root is not enough: the Laplace transform (E.1) must exist at it too.
            if a * d_bar <= (1 - math.sqrt(kappa[n] * phi_h[i])) ** 2:
                d_h[n, i] = 2 * d_bar / (b + math.sqrt(max(b * b - 4 * a * d_bar, 0.0)))
                terms[n] += math.log1p(-a * d_h[n, i]) * nu[i] / vartheta[n]
            else:
                terms[n], d_h[n, i] = -math.inf, 0.0
    return terms, d_h


@kernel
def quadratic_form(omega: Array, u: Array) -> float:
    """Return u' omega u for a 4 by 4 matrix, over the first four entries of `u`."""
    total = 0.0
    for j in range(4):
        for k in range(4):
            total += u[j] * omega[j, k] * u[k]
    return total
