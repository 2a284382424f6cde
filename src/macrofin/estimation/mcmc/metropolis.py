"""Metropolis-Hastings with preconditioned Crank-Nicolson proposals.

The posterior is approximated by a multivariate Student's t. A proposal is one step of an
autoregression that has this t as its stationary distribution. If the approximation were exact,
every proposal would be accepted. With a small step size the sampler is close to random-walk
Metropolis. The better the approximation, the larger the step size can be; at 1 the proposals are
nearly independent draws.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.estimation.mcmc.modes import Density

TARGET_ACCEPTANCE = 0.234  # optimal for a random walk (Roberts, Gelman and Gilks, 1997)
DEGREES_OF_FREEDOM = 10  # of the Student's t
SHORT_STEP = 0.25  # the size of a short step, relative to the tuned step size


class MetropolisDraws(NamedTuple):
    """The draws of one chain, after warm-up and thinning."""

    draws: Array  # (kept, parameters)
    log_densities: Array  # (kept,)
    acceptance: float  # the share of proposals accepted after the warm-up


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
    """Run one chain. Its stationary distribution is `density`, even if the t fits it poorly.

    Parameters
    ----------
    density
        The log density, up to a constant.
    start
        (parameters,): a point inside the support.
    centre, covariance
        (parameters,) and (parameters, parameters): the location and scale matrix of the t.
    rng
        The source of all the chain's random numbers.
    warm_up
        The number of initial steps, which are discarded. They tune the step size towards an
        acceptance rate of `TARGET_ACCEPTANCE`.
    steps, thin
        The number of further steps, at the tuned step size. One in `thin` is kept.
    short_share
        The probability that a step is shortened by the factor `SHORT_STEP`. Where the t has far
        less density than the posterior, full steps are all rejected, and only short ones move.
    progress
        Wraps the range of steps, for example in a progress bar.

    Returns
    -------
    MetropolisDraws
        With `steps // thin` draws.
    """
    root, shape = np.linalg.cholesky(covariance), (len(start) + DEGREES_OF_FREEDOM) / 2

    def log_weight(z: Array, log_density: float) -> float:
        """Return the log ratio of the density to the t's, at the standardised point z."""
        return log_density + shape * math.log1p(z @ z / DEGREES_OF_FREEDOM)

    z, log_density = np.linalg.solve(root, start - centre), density(start)
    length, accepted, kept = min(2.38 / math.sqrt(len(z)), 1), 0, []
    for step in progress(range(-warm_up, steps)):
        # A t is a normal with an inverse-gamma variance. Draw that variance, given the point.
        scale = math.sqrt((DEGREES_OF_FREEDOM + z @ z) / (2 * rng.gamma(shape)))
        short = short_share > 0 and rng.random() < short_share
        step_size = SHORT_STEP * length if short else length
        proposal = math.sqrt(1 - step_size**2) * z + step_size * scale * rng.standard_normal(len(z))
        proposed = density(centre + root @ proposal)
        probability = math.exp(min(log_weight(proposal, proposed) - log_weight(z, log_density), 0))
        if rng.random() < probability:
            z, log_density, accepted = proposal, proposed, accepted + (step >= 0)
        if step < 0 and not short:
            change = math.exp((probability - TARGET_ACCEPTANCE) / (warm_up + step + 10) ** 0.6)
            length = min(length * change, 1)
        elif step >= 0 and (step + 1) % thin == 0:
            kept.append((centre + root @ z, log_density))
    draws, log_densities = map(np.array, zip(*kept, strict=True))
    return MetropolisDraws(draws, log_densities, accepted / steps)
