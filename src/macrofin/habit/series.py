"""Further series of a macro model, which are shown or matched but play no part in prices."""

from dataclasses import dataclass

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
