import functools
from collections.abc import Callable

import pytest

from macrofin import Solution, load_calibration, solve


@pytest.fixture(scope="session")
def solved() -> Callable[..., Solution]:
    """Solve a shipped calibration, with any changes, only once."""

    @functools.cache
    def solved(name: str, numerics: str = "paper", **changes: float) -> Solution:
        return solve(load_calibration(name).with_values(**changes).economy(), numerics)

    return solved
