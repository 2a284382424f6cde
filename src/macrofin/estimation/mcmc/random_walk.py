"""The mode of any log density, and random-walk Metropolis around it.

A density takes a vector on the whole real line, and is minus infinity outside its support.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.errors import NumericsError

Density: TypeAlias = Callable[[Array], float]
ACCEPTANCE = 0.234  # the most efficient rate in many dimensions (Roberts, Gelman and Gilks, 1997)
_ATTEMPTS = 1000
_PENALTY = 1e12  # minus the log density outside the support, as BFGS needs a finite number


class MetropolisDraws(NamedTuple):
    """The draws that one chain has kept."""

    draws: Array  # (kept, parameters)
    log_densities: Array  # (kept,)
    acceptance: float  # after the warm-up


def draw_start(density: Density, centre: Array, root: Array, rng: np.random.Generator) -> Array:
    """Draw from a normal distribution with the covariance root @ root.T, inside the support."""
    for _ in range(_ATTEMPTS):
        if density(point := centre + root @ rng.standard_normal(len(centre))) > -math.inf:
            return point
    raise NumericsError(
        f"The model has no solution at any of {_ATTEMPTS:,} starting points. Check the parameters "
        "that are held fixed."
    )


def find_mode(density: Density, start: Array, iterations: int) -> Array:
    """Return a local maximum of the density, after at most `iterations` of BFGS."""
    options = {"maxiter": iterations, "gtol": 1e-2, "eps": 1e-6}
    return scipy.optimize.minimize(
        lambda x: min(-density(x), _PENALTY), start, method="BFGS", options=options
    ).x


def covariance_at(density: Density, mode: Array, step: float = 1e-3) -> Array:
    """Return minus the inverse Hessian, with no standard deviation above one.

    The cap covers directions that are flat, or that a search cut short has left convex.
    """
    steps, at_mode = step * np.eye(len(mode)), density(mode)

    def curvature(direction: Array) -> float:
        """Return minus the second derivative along `direction`, by central differences."""
        drop = 2 * at_mode - density(mode + direction) - density(mode - direction)
        return drop / step**2 if math.isfinite(drop) else math.nan

    diagonal = np.array([curvature(direction) for direction in steps])
    precision = np.diag(np.nan_to_num(diagonal, nan=step**-2))  # NaN: a step left the support
    for a, b in zip(*np.tril_indices(len(mode), -1), strict=True):
        cross = (curvature(steps[a] + steps[b]) - diagonal[a] - diagonal[b]) / 2
        precision[a, b] = precision[b, a] = np.nan_to_num(cross)
    eigenvalues, eigenvectors = np.linalg.eigh(precision)
    return (eigenvectors / np.abs(eigenvalues).clip(1)) @ eigenvectors.T


def metropolis(
    density: Density,
    start: Array,
    covariance: Array,
    rng: np.random.Generator,
    *,
    warm_up: int,
    steps: int,
    thin: int = 1,
    progress: Callable[[range], Iterable[int]] = iter,
) -> MetropolisDraws:
    """Run one chain of random-walk Metropolis, with normal proposals.

    Parameters
    ----------
    density
        The log density, up to a constant.
    start
        (parameters,): a point inside the support.
    covariance
        (parameters, parameters): of the proposals, up to a scale.
    rng
        The source of all the chain's random numbers.
    warm_up
        Steps that tune the scale towards an acceptance rate of `ACCEPTANCE`, and are dropped.
    steps, thin
        Of `steps` more at that scale, one in `thin` is kept.
    progress
        Wraps the range of steps, for example in a progress bar.

    Returns
    -------
    MetropolisDraws
        With `steps // thin` draws.
    """
    root, scale = np.linalg.cholesky(covariance), 2.38 / math.sqrt(len(start))
    point, log_density, accepted, kept = start, density(start), 0, []
    for step in progress(range(-warm_up, steps)):
        proposal = point + scale * root @ rng.standard_normal(len(point))
        proposed = density(proposal)
        probability = math.exp(min(proposed - log_density, 0))
        if rng.random() < probability:
            point, log_density, accepted = proposal, proposed, accepted + (step >= 0)
        if step < 0:
            scale *= math.exp((probability - ACCEPTANCE) / (warm_up + step + 10) ** 0.6)
        elif (step + 1) % thin == 0:
            kept.append((point, log_density))
    draws, log_densities = map(np.array, zip(*kept, strict=True))
    return MetropolisDraws(draws, log_densities, accepted / steps)
