"""Compare the economies of two calibrations."""

import numpy as np
from numpy.testing import assert_allclose


def assert_same_dynamics(economy, expected):
    """Compare all that prices depend on, which does not include the choice of states."""

    def responses(d):
        rows, states = [d.consumption_shock, d.trend_shock], d.impact
        for _ in range(40):
            rows += [x @ states for x in (d.growth, d.real_rate, d.bond_rate, d.inflation)]
            states = d.transition @ states
        return np.array(rows) @ d.shock_factor

    assert_allclose(responses(economy.dynamics), responses(expected.dynamics), atol=1e-10)
    assert economy.preferences == expected.preferences
