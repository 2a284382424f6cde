"""Real and nominal zero-coupon bonds (Appendix D), and their risk premia (Appendix H).

A state s = (g, h) may have leading axes, such as dates. Rates are monthly decimals.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from macrofin.affine.consumption_claim import ConsumptionClaim, quadratic_form, solve_claims
from macrofin.affine.existence import mean_ratio
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import CONSUMPTION, INFLATION, ProcessArrays, StateProcess
from macrofin.arrays import Array
from macrofin.errors import InfinitePriceError, SettingsError
from macrofin.jit import kernel


@dataclass(frozen=True)
class Bonds:
    """Zero-coupon bond prices: the n-month bond's log price is constant[n] + loadings[n] @ s.

    Each method takes `states`, (..., 4 + H), and a list of maturities in `months`, and returns an
    array of shape (..., maturities).
    """

    process: StateProcess
    constant: Array  # (longest + 1,), by maturity in months from 0
    loadings: Array  # (longest + 1, 4 + H)

    def log_prices(self, states: Array, months: ArrayLike) -> Array:
        """Return the log prices of bonds that pay one at maturity."""
        n = self._check_maturities(months, shortest=0)
        return self.constant[n] + states @ self.loadings[n].T

    def yields(self, states: Array, months: ArrayLike) -> Array:
        """Return continuously compounded yields, in monthly decimals."""
        n = self._check_maturities(months, shortest=1)
        return -self.log_prices(states, n) / n

    def term_premia(self, states: Array, months: ArrayLike) -> Array:
        """Return yields less the average one-month rate expected over the bonds' lives."""
        n, mean = self._check_maturities(months, shortest=1), self.process.mean
        forecasts, persistence = [-self.loadings[1]], self.process.persistence
        for _ in range(1, n.max()):
            forecasts.append(forecasts[-1] @ persistence)
        total = (states - mean) @ np.cumsum(forecasts, axis=0)[n - 1].T
        return self.yields(states, n) - self.yields(mean, [1]) - total / n

    def excess_returns(self, states: Array, months: ArrayLike) -> Array:
        """Return next month's expected log returns, less the one-month rate."""
        n, mean = self._check_maturities(months, shortest=1), self.process.mean
        expected = mean + (states - mean) @ self.process.persistence.T
        holding_return = self.log_prices(expected, n - 1) - self.log_prices(states, n)
        return holding_return - self.yields(states, [1])

    def return_variances(self, states: Array, months: ArrayLike) -> Array:
        """Return the conditional variances of next month's log returns."""
        exposure = self.loadings[self._check_maturities(months, shortest=1) - 1]
        covariance = self.process.shock_covariance(states[..., 4:])
        return np.einsum("nj,...jk,nk->...n", exposure, covariance, exposure)

    def sharpe_ratios(self, states: Array, months: ArrayLike) -> Array:
        """Return monthly conditional Sharpe ratios, with the Jensen term of Appendix H."""
        variance = self.return_variances(states, self._check_maturities(months, shortest=2))
        return (self.excess_returns(states, months) + variance / 2) / np.sqrt(variance)

    def _check_maturities(self, months: ArrayLike, shortest: int) -> np.ndarray:
        """Return the maturities as an integer array, or raise if one is out of range."""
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
    return price_bonds_at_ratio(process, preferences, mean_pc, longest=longest, nominal=nominal)


def price_bonds_at_ratio(
    process: StateProcess, preferences: Preferences, mean_pc: float, longest: int, nominal: bool
) -> Bonds:
    """Price bonds given the mean log price-consumption ratio `mean_pc`, in place of beta.

    Each ratio implies one beta in closed form, so no fixed point has to be found. The other
    arguments, the result and the errors are those of `price_bonds`.
    """
    single = preferences.eta, preferences.vartheta, process.phi_g - preferences.tilt, mean_pc
    eta, vartheta, phi_q, ratios = (np.array([x], float) for x in single)
    claim = solve_claims(process, eta, vartheta, phi_q, ratios)
    (prices,) = solve_bonds(process, eta, vartheta, phi_q, claim, longest=longest, nominal=nominal)
    if not np.isfinite(claim.log_beta[0]):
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
    claim: ConsumptionClaim,
    *,
    longest: int,
    nominal: bool,
) -> Array:
    """Compute the coefficients of log bond prices for N sets of preferences in one batch.

    A batch takes little longer than a single set.

    Parameters
    ----------
    eta, vartheta : (N,)
        As in `Preferences`.
    phi_q : (N, 4, 4)
        The persistence of g under Q.
    claim
        The N consumption claims.
    process, longest, nominal
        As in `price_bonds`.

    Returns
    -------
    (N, longest + 1, 5 + H)
        For each maturity, the log price's constant and then its loadings on s. They are not finite
        where there is no solution.
    """
    # With the preference shock absorbed into the drift under Q, the stochastic discount factor is
    # exp(constant + sdf_now @ s + sdf_next @ s'). The part known today is taken from the
    # consumption claim's Euler equation. Terms of order vartheta then cancel exactly, which keeps
    # the precision when psi is near one and vartheta is huge.
    claim_loadings = vartheta[:, None] * np.hstack([claim.z_1, claim.kappa_1[:, None] * claim.d_h])
    return_weight = (vartheta - 1) / vartheta
    sdf_next = return_weight[:, None] * claim_loadings
    sdf_next[:, :4] -= eta[:, None] * CONSUMPTION + nominal * INFLATION
    prices = np.full((len(claim_loadings), longest + 1, 1 + claim_loadings.shape[1]), np.nan)
    _bond_recursion(
        process.arrays, phi_q, claim.log_beta, return_weight, claim_loadings, sdf_next, prices
    )
    return prices


@kernel
def _bond_recursion(
    arrays: ProcessArrays,
    phi_q: Array,
    log_beta: Array,
    return_weight: Array,
    claim_loadings: Array,
    sdf_next: Array,
    prices: Array,
) -> None:
    """Fill in `prices` by the Euler equation P_n = E[M' P_(n-1)'], from P_0 = 1.

    `sdf_next`, (N, 4 + H), holds the loadings of log M' on s'. `claim_loadings` holds those of log
    M' + r_c', where r_c is the consumption claim's log return and M is real. `return_weight` is
    (vartheta - 1) / vartheta. Preferences whose `log_beta` is not finite are skipped.
    """
    size = prices.shape[2]
    sdf_now, expected, u = np.empty(size), np.empty(size), np.empty(size - 1)
    for i in range(len(prices)):
        if not math.isfinite(log_beta[i]):
            continue
        phi = phi_q[i]
        _log_expectation(claim_loadings[i], phi, arrays, expected)
        for k in range(size):
            sdf_now[k], prices[i, 0, k] = -return_weight[i] * expected[k], 0.0
        sdf_now[0] += log_beta[i]
        for n in range(1, prices.shape[1]):
            for k in range(size - 1):
                u[k] = sdf_next[i, k] + prices[i, n - 1, k + 1]
            _log_expectation(u, phi, arrays, expected)
            for k in range(size):
                prices[i, n, k] = sdf_now[k] + expected[k]
            prices[i, n, 0] += prices[i, n - 1, 0]


@kernel
def _log_expectation(u: Array, phi: Array, arrays: ProcessArrays, out: Array) -> None:
    """Compute the conditional log Laplace transform, log E[exp(u @ s') | s] (Appendix B.1).

    It is affine in s. `out`, (5 + H,), receives the constant and then the loadings. `phi`, (4, 4),
    is the persistence of g. The constant is infinite if the expectation does not exist.
    """
    mu, omega_0, omega_h, nu, phi_h, sigma_h = arrays
    constant = quadratic_form(omega_0, u) / 2
    for k in range(4):
        constant += u[k] * mu[k]
        out[1 + k] = u[0] * phi[0, k] + u[1] * phi[1, k] + u[2] * phi[2, k] + u[3] * phi[3, k]
    for i in range(len(nu)):
        x = sigma_h[i] * u[4 + i]
        constant += -nu[i] * math.log1p(-x) if x < 1 else math.inf
        out[5 + i] = quadratic_form(omega_h[i], u) / 2 + phi_h[i] * u[4 + i] / (1 - x)
    out[0] = constant
