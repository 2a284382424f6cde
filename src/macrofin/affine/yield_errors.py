"""The least-squares objective that fits preferences to yields (Appendix I.2), with constraints.

A "point" is the vector of estimated parameters:

- the consumption-wealth ratio (the payout), in percent a year;
- risk aversion gamma;
- eta = 1 / psi;
- with a preference shock only, four more entries: the trends' block of 100 (Phi^Q - I), by rows.

Yields are nearly linear in the first three. The ratio replaces beta as a parameter, so every point
with finite prices is a fixed point. One beta can have two fixed points, of which the lower is the
model's solution. A penalty therefore excludes ratios at which the implied beta is decreasing.

Without constraints, the objective keeps falling along ridges on which gamma tends to one and the
consumption claim's exposure to the trends tends to infinity. The lower bound on gamma and the upper
bound on the roots (eigenvalues) of Phi^Q exclude those ridges.
"""

import itertools
import math
from collections.abc import Callable

import numpy as np

from macrofin.affine.bonds import solve_bonds
from macrofin.affine.consumption_claim import ConsumptionClaim, solve_claims
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import TRENDS, StateProcess
from macrofin.arrays import Array

MIN_PAYOUT, MIN_GAMMA, MAX_ROOT = 0.1, 1.5, 0.999
# Bounds on the first three entries of a point.
LOWER, UPPER = np.array([[MIN_PAYOUT, MIN_GAMMA, 0.05], [50.0, 500.0, 20.0]])
# The constraints' names, which stored results use.
LIMITS = (
    "consumption over wealth",
    "risk aversion",
    "the elasticity",
    "the roots under Q",
    "the lowest fixed point",
)
NO_PRICES = 1e3  # the value of every residual at a point without finite prices
_PENALTY_WEIGHT = 30.0
_RATIO_STEP = 0.1  # beta must still rise when the mean log ratio rises by this much

Errors = Callable[[Array], Array]


def objective(
    process: StateProcess,
    states: Array,
    yields: Array,
    months: tuple[int, ...],
    *,
    beta: float | None = None,
    min_mean_root: float | None = None,
) -> Errors:
    """Return the residual function of the least-squares problem.

    It maps a point, (k,), to residuals, (m,), or a batch (N, k) to (N, m). Their sum of squares is
    the mean squared yield error, in squared annual percent, less the part that no affine function
    of the states can explain, plus penalties. The penalties enforce the lowest fixed point and the
    bound on the roots of Phi^Q.

    Parameters
    ----------
    process, states, yields, months
        As in `cross_section.fit_preferences`.
    beta
        If given, a penalty holds the implied discount factor at this value.
    min_mean_root
        If given, a penalty keeps the mean of the trends' two roots under Q above this value.
    """
    # Yields are linear in the states, so a QR decomposition shrinks T rows to 5 + H.
    q, r = np.linalg.qr(np.column_stack([np.ones(len(states)), states]))
    target, n, unit = yields.T @ q, np.array(months), 1200 / math.sqrt(yields.size)

    @np.errstate(all="ignore")  # a point without prices gives infinities
    def errors(point: Array) -> Array:
        points = np.atleast_2d(point)
        eta, vartheta, phi_q, mean_pc = _preferences(process, points)
        claim, beta_decline = _claim_and_beta_decline(process, eta, vartheta, phi_q, mean_pc)
        prices = solve_bonds(
            process, eta, vartheta, phi_q, claim, longest=max(months), nominal=True
        )
        residuals = unit * (-prices[:, n] / n[:, None] @ r.T - target)
        penalties = [*_root_violations(points, MAX_ROOT), np.maximum(beta_decline, 0)]
        if beta is not None:
            penalties.append(1200 * (claim.log_beta - math.log(beta)))
        if min_mean_root is not None:
            mean_root = np.trace(phi_q, axis1=1, axis2=2) / 2
            penalties.append(100 * np.maximum(min_mean_root - mean_root, 0))
        columns = residuals.reshape(len(points), -1), *(_PENALTY_WEIGHT * x for x in penalties)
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
    """Return the preferences and the mean log price-consumption ratio at a point."""
    tilt = process.phi_g - _phi_q(process, point[None])[0]
    return Preferences(gamma=point[1], psi=1 / point[2], tilt=tilt), math.log(1200 / point[0])


def limits_reached(process: StateProcess, point: Array) -> tuple[str, ...]:
    """Return the names, from `LIMITS`, of the constraints that bind at a point."""
    slack = np.minimum(point[:3] - LOWER, UPPER - point[:3])
    roots = np.any(_root_violations(point[None], MAX_ROOT - 1e-6))
    _, (beta_decline,) = _claim_and_beta_decline(process, *_preferences(process, point[None]))
    return tuple(itertools.compress(LIMITS, [*(slack < 1e-3), roots, beta_decline > 0]))


def _preferences(process: StateProcess, points: Array) -> tuple[Array, Array, Array, Array]:
    """Return eta, vartheta, Phi^Q and the mean log ratio at each of the points."""
    payout, gamma, eta = points.T[:3]
    return eta, (1 - gamma) / (1 - eta), _phi_q(process, points), np.log(1200 / payout)


def _claim_and_beta_decline(
    process: StateProcess, eta: Array, vartheta: Array, phi_q: Array, mean_pc: Array
) -> tuple[ConsumptionClaim, Array]:
    """Return the consumption claims, and the decline in beta at a slightly higher mean ratio.

    The decline, (N,), is in annual percent. It is positive at the higher of two fixed points.
    """
    both = solve_claims(process, eta, vartheta, phi_q, np.array([mean_pc, mean_pc + _RATIO_STEP]))
    return both[0], 1200 * (both.log_beta[0] - both.log_beta[1])


def _phi_q(process: StateProcess, points: Array) -> Array:
    """Return Phi^Q, (N, 4, 4), at N points."""
    phi_q = np.repeat(process.phi_g[None], len(points), axis=0)
    if points.shape[1] > 3:
        phi_q[:, TRENDS, TRENDS] = np.eye(2) + points[:, 3:].reshape(-1, 2, 2) / 100
    return phi_q


def _root_violations(points: Array, limit: float) -> list[Array]:
    """Return violations, each (N,), of the condition that no root of Phi^Q exceeds `limit`.

    All are zero if both roots are within `limit` in modulus. They are the stability conditions on
    the trace and determinant of a 2 by 2 matrix, which are smooth even where the roots are not.
    """
    if points.shape[1] == 3:
        return []
    a, b, c, d = (np.array([1, 0, 0, 1]) + points[:, 3:] / 100).T / limit
    trace, determinant = a + d, a * d - b * c
    excess = [1e4 * (trace - 1 - determinant), 100 * (determinant - 1), -trace - 1 - determinant]
    return list(np.maximum(excess, 0))
