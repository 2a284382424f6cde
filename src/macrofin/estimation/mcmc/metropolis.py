"""Metropolis-Hastings with preconditioned Crank-Nicolson proposals, around a Student's t.

A proposal is one step of an autoregression whose stationary law is a t approximation to the
posterior. So it is rejected only for the error of that approximation. With short steps this is a
random walk; the better the approximation, the longer the steps, up to independent draws.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.estimation.mcmc.modes import Density

ACCEPTANCE = 0.234  # the best rate for a random walk (Roberts, Gelman and Gilks, 1997)
DEGREES = 10  # of freedom of the t
SHORT = 0.25


class MetropolisDraws(NamedTuple):
    """The draws that one chain has kept."""

    draws: Array  # (kept, parameters)
    log_densities: Array  # (kept,)
    acceptance: float  # after the warm-up


def metropolis(
    density: Density,
    start: Array,
    centre: Array,
    covariance: Array,
    rng: np.random.Generator,
    *,
    warm_up: int,
    steps: int,
    thin: int = 1,
    short_share: float = 0.0,
    progress: Callable[[range], Iterable[int]] = iter,
) -> MetropolisDraws:
    """Run one chain. Its draws follow `density`, however poor the approximation is.

    Parameters
    ----------
    density
        The log density, up to a constant.
    start
        (parameters,): a point inside the support.
    centre, covariance
        (parameters,) and (parameters, parameters): the approximation's location and scale matrix.
    rng
        The source of all the chain's random numbers.
    warm_up
        Steps that tune their length towards an acceptance rate of `ACCEPTANCE`, and are dropped.
    steps, thin
        Of `steps` more at that length, one in `thin` is kept.
    short_share
        The share of steps that have only `SHORT` of that length. Where the approximation is far
        too thin, long steps are all rejected, and a chain needs short ones to walk out.
    progress
        Wraps the range of steps, for example in a progress bar.

    Returns
    -------
    MetropolisDraws
        With `steps // thin` draws.
    """
    root, shape = np.linalg.cholesky(covariance), (len(start) + DEGREES) / 2

    def log_weight(z: Array, log_density: float) -> float:
        """Return the log of the density over the approximation, at the standardised point z."""
        return log_density + shape * math.log1p(z @ z / DEGREES)

    z, log_density = np.linalg.solve(root, start - centre), density(start)
    length, accepted, kept = min(2.38 / math.sqrt(len(z)), 1), 0, []
    for step in progress(range(-warm_up, steps)):
        # A t is a normal with a random variance, which is drawn here given the point.
        spread = math.sqrt((DEGREES + z @ z) / (2 * rng.gamma(shape)))
        short = short_share > 0 and rng.random() < short_share
        stride = SHORT * length if short else length
        proposal = math.sqrt(1 - stride**2) * z + stride * spread * rng.standard_normal(len(z))
        proposed = density(centre + root @ proposal)
        probability = math.exp(min(log_weight(proposal, proposed) - log_weight(z, log_density), 0))
        if rng.random() < probability:
            z, log_density, accepted = proposal, proposed, accepted + (step >= 0)
        if step < 0 and not short:
            change = math.exp((probability - ACCEPTANCE) / (warm_up + step + 10) ** 0.6)
            length = min(length * change, 1)
        elif step >= 0 and (step + 1) % thin == 0:
            kept.append((centre + root @ z, log_density))
    draws, log_densities = map(np.array, zip(*kept, strict=True))
    return MetropolisDraws(draws, log_densities, accepted / steps)
