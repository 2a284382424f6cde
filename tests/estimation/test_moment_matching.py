"""The restriction of a minimum-distance problem, against closed forms and SciPy's SLSQP."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from macrofin.errors import EquilibriumError
from macrofin.estimation.smm.moment_matching import MomentMatching

DESIGN = np.random.default_rng(0).normal(size=(6, 3))
VARIANCES = np.arange(1.0, 7)
LINEAR = MomentMatching(
    moments=lambda point: DESIGN @ point,
    targets=DESIGN @ [1.0, 2, 3] + np.random.default_rng(1).normal(size=6),
    covariance=np.diag(VARIANCES),
    lower=np.array([-9.0, -20, -9]),
    upper=np.array([9.0, 9, 30]),
)
COVARIANCE = np.linalg.inv(DESIGN.T / VARIANCES @ DESIGN)
UNRESTRICTED = COVARIANCE @ (DESIGN.T / VARIANCES) @ LINEAR.targets
FAR = np.array([-8.0, -15, 25])


def solved(problem, start=FAR, iterations=30):
    return problem.polish(problem.search(start, iterations))


@pytest.mark.parametrize("iterations", [1, 30])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_binding_restriction_gives_restricted_least_squares(sign, iterations):
    row = sign * np.array([1, 0.5, 0.25])
    problem = replace(LINEAR, restriction=lambda point: row @ point)
    fit = solved(problem, iterations=iterations)
    gain = COVARIANCE @ row / (row @ COVARIANCE @ row)
    assert fit.converged and fit.binding and not fit.excess
    assert fit.point == pytest.approx(UNRESTRICTED - gain * (row @ UNRESTRICTED - sign))
    variances = np.diag(COVARIANCE - np.outer(gain, row @ COVARIANCE))
    assert problem.standard_errors(fit) == pytest.approx(np.sqrt(variances))


@pytest.mark.parametrize("iterations", [1, 30])
def test_a_restriction_that_only_the_start_breaks_changes_nothing(iterations):
    problem = replace(LINEAR, restriction=lambda point: point[2] / 10)
    fit = solved(problem, iterations=iterations)
    assert fit.converged and not fit.binding
    assert fit.point == pytest.approx(UNRESTRICTED)
    assert problem.standard_errors(fit) == pytest.approx(np.sqrt(np.diag(COVARIANCE)))


@pytest.mark.parametrize("seed", range(12))
def test_a_curved_restriction_among_bounds_gives_slsqps_optimum(seed):
    rng = np.random.default_rng(seed)
    design, centre = rng.normal(size=(8, 4)), rng.uniform(0, 0.5, 4)
    problem = MomentMatching(
        moments=lambda point: design @ (point + 0.1 * point**2),
        targets=design @ rng.normal(1, 2, 4),
        covariance=np.eye(8),
        lower=np.zeros(4),
        upper=np.full(4, 1.5),
        restriction=lambda point: np.square(point - centre).sum(),
    )
    expected = minimize(
        lambda point: np.square(problem.moments(point) - problem.targets).sum(),
        centre,
        method="SLSQP",
        bounds=[(0, 1.5)] * 4,
        constraints={"type": "ineq", "fun": lambda point: 1 - problem.restriction(point)},
        tol=1e-12,
    )
    fit = solved(problem, np.full(4, 1.4), iterations=3)
    assert fit.converged and problem.restriction(fit.point) < 1 + 1e-9
    assert fit.point == pytest.approx(expected.x, abs=1e-5)


def test_a_restriction_that_cannot_be_met_is_reported():
    fit = solved(replace(LINEAR, restriction=lambda point: 3 + (point[0] / 100) ** 2))
    assert fit.excess == pytest.approx(2, abs=1e-3)
    assert not fit.converged and not fit.binding


def test_a_search_stays_where_the_restriction_is_defined():
    def restriction(point):
        if point[1] > 0:
            raise EquilibriumError("none here")
        return 0.0

    fit = solved(replace(LINEAR, restriction=restriction))
    assert fit.point[1] <= 0 and not fit.excess and not fit.converged
