"""The shocks of the journal papers' one run: MATLAB's default normal stream."""

from pathlib import Path

import numpy as np
import pytest

FILE = Path(__file__).parents[3] / "shared/reference/matlab_normals.csv"


def authors_normals():
    """Return 10,000 draws of the four shocks and of FOMC news, the first two of them zero."""
    if not FILE.is_file():
        pytest.skip(f"needs {FILE}")
    normals = np.loadtxt(FILE, delimiter=",", skiprows=1)
    normals[:2] = 0
    return normals[:, :4], normals[:, 4]


def authors_shocks(economy):
    return authors_normals()[0] * np.sqrt(np.diag(economy.dynamics.shock_covariance))
