"""The posterior mode, and Metropolis chains around it: B.4. Points are in free coordinates."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from macrofin.estimation.priors import to_free
from macrofin.estimation.random_walk import covariance_at, draw_start, find_mode, walk
from macrofin.papers.at2023.likelihood import (
    REJECTIONS,
    LogPosterior,
    observations,
    split_parameters,
)

Values = dict[str, Any]
_SCATTER = 0.4  # of the searches' starts around the prior means
_DISPERSION = 1.5  # of the chains' starts, in posterior standard deviations, so that R-hat can tell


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


def shape_proposals(density: LogPosterior, modes: Sequence[Values]) -> Values:
    best = np.array(max(modes, key=lambda mode: mode["log_density"])["point"])
    return {
        "mode": best,
        "covariance": covariance_at(density, best),
        "heights": sorted((mode["log_density"] for mode in modes), reverse=True),
    }


def sample_chain(
    density: LogPosterior, proposals: Values, chain: int, seed: int, **sizes: int
) -> Values:
    """`sizes` are the warm-up, steps and thinning. Every chain has its own random stream."""
    rng, covariance = np.random.default_rng([seed, 1, chain]), np.array(proposals["covariance"])
    root = _DISPERSION * np.linalg.cholesky(covariance)
    start = draw_start(density, np.array(proposals["mode"]), root, rng)
    density.rejections.clear()
    bar = functools.partial(tqdm, desc=f"chain {chain}", unit="draw", disable=None)
    result = walk(density, start, covariance, rng, progress=bar, **sizes)
    rejections = {reason: density.rejections[reason] for reason in REJECTIONS}
    return result._asdict() | {"sizes": sizes, "rejections": rejections}
