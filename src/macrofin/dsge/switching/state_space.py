"""Quadratic observations of a switching solution, in the form that its filters take.

This is (S1) to (S3) of Amisano and Tristani (2023). The level that switches is known in each
regime, so it is substituted out, which makes the slopes depend on it (B.5.2). Regimes with the same
level form a group, and share the costly part of an update.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.dsge.switching.moments import state_moments
from macrofin.dsge.switching.solution import Dynamics, Quadratic
from macrofin.jit import kernel


class Equations(NamedTuple):
    """k functions of n states: constant[regime] + slope[group] x + x' curvature x / 2."""

    constant: Array  # (regimes, k)
    slope: Array  # (groups, k, n)
    curvature: Array  # (k, n, n)


@kernel
def group_of(equations: Equations, regimes: Any) -> Any:
    """Return the group of a regime, or of an array of them. Groups are equal runs of regimes."""
    return regimes * len(equations.slope) // len(equations.constant)


class StateSpace(NamedTuple):
    """x' = motion(s, x) + shocks(s), and y = observed(s, x) + noise. A missing y is NaN.

    `noise` and `mean` are tuples because numba compiles a tuple's length in. It can then unroll
    the short loops over observables and states.
    """

    motion: Equations
    observed: Equations
    variances: Array  # (regimes, n), of independent normal shocks
    noise: tuple[float, ...]  # variances
    transition: Array  # (regimes, regimes)
    ergodic: Array  # (regimes,)
    mean: tuple[float, ...]  # of the first quarter's state, which is normal
    covariance: Array  # (n, n)


def state_space(dynamics: Dynamics, observed: Quadratic, errors: Sequence[float]) -> StateSpace:
    """Return the system that the filters take, for the rules of the `observed` variables.

    `errors` are the standard deviations of their measurement errors, in the same units.
    """
    mean, covariance = state_moments(dynamics)
    return StateSpace(
        motion=_substitute(dynamics.motion.rows(range(len(mean) - 1)), dynamics.levels),
        observed=_substitute(observed, dynamics.levels),
        variances=dynamics.variances[:, :-1].copy(),
        noise=tuple(float(error) ** 2 for error in errors),
        transition=dynamics.chains.transition,
        ergodic=dynamics.chains.ergodic,
        mean=tuple(mean[:-1].tolist()),
        covariance=covariance[:-1, :-1].copy(),
    )


def _substitute(form: Quadratic, levels: Array) -> Equations:
    level, (constant, slope, curvature) = levels[:, None], form
    terms = (
        constant + level * slope[:, -1] + level**2 * curvature[:, -1, -1] / 2,
        slope[:, :-1] + level[[0, -1], None] * curvature[:, :-1, -1],
        curvature[:, :-1, :-1],
    )
    return Equations(*map(np.ascontiguousarray, terms))
