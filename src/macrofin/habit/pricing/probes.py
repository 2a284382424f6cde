"""The states at which the converged solver estimates its error."""

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.economy import Economy


def probe_points(economy: Economy, *combinations: Array) -> tuple[Array, Array]:
    """Return the test points at which the error is estimated: Y, (points, n), and ŝ, (points,).

    Y is zero, or has one linear combination two standard deviations above or below its mean. The
    combinations are each single state, each row of `combinations` @ Y, and the one that moves ŝ
    most. Each Y is paired with five values of ŝ.
    """
    n = len(economy.dynamics.states)
    rows = np.vstack([np.eye(n), *combinations])
    far = np.vstack([_two_deviations_out(economy, rows), most_influential_state(economy)])
    states = np.vstack([np.zeros(n), far, -far])
    surplus = np.array([economy.max_surplus, economy.max_surplus - 0.1, 0, -1, -3])
    return np.repeat(states, len(surplus), axis=0), np.tile(surplus, len(states))


def most_influential_state(economy: Economy) -> Array:
    """Return the Y, two standard deviations from its mean, that moves the path of ŝ most."""
    d = economy.dynamics
    persistence = np.eye(len(d.states)) - economy.preferences.theta0 * d.transition
    effect = np.linalg.solve(persistence.T, economy.surplus_drift)
    return _two_deviations_out(economy, np.array([effect], float))[0]


def _two_deviations_out(economy: Economy, combinations: Array) -> Array:
    """Return E[Y | c @ Y is two standard deviations] for each row c of `combinations`.

    This works with a square root of the covariance matrix, so that the result stays bounded even if
    c @ Y is constant and its variance is rounding error. The drift of ŝ is such a combination when
    θ1 = θ2 = 0.
    """
    covariance = economy.dynamics.state_covariance
    varies = np.diag(covariance) > 1e-14 * covariance.max()  # a constant's correlations are noise
    covariance = covariance * np.outer(varies, varies)
    deviations = np.sqrt(np.diag(covariance).clip(1e-300))
    variances, axes = np.linalg.eigh((covariance / deviations / deviations[:, None]).clip(-1, 1))
    factor = deviations[:, None] * axes * np.sqrt(variances.clip(0))
    directions = combinations @ factor
    return 2 * directions @ factor.T / np.linalg.norm(directions, axis=1).clip(1e-300)[:, None]
