"""Independent priors, specified by their means and standard deviations.

The optimiser and the sampler work with parameters transformed to the whole real line, which the
code calls free coordinates. A beta parameter is replaced by its logit, a gamma parameter by the log
of its distance from its lower bound, and a normal parameter is standardised. The log densities here
are those of the free coordinates, so they include the Jacobian of the transformation.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.distributions import beta_shapes


@dataclass(frozen=True)
class Prior:
    """One parameter's prior distribution."""

    family: Literal["normal", "beta", "gamma"]
    mean: float
    sd: float
    floor: float = 0.0  # the lower bound of a shifted gamma distribution

    @property
    def shapes(self) -> tuple[float, float]:
        """The normal's mean and s.d., the beta's two shapes, or the gamma's shape and scale."""
        mean, variance = self.mean - self.floor, self.sd**2
        if self.family == "beta":
            return beta_shapes(mean, self.sd)
        if self.family == "gamma":
            return mean**2 / variance, variance / mean
        return self.mean, self.sd

    def distribution(self) -> Any:
        """Return the prior as a frozen SciPy distribution."""
        a, b = self.shapes
        if self.family == "gamma":
            return scipy.stats.gamma(a, loc=self.floor, scale=b)
        return (scipy.stats.beta if self.family == "beta" else scipy.stats.norm)(a, b)

    def to_free(self, value: float) -> float:
        """Transform a value of the parameter to its free coordinate."""
        if self.family == "normal":
            return (value - self.mean) / self.sd
        return scipy.special.logit(value) if self.family == "beta" else math.log(value - self.floor)

    def from_free(self, free: float) -> tuple[float, float]:
        """Return the parameter's value at the coordinate `free`, and that point's log density."""
        a, b = self.shapes
        if self.family == "normal":
            return a + b * free, -(free**2 + math.log(2 * math.pi)) / 2
        if self.family == "gamma":
            excess = math.exp(free)
            return self.floor + excess, a * (free - math.log(b)) - excess / b - math.lgamma(a)
        log_total = math.log1p(math.exp(free))
        constant = math.lgamma(a + b) - math.lgamma(a) - math.lgamma(b)
        return math.exp(free - log_total), a * free - (a + b) * log_total + constant


def to_free(priors: Mapping[str, Prior], values: Mapping[str, float]) -> Array:
    """Return the free coordinates of the parameters, (parameters,), in the order of `priors`."""
    return np.array([prior.to_free(values[name]) for name, prior in priors.items()])


def from_free(priors: Mapping[str, Prior], free: Array) -> tuple[dict[str, float], float]:
    """Return the parameters by name, and the log prior density of `free`."""
    pairs = [prior.from_free(x) for prior, x in zip(priors.values(), free.tolist(), strict=True)]
    values, densities = zip(*pairs, strict=True)
    return dict(zip(priors, values, strict=True)), sum(densities)
