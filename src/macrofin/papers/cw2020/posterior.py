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
from macrofin.affine.parameters import FACTORS, is_admissible, names, trend_of
from macrofin.affine.priors import draw_prior, to_theta
from macrofin.affine.sampler import Chain
from macrofin.arrays import Array
from macrofin.errors import MacrofinWarning, NumericsError
from macrofin.estimation.chains import batch_errors, summarise, verdict
from macrofin.papers.cw2020.inputs import MODEL_LABELS, MODELS, PERCENTILES
from macrofin.papers.cw2020.labels import in_words
from macrofin.papers.cw2020.sampling import batches, describe, pooled, prior_of, years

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
    parts: int,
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
    likelihood, filtered = _filter(everything.theta.mean(axis=0), sample, filter_particles, rng)

    # The check needs to know how far another processor's chains may land from these.
    errors = batch_errors([_moments(batch.theta, labels) for batch in batches(chains, parts)])
    for name, s in summaries.items():
        errors[f"parameters/{name}/r_hat"] = max(s.r_hat - 1, 0.005)
        errors[f"parameters/{name}/ess_bulk"] = s.ess_bulk / 3
        errors[f"parameters/{name}/ess_tail"] = s.ess_tail / 3
    errors |= {f"likelihood/{key}": 0.1 + 2 * likelihood["error"] for key in ("log", "error")}
    posterior = {
        "sample": describe(sample),
        "parameters": {name: asdict(summary) for name, summary in summaries.items()},
        "percentiles": _moments(everything.theta, labels)["percentiles"],
        "prior_percentiles": _moments(prior_draws, labels)["percentiles"],
        "likelihood": likelihood,
        "run": {"chains": len(chains), **sizes, "filter_particles": filter_particles},
        "monte_carlo_errors": errors,
    }
    return posterior, _factors(model, everything.states, filtered, sample)


def _with_intercepts(theta: Array) -> Array:
    return np.hstack([[trend_of(row)[:2] for row in theta], theta])


def _moments(theta: Array, labels: Sequence[str]) -> Values:
    columns = dict(zip(labels, _with_intercepts(theta).T, strict=True))
    return {
        "parameters": {name: {"mean": x.mean(), "sd": x.std()} for name, x in columns.items()},
        "percentiles": {n: np.percentile(columns[n], PERCENTILES).tolist() for n in labels[2:8]},
    }


def _filter(
    theta: Array, sample: pd.DataFrame, particles: int, rng: np.random.Generator
) -> tuple[dict[str, float], Array]:
    """Return the log likelihood with its standard error, and the filtered states."""
    if not is_admissible(theta):
        raise NumericsError("The posterior mean is not a stationary model. Lengthen the sample.")
    y, particles = np.ascontiguousarray(sample), particles if len(theta) > len(names(0)) else 1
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
    lower, upper = np.percentile(paths, [10, 90], axis=0)
    lines = {"mean": paths.mean(axis=0), "lower": lower, "upper": upper, "filtered": filtered}
    keys = ("trend_pi", "trend_c", *FACTORS[MODELS[model]])
    series = {key: {name: 1200 * x[i] for name, x in lines.items()} for i, key in enumerate(keys)}
    return {"sample": describe(sample), "year": years(sample), "series": series}
