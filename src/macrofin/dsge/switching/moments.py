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
from macrofin.dsge.switching.solution import Dynamics, Quadratic, RegimeChains
from macrofin.errors import NumericsError


def state_moments(dynamics: Dynamics) -> tuple[Array, Array]:
    """Return the pruned states' mean, and the covariance of their first-order part."""
    drift, slope, curvature = dynamics.motion
    ergodic = dynamics.chains.ergodic
    shocks = np.diag(ergodic @ dynamics.variances)
    if not np.isfinite(shocks).all():
        raise NumericsError("The variance of a shock is not finite. Check its standard deviation.")
    covariance = linalg.solve_discrete_lyapunov(slope, shocks)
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
    variances = _variances(dynamics, dynamics.chains.share_high).sum(axis=0)
    covariance = linalg.solve_discrete_lyapunov(var.motion, (var.impact * variances) @ var.impact.T)
    return var.loadings @ np.linalg.matrix_power(var.motion, lag) @ covariance @ var.loadings.T


def forecast_variances(
    dynamics: Dynamics, outputs: Quadratic, horizons: Sequence[int], high: Array | None = None
) -> Array:
    """Split the variance of forecast errors by source, (horizons, outputs, states − 1 + chains).

    The sources are the shock to each continuous state at its low variance, then each chain: its own
    surprises, and what it adds to a shock's variance. Forecasts know the state and the regime. The
    variances are averages over the regimes in which they are made: `high`, (chains,), is the chance
    that each chain is high then, by default its ergodic share.
    """
    var, chains = _linear_var(dynamics, outputs), dynamics.chains
    gap = 0 if high is None else high - chains.share_high
    response, squares, variances = var.impact, [], []
    for step in range(max(horizons)):
        squares.append(np.square(var.loadings @ response))
        response = var.motion @ response
        # A quarter's regime sets the variances of the next quarter's innovations.
        variances.append(_variances(dynamics, chains.share_high + gap * chains.persistence**step))
    return np.array(
        [np.einsum("koi,ksi->os", squares[n - 1 :: -1], variances[:n]) for n in horizons]
    )


class _LinearVar(NamedTuple):
    """The VAR of states and chains, driven by the continuous shocks and the chains' surprises."""

    motion: Array
    impact: Array
    loadings: Array  # of the outputs


def _linear_var(dynamics: Dynamics, outputs: Quadratic) -> _LinearVar:
    chains, (drift, slope, _) = dynamics.chains, dynamics.motion
    m = len(slope)
    motion = linalg.block_diag(slope, np.diag(chains.persistence))
    motion[:m, m:] = _effects(chains, drift)
    # The level has no innovation of its own: it moves with the first chain.
    impact = np.delete(np.eye(len(motion)), m - 1, axis=1)
    impact[m - 1, m - 1 :] = _effects(chains, dynamics.levels)
    loadings = np.hstack([outputs.slope, _effects(chains, outputs.constant)])
    return _LinearVar(motion, impact, loadings)


def _variances(dynamics: Dynamics, high: Array) -> Array:
    """Return each source's part of each innovation's mean variance, (sources, innovations).

    `high`, (chains,), is the chance that each chain is high in the quarter before.
    """
    chains, continuous = dynamics.chains, dynamics.variances[:, :-1]
    if_low, if_high = (chains.stay * (1 - chains.stay)).T
    variances = np.diag([*continuous[0], *(1 - high) * if_low + high * if_high])
    shocks = continuous.shape[1]
    variances[shocks:, :shocks] = (_effects(chains, continuous) * high).T
    return variances


def _effects(chains: RegimeChains, by_regime: Array) -> Array:
    """Return what each chain's being high adds to `by_regime`, with the chains on the last axis."""
    alone = 2 ** np.arange(len(chains.stay))[::-1]  # the regimes with one chain high
    return (by_regime[alone] - by_regime[0]).T
