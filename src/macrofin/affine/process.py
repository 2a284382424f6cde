"""The state process of Appendix B in companion form: its moments, and simulation.

The state is s = (g, h), with g = (inflation, consumption growth, and their two trends):

    g' = mu + Phi g + N(0, Omega_0 + sum_i h_i Omega_i),

and H independent volatility factors h, each a non-central gamma process (see `gamma_process`).
The appendix's Phi_gh and Sigma_gh are zero in all its models.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.random import Generator
from scipy.linalg import block_diag, solve_discrete_lyapunov

from macrofin.affine.gamma_process import draw_path
from macrofin.affine.parameter_names import FACTORS, names
from macrofin.affine.parameters import factor_start, is_admissible
from macrofin.arrays import Array
from macrofin.errors import SettingsError

INFLATION, CONSUMPTION = np.eye(4)[:2]  # Z_pi and Z_c, the vectors that select them from g
TRENDS = slice(2, 4)  # the positions of the two trends in g
ProcessArrays = tuple[Array, Array, Array, Array, Array, Array]  # see `StateProcess.arrays`


@dataclass(frozen=True, kw_only=True)
class StateProcess:
    """The law of motion of s = (g, h), in monthly decimals. H is the number of factors."""

    mean_g: Array  # (4,), the unconditional mean of g
    phi_g: Array  # (4, 4), its autoregressive matrix Phi
    omega_0: Array  # (4, 4), the constant part of its shocks' covariance
    omega_h: Array  # (H, 4, 4), what one unit of each factor adds to that covariance
    mean_h: Array  # (H,), the unconditional mean of each volatility factor
    phi_h: Array  # (H,), its persistence
    sigma_h: Array  # (H,), its scale

    @classmethod
    def from_theta(cls, theta: Array) -> Self:
        """Build one of the appendix's models from its time-series parameters.

        Parameters
        ----------
        theta : (11,), (15,) or (19,)
            For 0, 2 or 4 volatility factors, in monthly decimals and in the order of
            `parameter_names.names`.
        """
        theta = np.array(theta, dtype=float)
        factors = next((n for n in FACTORS if theta.shape == (len(names(n)),)), None)
        if factors is None:
            raise SettingsError(f"A model has 11, 15 or 19 parameters, not {theta.size}.")
        start = factor_start(factors, 0)
        if not (np.isfinite(theta).all() and (theta[7:] > 0).all() and is_admissible(theta)):
            raise SettingsError(
                "The state process needs stationary trends, positive scales, and for every "
                "volatility factor mean_h (1 - phi_h) > sigma_h, the Feller condition."
            )
        phi_g = np.zeros((4, 4))
        phi_g[:, TRENDS] = np.vstack([np.eye(2), theta[2:6].reshape(2, 2)])
        impact = np.diag(np.r_[np.ones(factors), theta[7:start]])
        impact[3, 2] = theta[6]
        shocks = np.einsum("ik,jk->kij", impact, impact)
        mean_h, phi_h, sigma_h = theta[start:].reshape(factors, 3).T.copy()
        return cls(
            mean_g=np.tile(theta[:2], 2),
            phi_g=phi_g,
            omega_0=np.zeros((4, 4)) if factors else shocks.sum(axis=0),
            omega_h=np.reshape(
                [shocks[i::factors].sum(axis=0) for i in range(factors)], (-1, 4, 4)
            ),
            mean_h=mean_h,
            phi_h=phi_h,
            sigma_h=sigma_h,
        )

    @cached_property
    def mu_g(self) -> Array:
        """The intercept of g, (4,)."""
        return self.mean_g - self.phi_g @ self.mean_g

    @cached_property
    def nu(self) -> Array:
        """The shape parameter of each gamma factor, (H,). The Feller condition is nu > 1."""
        return self.mean_h * (1 - self.phi_h) / self.sigma_h

    @cached_property
    def arrays(self) -> ProcessArrays:
        """The parameters that are the same under Q, as a tuple that numba functions can take."""
        return self.mu_g, self.omega_0, self.omega_h, self.nu, self.phi_h, self.sigma_h

    @cached_property
    def mean(self) -> Array:
        """The unconditional mean of s, (4 + H,)."""
        return np.r_[self.mean_g, self.mean_h]

    @cached_property
    def persistence(self) -> Array:
        """The matrix A, (4 + H, 4 + H), in E[s' | s] - mean = A (s - mean), from (B.3)."""
        return block_diag(self.phi_g, np.diag(self.phi_h))

    def shock_covariance(self, h: Array) -> Array:
        """Return Var[s' | s] of (B.4), (..., 4 + H, 4 + H), at the volatilities `h`, (..., H)."""
        size = len(self.mean)
        covariance, factors = np.zeros((*h.shape[:-1], size, size)), np.arange(4, size)
        covariance[..., :4, :4] = self.omega_0 + np.tensordot(h, self.omega_h, 1)
        covariance[..., factors, factors] = self.sigma_h * (
            self.nu * self.sigma_h + 2 * self.phi_h * h
        )
        return covariance

    def covariance(self) -> Array:
        """Return the unconditional covariance of s, from the discrete Lyapunov equation."""
        return solve_discrete_lyapunov(self.persistence, self.shock_covariance(self.mean_h))

    def simulate(self, months: int, rng: Generator) -> Array:
        """Simulate s_0, ..., s_months, with the shape (months + 1, 4 + H).

        h_0 is drawn from its stationary distribution, and g_0 from a normal distribution with the
        unconditional mean and covariance of g.
        """
        factors = zip(self.nu, self.phi_h, self.sigma_h, strict=True)
        h = np.reshape([draw_path(factor, months, rng) for factor in factors], (-1, months + 1)).T
        variances = np.concatenate([[self.covariance()], self.shock_covariance(h[:-1])])[:, :4, :4]
        g = np.einsum("tij,tj->ti", np.linalg.cholesky(variances), rng.normal(size=(months + 1, 4)))
        for t in range(months):
            g[t + 1] += self.phi_g @ g[t]
        return np.hstack([self.mean_g + g, h])
