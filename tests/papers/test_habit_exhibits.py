"""The habit papers' exhibits say what their jobs did, and mark their inputs and estimates."""

import warnings
from pathlib import Path

import pytest

from macrofin import load_calibration, solve
from macrofin.exhibits.cells import in_words
from macrofin.papers.cpv2020.exhibits import parameter_table
from macrofin.papers.cpv2020.results import Estimations, SecondPeriodEstimation
from macrofin.papers.habit_shared.exhibits.cells import simulation_note
from macrofin.papers.habit_shared.exhibits.sweep_figure import figure_sweep
from macrofin.papers.habit_shared.exhibits.var_figure import method_note
from macrofin.papers.habit_shared.parameters import stored_parameters
from macrofin.papers.habit_shared.results import PricedMoments, SweepPoint
from macrofin.papers.habit_shared.sweep import sweep_point
from macrofin.papers.habit_shared.var_bands import bootstrap_bands
from macrofin.papers.habit_shared.var_fit import VarEstimate, compare_responses
from macrofin.papers.pr2020 import announcements
from macrofin.papers.pr2020.exhibits import figures, tables
from macrofin.papers.pr2020.results import VolatilityEstimates
from macrofin.papers.pr2020.shock_responses import trace_shocks
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import as_type

ARCHIVE = Path(__file__).parents[2] / "archive"
PAPER = {"numerics": "paper", "tolerance": 2e-4}


def parameters(name):
    return stored_parameters(load_calibration(name))


def warnings_of(function, *arguments, **keywords):
    with warnings.catch_warnings(record=True, action="always") as caught:
        function(*arguments, **keywords)
    return [str(warning.message) for warning in caught]


def test_notes_follow_the_sizes_of_the_computation(monkeypatch):
    economy = load_calibration("pr2020").economy()
    monkeypatch.setattr(announcements, "FIGURE_QUARTERS", 1234)
    slopes = announcements.slopes_by_state(solve(economy), [4.3, 3.3], runs=3, seed=0)
    assert "3 runs of 1,234 quarters" in figures.figure_5(slopes).note
    assert "3 runs of 1,234 quarters" in simulation_note(
        PricedMoments(**vars(slopes), numerics="paper")
    )

    monkeypatch.setattr("macrofin.empirics.macro_var.BOOTSTRAP_SAMPLES", 40)
    monkeypatch.setattr("macrofin.empirics.bands.QUANTILES", (0.1, 0.9))
    var = as_type(VarEstimate, Result.load(ARCHIVE / "pr2020/estimates/var.json").values, "")
    fit = compare_responses(var, bootstrap_bands(var, trials=7), economy.dynamics)
    assert "with 40 parametric" in method_note(fit)
    assert "In 7 samples" in method_note(fit)
    assert fit.bands.level == pytest.approx(0.8)


def test_small_whole_numbers_are_spelled_out():
    assert [in_words(n) for n in (4, 5.0, 2.5, 1200)] == ["four", "five", "2.5", "1,200"]


def test_only_the_responses_of_prices_warn_of_the_grid():
    changed = load_calibration("pr2020").with_values(theta0=0.88)
    assert warnings_of(trace_shocks, changed, "mine", "baseline", **PAPER) == []
    responses = trace_shocks(changed, "mine", "baseline", **PAPER)
    assert warnings_of(figures.figure_3, responses) == []
    (message,) = warnings_of(figures.figure_4, responses)
    assert "below the converged" in message


@pytest.mark.parametrize(("numerics", "sentences"), [("paper", 1), ("converged", 0)])
def test_a_sweep_warns_of_the_grid_once(numerics, sentences, tmp_path):
    settings = PAPER | {"numerics": numerics, "bond_quarters": 40, "runs": 2, "seed": 0}
    points = [
        sweep_point(load_calibration("pr2020"), {"gamma_x": value}, **settings)
        for value in (0.4, 0.6, 2)
    ]
    Result(values={"points": points}).save(file := tmp_path / "sweep.json")
    points = as_type(list[SweepPoint], Result.load(file).values["points"], file)
    assert [point.status for point in points] == ["solved", "solved", "no_price"]
    messages = warnings_of(
        figure_sweep,
        {"Model": points},
        parameters=[["", "", "", ""]],
        moments={"equity_premium": ""},
    )
    assert ["is between" in message for message in messages] == [True] * sentences


def test_pr2020_table_1_tells_inputs_from_estimates():
    inputs = parameters("pr2020")
    cells = tables.table_1(inputs).record().numbers
    assert sum(cell.given for cell in cells.values()) == len(inputs.calibration.values)

    estimation = VolatilityEstimates(
        **dict.fromkeys(("objective", "grid_objective", "start_objective"), 1.0),
        **dict.fromkeys(("estimates", "grid"), dict.fromkeys(tables.ESTIMATED, 0.4)),
        standard_errors=dict.fromkeys(tables.ESTIMATED, 0.03),
        **{"sample": "", "responses": 7, "points": 8, "dropped": 0},
    )
    record = tables.table_1(inputs, estimation).record()
    assert "matches 7 impulse responses" in record.note
    assert all(key.startswith("calibrated/") for key, x in record.numbers.items() if x.given)
    assert not record.numbers["calibrated/theta1/value"].given  # implied
    with_errors = [key.rpartition("/")[2] for key, x in record.numbers.items() if x.standard_error]
    assert sorted(with_errors) == ["grid"] * 4 + ["value"] * 4


def test_cpv2020_table_1_tells_inputs_from_estimates():
    inputs = dict.fromkeys(("period1", "period2"), parameters("cpv2020_period1"))
    fit = SecondPeriodEstimation(
        **{"estimates": {"b_i_i": 0.3}, "standard_errors": {"b_i_i": 0.2}, "start": {"b_i_i": 0.3}},
        **{"objective": 1.0, "start_objective": 2.0, "p_values": {}},
        **{"sample": "", "points": 64, "equilibria": 9, "dropped": 1},
        **{"grid": {}, "grid_objective": 3.0, "starts": 5, "agreeing": 2, "on_bounds": {}},
        **{"on_limits": [], "near_best": [], "without_correlation": []},
    )
    table = parameter_table.table_1(inputs, Estimations(period1=fit, period2=fit))
    cells = {cell.label: cell for cell in table.record().numbers.values()}
    row = "B. Estimated: Funds rate on the funds rate | Period 2"
    assert (cells[f"{row}: Value"].given, cells[f"{row}: Value"].standard_error) == (False, 0.2)
    assert cells[f"{row}: Authors"].given
    assert cells["A. Calibrated: Utility curvature | Period 1: Value"].given
    assert not any(cell.given for name, cell in cells.items() if name.startswith(("C.", "Fit")))
