"""The mode of any log density, and random-walk Metropolis around it.

A density takes a vector on the whole real line, and is minus infinity outside its support.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import optimize

from macrofin.arrays import Array
from macrofin.errors import NumericsError

Density: TypeAlias = Callable[[Array], float]
ACCEPTANCE = 0.234  # the most efficient rate in many dimensions (Roberts, Gelman and Gilks, 1997)
_ATTEMPTS = 1000
_WALL = 1e12  # stands for minus the log density outside the support, as BFGS needs a number


class Walk(NamedTuple):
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
    """Climb to a local maximum by BFGS."""
    options = {"maxiter": iterations, "gtol": 1e-2, "eps": 1e-6}
    return optimize.minimize(
        lambda x: min(-density(x), _WALL), start, method="BFGS", options=options
    ).x


def covariance_at(density: Density, mode: Array, step: float = 1e-3) -> Array:
    """Return minus the inverse Hessian, with no standard deviation above one.

    The cap covers directions that are flat, or that a search cut short has left convex.
    """
    steps, top = step * np.eye(len(mode)), density(mode)

    def bend(direction: Array) -> float:
        drop = 2 * top - density(mode + direction) - density(mode - direction)
        return drop / step**2 if math.isfinite(drop) else math.nan

    own = np.array([bend(direction) for direction in steps])
    precision = np.diag(np.nan_to_num(own, nan=step**-2))  # the edge of the support is that near
    for a, b in zip(*np.tril_indices(len(mode), -1), strict=True):
        cross = (bend(steps[a] + steps[b]) - own[a] - own[b]) / 2
        precision[a, b] = precision[b, a] = np.nan_to_num(cross)
    values, vectors = np.linalg.eigh(precision)
    return (vectors / np.abs(values).clip(1)) @ vectors.T


def walk(
    density: Density,
    start: Array,
    covariance: Array,
    rng: np.random.Generator,
    *,
    warm_up: int,
    steps: int,
    thin: int = 1,
    progress: Callable[[range], Iterable[int]] = iter,
) -> Walk:
    """Tune the size of the proposals for `warm_up` steps, then keep every `thin`th of `steps`."""
    root, scale = np.linalg.cholesky(covariance), 2.38 / math.sqrt(len(start))
    point, height, accepted, kept = start, density(start), 0, []
    for step in progress(range(-warm_up, steps)):
        proposal = point + scale * root @ rng.standard_normal(len(point))
        proposed = density(proposal)
        chance = math.exp(min(proposed - height, 0))
        if rng.random() < chance:
            point, height, accepted = proposal, proposed, accepted + (step >= 0)
        if step < 0:
            scale *= math.exp((chance - ACCEPTANCE) / (warm_up + step + 10) ** 0.6)
        elif (step + 1) % thin == 0:
            kept.append((point, height))
    draws, heights = map(np.array, zip(*kept, strict=True))
    return Walk(draws, heights, accepted / steps)
