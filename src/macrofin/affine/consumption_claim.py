"""The claim to aggregate consumption, and its log price-consumption ratio (Appendix C).

With the Campbell-Shiller log-linearisation, the ratio is affine in the state: pc = D_0 + D_g @ g +
D_h @ h. The linearisation constants depend on the mean of pc, so for a given beta the appendix
solves a fixed-point problem in that mean. This module solves the inverse problem, which has a
closed form: given the mean ratio, it finds the one beta that implies it.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from macrofin.affine.preferences import Preferences
from macrofin.affine.process import CONSUMPTION, ProcessArrays, StateProcess
from macrofin.arrays import Array
from macrofin.jit import kernel

_IDENTITY = np.eye(4)


@dataclass(frozen=True, kw_only=True)
class ConsumptionClaim:
    """The coefficients of the log price-consumption ratio.

    The leading axes (...) of every field have the shape of the mean ratios that were given.
    """

    log_beta: Array  # (...), the implied log discount factor; -inf where there is no solution
    kappa_1: Array  # (...), the linearisation constant exp(mean_pc) / (1 + exp(mean_pc))
    d_g: Array  # (..., 4), the loadings of pc on g
    d_h: Array  # (..., H), the loadings of pc on h
    z_1: Array  # (..., 4), equal to (1 - eta) Z_c + kappa_1 D_g

    def __getitem__(self, index: int) -> "ConsumptionClaim":
        return ConsumptionClaim(**{name: field[index] for name, field in vars(self).items()})


def solve_claim(
    process: StateProcess, preferences: Preferences, mean_pc: ArrayLike
) -> ConsumptionClaim:
    """Solve for the consumption claim at one mean ratio, or at an array of them.

    `mean_pc` is the mean log ratio of the claim's price to one month's consumption.
    """
    phi_q = process.phi_g - preferences.tilt
    return solve_claims(process, preferences.eta, preferences.vartheta, phi_q, mean_pc)


def solve_claims(
    process: StateProcess, eta: ArrayLike, vartheta: ArrayLike, phi_q: Array, mean_pc: ArrayLike
) -> ConsumptionClaim:
    """Solve for the consumption claim at each mean ratio in `mean_pc`, of any shape (...).

    `eta` and `vartheta` are as in `Preferences`, and `phi_q`, (..., 4, 4), is the persistence of g
    under Q. All three are broadcast to the shape of `mean_pc`.
    """
    log_kappa = -np.logaddexp(0, -np.asarray(mean_pc, float))
    kappa, shape = np.exp(log_kappa), log_kappa.shape
    discounting = _IDENTITY - kappa[..., None, None] * phi_q.swapaxes(-1, -2)
    growth = np.multiply.outer(1 - np.asarray(eta), CONSUMPTION)
    z_1 = np.linalg.solve(discounting, growth[..., None])[..., 0]
    d_g = (z_1[..., None, :] @ phi_q)[..., 0, :]

    variance_terms, d_h = _volatility_terms(
        process.arrays, z_1.reshape(-1, 4), kappa.ravel(), np.full(shape, vartheta, float).ravel()
    )
    d_h = d_h.reshape(*shape, len(process.nu))
    # The equation for D_0, with D_0 = pc - D_g'mean_g - D_h'mean_h; (1 - k1) pc - k0 is ln k1.
    log_beta = (
        log_kappa
        + np.expm1(log_kappa) * (d_g @ process.mean_g + d_h @ process.mean_h)
        - z_1 @ process.mu_g
        + variance_terms.reshape(shape)
    )
    converges = kappa * np.abs(np.linalg.eigvals(phi_q)).max(axis=-1) < 1
    return ConsumptionClaim(
        log_beta=np.where(converges, log_beta, -np.inf), kappa_1=kappa, d_g=d_g, d_h=d_h, z_1=z_1
    )


@kernel
def _volatility_terms(
    arrays: ProcessArrays, z_1: Array, kappa: Array, vartheta: Array
) -> tuple[Array, Array]:
    """Return the variance terms of log beta, (N,), and the loadings D_h, (N, H).

    `z_1` is (N, 4), and `kappa` and `vartheta` are (N,). Where the Laplace transform of a
    volatility factor does not exist, the variance term is minus infinity and that factor's loading
    is zero.
    """
    _, omega_0, omega_h, nu, phi_h, sigma_h = arrays
    terms, d_h = np.empty(len(z_1)), np.empty((len(z_1), len(nu)))
    for n in range(len(z_1)):
        terms[n] = -vartheta[n] / 2 * quadratic_form(omega_0, z_1[n])
        for i in range(len(nu)):
            # D_h is the root of the quadratic (C.10) with the minus sign, written so as to avoid
            # cancellation when `a` is tiny.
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
