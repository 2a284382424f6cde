"""Corollary 1's critical gamma, with the shock and in the authors' Gaussian model."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from macrofin.affine.consumption_claim import solve_claim
from macrofin.affine.existence import critical_gamma, largest_beta
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import StateProcess
from macrofin.papers.cw2020 import solutions
from tests.affine.fits import FITS


@pytest.fixture(params=FITS)
def fitted(request):
    theta, phi_q, expected = FITS[request.param]
    process = StateProcess.from_theta(np.array(theta))
    tilt = np.pad(process.phi_g[2:, 2:] - phi_q, (2, 0))
    return process, Preferences(gamma=4, psi=0.8, tilt=tilt), expected


def test_critical_gamma_is_from_long_run_growth_under_q(fitted):
    """Oracle: step the moments of (g, log consumption) forward under Q until their gains settle."""
    process, preferences, expected = fitted
    add = np.vstack([np.eye(4), np.eye(4)[1]])  # log consumption gains the growth of the month
    step = np.column_stack([add @ (process.phi_g - preferences.tilt), np.eye(5)[4]])
    drift = add @ (process.mean_g - process.phi_g @ process.mean_g)
    shocks = add @ np.tensordot(process.mean_h, process.omega_h, 1) @ add.T
    for _ in range(20_000):  # what one month adds to each, so many months later
        drift, shocks = step @ drift, step @ shocks @ step.T
    gamma = critical_gamma(process, preferences)
    assert gamma == pytest.approx(1 + 2 * drift[4] / shocks[4, 4], rel=1e-6)
    assert round(gamma, 1) == expected
    assert critical_gamma(process) > 45  # the physical persistence gives another number


def test_at_the_critical_gamma_the_gaussian_model_stops_allowing_beta_of_one(fitted):
    process, preferences, _ = fitted
    none = np.zeros(0)
    gaussian = replace(
        process,
        omega_0=np.tensordot(process.mean_h, process.omega_h, 1),
        omega_h=np.zeros((0, 4, 4)),
        mean_h=none,
        phi_h=none,
        sigma_h=none,
    )

    def log_limit(gamma):  # an infinite ratio is the limit (E.2)
        return solve_claim(gaussian, replace(preferences, gamma=gamma), 30.0).log_beta

    gamma = critical_gamma(process, preferences)
    assert brentq(log_limit, 1.1, 400) == pytest.approx(gamma, rel=1e-6)
    assert solutions._limits(process, preferences).critical_gamma == gamma


def test_the_recovered_gaussian_model_has_the_published_limits():
    """Appendix F.1 has 146.5 and 0.9996. They agree at psi = 0.7, the value of Figure S2."""
    process = solutions.recovered_gaussian()
    assert critical_gamma(process) == pytest.approx(146.5)
    limits = [largest_beta(process, Preferences(gamma=244, psi=psi)) for psi in (0.7, 0.8)]
    assert np.round(limits, 4).tolist() == [0.9996, 0.9998]
