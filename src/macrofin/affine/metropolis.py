"""Random-walk Metropolis updates of the parameters, with the trends integrated out: step (G.7).

Appendix I.1.3 uses independence proposals, which need a mode and a Hessian at every sweep. One pass
of the Kalman filter takes microseconds, so many random-walk steps are cheaper, and they have the
same target distribution.

Throughout, `z` holds the unconstrained parameters (see `priors`), `h`, (H, T + 1), the volatility
paths, and `y`, (T, 2), the data.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from macrofin.affine.gamma_process import log_path_density, perturb_path, transform_path
from macrofin.affine.kalman import log_likelihood
from macrofin.affine.parameters import count_factors, factor_of, factor_start, is_admissible
from macrofin.affine.priors import PriorArrays, log_prior, to_theta
from macrofin.arrays import Array
from macrofin.jit import kernel

NO_FACTOR = -1
_TARGET_ACCEPTANCE = 0.25
# For `update_factor`: the largest proposal s.d. of a factor's log mean, logit persistence and log
# scale, and the smallest random multiplier of these.
_LARGEST_JUMPS, _SMALLEST_SIZE = (0.4, 0.6, 2.5), 0.2


class Block(NamedTuple):
    """Adjacent entries of z that one Metropolis step updates jointly.

    A volatility path of 600 months nearly determines its factor's parameters, so centred steps,
    which hold the path fixed, must be tiny. Non-centred steps hold the path's innovations fixed and
    recompute the path, so only the data limit their size. The sampler alternates the two.
    """

    start: int  # the index in z of the block's first entry
    step: Array  # (size, size), a square root of the proposal's covariance
    repeats: int  # steps in one sweep
    factor: int  # the volatility factor that these parameters belong to, or NO_FACTOR
    non_centred: bool


@kernel
def _log_target(prior: PriorArrays, z: Array, h: Array, y: Array, factor: int) -> float:
    """Return log p(z, h, y), omitting the densities of the paths other than that of `factor`."""
    theta = to_theta(prior, z)
    total = log_prior(prior, z) + log_likelihood(theta, h, y)
    if factor != NO_FACTOR:
        total += log_path_density(factor_of(theta, factor), h[factor])
    return total


def update_block(
    block: Block,
    prior: PriorArrays,
    z: Array,
    h: Array,
    y: Array,
    adaptation_rate: float,
    rng: Generator,
) -> tuple[Array, Array]:
    """Run a block's Metropolis steps, and return the new z and h.

    A positive `adaptation_rate` also adapts the block's proposal covariance, in place.
    """
    # Passing a generator to a numba function takes longer than drawing these few numbers here.
    directions = rng.standard_normal((block.repeats, len(block.step)))
    return _metropolis_steps(
        block, prior, z, h, y, adaptation_rate, directions, rng.random(block.repeats)
    )


@kernel
def _metropolis_steps(
    block: Block,
    prior: PriorArrays,
    z: Array,
    h: Array,
    y: Array,
    adaptation_rate: float,
    directions: Array,
    uniforms: Array,
) -> tuple[Array, Array]:
    """The loop of `update_block`, given each step's standard normal and uniform draws."""
    size, i = len(block.step), block.factor
    current = _log_target(prior, z, h, y, i)
    jump = np.empty(size)
    for repeat in range(block.repeats):
        direction = directions[repeat]
        new_z, new_h = z.copy(), h.copy() if block.non_centred else h
        for k in range(size):
            jump[k] = 0.0
            for column in range(size):
                jump[k] += block.step[k, column] * direction[column]
            new_z[block.start + k] += jump[k]

        theta = to_theta(prior, new_z)
        log_jacobian = 0.0 if is_admissible(theta) else -math.inf
        if block.non_centred and log_jacobian == 0:
            old = factor_of(to_theta(prior, z), i)
            log_jacobian = transform_path(old, factor_of(theta, i), new_h[i])
        acceptance = 0.0
        if log_jacobian > -math.inf:
            proposed = _log_target(prior, new_z, new_h, y, i)
            if math.isfinite(proposed):
                acceptance = math.exp(min(proposed - current + log_jacobian, 0.0))
            if uniforms[repeat] < acceptance:
                z, h, current = new_z, new_h, proposed
        if adaptation_rate > 0:
            _adapt_proposal(
                block.step, direction, jump, adaptation_rate * (acceptance - _TARGET_ACCEPTANCE)
            )
    return z, h


@kernel
def update_factor(
    i: int,
    prior: PriorArrays,
    z: Array,
    h: Array,
    y: Array,
    steps: int,
    nu_below: float,
    rng: Generator,
) -> tuple[Array, Array]:
    """Run `steps` Metropolis steps, alternately on factor i's path and on its parameters.

    Particle Gibbs conditions on a draw of the trends. That draw reveals the trends' shocks, which
    determine their volatility far more tightly than the data do, so the chain mixes slowly. These
    steps integrate the trends out instead.

    Step sizes are random and never adapted, because those that suit a high nu are too large for a
    low nu. The steps run only while nu < `nu_below`, and reject any proposal outside that region,
    so they leave the posterior invariant for any value of the bound. Returns the new z and h.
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
            log_ratio = transform_path(old, factor_of(theta, i), new_h[i])
        else:
            log_ratio = perturb_path(old, new_h[i], size, rng)
        if log_ratio > -math.inf:
            proposed = _log_target(prior, new_z, new_h, y, i)
            if current - proposed - log_ratio < rng.standard_exponential():
                z, h, current = new_z, new_h, proposed
    return z, h


@kernel
def _adapt_proposal(step: Array, direction: Array, jump: Array, change: float) -> None:
    """Scale the proposal's variance along the last jump by 1 + `change`, in place.

    This is the robust adaptive Metropolis update. `jump` is `step` @ `direction`.
    """
    squared_norm = 0.0
    for entry in direction:
        squared_norm += entry * entry
    for row in range(len(step)):
        for column in range(len(step)):
            step[row, column] += (
                (math.sqrt(1 + change) - 1) * jump[row] * direction[column] / squared_norm
            )
