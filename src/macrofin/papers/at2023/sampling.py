"""The posterior mode, and Metropolis chains around it: B.4. Points are in free coordinates."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from macrofin.estimation.mcmc.priors import to_free
from macrofin.estimation.mcmc.random_walk import covariance_at, draw_start, find_mode, walk
from macrofin.papers.at2023.likelihood import (
    REJECTIONS,
    LogPosterior,
    observations,
    split_parameters,
)

Values = dict[str, Any]
_SCATTER = 0.4  # of the searches' starts around the prior means
_NEGLIGIBLE = 20  # log points below the highest mode; a chain started there would only stay
_MEMORY = 0.1  # the weight of the earlier covariance, which keeps that of a short pilot regular


def log_posterior(
    panel: pd.DataFrame, start: str, end: str | None, overrides: Mapping[str, float]
) -> LogPosterior:
    data = np.ascontiguousarray(observations(panel, start, end))
    return LogPosterior(data, *split_parameters(overrides))


def climb(density: LogPosterior, start: int, seed: int, iterations: int) -> Values:
    centre = to_free(density.priors, {name: prior.mean for name, prior in density.priors.items()})
    rng = np.random.default_rng([seed, 0, start])
    point = draw_start(density, centre, _SCATTER * np.eye(len(centre)), rng)
    mode = find_mode(density, point, iterations)
    return {"point": mode, "log_density": density(mode)}


def shape_proposals(density: LogPosterior, modes: Sequence[Values], chains: int) -> Values:
    """Spread the chains over the modes that could hold any mass, so that R-hat can compare them.

    The covariance is that of a mixture of normal approximations there. The highest mode's alone can
    be far too narrow.
    """
    ranked = sorted(modes, key=lambda mode: -mode["log_density"])
    heights = [mode["log_density"] for mode in ranked]
    relevant = sum(height > heights[0] - _NEGLIGIBLE for height in heights)
    ranks = np.linspace(0, relevant - 1, chains).round().astype(int)
    starts = np.array([ranked[rank]["point"] for rank in ranks])
    within = [covariance_at(density, np.array(ranked[rank]["point"])) for rank in np.unique(ranks)]
    return {
        "mode": ranked[0]["point"],
        "heights": heights,
        "starts": starts,
        "covariance": np.mean(within, axis=0) + np.cov(starts.T, bias=True),
        "pilot_draws": 0,
    }


def reshape_proposals(before: Values, pilots: Sequence[Values]) -> Values:
    """Learn the covariance from a round of pilot chains. Each goes on from where it stopped."""
    seen = np.cov(np.concatenate([pilot["draws"] for pilot in pilots]).T)
    spent = sum(pilot["sizes"]["warm_up"] + pilot["sizes"]["steps"] for pilot in pilots)
    return before | {
        "starts": [pilot["draws"][-1] for pilot in pilots],
        "covariance": (1 - _MEMORY) * seen + _MEMORY * np.array(before["covariance"]),
        "pilot_draws": before["pilot_draws"] + spent,
    }


def sample_chain(
    density: LogPosterior, proposals: Values, chain: int, seed: int, **sizes: int
) -> Values:
    """`sizes` are the warm-up, steps and thinning. Every chain has its own random stream."""
    rng = np.random.default_rng([seed, 1, chain, proposals["pilot_draws"]])
    start, covariance = np.array(proposals["starts"][chain]), np.array(proposals["covariance"])
    density.rejections.clear()
    bar = functools.partial(tqdm, desc=f"chain {chain}", unit="draw", disable=None)
    result = walk(density, start, covariance, rng, progress=bar, **sizes)
    rejections = {reason: density.rejections[reason] for reason in REJECTIONS}
    return result._asdict() | {"sizes": sizes, "rejections": rejections}
