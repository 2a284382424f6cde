"""The state-space form of a switching solution, as the filters take it.

This is (S1) to (S3) of Amisano and Tristani (2023). One state is a level that switches with the
regime, such as the inflation target. Its value is known in each regime, so it is substituted out of
the equations, whose slopes then depend on it (B.5.2). The regimes that have the same level form a
group. They have the same slopes, so a filter computes one Kalman gain for each group.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.dsge.switching.moments import state_moments
from macrofin.dsge.switching.solution import Dynamics, Quadratic
from macrofin.jit import kernel


class Equations(NamedTuple):
    """k functions of n states x: constant[regime] + slope[group] x + x' curvature x / 2."""

    constant: Array  # (regimes, k)
    slope: Array  # (groups, k, n)
    curvature: Array  # (k, n, n)


@kernel
def group_of(equations: Equations, regimes: Any) -> Any:
    """Return the group of a regime, or of an array of regimes.

    The groups are of equal size, and each holds consecutive regimes.
    """
    return regimes * len(equations.slope) // len(equations.constant)


class StateSpace(NamedTuple):
    """A quadratic state-space model with n states x, k observables y and the regime s.

        x_{t+1} = motion(s_t, x_t) + shocks(s_t)
        y_t = observed(s_t, x_t) + measurement errors

    `noise` and `mean` are tuples because numba knows a tuple's length when it compiles. It can then
    unroll the short loops over observables and states.
    """

    motion: Equations
    observed: Equations
    variances: Array  # (regimes, n): of the shocks, which are independent normals
    noise: tuple[float, ...]  # (k,): the variances of the measurement errors
    transition: Array  # (regimes, regimes): the probability of moving from the row to the column
    ergodic: Array  # (regimes,): the unconditional probabilities
    mean: tuple[float, ...]  # (n,): of the first quarter's state, which is normal
    covariance: Array  # (n, n): of that state


def state_space(dynamics: Dynamics, observed: Quadratic, errors: Sequence[float]) -> StateSpace:
    """Build the state-space form, with the states' unconditional moments as its initial ones.

    `observed` holds the decision rules of the observables. `errors` are the standard deviations of
    their measurement errors, in the same units.
    """
    mean, covariance = state_moments(dynamics)
    return StateSpace(
        motion=_substitute_level(dynamics.motion.rows(range(len(mean) - 1)), dynamics.levels),
        observed=_substitute_level(observed, dynamics.levels),
        variances=dynamics.variances[:, :-1].copy(),
        noise=tuple(float(error) ** 2 for error in errors),
        transition=dynamics.chains.transition,
        ergodic=dynamics.chains.ergodic,
        mean=tuple(mean[:-1].tolist()),
        covariance=covariance[:-1, :-1].copy(),
    )


def _substitute_level(form: Quadratic, levels: Array) -> Equations:
    """Replace the last state in `form` by its value in each regime, `levels`, (regimes,)."""
    level, (constant, slope, curvature) = levels[:, None], form
    terms = (
        constant + level * slope[:, -1] + level**2 * curvature[:, -1, -1] / 2,
        slope[:, :-1] + level[[0, -1], None] * curvature[:, :-1, -1],
        curvature[:, :-1, :-1],
    )
    return Equations(*map(np.ascontiguousarray, terms))
