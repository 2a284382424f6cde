"""Each estimated variant on states simulated from its own process. Nothing here needs data.

The routines are those that the estimation applies to the data, so these numbers show a change in
any of them without the noise of a chain.
"""

from typing import Any

import numpy as np
from scipy.special import logit

from macrofin.affine.cross_section import fit_at, objective, point_of
from macrofin.affine.priors import BETA, LOG_NORMAL, Prior, log_prior
from macrofin.arrays import Array
from macrofin.papers.cw2020.inputs import MATURITIES, MODELS, VARIANTS
from macrofin.papers.cw2020.posterior import run_filter
from macrofin.papers.cw2020.sampling import prior_of
from macrofin.papers.cw2020.yield_fit import estimated, term_structure

Values = dict[str, Any]
MONTHS, PARTICLES = 600, 100
SEED = 0  # not the scenario's: the same estimates must give the same numbers
FLAT_YIELD = 5.0  # percent a year: the curve against which the fit's objective is evaluated


def simulate_variants(estimates: Values) -> Values:
    """Return each variant's numbers, given the stored result "preferences"."""
    return {
        "months": MONTHS,
        "particles": PARTICLES,
        "flat_yield": FLAT_YIELD,
        **{name: _simulate(estimates[name], model) for name, (model, _, _) in VARIANTS.items()},
    }


def _simulate(values: Values, model: str) -> Values:
    """Variants of one model share their states, and differ only in the preferences."""
    process, preferences = estimated(values)
    rng = np.random.default_rng([SEED, MODELS[model]])
    states = process.simulate(MONTHS - 1, rng)
    fit = fit_at(process, point_of(process, preferences, values["mean_pc"]), MATURITIES[-1])
    flat = np.full((MONTHS, len(MATURITIES)), FLAT_YIELD / 1200)
    theta, prior = np.array(values["theta"]), prior_of(model)
    likelihood, _ = run_filter(theta, states[:, :2], PARTICLES, rng)
    return term_structure(fit.bonds, states) | {
        "pricing_error": np.linalg.norm(objective(process, states, flat, MATURITIES)(fit.point)),
        "log_likelihood": likelihood["log"],
        "log_prior": log_prior(prior, _unbounded(prior, theta)),
    }


def _unbounded(prior: Prior, theta: Array) -> Array:
    """Return the coordinates in which the chains move: the inverse of `to_theta`."""
    z, logs, logits = theta.copy(), prior.family == LOG_NORMAL, prior.family == BETA
    z[logs], z[logits] = np.log(theta[logs]), logit(theta[logits])
    return z
