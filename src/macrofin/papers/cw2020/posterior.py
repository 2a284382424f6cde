"""Summarise one model's chains: the posterior, the likelihood and the smoothed factors."""

import math
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import logsumexp

from macrofin.affine.mixture_filter import mixture_filter
from macrofin.affine.parameter_names import FACTORS, TREND, names
from macrofin.affine.parameters import is_admissible, trend_of
from macrofin.affine.priors import sample_prior
from macrofin.affine.sampler import Chain
from macrofin.arrays import Array
from macrofin.errors import MacrofinWarning, NumericsError
from macrofin.estimation.mcmc.chains import convergence_warning, summarise
from macrofin.papers.cw2020.inputs import MODEL_LABELS, MODELS, PERCENTILES
from macrofin.papers.cw2020.labels import in_words
from macrofin.papers.cw2020.results import ChainSizes, FactorPath, Factors, Likelihood, Posterior
from macrofin.papers.cw2020.sampling import (
    decimal_years,
    percentile_band,
    pooled,
    prior_of,
    sample_dates,
)

_FILTER_RUNS, _PRIOR_DRAWS = 4, 20_000


def summarise_model(
    model: str,
    chains: Sequence[Chain],
    sample: pd.DataFrame,
    *,
    seed: int,
    sizes: dict[str, int],
    filter_particles: int,
) -> tuple[Posterior, Factors]:
    """Summarise one model's chains, and warn if they have not converged.

    Parameters
    ----------
    model
        One of `MODELS`.
    chains
        At least two, of equal length.
    sample : (T, 2)
        Inflation and consumption growth, in monthly decimals.
    seed
        The random seed for the draws from the prior and for the filter.
    sizes
        The `warm_up`, `draws`, `particles` and `path_steps` with which each chain was run.
    filter_particles
        The number of particles in each run of the mixture Kalman filter.

    Returns
    -------
    Posterior, Factors
        The parameters' posterior with the likelihood at its mean, and the latent states by date.
    """
    parameters = ("mu_pi", "mu_c", *names(MODELS[model]))
    draws = np.array([_with_intercepts(chain.theta) for chain in chains])
    by_label = summarise(draws, [in_words(name) for name in parameters])
    summaries = dict(zip(parameters, by_label.values(), strict=True))
    if failure := convergence_warning(by_label):
        message = f"CHAINS NOT CONVERGED in the {MODEL_LABELS[model]} model. {failure}"
        warnings.warn(message, MacrofinWarning, stacklevel=2)

    rng, all_draws = np.random.default_rng([seed, MODELS[model]]), pooled(chains)
    prior_draws = sample_prior(prior_of(model), _PRIOR_DRAWS, rng)
    mean = all_draws.theta.mean(axis=0)
    likelihood, filtered = run_filter(mean, sample.to_numpy(), filter_particles, rng)
    posterior = Posterior(
        sample=sample_dates(sample),
        parameters=summaries,
        percentiles=_percentiles(all_draws.theta),
        prior_percentiles=_percentiles(prior_draws),
        likelihood=likelihood,
        run=ChainSizes(chains=len(chains), **sizes, filter_particles=filter_particles),
    )
    return posterior, _factors(model, all_draws.states, filtered, sample)


def _with_intercepts(theta: Array) -> Array:
    """Prepend the trends' two intercepts to each row of `theta`, (draws, parameters)."""
    return np.hstack([[trend_of(row)[:2] for row in theta], theta])


def _percentiles(theta: Array) -> dict[str, Array]:
    """Return percentiles of the trends' means and persistence, which Figures S3 and S6 show."""
    columns = zip(TREND[:-1], theta.T, strict=False)
    return {name: np.percentile(x, PERCENTILES) for name, x in columns}


def run_filter(
    theta: Array, y: Array, particles: int, rng: np.random.Generator
) -> tuple[Likelihood, Array]:
    """Estimate the log likelihood and the filtered states, from independent runs of the filter.

    `y`, (T, 2), holds inflation and consumption growth in monthly decimals. The estimates of the
    mixture Kalman filter are averaged over the runs, whose spread gives the Monte Carlo standard
    error. The filtered states are (T, 2 + H).
    """
    if not is_admissible(theta):
        raise NumericsError("The posterior mean is not a stationary model. Lengthen the sample.")
    y, particles = np.ascontiguousarray(y), particles if len(theta) > len(names(0)) else 1
    runs = [mixture_filter(theta, y, particles, rng) for _ in range(_FILTER_RUNS)]
    logs, states = zip(*runs, strict=True)
    likelihood = Likelihood(
        log=logsumexp(logs) - math.log(len(logs)),
        error=float(np.std(logs, ddof=1)) / math.sqrt(len(logs)),
    )
    return likelihood, np.mean(states, axis=0)


def _factors(model: str, states: Array, filtered: Array, sample: pd.DataFrame) -> Factors:
    """Return the smoothed and filtered trends and volatilities (roots of h), times 1200.

    `states`, (draws, 2 + H, T + 1), holds the chains' draws, and `filtered` is (T, 2 + H).
    """
    paths, filtered = states[:, :, 1:].copy(), filtered.T.copy()
    paths[:, 2:], filtered[2:] = np.sqrt(paths[:, 2:]), np.sqrt(filtered[2:])
    lower, upper = percentile_band(paths)
    mean = paths.mean(axis=0)
    series = {
        name: FactorPath(
            mean=1200 * mean[i],
            lower=1200 * lower[i],
            upper=1200 * upper[i],
            filtered=1200 * filtered[i],
        )
        for i, name in enumerate(("trend_pi", "trend_c", *FACTORS[MODELS[model]]))
    }
    return Factors(sample=sample_dates(sample), year=decimal_years(sample), series=series)
