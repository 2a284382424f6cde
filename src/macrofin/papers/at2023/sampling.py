"""The posterior mode, and Metropolis chains around it: B.4. Points are in free coordinates."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

import numpy as np
import pandas as pd
from tqdm import tqdm

from macrofin.estimation.mcmc.priors import to_free
from macrofin.estimation.mcmc.random_walk import covariance_at, draw_start, find_mode, metropolis
from macrofin.papers.at2023.likelihood import REJECTIONS, LogPosterior, observations
from macrofin.papers.at2023.results import ChainSizes, MetropolisChain, Mode, Proposals

_START_SD = 0.4  # of the searches' starts around the prior means
_NEGLIGIBLE = 20  # log points below the highest mode; a chain started there would stay there
_EARLIER_WEIGHT = 0.1  # of the last round's covariance, which keeps a short pilot's non-singular


def log_posterior(
    panel: pd.DataFrame, start: str, end: str | None, overrides: Mapping[str, float]
) -> LogPosterior:
    """Return the log posterior on the panel from `start` to `end`, with `overrides` held fixed."""
    return LogPosterior.on_sample(observations(panel, start, end), overrides)


def find_posterior_mode(density: LogPosterior, search: int, seed: int, iterations: int) -> Mode:
    """Maximise the density from a random start near the prior means.

    `search` numbers the start, and `iterations` limits BFGS.
    """
    centre = to_free(density.priors, {name: prior.mean for name, prior in density.priors.items()})
    rng = np.random.default_rng([seed, 0, search])
    point = draw_start(density, centre, _START_SD * np.eye(len(centre)), rng)
    mode = find_mode(density, point, iterations)
    return Mode(point=mode, log_density=density(mode))


def shape_proposals(density: LogPosterior, modes: Sequence[Mode], chains: int) -> Proposals:
    """Spread the chains over the modes that could hold any mass, so that R-hat can compare them.

    The covariance is that of a mixture of normal approximations there. The highest mode's alone can
    be far too narrow.
    """
    ranked = sorted(modes, key=lambda mode: -mode.log_density)
    relevant = sum(mode.log_density > ranked[0].log_density - _NEGLIGIBLE for mode in ranked)
    ranks = np.linspace(0, relevant - 1, chains).round().astype(int)
    starts = np.array([ranked[rank].point for rank in ranks])
    within = [covariance_at(density, ranked[rank].point) for rank in np.unique(ranks)]
    return Proposals(
        mode=ranked[0].point,
        mode_log_densities=[mode.log_density for mode in ranked],
        starts=starts,
        covariance=np.mean(within, axis=0) + np.cov(starts.T, bias=True),
        pilot_draws=0,
    )


def reshape_proposals(before: Proposals, pilots: Sequence[MetropolisChain]) -> Proposals:
    """Estimate the covariance from a round of pilot chains. Each goes on from its last draw."""
    covariance = np.cov(np.concatenate([pilot.draws for pilot in pilots]).T)
    draws = sum(pilot.sizes.warm_up + pilot.sizes.steps for pilot in pilots)
    return replace(
        before,
        starts=np.array([pilot.draws[-1] for pilot in pilots]),
        covariance=(1 - _EARLIER_WEIGHT) * covariance + _EARLIER_WEIGHT * before.covariance,
        pilot_draws=before.pilot_draws + draws,
    )


def run_metropolis(
    density: LogPosterior, proposals: Proposals, chain: int, seed: int, sizes: ChainSizes
) -> MetropolisChain:
    """Run the chain numbered `chain`. Every chain of every round has its own random stream."""
    rng = np.random.default_rng([seed, 1, chain, proposals.pilot_draws])
    density.rejections.clear()
    bar = functools.partial(tqdm, desc=f"chain {chain}", unit="draw", disable=None)
    start = proposals.starts[chain]
    result = metropolis(density, start, proposals.covariance, rng, progress=bar, **asdict(sizes))
    return MetropolisChain(
        draws=result.draws,
        log_densities=result.log_densities,
        acceptance=result.acceptance,
        sizes=sizes,
        rejections={reason: density.rejections[reason] for reason in REJECTIONS},
    )
