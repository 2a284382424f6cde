"""Real and nominal zero-coupon bonds (Appendix D), and their risk premia (Appendix H).

A state s = (g, h) may have leading axes, such as dates. Rates are monthly decimals.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from macrofin.affine.consumption_claim import claims
from macrofin.affine.existence import mean_ratio
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import CONSUMPTION, INFLATION, StateProcess
from macrofin.arrays import Array
from macrofin.errors import InfinitePriceError, SettingsError
from macrofin.jit import kernel


@dataclass(frozen=True)
class Bonds:
    """The log price of the n-month bond is constant[n] + loadings[n] @ s.

    Each method takes states and maturities in months, and gives the maturities the last axis.
    """

    process: StateProcess
    constant: Array  # (longest + 1,)
    loadings: Array  # (longest + 1, 4 + H)

    def log_prices(self, states: Array, months: ArrayLike) -> Array:
        """Return the log prices of bonds that pay one at maturity."""
        n = self._checked(months, shortest=0)
        return self.constant[n] + states @ self.loadings[n].T

    def yields(self, states: Array, months: ArrayLike) -> Array:
        """Return continuously compounded yields, in monthly decimals."""
        n = self._checked(months, shortest=1)
        return -self.log_prices(states, n) / n

    def term_premia(self, states: Array, months: ArrayLike) -> Array:
        """Return yields less the average one-month rate expected over the bonds' lives."""
        n, mean = self._checked(months, shortest=1), self.process.mean
        forecasts, persistence = [-self.loadings[1]], self.process.persistence
        for _ in range(1, n.max()):
            forecasts.append(forecasts[-1] @ persistence)
        total = (states - mean) @ np.cumsum(forecasts, axis=0)[n - 1].T
        return self.yields(states, n) - self.yields(mean, [1]) - total / n

    def excess_returns(self, states: Array, months: ArrayLike) -> Array:
        """Return next month's expected log returns, less the one-month rate."""
        n, mean = self._checked(months, shortest=1), self.process.mean
        expected = mean + (states - mean) @ self.process.persistence.T
        holding = self.log_prices(expected, n - 1) - self.log_prices(states, n)
        return holding - self.yields(states, [1])

    def return_variances(self, states: Array, months: ArrayLike) -> Array:
        """Return the conditional variances of next month's log returns."""
        exposure = self.loadings[self._checked(months, shortest=1) - 1]
        covariance = self.process.shock_covariance(states[..., 4:])
        return np.einsum("nj,...jk,nk->...n", exposure, covariance, exposure)

    def sharpe_ratios(self, states: Array, months: ArrayLike) -> Array:
        """Return monthly conditional Sharpe ratios, with the Jensen term of Appendix H."""
        variance = self.return_variances(states, self._checked(months, shortest=2))
        return (self.excess_returns(states, months) + variance / 2) / np.sqrt(variance)

    def _checked(self, months: ArrayLike, shortest: int) -> np.ndarray:
        n, longest = np.atleast_1d(months), len(self.constant) - 1
        if n.dtype.kind != "i" or n.min() < shortest or n.max() > longest:
            raise SettingsError(
                f"Maturities must be whole months from {shortest} to {longest}, not {n.tolist()}."
            )
        return n


def price_bonds(
    process: StateProcess,
    preferences: Preferences,
    beta: float,
    *,
    longest: int = 60,
    nominal: bool = True,
) -> Bonds:
    """Solve for the mean price-consumption ratio, and price zero-coupon bonds.

    Parameters
    ----------
    process, preferences
        The state's law of motion, and the preferences apart from the discount factor.
    beta
        The monthly discount factor, such as 0.9998.
    longest
        The longest maturity, in months.
    nominal
        Whether the bonds pay a unit of money, or else of consumption.

    Returns
    -------
    Bonds
        Log prices as affine functions of the state, for maturities from 0 to `longest`.

    Raises
    ------
    InfinitePriceError
        If the consumption claim or one of the bonds has no finite price.
    """
    mean_pc = mean_ratio(process, preferences, beta)
    return bonds_at(process, preferences, mean_pc, longest=longest, nominal=nominal)


def bonds_at(
    process: StateProcess, preferences: Preferences, mean_pc: float, longest: int, nominal: bool
) -> Bonds:
    """Price bonds at the beta whose fixed point is `mean_pc`."""
    one = preferences.eta, preferences.vartheta, process.phi_g - preferences.tilt, mean_pc
    (log_beta,), (prices,) = solve_bonds(
        process, *(np.array([x]) for x in one), longest=longest, nominal=nominal
    )
    if not np.isfinite(log_beta):
        raise InfinitePriceError(f"No beta gives a mean log price-consumption ratio of {mean_pc}.")
    if not (finite := np.isfinite(prices).all(axis=1)).all():
        raise InfinitePriceError(
            f"The {finite.argmin()}-month {'nominal' if nominal else 'real'} bond has no finite "
            "price, because it loads too heavily on volatility. Lower gamma or the maturity."
        )
    return Bonds(process, prices[:, 0], prices[:, 1:])


def solve_bonds(
    process: StateProcess,
    eta: Array,
    vartheta: Array,
    phi_q: Array,
    mean_pc: Array,
    *,
    longest: int,
    nominal: bool,
) -> tuple[Array, Array]:
    """Price bonds under N sets of preferences at once, which takes little longer than under one.

    Return log beta, (N,), and each log price's constant and loadings, (N, longest + 1, 5 + H).
    Neither is finite where there is no solution.
    """
    claim = claims(process, eta, vartheta, phi_q, mean_pc)

    # The discount factor is exp(constant + now @ s + ahead @ s'), once the shock is in the drift.
    # Take what is known today from the consumption claim's own Euler equation: terms of the size
    # of vartheta then cancel exactly, however near psi is to one.
    own = vartheta[:, None] * np.hstack([claim.z_1, claim.kappa_1[:, None] * claim.d_h])
    share = (vartheta - 1) / vartheta
    ahead = share[:, None] * own
    ahead[:, :4] -= np.outer(eta, CONSUMPTION) + nominal * INFLATION
    factors = (process.nu, process.phi_h, process.sigma_h)
    prices = np.full((len(own), longest + 1, 1 + own.shape[1]), np.nan)
    for i in np.flatnonzero(np.isfinite(claim.log_beta)):
        law = (process.mu_g, phi_q[i], process.omega_0, process.omega_h)
        now = -share[i] * _log_expectation(own[i], law, factors)
        now[0] += claim.log_beta[i]
        prices[i] = _recursion(now, ahead[i], law, factors, longest)
    return claim.log_beta, prices


@kernel
def _log_expectation(u: Array, law: tuple[Array, ...], factors: tuple[Array, ...]) -> Array:
    """Return the constant and the loadings on s of log E[exp(u @ s') | s]: Appendix B.1."""
    (mu, phi, omega_0, omega_h), (nu, phi_h, sigma_h) = law, factors
    out = np.zeros(1 + len(u))
    for j in range(4):
        out[0] += u[j] * mu[j]
        for k in range(4):
            out[0] += 0.5 * u[j] * omega_0[j, k] * u[k]
            out[1 + k] += u[j] * phi[j, k]
            for i in range(len(nu)):
                out[5 + i] += 0.5 * u[j] * omega_h[i, j, k] * u[k]
    for i in range(len(nu)):
        x = sigma_h[i] * u[4 + i]
        out[0] += -nu[i] * math.log1p(-x) if x < 1 else math.inf
        out[5 + i] += phi_h[i] * u[4 + i] / (1 - x)
    return out


@kernel
def _recursion(
    now: Array, ahead: Array, law: tuple[Array, ...], factors: tuple[Array, ...], longest: int
) -> Array:
    """Return each log price's constant and loadings, from P_n = E[M' P_(n-1)']."""
    prices, u = np.zeros((longest + 1, len(now))), ahead.copy()
    for n in range(1, longest + 1):
        expected = _log_expectation(u, law, factors)
        prices[n, 0] = prices[n - 1, 0] + now[0] + expected[0]
        for k in range(1, len(now)):
            prices[n, k] = now[k] + expected[k]
            u[k - 1] = ahead[k - 1] + prices[n, k]
    return prices
