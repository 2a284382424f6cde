"""A grid-free pricer: the judge of the solvers, with which it shares no numerical code.

Fold the discount factor's shock into the probabilities. The shocks v then have the mean
−γ (1 + λ(ŝ)) Cov(v, ε_c), and a price is the mean payoff along simulated paths, discounted at the
real rate r_m. Above s_max, where λ is zero, the discount factor's mean exceeds exp(−r_m) a little.
Bonds are discounted at the wedge as well.

Paths come in mirrored pairs, and the slow swings of their consumption shocks are spread evenly by
a scrambled Sobol sequence. Batches are independent, and their spread gives the standard error.
"""

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.errors import InfinitePriceError, MacrofinWarning, SettingsError
from macrofin.habit.dynamics import checked_array, checked_count
from macrofin.habit.economy import Economy
from macrofin.jit import kernel

BATCH = 1024  # pairs of mirrored paths
BLOCK = 12  # quarters between looks at whether the strips have died out
EVEN_BLOCKS = 32  # blocks whose summed consumption shocks come from the Sobol sequence
LONGEST = 10_000  # quarters
NEGLIGIBLE = 3e-8  # share of the price below which a quarter's strip ends the paths
NOISY = 0.05  # a standard error above this means that the mean rests on a few paths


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
    """Price the consumption claim and bonds by simulation, with no grid.

    Parameters
    ----------
    economy
        Preferences and macro dynamics.
    states
        The macro states Y, (points, n), in quarterly decimals.
    surplus
        ŝ at each point, (points,).
    bond_quarters
        Maturity of the bonds.
    batches
        Of 2,048 paths each; at least two. Their spread gives the standard errors.
    seed
        Of the shocks.

    Returns
    -------
    MonteCarloPrices
        `log_prices` and their `standard_errors`, each (points, 3): of the consumption claim, a
        real bond and a nominal bond.
    """
    p, d = economy.preferences, economy.dynamics
    surplus = np.atleast_1d(np.array(surplus, dtype=object))
    if not (points := len(surplus)):
        raise SettingsError("Give at least one point at which to price.")
    states = np.atleast_2d(np.array(states, dtype=object))
    states = checked_array("states", states, (points, len(d.states)))
    start = np.column_stack([states, checked_array("surplus", surplus, (points,))])
    checked_count("bond_quarters", bond_quarters, 1, LONGEST)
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
    # A whole number among them would have the kernel compiled again.
    preferences = float(p.g), float(p.gamma), float(p.r_bar), float(p.theta0)

    draws, log_means = np.empty((BLOCK, len(loadings), BATCH)), []
    for _ in range(batches):
        position = np.tile(start[:, None, :, None], (2, 1, BATCH))
        logs = np.zeros((points, 2, 4, BATCH))
        value = np.zeros((points, 2, BATCH))
        shocks = _blocks(len(d.shocks), rng)
        for quarter in range(0, LONGEST, BLOCK):
            np.matmul(loadings, next(shocks), out=draws)
            _walk(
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
            raise InfinitePriceError(f"The simulated strips still count after {LONGEST} quarters.")
        payoffs = np.stack([np.log(value), logs[:, :, 1], logs[:, :, 2]], axis=1)
        log_means.append(scipy.special.logsumexp(payoffs, axis=(2, 3)) - math.log(2 * BATCH))

    log_prices = scipy.special.logsumexp(log_means, axis=0) - math.log(batches)
    errors = np.exp(log_means - log_prices).std(axis=0, ddof=1) / math.sqrt(batches)
    if errors.max() > NOISY:
        message = "A Monte Carlo price rests on a few paths: its standard error is too small."
        warnings.warn(message, MacrofinWarning, stacklevel=2)
    return MonteCarloPrices(log_prices=log_prices, standard_errors=errors)


def _blocks(n_shocks: int, rng: np.random.Generator) -> Iterator[Array]:
    """Yield standard normal shocks, (BLOCK, n_shocks, BATCH), independent along every path.

    Each block overwrites the one before.
    """
    uniform = scipy.stats.qmc.Sobol(EVEN_BLOCKS, seed=rng).random(BATCH).clip(1e-12, None)
    # The sequence's first dimensions are its most even, so they get the slowest waves.
    block_sums = list(scipy.fft.idct(scipy.special.ndtri(uniform), type=4, norm="ortho").T)
    shocks = np.empty((BLOCK, n_shocks, BATCH))
    while True:
        rng.standard_normal(out=shocks)
        if block_sums:
            shocks[:, 0] += block_sums.pop(0) / math.sqrt(BLOCK) - shocks[:, 0].mean(axis=0)
        yield shocks


@kernel
def _walk(
    position: Array,
    logs: Array,
    value: Array,
    draws: Array,
    covariances: Array,
    forecasts: Array,
    preferences: tuple[float, float, float, float],
    bond_quarters_left: int,
) -> None:
    """Move every path on by len(draws) quarters; the last axis of each array is the path.

    For each point and its mirror image, `position` holds Y and then ŝ, and `logs` the discounted
    log payoffs of the latest strip, the real bond and the nominal bond, and then trend inflation.
    Each quarter's strip is added to `value`.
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
    The solvers have their own in `log_sums`, which their judge must not share.
    """
    root = (-700.0 if x < -700 else 700.0 if x > 700 else x) / 256
    square = root * root
    even, odd = 1680 + square * (180 + square), root * (840 + 20 * square)
    result = (even + odd) / (even - odd)
    for _ in range(8):
        result *= result
    return result
