"""Rounds of Metropolis-Hastings chains, which start from the modes: B.4.

Pilot rounds fit the proposal distribution, and the last round gives the posterior draws. All points
are in the free coordinates of coordinates.py.
"""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

import numpy as np
import pandas as pd
from tqdm import tqdm

from macrofin.estimation.mcmc.metropolis import metropolis
from macrofin.estimation.mcmc.modes import distinct_peaks
from macrofin.papers.at2023.likelihood import REJECTIONS, LogPosterior, observations
from macrofin.papers.at2023.modes import describe_mode
from macrofin.papers.at2023.results import ChainSizes, MetropolisChain, Mode, Proposals

# No chain starts at a mode whose log mass is this far below the largest, so under 1% of it. A chain
# that stayed there would give that mode a quarter of the draws.
_NEGLIGIBLE_LOG_MASS = 5
# The weight on the previous round's covariance. That of a short pilot alone could be singular.
_EARLIER_WEIGHT = 0.1


def log_posterior(
    panel: pd.DataFrame, start: str, end: str | None, overrides: Mapping[str, float]
) -> LogPosterior:
    """Return the log posterior on the panel from `start` to `end`, with `overrides` held fixed."""
    return LogPosterior.on_sample(observations(panel, start, end), overrides)


def shape_proposals(density: LogPosterior, modes: Sequence[Mode], chains: int) -> Proposals:
    """Return the starting points and the proposal distribution of the first round of chains.

    The chains are spread over the modes whose mass is not negligible, so that R-hat can detect a
    failure to mix between them. The proposal has the mean and covariance of an equal mixture of the
    normal approximations at the starts. That of the highest mode alone can be far too narrow.
    """
    peaks = distinct_peaks(density, [mode.point for mode in modes])
    largest_log_mass = max(peak.log_mass for peak in peaks)
    relevant = [peak for peak in peaks if peak.log_mass > largest_log_mass - _NEGLIGIBLE_LOG_MASS]
    chosen = [relevant[round(rank)] for rank in np.linspace(0, len(relevant) - 1, chains)]
    starts = np.array([peak.point for peak in chosen])
    within = np.mean([peak.covariance for peak in chosen], axis=0)
    return Proposals(
        modes=[describe_mode(density, peak) for peak in peaks],
        heights=sorted((mode.log_density for mode in modes), reverse=True),
        starts=starts,
        centre=starts.mean(axis=0),
        covariance=within + np.cov(starts.T, bias=True),
        pilot_draws=0,
    )


def reshape_proposals(before: Proposals, pilots: Sequence[MetropolisChain]) -> Proposals:
    """Fit the next round's proposal distribution to the draws of the `pilots`.

    Each chain of the next round starts at the last draw of its pilot.
    """
    pooled = np.concatenate([pilot.draws for pilot in pilots])
    draws = sum(pilot.sizes.warm_up + pilot.sizes.steps for pilot in pilots)
    return replace(
        before,
        starts=np.array([pilot.draws[-1] for pilot in pilots]),
        centre=pooled.mean(axis=0),
        covariance=(1 - _EARLIER_WEIGHT) * np.cov(pooled.T) + _EARLIER_WEIGHT * before.covariance,
        pilot_draws=before.pilot_draws + draws,
    )


def run_metropolis(
    density: LogPosterior,
    proposals: Proposals,
    chain: int,
    seed: int,
    sizes: ChainSizes,
    short_share: float = 0.0,
) -> MetropolisChain:
    """Run the chain numbered `chain`. Every chain of every round has its own random stream.

    `short_share` is as in `metropolis`.
    """
    rng = np.random.default_rng([seed, 1, chain, proposals.pilot_draws])
    density.rejections.clear()
    bar = functools.partial(tqdm, desc=f"chain {chain}", unit="draw", disable=None)
    start, centre, covariance = proposals.starts[chain], proposals.centre, proposals.covariance
    result = metropolis(
        density,
        start,
        centre,
        covariance,
        rng,
        short_share=short_share,
        progress=bar,
        **asdict(sizes),
    )
    return MetropolisChain(
        draws=result.draws,
        log_densities=result.log_densities,
        acceptance=result.acceptance,
        sizes=sizes,
        rejections={reason: density.rejections[reason] for reason in REJECTIONS},
    )
