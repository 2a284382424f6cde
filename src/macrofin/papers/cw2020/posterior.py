"""From one model's chains to its posterior, its likelihood and its smoothed factors."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import logsumexp

from macrofin.affine.mixture_filter import mixture_filter
from macrofin.affine.parameters import FACTORS, TREND, is_admissible, names, trend_of
from macrofin.affine.priors import draw_prior, to_theta
from macrofin.affine.sampler import Chain
from macrofin.arrays import Array
from macrofin.errors import MacrofinWarning, NumericsError
from macrofin.estimation.mcmc.chains import summarise, verdict
from macrofin.papers.cw2020.inputs import BAND_PERCENTILES, MODEL_LABELS, MODELS, PERCENTILES
from macrofin.papers.cw2020.labels import in_words
from macrofin.papers.cw2020.sampling import describe, pooled, prior_of, years

Values = dict[str, Any]
_FILTER_RUNS, _PRIOR_DRAWS = 4, 20_000


def summarise_model(
    model: str,
    chains: Sequence[Chain],
    sample: pd.DataFrame,
    *,
    seed: int,
    sizes: dict[str, int],
    filter_particles: int,
) -> tuple[Values, Values]:
    """Return the posterior, and the factors by date. `sizes` are those of each chain."""
    labels = ("mu_pi", "mu_c", *names(MODELS[model]))
    draws = np.array([_with_intercepts(chain.theta) for chain in chains])
    worded = summarise(draws, [in_words(name) for name in labels])
    summaries = dict(zip(labels, worded.values(), strict=True))
    if doubt := verdict(worded):
        message = f"CHAINS NOT CONVERGED in the {MODEL_LABELS[model]} model. {doubt}"
        warnings.warn(message, MacrofinWarning, stacklevel=2)

    rng, everything = np.random.default_rng([seed, MODELS[model]]), pooled(chains)
    prior = prior_of(model)
    prior_draws = np.array([to_theta(prior, draw_prior(prior, rng)) for _ in range(_PRIOR_DRAWS)])
    mean = everything.theta.mean(axis=0)
    likelihood, filtered = run_filter(mean, sample.to_numpy(), filter_particles, rng)
    posterior = {
        "sample": describe(sample),
        "parameters": {name: asdict(summary) for name, summary in summaries.items()},
        "percentiles": _percentiles(everything.theta),
        "prior_percentiles": _percentiles(prior_draws),
        "likelihood": likelihood,
        "run": {"chains": len(chains), **sizes, "filter_particles": filter_particles},
    }
    return posterior, _factors(model, everything.states, filtered, sample)


def _with_intercepts(theta: Array) -> Array:
    return np.hstack([[trend_of(row)[:2] for row in theta], theta])


def _percentiles(theta: Array) -> Values:
    """Of the trends' means and persistence, which Figures S3 and S6 show."""
    columns = zip(TREND[:-1], theta.T, strict=False)
    return {name: np.percentile(x, PERCENTILES).tolist() for name, x in columns}


def run_filter(
    theta: Array, y: Array, particles: int, rng: np.random.Generator
) -> tuple[dict[str, float], Array]:
    """Return the log likelihood with its standard error, and the filtered states.

    `y`, (T, 2), holds inflation and consumption growth in monthly decimals.
    """
    if not is_admissible(theta):
        raise NumericsError("The posterior mean is not a stationary model. Lengthen the sample.")
    y, particles = np.ascontiguousarray(y), particles if len(theta) > len(names(0)) else 1
    runs = [mixture_filter(theta, y, particles, rng) for _ in range(_FILTER_RUNS)]
    logs, states = zip(*runs, strict=True)
    likelihood = {
        "log": logsumexp(logs) - math.log(len(logs)),
        "error": float(np.std(logs, ddof=1)) / math.sqrt(len(logs)),
    }
    return likelihood, np.mean(states, axis=0)


def _factors(model: str, states: Array, filtered: Array, sample: pd.DataFrame) -> Values:
    """The trends and the square roots of the volatility factors, times 1200."""
    paths, filtered = states[:, :, 1:].copy(), filtered.T.copy()
    paths[:, 2:], filtered[2:] = np.sqrt(paths[:, 2:]), np.sqrt(filtered[2:])
    lower, upper = np.percentile(paths, BAND_PERCENTILES, axis=0)
    lines = {"mean": paths.mean(axis=0), "lower": lower, "upper": upper, "filtered": filtered}
    keys = ("trend_pi", "trend_c", *FACTORS[MODELS[model]])
    series = {key: {name: 1200 * x[i] for name, x in lines.items()} for i, key in enumerate(keys)}
    return {"sample": describe(sample), "year": years(sample), "series": series}
