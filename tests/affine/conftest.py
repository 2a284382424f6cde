import numpy as np
import pytest

from macrofin.papers.cw2020.inputs import CALIBRATIONS

THETAS = {
    model: [given.mean for given in values.values()] for model, values in CALIBRATIONS.items()
}
THETAS["gaussian"] = [0.003, 0.0015, 0.97, 0.06, -0.01, 0.93, -1e-4, 2e-3, 3e-3, 5e-4, 2e-4]


@pytest.fixture
def thetas() -> dict[str, np.ndarray]:
    """Time-series parameters of each model."""
    return {model: np.array(theta) for model, theta in THETAS.items()}


@pytest.fixture(params=sorted(THETAS))
def theta(request: pytest.FixtureRequest) -> np.ndarray:
    return np.array(THETAS[request.param])


@pytest.fixture
def rng() -> np.random.Generator:
    return np.random.default_rng(0)
