"""Exact moments and variance decompositions under switching: Amisano and Tristani, B.5 and B.7.

As in the appendix, means are those of the pruned second-order solution, and second moments leave
out its quadratic terms. Second moments do include the constants that change with the regime. Each
such constant is linear in the indicators that the chains are in their high states, and each
indicator is an AR(1). So the states and the indicators together follow a linear VAR(1).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg

from macrofin.arrays import Array
from macrofin.dsge.switching.solution import Dynamics, Quadratic, RegimeChains
from macrofin.errors import NumericsError


def state_moments(dynamics: Dynamics) -> tuple[Array, Array]:
    """Return the unconditional mean, (m,), and covariance, (m, m), of the m states.

    The mean is that of the pruned second-order solution. The covariance is that of the first-order
    part, and solves a discrete Lyapunov equation.
    """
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
    """Return Cov(y_t, y_{t−lag}) of the outputs y, (outputs, outputs), with `lag` in quarters."""
    var = _linear_var(dynamics, outputs)
    variances = _innovation_variances(dynamics, dynamics.chains.share_high).sum(axis=0)
    covariance = linalg.solve_discrete_lyapunov(var.motion, (var.impact * variances) @ var.impact.T)
    return var.loadings @ np.linalg.matrix_power(var.motion, lag) @ covariance @ var.loadings.T


def forecast_variances(
    dynamics: Dynamics, outputs: Quadratic, horizons: Sequence[int], high: Array | None = None
) -> Array:
    """Decompose the variance of forecast errors by source.

    The first sources are the shocks to the continuous states, each at its low variance. The others
    are the chains. A chain accounts for its own unexpected switches, and for the variance that it
    adds to a shock when it is high. The forecaster knows today's state and regime, and the result
    is averaged over today's regime.

    Parameters
    ----------
    dynamics, outputs
        The law of motion of the m states, and the decision rules of the variables to forecast.
    horizons
        In quarters, each 1 or more.
    high
        (chains,): the probability that each chain is high today; by default the ergodic one.

    Returns
    -------
    Array
        (horizons, outputs, m − 1 + chains), in the squared units of `outputs`.
    """
    var, chains = _linear_var(dynamics, outputs), dynamics.chains
    gap = 0 if high is None else high - chains.share_high
    response, squares, variances = var.impact, [], []
    for step in range(max(horizons)):
        squares.append(np.square(var.loadings @ response))
        response = var.motion @ response
        # A quarter's regime sets the variances of the next quarter's innovations.
        variances.append(
            _innovation_variances(dynamics, chains.share_high + gap * chains.persistence**step)
        )
    return np.array(
        [np.einsum("koi,ksi->os", squares[n - 1 :: -1], variances[:n]) for n in horizons]
    )


class _LinearVar(NamedTuple):
    """The VAR(1) of the states and the chains' indicators, x' = motion x + impact e.

    The innovations e are the continuous shocks, and then the chains' unexpected switches.
    """

    motion: Array  # (m + chains, m + chains)
    impact: Array  # (m + chains, m − 1 + chains)
    loadings: Array  # (outputs, m + chains): the outputs' coefficients on x


def _linear_var(dynamics: Dynamics, outputs: Quadratic) -> _LinearVar:
    chains, (drift, slope, _) = dynamics.chains, dynamics.motion
    m = len(slope)
    motion = linalg.block_diag(slope, np.diag(chains.persistence))
    motion[:m, m:] = _chain_effects(chains, drift)
    # The switching level has no innovation of its own: it moves with the first chain.
    impact = np.delete(np.eye(len(motion)), m - 1, axis=1)
    impact[m - 1, m - 1 :] = _chain_effects(chains, dynamics.levels)
    loadings = np.hstack([outputs.slope, _chain_effects(chains, outputs.constant)])
    return _LinearVar(motion, impact, loadings)


def _innovation_variances(dynamics: Dynamics, high: Array) -> Array:
    """Split the expected variance of each VAR innovation by source, (sources, innovations).

    `high`, (chains,), is the probability that each chain is high in the quarter before.
    """
    chains, continuous = dynamics.chains, dynamics.variances[:, :-1]
    if_low, if_high = (chains.stay * (1 - chains.stay)).T
    variances = np.diag([*continuous[0], *(1 - high) * if_low + high * if_high])
    shocks = continuous.shape[1]
    variances[shocks:, :shocks] = (_chain_effects(chains, continuous) * high).T
    return variances


def _chain_effects(chains: RegimeChains, by_regime: Array) -> Array:
    """Return the change in `by_regime`, (regimes, ...), as each chain goes from low to high.

    The result has the chains on its last axis.
    """
    alone = 2 ** np.arange(len(chains.stay))[::-1]  # the regimes with one chain high
    return (by_regime[alone] - by_regime[0]).T
