"""Evaluate each estimated variant on states simulated from its own process, without data.

The same functions are used as in the estimation, and the seed is fixed. So these numbers reveal a
change in any of those functions, free of the Monte Carlo noise of a chain.
"""

import numpy as np
from scipy.special import logit

from macrofin.affine.cross_section import fit_at
from macrofin.affine.priors import BETA, LOG_NORMAL, PriorArrays, log_prior
from macrofin.affine.yield_errors import objective, point_of
from macrofin.arrays import Array
from macrofin.papers.cw2020.inputs import MATURITIES, MODELS, VARIANTS
from macrofin.papers.cw2020.moments import yield_moments
from macrofin.papers.cw2020.posterior import run_filter
from macrofin.papers.cw2020.results import (
    FittedPreferences,
    PreferenceEstimates,
    SimulatedVariant,
    Simulations,
)
from macrofin.papers.cw2020.sampling import prior_of
from macrofin.papers.cw2020.yield_fit import rebuild_model

MONTHS, PARTICLES = 600, 100
SEED = 0  # not the scenario's: the same estimates must give the same numbers
FLAT_YIELD = 5.0  # percent a year: the curve against which the fit's objective is evaluated


def simulate_variants(estimates: PreferenceEstimates) -> Simulations:
    """Return each variant's moments of yields, and its objectives, on one simulated path."""
    variants = {
        name: _simulate(estimates.variant(name), model) for name, (model, _, _) in VARIANTS.items()
    }
    return Simulations(months=MONTHS, particles=PARTICLES, flat_yield=FLAT_YIELD, **variants)


def _simulate(fitted: FittedPreferences, model: str) -> SimulatedVariant:
    """Simulate one variant. The seed depends only on `model`, so its variants share a path."""
    process, preferences = rebuild_model(fitted)
    rng = np.random.default_rng([SEED, MODELS[model]])
    states = process.simulate(MONTHS - 1, rng)
    fit = fit_at(process, point_of(process, preferences, fitted.mean_pc), MATURITIES[-1])
    flat = np.full((MONTHS, len(MATURITIES)), FLAT_YIELD / 1200)
    theta, prior = fitted.theta, prior_of(model)
    likelihood, _ = run_filter(theta, states[:, :2], PARTICLES, rng)
    errors = objective(process, states, flat, MATURITIES)(fit.point)
    return SimulatedVariant(
        **vars(yield_moments(fit.bonds, states)),
        pricing_error=float(np.linalg.norm(errors)),
        log_likelihood=likelihood.log,
        log_prior=log_prior(prior, _unbounded(prior, theta)),
    )


def _unbounded(prior: PriorArrays, theta: Array) -> Array:
    """Transform theta to the sampler's unconstrained parameters: the inverse of `to_theta`."""
    z, logs, logits = theta.copy(), prior.family == LOG_NORMAL, prior.family == BETA
    z[logs], z[logits] = np.log(theta[logs]), logit(theta[logits])
    return z
