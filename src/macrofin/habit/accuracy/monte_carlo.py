"""Monte Carlo prices: a check on the solvers that needs no grid and shares no numerical code.

Paths are simulated under the risk-neutral (pricing) measure, in which the shocks v have the mean −γ
(1 + λ(ŝ)) Cov(v, ε_c). A price is then the mean payoff, discounted along each path at the real rate
r_m. Above s_max, where λ is zero, a small correction allows for the mean discount factor exceeding
exp(−r_m). Bonds are discounted at r_m plus the bond wedge.

Two methods reduce the variance. Paths come in antithetic pairs, and the low-frequency components of
their consumption shocks come from a scrambled Sobol sequence (randomised quasi-Monte Carlo).
Batches of paths are independent, so the standard deviation across batches gives the standard error.
"""

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike
from tqdm import tqdm

from macrofin.arrays import Array
from macrofin.errors import InfinitePriceError, MacrofinWarning, SettingsError
from macrofin.habit.arguments import require_possible_surplus, require_type
from macrofin.habit.dynamics import checked_array, checked_count
from macrofin.habit.economy import Economy
from macrofin.habit.solution import why_infinite
from macrofin.jit import kernel

BATCH = 1024  # antithetic pairs of paths in one batch
BLOCK = 12  # quarters simulated between tests of whether the sum of strips has converged
SOBOL_BLOCKS = 32  # blocks whose summed consumption shocks come from the Sobol sequence
MAX_QUARTERS = 10_000  # quarters
NEGLIGIBLE = 3e-8  # stop once the latest strip is below this share of the price
MAX_STANDARD_ERROR = 0.05  # a larger standard error means that a few paths dominate the mean


@dataclass(frozen=True, kw_only=True, eq=False)
class MonteCarloPrices:
    """Log prices and their standard errors, each (points, 3).

    The columns are the price-consumption ratio, the real bond and the nominal bond.
    """

    log_prices: Array
    standard_errors: Array


def monte_carlo_prices(
    economy: Economy,
    states: ArrayLike,
    surplus: ArrayLike,
    *,
    bond_quarters: int = 40,
    batches: int = 20,
    seed: int = 0,
) -> MonteCarloPrices:
    """Price the consumption claim and bonds by Monte Carlo simulation, with no grid.

    Parameters
    ----------
    economy
        Preferences and macro dynamics.
    states
        The macro states Y, (points, n), in the model's own units.
    surplus
        ŝ, the log surplus consumption ratio less its steady state, at each point, (points,).
    bond_quarters
        The bonds' maturity, in quarters.
    batches
        The number of independent batches of 2,048 paths; at least two. The variation across
        batches gives the standard errors.
    seed
        The seed of the random shocks.

    Returns
    -------
    MonteCarloPrices
        `log_prices` and their `standard_errors`, each (points, 3). The columns are the
        price-consumption ratio, the real bond and the nominal bond.

    Raises
    ------
    InfinitePriceError
        If the consumption claim has no finite price.
    """
    require_type("economy", economy, Economy)
    p, d = economy.preferences, economy.dynamics
    surplus = np.atleast_1d(np.array(surplus, dtype=object))
    if not (points := len(surplus)):
        raise SettingsError("Give at least one point at which to price.")
    states = np.atleast_2d(np.array(states, dtype=object))
    states = checked_array("states", states, (points, len(d.states)))
    start = np.column_stack([states, checked_array("surplus", surplus, (points,))])
    require_possible_surplus(economy, start[:, -1])
    if infinite := why_infinite(economy):
        raise InfinitePriceError(infinite)
    checked_count("bond_quarters", bond_quarters, 1, MAX_QUARTERS)
    checked_count("batches", batches, 2)
    rng = np.random.default_rng(checked_count("seed", seed, 0))
    with_consumption = d.shock_covariance @ d.consumption_shock
    # One row for the innovation of each state, of consumption, of inflation and of its trend.
    innovations = np.vstack([d.impact, d.consumption_shock, d.inflation @ d.impact, d.trend_shock])
    variances, axes = np.linalg.eigh(d.shock_covariance)
    loadings = innovations @ axes * np.sqrt(variances.clip(0))
    consumption_first = np.linalg.qr(loadings[-3, :, None], mode="complete").Q
    loadings = loadings @ consumption_first
    wedge = np.zeros(len(d.states)) if d.bond_wedge is None else d.bond_wedge
    forecasts = np.vstack([d.transition, d.growth, d.inflation @ d.transition, d.real_rate, wedge])
    # Cast to float, or numba compiles the kernel again for integer arguments.
    preferences = float(p.g), float(p.gamma), float(p.r_bar), float(p.theta0)

    draws, log_means = np.empty((BLOCK, len(loadings), BATCH)), []
    for _ in tqdm(range(batches), desc="batches", disable=None, delay=2, leave=False):
        position = np.tile(start[:, None, :, None], (2, 1, BATCH))
        logs = np.zeros((points, 2, 4, BATCH))
        value = np.zeros((points, 2, BATCH))
        shocks = _shock_blocks(len(d.shocks), rng)
        for quarter in range(0, MAX_QUARTERS, BLOCK):
            np.matmul(loadings, next(shocks), out=draws)
            _advance_paths(
                position,
                logs,
                value,
                draws,
                innovations @ with_consumption,
                forecasts,
                preferences,
                bond_quarters - quarter,
            )
            if not value.max() < 1e100:
                raise InfinitePriceError("The simulated strips grow without bound.")
            last_strip = np.exp(logs[:, :, 0]).sum(axis=(1, 2)) / value.sum(axis=(1, 2))
            if quarter + BLOCK >= bond_quarters and last_strip.max() < NEGLIGIBLE:
                break
        else:
            raise InfinitePriceError(
                f"The sum of simulated strips has not converged after {MAX_QUARTERS} quarters."
            )
        payoffs = np.stack([np.log(value), logs[:, :, 1], logs[:, :, 2]], axis=1)
        log_means.append(scipy.special.logsumexp(payoffs, axis=(2, 3)) - math.log(2 * BATCH))

    log_prices = scipy.special.logsumexp(log_means, axis=0) - math.log(batches)
    errors = np.exp(log_means - log_prices).std(axis=0, ddof=1) / math.sqrt(batches)
    if errors.max() > MAX_STANDARD_ERROR:
        message = "A few paths dominate a Monte Carlo price, so its standard error is understated."
        warnings.warn(message, MacrofinWarning, stacklevel=2)
    return MonteCarloPrices(log_prices=log_prices, standard_errors=errors)


def _shock_blocks(n_shocks: int, rng: np.random.Generator) -> Iterator[Array]:
    """Yield successive blocks of standard normal shocks, (BLOCK, n_shocks, BATCH).

    Along each path the shocks are i.i.d. In the first `SOBOL_BLOCKS` blocks, the sum of the
    consumption shocks comes from the Sobol sequence. Each block overwrites the previous one.
    """
    uniform = scipy.stats.qmc.Sobol(SOBOL_BLOCKS, seed=rng).random(BATCH).clip(1e-12, None)
    # The first Sobol dimensions are the most uniform, so they get the lowest frequencies.
    block_sums = list(scipy.fft.idct(scipy.special.ndtri(uniform), type=4, norm="ortho").T)
    shocks = np.empty((BLOCK, n_shocks, BATCH))
    while True:
        rng.standard_normal(out=shocks)
        if block_sums:
            shocks[:, 0] += block_sums.pop(0) / math.sqrt(BLOCK) - shocks[:, 0].mean(axis=0)
        yield shocks


@kernel
def _advance_paths(
    position: Array,
    logs: Array,
    value: Array,
    draws: Array,
    covariances: Array,
    forecasts: Array,
    preferences: tuple[float, float, float, float],
    bond_quarters_left: int,
) -> None:
    """Advance every path by len(draws) quarters, updating `position`, `logs` and `value` in place.

    Parameters
    ----------
    position
        (point, 2, n + 1, path): Y and then ŝ. The second axis is the antithetic pair.
    logs
        (point, 2, 4, path): the discounted log payoffs of the latest strip, the real bond and the
        nominal bond, and then trend inflation.
    value
        (point, 2, path): the sum of the discounted payoffs of the strips so far.
    draws
        (quarter, n + 3, path): zero-mean innovations in Y, consumption, inflation and its trend.
    covariances
        (n + 3,): the covariances of those innovations with the consumption surprise.
    forecasts
        (n + 4, n): the loadings on Y of next quarter's expected Y, growth and inflation, and of the
        real rate and the bond wedge.
    preferences
        g, gamma, r_bar and theta0.
    bond_quarters_left
        The bonds' remaining maturity at the start of these quarters.
    """
    g, gamma, r_bar, theta0 = preferences
    n, paths = position.shape[2] - 1, position.shape[3]
    sigma_c = math.sqrt(covariances[n])
    steady_ratio = sigma_c * math.sqrt(gamma / (1 - theta0))
    expected, aversion, discount = np.empty((n + 4, paths)), np.empty(paths), np.empty(paths)
    for point, side in np.ndindex(len(position), 2):
        y, s, log = position[point, side], position[point, side, n], logs[point, side]
        strips, sign = value[point, side], 1.0 - 2 * side
        for t in range(len(draws)):
            for a in range(n + 4 if t < bond_quarters_left else n + 3):
                for m in range(paths):
                    expected[a, m] = forecasts[a, 0] * y[0, m]
                for b in range(1, n):
                    if forecasts[a, b]:  # with many states, most are zero
                        for m in range(paths):
                            expected[a, m] += forecasts[a, b] * y[b, m]
            growth, inflation, rate = expected[n], expected[n + 1], expected[n + 2]
            wedge = expected[n + 3]

            for m in range(paths):
                root = math.sqrt(max(1 - 2 * s[m], steady_ratio**2))
                aversion[m] = gamma * root / steady_ratio  # γ (1 + λ)
                precaution = gamma * (1 - theta0) * (root * root - (1 - 2 * s[m])) / 2
                discount[m] = precaution - r_bar - rate[m]
                surprise = sign * draws[t, n, m] - aversion[m] * covariances[n]
                log[0, m] += discount[m] + g + growth[m] + surprise
                drift = theta0 * s[m] + rate[m] / gamma - growth[m]
                s[m] = drift + (aversion[m] / gamma - 1) * surprise
            for m in range(paths):
                strips[m] += _exp(log[0, m])
            for a in range(n):
                for m in range(paths):
                    y[a, m] = expected[a, m] + sign * draws[t, a, m] - aversion[m] * covariances[a]

            if t < bond_quarters_left - 1:
                for m in range(paths):
                    log[3, m] += sign * draws[t, n + 2, m] - aversion[m] * covariances[n + 2]
                    surprise = sign * draws[t, n + 1, m] - aversion[m] * covariances[n + 1]
                    log[1, m] += discount[m] - wedge[m]
                    log[2, m] += discount[m] - wedge[m] - log[3, m] - inflation[m] - surprise
            elif t == bond_quarters_left - 1:  # the last quarter earns the short rate, eq. (35)
                for m in range(paths):
                    log[1, m] -= r_bar + rate[m] + wedge[m]
                    log[2, m] -= r_bar + rate[m] + wedge[m] + log[3, m] + inflation[m]


@kernel
def _exp(x: float) -> float:
    """Return exp(x) in a form that vectorises: Padé's (4, 4) approximant of its 256th root.

    The relative error is below 1e-12 for |x| < 40, and 1e-4 up to 300. Beyond ±700, x is cut off.
    It is separate from the solvers' exponential in `log_sums`, to keep this check independent.
    """
    root = (-700.0 if x < -700 else 700.0 if x > 700 else x) / 256
    square = root * root
    even, odd = 1680 + square * (180 + square), root * (840 + 20 * square)
    result = (even + odd) / (even - odd)
    for _ in range(8):
        result *= result
    return result
