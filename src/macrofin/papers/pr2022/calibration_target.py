"""The trough in consumption after a policy shock, to which the paper calibrates θ1."""

import numpy as np

from macrofin.habit.economy import Economy
from macrofin.habit.simulation import path_from_shocks

HORIZON = 40  # quarters


def consumption_trough(economy: Economy) -> dict[str, float]:
    """Return the size and the timing of the largest fall in consumption after a policy shock.

    `trough` is in percent, for a shock that raises the funds rate by one annual percentage point on
    impact. `trough_quarter` counts the quarter of impact as 1.
    """
    d = economy.dynamics
    shocks = np.zeros((HORIZON + 1, len(d.shocks)))
    shocks[1, d.shocks.index("policy")] = 1e-4  # any size will do, as the response is linear
    path = path_from_shocks(economy, shocks)
    consumption = 100 * np.cumsum(path.consumption_growth - economy.preferences.g)
    response = consumption / (400 * path.states[1] @ d.nominal_rate)
    return {"trough": float(response.min()), "trough_quarter": int(response.argmin()) + 1}
