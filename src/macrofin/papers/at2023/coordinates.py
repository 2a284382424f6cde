"""The transformation of the parameters to the unbounded (free) coordinates used in estimation.

The coordinates are the logs and logits of `estimation.mcmc.priors`, except for the habit h. A
steady state exists only if h is below a limit that depends on ψ and φ, and the posterior lies along
a narrow, curved ridge just below that limit. The habit's coordinate is therefore the logit of h
divided by the limit. This straightens and widens the ridge, so the sampler can take larger steps.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from macrofin.arrays import Array
from macrofin.estimation.mcmc.priors import Prior, from_free, to_free
from macrofin.papers.at2023.model import habit_limit


@dataclass(frozen=True)
class Coordinates:
    """The map between the estimated parameters and free coordinates, in the order of `priors`.

    Both directions raise `SteadyStateError` if there is no steady state at any value of h.
    """

    priors: Mapping[str, Prior]
    fixed: Mapping[str, float]

    def to_free(self, values: Mapping[str, float]) -> Array:
        """Return the coordinates of parameters that have a steady state."""
        if "h" in self.priors:
            values = {**values, "h": values["h"] / habit_limit({**self.fixed, **values})}
        return to_free(self.priors, values)

    def from_free(self, free: Array) -> tuple[dict[str, float], float]:
        """Return the estimated parameters by name, and the log prior density of `free`."""
        values, log_prior = from_free(self.priors, free)
        if (prior := self.priors.get("h")) is None:
            return values, log_prior
        share, (a, b) = values["h"], prior.shapes
        limit = habit_limit({**self.fixed, **values})
        h = share * limit
        # `log_prior` applied the beta prior to the share, but it is the prior of h. Add the log
        # ratio of the two densities, and the log Jacobian, ln(dh/dshare).
        correction = a * math.log(limit) + (b - 1) * math.log((1 - h) / (1 - share))
        return values | {"h": h}, log_prior + correction
