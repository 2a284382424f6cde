"""What is said of the papers' grid at parameters that are not the papers'."""

import warnings

import numpy as np
import pytest

from macrofin import MacrofinWarning, load_calibration, monte_carlo_prices
from macrofin.calibrations import pricing
from macrofin.calibrations.calibration import SHIPPED
from macrofin.calibrations.pricing import grid_warning, measure_grid_error, solve_case
from macrofin.errors import NumericsError
from macrofin.habit.accuracy.grid_error import GridError, describe_sweep

PAPER = {"numerics": "paper", "tolerance": 2e-4}


@pytest.mark.parametrize("name", sorted(path.stem for path in SHIPPED.glob("*.yaml")))
def test_a_calibration_is_shipped_by_its_values_alone(name):
    calibration = load_calibration(name)
    assert calibration.with_values(**calibration.values).is_shipped()
    assert not calibration.with_values("published", gamma=2.01).is_shipped()


def test_the_error_agrees_with_monte_carlo(solved):
    solution = solved("pr2020", theta0=0.85)
    judge = monte_carlo_prices(solution.economy, np.zeros(3), -1.0, batches=4)
    expected = solution.price(-1)["price_consumption"] / np.exp(judge.log_prices[0, 0]) - 1
    assert expected < -0.05
    assert measure_grid_error(solution, surplus=-1).relative == pytest.approx(expected, abs=0.005)


def test_a_changed_case_names_itself_and_the_remedy():
    calibration = load_calibration("pr2020").with_values(theta0=0.93)
    sentence = r"of mine, period1, .* 389\.0 .* 39\.5% below the converged 642\.6\. Set 'numerics"
    with pytest.warns(MacrofinWarning, match=sentence):
        solve_case(calibration, "mine", "period1", **PAPER)


@pytest.mark.parametrize(("theta0", "numerics"), [(0.87, "paper"), (0.88, "converged")])
def test_nothing_is_said_of_shipped_parameters_or_converged_prices(solved, theta0, numerics):
    calibration = load_calibration("pr2020").with_values(theta0=theta0)
    solution = solved("pr2020", numerics, theta0=theta0)
    assert grid_warning(calibration, solution, 2e-4, "mine", "baseline") is None


def test_an_infinite_price_is_reported():
    calibration = load_calibration("pr2020").with_values(gamma_x=2)
    with warnings.catch_warnings(record=True, action="always") as caught:
        solve_case(calibration, "mine", "baseline", **PAPER)
    assert "cannot be checked" in str(caught[-1].message)
    assert "infinite" in str(caught[-1].message)


def test_a_refusal_of_the_converged_solver_is_passed_on(solved, monkeypatch):
    def refuse(*_):
        raise NumericsError("Cannot reach the tolerance.")

    monkeypatch.setattr(pricing, "solve", refuse)
    error = measure_grid_error(solved("pr2020"))
    assert error.relative is None
    assert error.describe("these", "Switch.").endswith("no price. Cannot reach the tolerance.")


@pytest.mark.parametrize(
    ("converged", "phrase"),
    [
        ([125, 80, 100], "between 20.0% below and 25.0% above the converged solver's. Set"),
        ([125, None], "is 20.0% below the converged solver's; that solver gives no price at 1 of"),
        ([None, None], "no price at any"),
    ],
)
def test_a_sweep_gives_the_range(converged, phrase):
    assert phrase in describe_sweep([GridError(paper=100, converged=x) for x in converged])
