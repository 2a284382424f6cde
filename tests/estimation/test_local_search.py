"""The constrained local searches, on problems whose solutions are known in closed form."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from macrofin.estimation.smm.local_search import (
    Evaluation,
    levenberg_marquardt,
    maximise_feature,
    minimise,
)


def bowl(weight, highest=10.0):
    """(x − 1)² + (y − 2)² + weight × |x|, with y at most `highest`, and undefined if x > 3."""

    def model(points):
        x, y = points.T
        residuals = np.where(x[:, None] > 3, np.nan, points - [1, 2])
        return Evaluation(residuals, weight * x, (highest - y)[:, None], points)

    return model


@pytest.mark.parametrize(
    ("weight", "highest", "expected"), [(1, 10, [0.5, 2]), (5, 10, [0, 2]), (5, 1, [0, 1])]
)
def test_minimum_beside_the_kink_on_it_and_on_a_constraint(weight, highest, expected):
    found = minimise(bowl(weight, highest), np.array([-4.0, -3.0]), 1e-13)
    assert_allclose(found, expected, atol=1e-6)


def test_descents_end_admissible_and_an_undefined_start_stops_no_other():
    model = bowl(0, highest=1)
    points, values = levenberg_marquardt(
        model, np.array([[-5.0, -5.0], [4.0, 0.0], [2.9, 8.0]]), 30
    )
    assert_allclose(points[[0, 2]], [[1, 1], [1, 1]], atol=0.01)
    assert np.isinf(values).tolist() == np.isinf(model(points).distance).tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    ("direction", "expected"), [([0, 1], 2.5), ([0, -1], -0.5), ([-1, 0], 0.5)]
)
def test_extremes_of_a_disc_that_a_constraint_cuts(direction, expected):
    found = maximise_feature(
        bowl(0, highest=2.5), np.array([1.0, 2.0]), np.array(direction), 1.5**2
    )
    assert found @ direction == pytest.approx(expected, abs=2e-3)
