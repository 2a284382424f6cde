"""The MCMC sampler for the posterior (G.5) of the time-series parameters and latent states."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from macrofin.affine.gamma_process import draw_path
from macrofin.affine.metropolis import NO_FACTOR, Block, update_block, update_factor
from macrofin.affine.parameters import count_factors, factor_of, factor_start
from macrofin.affine.particle_gibbs import draw_states
from macrofin.affine.priors import PriorArrays, approximate_sd, draw_prior, to_theta
from macrofin.arrays import Array
from macrofin.errors import SettingsError

KEPT_PATHS = 400  # about so many draws of the states are stored, evenly spaced along a chain
_LOW_NU, _LOW_NU_REPEATS = 20.0, 10  # below this nu mixing is slow, so the steps are repeated


@dataclass(frozen=True)
class Chain:
    """The draws that one chain kept after its warm-up."""

    theta: Array  # (draws, parameters)
    states: Array  # (paths, 2 + H, T + 1): the two trends, then the volatility factors


class Sampler:
    """The current state of a chain: the unconstrained parameters `z` and the volatility paths `h`.

    The chain starts from a draw of the prior. Each sweep adds `path_steps` Metropolis steps for the
    volatility of expected inflation. In the four-factor model, the posterior of that factor has a
    small second mode at the Feller bound, which short chains would otherwise enter and leave too
    rarely.
    """

    def __init__(
        self, prior: PriorArrays, months: int, particles: int, rng: Generator, path_steps: int = 0
    ) -> None:
        if particles < 2:
            raise SettingsError(f"Particle Gibbs needs at least 2 particles, not {particles}.")
        self.prior, self.particles, self.rng = prior, particles, rng
        self.z, self.path_steps = draw_prior(prior, rng), path_steps
        factors = count_factors(self.z)
        paths = [draw_path(factor_of(self.theta, i), months, rng) for i in range(factors)]
        self.h = np.reshape(paths, (factors, months + 1))

        steps = 0.2 * approximate_sd(prior)
        repeats = 16 if factors else 48  # without factors, these steps are the whole sweep
        first = np.diag(steps[: factor_start(factors, 0)])
        self.blocks = [Block(0, first, repeats, NO_FACTOR, False)]
        for i in range(factors):
            start = factor_start(factors, i)
            for repeats, non_centred in ((2, False), (6, True)):
                step = np.diag(steps[start : start + 3])
                self.blocks.append(Block(start, step, repeats, i, non_centred))

    @property
    def theta(self) -> Array:
        """The current draw of the time-series parameters."""
        return to_theta(self.prior, self.z)

    def sweep(self, y: Array, adaptation_rate: float = 0.0) -> Array:
        """Run one Gibbs sweep on the data `y`, (T, 2), and return the drawn trends, (2, T + 1).

        The parameter updates integrate the trends out, so the trends must be redrawn before h is. A
        positive `adaptation_rate` adapts the Metropolis proposals.
        """
        for block in self.blocks:
            self.z, self.h = update_block(
                block, self.prior, self.z, self.h, y, adaptation_rate, self.rng
            )
        if self.path_steps and len(self.h):
            i = 2 % len(self.h)  # the factor that scales the shock to expected inflation
            for times, nu_below in ((1, math.inf), (_LOW_NU_REPEATS, _LOW_NU)):
                self.z, self.h = update_factor(
                    i, self.prior, self.z, self.h, y, times * self.path_steps, nu_below, self.rng
                )
        return draw_states(self.theta, self.h, y, self.particles, self.rng)


def run_chain(
    prior: PriorArrays,
    y: Array,
    *,
    warm_up: int,
    draws: int,
    particles: int,
    rng: Generator,
    path_steps: int = 0,
    progress: Callable[[range], Iterable[int]] = iter,
) -> Chain:
    """Run one chain of particle Gibbs, from a draw of the prior.

    Parameters
    ----------
    prior
        The parameters' prior. Its length determines the number of volatility factors.
    y : (T, 2)
        Inflation and consumption growth, in monthly decimals.
    warm_up, draws
        The numbers of sweeps to drop and to keep. The proposals are tuned during the warm-up only,
        so the kept draws form a Markov chain.
    particles
        The number of particles for each volatility factor.
    rng
        The source of all random numbers.
    path_steps
        Extra Metropolis steps in each sweep, which `Sampler` explains.
    progress
        Wraps the range of sweeps, as tqdm does.

    Returns
    -------
    Chain
        Every kept draw of the parameters, and evenly spaced draws of the states.
    """
    y = np.ascontiguousarray(y, dtype=float)
    if y.ndim != 2 or y.shape[1] != 2 or not np.isfinite(y).all():
        raise SettingsError("The data must be two complete columns: inflation, consumption growth.")
    sampler = Sampler(prior, len(y), particles, rng, path_steps)
    theta, states, spacing = [], [], max(draws // KEPT_PATHS, 1)
    for sweep in progress(range(-warm_up, draws)):
        adaptation_rate = min(1.0, 4 * (1 + warm_up + sweep) ** -0.6) if sweep < 0 else 0.0
        x = sampler.sweep(y, adaptation_rate)
        if sweep >= 0:
            theta.append(sampler.theta)
            if sweep % spacing == 0:
                states.append(np.vstack([x, sampler.h]))
    return Chain(np.array(theta), np.array(states))
