"""Exact moments and variance decompositions under switching: Amisano and Tristani, B.5 and B.7.

As in the appendix, means are those of the pruned solution, and second moments leave out its
quadratic terms. They keep the regimes' constants: each is linear in the chains being high, and
being high is an AR(1), so the states and the chains together follow one linear VAR.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg

from macrofin.arrays import Array
from macrofin.dsge.switching.solution import Dynamics, Quadratic


def state_moments(dynamics: Dynamics) -> tuple[Array, Array]:
    """Return the pruned states' mean, and the covariance of their first-order part."""
    drift, slope, curvature = dynamics.motion
    ergodic = dynamics.chains.ergodic
    covariance = _lyapunov(slope, np.diag(ergodic @ dynamics.variances))
    forcing = ergodic @ drift + (curvature * covariance).sum(axis=(1, 2)) / 2
    return np.linalg.solve(np.eye(len(slope)) - slope, forcing), covariance


def means(dynamics: Dynamics, outputs: Quadratic) -> Array:
    """Return the exact unconditional means of the pruned outputs, (outputs,)."""
    mean, covariance = state_moments(dynamics)
    convexity = np.tensordot(outputs.curvature, covariance) / 2
    return dynamics.chains.ergodic @ outputs.constant + outputs.slope @ mean + convexity


def autocovariance(dynamics: Dynamics, outputs: Quadratic, lag: int = 0) -> Array:
    """Return Cov(y_t, y_{t−lag}), (outputs, outputs)."""
    var = _linear_var(dynamics, outputs)
    covariance = _lyapunov(var.motion, (var.impact * var.variances.sum(axis=0)) @ var.impact.T)
    return var.loadings @ np.linalg.matrix_power(var.motion, lag) @ covariance @ var.loadings.T


def forecast_variances(dynamics: Dynamics, outputs: Quadratic, horizons: Sequence[int]) -> Array:
    """Split the variance of forecast errors by source, (horizons, outputs, states − 1 + chains).

    The sources are the shock to each continuous state at its low variance, then each chain: its own
    surprises, and what it adds to a shock's variance. Forecasts know the state and the regime, and
    the variances are averages over regimes.
    """
    var = _linear_var(dynamics, outputs)
    response, squares = var.impact, []
    for _ in range(max(horizons)):
        squares.append(np.square(var.loadings @ response))
        response = var.motion @ response
    return np.cumsum(squares, axis=0)[np.array(horizons) - 1] @ var.variances.T


class _LinearVar(NamedTuple):
    """The VAR of states and chains, driven by the continuous shocks and the chains' surprises."""

    motion: Array
    impact: Array
    variances: Array  # (sources, innovations): the part of each mean variance due to each source
    loadings: Array  # of the outputs


def _linear_var(dynamics: Dynamics, outputs: Quadratic) -> _LinearVar:
    chains, (drift, slope, _) = dynamics.chains, dynamics.motion
    m, alone = len(slope), 2 ** np.arange(len(chains.stay))[::-1]  # regimes with one chain high

    def effects(by_regime: Array) -> Array:
        return (by_regime[alone] - by_regime[0]).T

    motion = linalg.block_diag(slope, np.diag(chains.persistence))
    motion[:m, m:] = effects(drift)
    # The level has no innovation of its own: it moves with the first chain.
    impact = np.delete(np.eye(len(motion)), m - 1, axis=1)
    impact[m - 1, m - 1 :] = effects(dynamics.levels)
    continuous = dynamics.variances[:, :-1]
    variances = np.diag([*continuous[0], *chains.ergodic @ chains.surprise_variances])
    variances[m - 1 :, : m - 1] = (effects(continuous) * chains.share_high).T
    loadings = np.hstack([outputs.slope, effects(outputs.constant)])
    return _LinearVar(motion, impact, variances, loadings)


def _lyapunov(motion: Array, shocks: Array) -> Array:
    """Solve X = motion X motion' + shocks by doubling, many times as fast as SciPy at this size."""
    total = shocks
    while np.abs(motion).max() > 1e-9:
        total, motion = total + motion @ total @ motion.T, motion @ motion
    return total
