"""Inference under diagonal weights, against closed forms and simulation."""

import numpy as np
import pytest

from macrofin.empirics.samples import Samples
from macrofin.estimation.smm.inference import LocalFit


def test_errors_and_the_j_test_have_their_nominal_size_in_a_linear_model():
    rng = np.random.default_rng(0)
    jacobian, factor = rng.normal(size=(7, 3)), rng.normal(size=(7, 7))
    fit, noise = LocalFit(jacobian), rng.normal(size=(4000, 7)) @ factor.T
    estimates = np.linalg.lstsq(jacobian, noise.T)[0]
    covariance = factor @ factor.T
    assert fit.standard_errors(covariance, covariance / 9) == pytest.approx(
        estimates.std(axis=1), rel=0.04
    )
    tests = [fit.j_test(gaps, covariance) for gaps in (jacobian @ estimates).T - noise]
    assert tests[0].degrees_of_freedom == 4
    assert np.mean([test.p_value < 0.05 for test in tests]) == pytest.approx(0.05, abs=0.01)


def test_collinear_parameters_have_no_error_and_spoil_no_other():
    fit = LocalFit(np.array([[1, 2, 0], [2, 4, 0], [0, 0, 4.0]]))
    assert fit.standard_errors(np.eye(3)) == pytest.approx([np.inf, np.inf, 0.25])
    assert fit.weakest_direction() == pytest.approx(np.array([2, -1, 0]) / np.sqrt(5))


def test_a_bootstrap_draw_keeps_true_lags_and_whole_blocks():
    draws = Samples.of({"t": np.arange(34.0)}).bootstrap(500, np.random.default_rng(0))
    assert draws["t"].shape == (30, 500) and (draws.change("t", 4) == 4).all()
    assert set(np.diff(draws["t"][:8], axis=0).ravel()) == {1, -29}  # blocks wrap around
    assert np.bincount(draws.rows.ravel())[4:] == pytest.approx(500, rel=0.15)
