"""Further series of a macro model, which are shown or matched but play no part in prices."""

from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array


@dataclass(frozen=True, kw_only=True, eq=False)
class LinearSeries:
    """p series z, driven by the k shocks v of the `MacroDynamics` that holds them:

        z[t] = on_states @ X[t−1] + on_shocks @ v[t]
        X[t] = transition @ X[t−1] + impact @ v[t]

    z is a deviation from the steady state, in the units that the user chose. The m states X are
    kept apart from those on which prices depend, so a series adds nothing to the cost of pricing,
    and may have a unit root.
    """

    names: tuple[str, ...]
    transition: Array  # (m, m)
    impact: Array  # (m, k)
    on_states: Array  # (p, m)
    on_shocks: Array  # (p, k)

    def columns(self, shocks: Array) -> dict[str, Array]:
        """Return each series, (T, ...), after the `shocks`, (T, ..., k), from the steady state."""
        states = np.zeros((*shocks.shape[1:-1], len(self.transition)))
        values = shocks @ self.on_shocks.T
        for t, innovation in enumerate(shocks @ self.impact.T):
            values[t] += states @ self.on_states.T
            states = states @ self.transition.T + innovation
        return {name: values[..., i] for i, name in enumerate(self.names)}
