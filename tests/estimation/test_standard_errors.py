"""Standard errors of moment estimators, against closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from macrofin.errors import NumericsError
from macrofin.estimation.smm.standard_errors import equality_p_value, jacobian, sandwich


def test_jacobian_with_steps_of_different_sizes():
    def moments(p):
        return np.array([p[0] * p[1], np.exp(p[0]), p[1] ** 3])

    ours = jacobian(moments, np.array([1.0, 2.0]), np.array([1e-6, 1e-4]))
    assert_allclose(ours, [[2, 1], [np.e, 0], [0, 12]], atol=1e-7)


@pytest.mark.parametrize(("m", "k"), [(1, 1), (1, 3), (4, 1), (4, 3)])
def test_jacobian_keeps_its_shape_and_takes_the_given_steps(m, k):
    """At zero, the central difference of x³ with the step h is h²."""
    weights, steps = np.arange(1.0, m * k + 1).reshape(m, k), np.arange(1, k + 1) / 10
    ours = jacobian(lambda x: weights @ x**3, np.zeros(k), steps)
    assert_allclose(ours, weights * steps**2, strict=True)


def test_weighted_mean_of_two_correlated_measurements():
    derivatives, covariance = np.ones((2, 1)), np.array([[1, 0.5], [0.5, 4]])
    variance = sandwich(derivatives, derivatives.T * [3, 1], covariance).item()
    assert variance == pytest.approx((9 * 1 + 2 * 3 * 0.5 + 4) / 16)


def test_efficient_weights_give_the_inverse_information():
    rng = np.random.default_rng(0)
    derivatives, covariance = (
        rng.normal(size=(6, 3)) * [1e-4, 1, 1e4],
        np.cov(rng.normal(size=(6, 20))),
    )
    combination = derivatives.T @ np.linalg.inv(covariance)
    assert_allclose(
        sandwich(derivatives, combination, covariance), np.linalg.inv(combination @ derivatives)
    )


@pytest.mark.parametrize("derivatives", [np.ones((3, 2)), np.outer([1, 2, 3], [1, 0])])
def test_parameters_that_are_not_identified(derivatives):
    with pytest.raises(NumericsError, match="do not identify"):
        sandwich(derivatives, derivatives.T, np.eye(3))


def test_equality_is_rejected_at_five_percent_at_1_96_standard_errors():
    assert equality_p_value(1, 0.3, 1 + 1.959964 * 0.5, 0.4) == pytest.approx(0.05)
