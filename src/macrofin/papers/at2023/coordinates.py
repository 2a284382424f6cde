"""The free coordinates, in which searches and chains move.

They are the logs and logits of `estimation.mcmc.priors`, except for the habit. The posterior is a
thin, curved sheet in h, ψ and φ, just inside the largest habit that leaves a steady state. So the
habit's coordinate is the logit of its share of that limit, which makes the sheet thick and flat.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from macrofin.arrays import Array
from macrofin.estimation.mcmc.priors import Prior, from_free, to_free
from macrofin.papers.at2023.model import habit_limit


@dataclass(frozen=True)
class Coordinates:
    """The map between the estimated parameters and vectors in the order of `priors`.

    Both directions raise `SteadyStateError` where no habit leaves a steady state.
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
        # The beta density of h over that of the share, times dh/dshare.
        correction = a * math.log(limit) + (b - 1) * math.log((1 - h) / (1 - share))
        return values | {"h": h}, log_prior + correction
