"""The log-linear price-consumption ratio, pc = D_0 + D_g'g + D_h'h (Appendix C).

The appendix looks for the mean ratio that a given beta implies, a fixed point. The other direction
is in closed form: each mean ratio is the fixed point of exactly one beta.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from macrofin.affine.preferences import Preferences
from macrofin.affine.process import CONSUMPTION, StateProcess
from macrofin.arrays import Array


@dataclass(frozen=True, kw_only=True)
class Claim:
    """The solution at given mean ratios, whose shape leads that of every field."""

    log_beta: Array  # minus infinity where the expectations do not exist
    kappa_1: Array
    d_g: Array  # (..., 4)
    d_h: Array  # (..., H)
    z_1: Array  # (..., 4)


def claim_at(process: StateProcess, preferences: Preferences, mean_pc: ArrayLike) -> Claim:
    """Return the claim whose mean log ratio of price to a month's consumption is `mean_pc`."""
    phi_q = process.phi_g - preferences.tilt
    return claims(process, preferences.eta, preferences.vartheta, phi_q, mean_pc)


def claims(
    process: StateProcess, eta: ArrayLike, vartheta: ArrayLike, phi_q: Array, mean_pc: ArrayLike
) -> Claim:
    """Solve many claims at once. The preferences are one set, or one for each of the ratios."""
    log_kappa, vartheta = -np.logaddexp(0, -np.asarray(mean_pc, float)), np.asarray(vartheta)
    kappa, growth = (
        np.exp(log_kappa)[..., None],
        np.multiply.outer(1 - np.asarray(eta), CONSUMPTION),
    )
    discounting = np.eye(4) - kappa[..., None] * phi_q.swapaxes(-1, -2)
    z_1 = np.linalg.solve(discounting, growth[..., None])[..., 0]
    d_g = np.einsum("...j,...jk->...k", z_1, phi_q)

    # D_h is the minus root of (C.10), in a form that loses no digits when `a` is tiny.
    d_bar = vartheta[..., None] / 2 * np.einsum("...j,ijk,...k->...i", z_1, process.omega_h, z_1)
    a = kappa * vartheta[..., None] * process.sigma_h
    b = 1 + a * d_bar - kappa * process.phi_h
    # A real root is not enough: the Laplace transform (E.1) must exist at it too.
    exists = (a * d_bar <= (1 - np.sqrt(kappa * process.phi_h)) ** 2).all(axis=-1)
    exists &= kappa[..., 0] * np.abs(np.linalg.eigvals(phi_q)).max(axis=-1) < 1
    root = np.sqrt(np.maximum(b * b - 4 * a * d_bar, 0))
    d_h = np.where(exists[..., None], 2 * d_bar / (b + root), 0)

    # The equation for D_0, with D_0 = pc - D_g'mean_g - D_h'mean_h; (1 - k1) pc - k0 is ln k1.
    log_beta = (
        log_kappa
        + np.expm1(log_kappa) * (d_g @ process.mean_g + d_h @ process.mean_h)
        - z_1 @ process.mu_g
        + np.log1p(-a * d_h) @ process.nu / vartheta
        - vartheta / 2 * np.einsum("...j,jk,...k", z_1, process.omega_0, z_1)
    )
    return Claim(
        log_beta=np.where(exists, log_beta, -np.inf),
        kappa_1=kappa[..., 0],
        d_g=d_g,
        d_h=d_h,
        z_1=z_1,
    )
