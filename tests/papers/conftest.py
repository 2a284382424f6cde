import numpy as np
import pandas as pd
import pytest

from macrofin.habit.simulation import draw_path
from tests.data.conftest import mirror, panel  # noqa: F401


@pytest.fixture(scope="session")
def simulated_macro():
    """Make a macro panel from 1979Q2 on, in the model's timing."""

    def simulated_macro(economy, quarters, seed):
        path = draw_path(economy, np.random.default_rng(seed), 100 + quarters)
        levels = (path.states + np.outer(path.trend_inflation, [0, 1, 1])) * [100, 400, 400]
        index = pd.period_range("1979Q2", periods=quarters, freq="Q")
        return pd.DataFrame(levels, index, ["output_gap", "inflation", "funds_rate"])

    return simulated_macro
