"""Draw the parameters with the trend integrated out: step (G.7).

Appendix I.1.3 finds a mode and a Hessian at every sweep. A pass of the Kalman filter takes
microseconds, so many random-walk steps are cheaper, and they have the same target.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from macrofin.affine.gamma_process import carry_path, log_path_density, perturb_path
from macrofin.affine.kalman import log_likelihood
from macrofin.affine.parameters import count_factors, factor_of, factor_start, is_admissible
from macrofin.affine.priors import PriorArrays, log_prior, to_theta
from macrofin.arrays import Array
from macrofin.jit import kernel

NO_FACTOR = -1
_ACCEPTANCE = 0.25
# For `move_factor`: in a factor's log mean, the logit of its persistence and its log scale.
_LARGEST_JUMPS, _SMALLEST_SIZE = (0.4, 0.6, 2.5), 0.2


class Block(NamedTuple):
    """Neighbouring parameters that move together.

    A path of 600 months all but fixes its factor's parameters, so centred steps, which hold the
    path fixed, are tiny. Non-centred steps hold its innovations fixed and so carry the path along;
    only the data limit them. The sampler alternates the two.
    """

    start: int
    step: Array  # a square root of the proposal's covariance
    repeats: int  # steps in one sweep
    factor: int  # whose parameters these are, or NO_FACTOR
    carries_path: bool


@kernel
def _log_target(prior: PriorArrays, z: Array, h: Array, y: Array, factor: int) -> float:
    """Return log p(z, h, y), less the densities of the paths that the block does not touch."""
    theta = to_theta(prior, z)
    total = log_prior(prior, z) + log_likelihood(theta, h, y)
    if factor != NO_FACTOR:
        total += log_path_density(factor_of(theta, factor), h[factor])
    return total


def move(
    block: Block, prior: PriorArrays, z: Array, h: Array, y: Array, learning: float, rng: Generator
) -> tuple[Array, Array]:
    """Return z and h after the block's steps. A positive `learning` rate also tunes the block."""
    # Passing a generator to a kernel takes longer than drawing these few numbers.
    directions = rng.standard_normal((block.repeats, len(block.step)))
    return _move(block, prior, z, h, y, learning, directions, rng.random(block.repeats))


@kernel
def _move(
    block: Block,
    prior: PriorArrays,
    z: Array,
    h: Array,
    y: Array,
    learning: float,
    directions: Array,
    uniforms: Array,
) -> tuple[Array, Array]:
    size, i = len(block.step), block.factor
    current = _log_target(prior, z, h, y, i)
    jump = np.empty(size)
    for repeat in range(block.repeats):
        direction = directions[repeat]
        new_z, new_h = z.copy(), h.copy() if block.carries_path else h
        for k in range(size):
            jump[k] = 0.0
            for column in range(size):
                jump[k] += block.step[k, column] * direction[column]
            new_z[block.start + k] += jump[k]

        theta = to_theta(prior, new_z)
        log_jacobian = 0.0 if is_admissible(theta) else -math.inf
        if block.carries_path and log_jacobian == 0:
            old = factor_of(to_theta(prior, z), i)
            log_jacobian = carry_path(old, factor_of(theta, i), new_h[i])
        chance = 0.0
        if log_jacobian > -math.inf:
            proposed = _log_target(prior, new_z, new_h, y, i)
            if math.isfinite(proposed):
                chance = math.exp(min(proposed - current + log_jacobian, 0.0))
            if uniforms[repeat] < chance:
                z, h, current = new_z, new_h, proposed
        if learning > 0:
            _tune(block.step, direction, jump, learning * (chance - _ACCEPTANCE))
    return z, h


@kernel
def move_factor(
    i: int,
    prior: PriorArrays,
    z: Array,
    h: Array,
    y: Array,
    steps: int,
    nu_below: float,
    rng: Generator,
) -> tuple[Array, Array]:
    """Return z and h after Metropolis steps on factor i's path and on its parameters, in turn.

    Given a draw of the trend its shocks are known, and they determine their volatility far more
    tightly than the data do. Particle Gibbs conditions on that draw and mixes slowly over such a
    path; these steps integrate the trend out. Their sizes are random and never tuned, since those
    that suit a factor with a high nu are too large for one with a low nu. They neither enter nor
    leave the region where nu is below `nu_below`, and do nothing outside it, so they leave the
    posterior invariant whatever that bound is.
    """
    if factor_of(to_theta(prior, z), i)[0] >= nu_below:
        return z, h
    start, current = factor_start(count_factors(z), i), _log_target(prior, z, h, y, i)
    for step in range(steps):
        new_z, new_h, old = z.copy(), h.copy(), factor_of(to_theta(prior, z), i)
        size = _SMALLEST_SIZE ** rng.random()
        if step % 2:
            for k, jump in enumerate(_LARGEST_JUMPS):
                new_z[start + k] += size * jump * rng.standard_normal()
            theta = to_theta(prior, new_z)
            if not is_admissible(theta) or factor_of(theta, i)[0] >= nu_below:
                continue
            log_ratio = carry_path(old, factor_of(theta, i), new_h[i])
        else:
            log_ratio = perturb_path(old, new_h[i], size, rng)
        if log_ratio > -math.inf:
            proposed = _log_target(prior, new_z, new_h, y, i)
            if current - proposed - log_ratio < rng.standard_exponential():
                z, h, current = new_z, new_h, proposed
    return z, h


@kernel
def _tune(step: Array, direction: Array, jump: Array, change: float) -> None:
    """Scale the proposal's variance along the last jump by 1 + change: robust adaptation."""
    length = 0.0
    for entry in direction:
        length += entry * entry
    for row in range(len(step)):
        for column in range(len(step)):
            step[row, column] += (
                (math.sqrt(1 + change) - 1) * jump[row] * direction[column] / length
            )
