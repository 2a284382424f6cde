"""Independent priors on the time-series parameters, truncated to the admissible region.

The appendix gives means and standard deviations, but not the families. We use a beta distribution
for the persistence of a volatility factor, a log-normal for other positive parameters, and a normal
for the rest. The sampler works on unconstrained parameters `z`: the logits, the logs and the
parameters themselves, respectively.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from macrofin.affine.parameter_names import TREND, names
from macrofin.affine.parameters import is_admissible
from macrofin.arrays import Array
from macrofin.distributions import beta_shapes
from macrofin.errors import SettingsError
from macrofin.jit import kernel

NORMAL, LOG_NORMAL, BETA = 0, 1, 2
_ATTEMPTS = 10_000
_NO_MASS_MESSAGE = (
    "The prior has almost no mass where the trend is stationary and every volatility factor "
    "has mean_h (1 - phi_h) > sigma_h. Lower the prior of sigma_h or of the persistences."
)


class PriorArrays(NamedTuple):
    """The prior in a form that numba can read. Each array has one entry per parameter."""

    family: Array  # NORMAL, LOG_NORMAL or BETA
    first: Array  # the mean of z, or the beta distribution's first shape parameter
    second: Array  # the standard deviation of z, or the second shape parameter


def prior_from_moments(factors: int, moments: Mapping[str, tuple[float, float]]) -> PriorArrays:
    """Return the prior with the given (mean, s.d.) of each parameter, before truncation."""
    rows = []
    for name in names(factors):
        mean, sd = moments[name]
        if name in TREND:
            rows.append((NORMAL, mean, sd))
        elif name.startswith("phi_h"):
            rows.append((BETA, *beta_shapes(mean, sd)))
        else:
            variance = math.log1p((sd / mean) ** 2)
            rows.append((LOG_NORMAL, math.log(mean) - variance / 2, math.sqrt(variance)))
    return PriorArrays(*np.array(rows).T.copy())


def draw_prior(prior: PriorArrays, rng: Generator) -> Array:
    """Draw the unconstrained parameters z from the truncated prior, by rejection sampling."""
    beta = prior.family == BETA
    for _ in range(_ATTEMPTS):
        z = rng.normal(prior.first, prior.second)
        z[beta] = np.log(rng.gamma(prior.first[beta]) / rng.gamma(prior.second[beta]))
        if is_admissible(to_theta(prior, z)):
            return z
    raise SettingsError(_NO_MASS_MESSAGE)


def sample_prior(prior: PriorArrays, count: int, rng: Generator) -> Array:
    """Draw theta from the truncated prior by rejection sampling: (count, parameters)."""
    beta, kept = prior.family == BETA, np.empty((0, len(prior.family)))
    first, second = prior.first[beta], prior.second[beta]
    while len(kept) < count:
        theta = rng.normal(prior.first, prior.second, (_ATTEMPTS, len(beta)))
        np.exp(theta, out=theta, where=prior.family == LOG_NORMAL)
        theta[:, beta] = rng.beta(first, second, (_ATTEMPTS, len(first)))
        if not any(admissible := list(map(is_admissible, theta))):
            raise SettingsError(_NO_MASS_MESSAGE)
        kept = np.vstack([kept, theta[admissible]])
    return kept[:count]


def approximate_sd(prior: PriorArrays) -> Array:
    """Return the approximate prior standard deviation of each entry of z."""
    deviations, beta = prior.second.copy(), prior.family == BETA
    deviations[beta] = np.sqrt(1 / prior.first[beta] + 1 / prior.second[beta])
    return deviations


@kernel
def to_theta(prior: PriorArrays, z: Array) -> Array:
    """Transform the unconstrained parameters z to the model's parameters theta."""
    theta = z.copy()
    for k in range(len(z)):
        if prior.family[k] == LOG_NORMAL:
            theta[k] = math.exp(z[k])
        elif prior.family[k] == BETA:
            theta[k] = 1 / (1 + math.exp(-z[k]))
    return theta


@kernel
def log_prior(prior: PriorArrays, z: Array) -> float:
    """Return the log density of z inside the admissible region, up to a constant."""
    total = 0.0
    for k in range(len(z)):
        first, second = prior.first[k], prior.second[k]
        if prior.family[k] == BETA:
            total += first * z[k] - (first + second) * math.log1p(math.exp(z[k]))
        else:
            total -= 0.5 * ((z[k] - first) / second) ** 2
    return total
