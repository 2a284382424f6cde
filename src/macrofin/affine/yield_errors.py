"""The objective by which preferences are fitted to yields (Appendix I.2), and its limits.

A point holds consumption over wealth in percent a year, gamma, eta = 1 / psi and, if there is a
preference shock, the trends' block of 100 (Phi^Q - I) by rows. Yields are nearly linear in the
first three. The ratio stands in for beta, so every point with prices is a fixed point. A beta can
have two, and the model's solution is the lower, so a penalty keeps to ratios at which beta rises.

Unrestricted, the objective falls along ridges on which gamma tends to one as the consumption
claim's exposure to the trends tends to infinity. The lower limit on gamma and the upper limit on
the roots of Phi^Q cut those ridges off.
"""

import itertools
import math
from collections.abc import Callable

import numpy as np

from macrofin.affine.bonds import solve_bonds
from macrofin.affine.consumption_claim import Claim, claims
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import TRENDS, StateProcess
from macrofin.arrays import Array

LEAST_PAYOUT, LEAST_GAMMA, LARGEST_ROOT = 0.1, 1.5, 0.999
LOWER, UPPER = np.array([[LEAST_PAYOUT, LEAST_GAMMA, 0.05], [50.0, 500.0, 20.0]])
LIMITS = (
    "consumption over wealth",
    "risk aversion",
    "the elasticity",
    "the roots under Q",
    "the lowest fixed point",
)
NO_PRICES = 1e3  # an error of this size stands for a point without prices
_STIFFNESS = 30.0  # of the penalties
_HEADROOM = 0.1  # of the log ratio, over which beta must still rise

Errors = Callable[[Array], Array]


def objective(
    process: StateProcess,
    states: Array,
    yields: Array,
    months: tuple[int, ...],
    *,
    beta: float | None = None,
    least_mean_root: float | None = None,
) -> Errors:
    """Return the errors whose squares the search sums, as a function of a point or rows of points.

    The sum is the mean squared error in percent a year, less the part that no affine function of
    the states explains. Penalties keep to the lowest fixed point and to the limit on the roots of
    Phi^Q. Others hold `beta`, and keep the mean root above `least_mean_root`, if these are given.
    """
    # Yields are linear in the states, so a QR decomposition shrinks T rows to 5 + H.
    q, r = np.linalg.qr(np.column_stack([np.ones(len(states)), states]))
    target, n, unit = yields.T @ q, np.array(months), 1200 / math.sqrt(yields.size)

    @np.errstate(all="ignore")  # a point without prices gives infinities
    def errors(point: Array) -> Array:
        points = np.atleast_2d(point)
        eta, vartheta, phi_q, mean_pc = _preferences(process, points)
        claim, fall = _claim_and_fall(process, eta, vartheta, phi_q, mean_pc)
        prices = solve_bonds(
            process, eta, vartheta, phi_q, claim, longest=max(months), nominal=True
        )
        misses = unit * (-prices[:, n] / n[:, None] @ r.T - target)
        penalties = [*_excess_roots(points, LARGEST_ROOT), np.maximum(fall, 0)]
        if beta is not None:
            penalties.append(1200 * (claim.log_beta - math.log(beta)))
        if least_mean_root is not None:
            mean_root = np.trace(phi_q, axis1=1, axis2=2) / 2
            penalties.append(100 * np.maximum(least_mean_root - mean_root, 0))
        columns = misses.reshape(len(points), -1), *(_STIFFNESS * x for x in penalties)
        rows = np.column_stack(columns)
        rows[~np.isfinite(rows).all(axis=1)] = NO_PRICES
        return rows.reshape(*point.shape[:-1], -1)

    return errors


def point_of(process: StateProcess, preferences: Preferences, mean_pc: float) -> Array:
    """Return the point that has these preferences and this mean ratio."""
    point = np.array([1200 / math.exp(mean_pc), preferences.gamma, preferences.eta])
    if not preferences.tilt.any():
        return point
    phi_q = (process.phi_g - preferences.tilt)[TRENDS, TRENDS]
    return np.append(point, 100 * (phi_q - np.eye(2)))


def unpack(process: StateProcess, point: Array) -> tuple[Preferences, float]:
    """Return the preferences and the mean log price-consumption ratio."""
    tilt = process.phi_g - _phi_q(process, point[None])[0]
    return Preferences(gamma=point[1], psi=1 / point[2], tilt=tilt), math.log(1200 / point[0])


def limits_reached(process: StateProcess, point: Array) -> tuple[str, ...]:
    """Return those of `LIMITS` that bind at a point."""
    slack = np.minimum(point[:3] - LOWER, UPPER - point[:3])
    roots = np.any(_excess_roots(point[None], LARGEST_ROOT - 1e-6))
    _, (fall,) = _claim_and_fall(process, *_preferences(process, point[None]))
    return tuple(itertools.compress(LIMITS, [*(slack < 1e-3), roots, fall > 0]))


def _preferences(process: StateProcess, points: Array) -> tuple[Array, Array, Array, Array]:
    """Return eta, vartheta, Phi^Q and the mean log ratio at each of the points."""
    payout, gamma, eta = points.T[:3]
    return eta, (1 - gamma) / (1 - eta), _phi_q(process, points), np.log(1200 / payout)


def _claim_and_fall(
    process: StateProcess, eta: Array, vartheta: Array, phi_q: Array, mean_pc: Array
) -> tuple[Claim, Array]:
    """Return the claims, and how far beta falls, in percent a year, at a slightly higher ratio."""
    both = claims(process, eta, vartheta, phi_q, np.array([mean_pc, mean_pc + _HEADROOM]))
    return both[0], 1200 * (both.log_beta[0] - both.log_beta[1])


def _phi_q(process: StateProcess, points: Array) -> Array:
    """Return Phi^Q, (N, 4, 4), at N points."""
    phi_q = np.repeat(process.phi_g[None], len(points), axis=0)
    if points.shape[1] > 3:
        phi_q[:, TRENDS, TRENDS] = np.eye(2) + points[:, 3:].reshape(-1, 2, 2) / 100
    return phi_q


def _excess_roots(points: Array, limit: float) -> list[Array]:
    """Return numbers, each (N,), that are zero while no root of Phi^Q has a modulus beyond `limit`.

    They come from a determinant and a trace, which are smooth where the roots themselves are not.
    """
    if points.shape[1] == 3:
        return []
    a, b, c, d = (np.array([1, 0, 0, 1]) + points[:, 3:] / 100).T / limit
    trace, determinant = a + d, a * d - b * c
    excess = [1e4 * (trace - 1 - determinant), 100 * (determinant - 1), -trace - 1 - determinant]
    return list(np.maximum(excess, 0))
