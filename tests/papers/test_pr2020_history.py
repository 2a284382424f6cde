"""The history of risk aversion: its accuracy on simulated data, and its path on the real ones."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from macrofin import load_calibration, solve
from macrofin.errors import DataError
from macrofin.habit.filtering.point_mass import infer_surplus
from macrofin.habit.filtering.state_space import MACRO, MARKETS, OBSERVED, state_space
from macrofin.papers.pr2020.exhibits.extension_figures import figure_history
from macrofin.papers.pr2020.filtered_history import (
    ERRORS,
    filter_accuracy,
    filtered_history,
    observations,
)

QUARTERS = pd.period_range("2001Q1", periods=98, freq="Q")
MADE_UP = pd.DataFrame(1.0, QUARTERS, list(OBSERVED))


@pytest.fixture(scope="module")
def solution():
    return solve(load_calibration("pr2020").economy(), "converged")


@pytest.fixture(scope="module")
def accuracy(solution):
    observed = observations(MADE_UP[list(MACRO)], MADE_UP[list(MARKETS)], "2001Q1", None, ["2020"])
    return filter_accuracy(solution, observed, samples=40, seed=1)


@pytest.fixture(scope="module")
def panels(panel):
    return panel("macro", vintage="current"), panel("returns_10y", vintage="current")


def test_the_correlation_with_true_surplus_exceeds_nine_tenths(accuracy):
    assert accuracy.without_errors.mean > accuracy.with_errors.mean > 0.9
    assert max(accuracy.real_time.mean, accuracy.noisy_returns.mean) < accuracy.with_errors.mean


def test_the_note_quotes_the_measurement(solution, accuracy):
    history = filtered_history(solution, MADE_UP[-24:], ["1990", "2020"])
    measured = replace(accuracy, with_errors=replace(accuracy.with_errors, mean=0.4321))
    recessions = pd.DataFrame({"recession": 0}, pd.date_range("2019", "2026", freq="MS"))
    note = figure_history(history, measured, recessions).note
    assert "mean correlation of 0.43" in note
    assert "Macro data for 2020 are ignored" in note


def test_the_note_explains_a_weaker_response_only_where_there_is_one(solution, accuracy, panels):
    recessions = pd.DataFrame({"recession": 0}, pd.date_range("2001", "2020", freq="MS"))
    history = filtered_history(solution, observations(*panels, "2001Q2", "2019Q2"))
    assert "Stocks respond less in 2009" in figure_history(history, accuracy, recessions).note
    monotone = replace(history, stock_response=[-x for x in history.risk_aversion])
    assert "respond less" not in figure_history(monotone, accuracy, recessions).note


def test_only_an_open_sample_may_outlast_the_yield():
    macro, returns = MADE_UP[list(MACRO)], MADE_UP[list(MARKETS)].copy()
    returns.loc["2025Q1":, "nominal_yield"] = np.nan
    observed = observations(macro, returns, "2010Q1", None)
    assert tuple(observed) == OBSERVED
    assert observed.isna().sum().tolist() == [1, 0, 0, 0, 2]
    with pytest.raises(DataError, match="nominal_yield end in 2024Q4"):
        observations(macro, returns, "2010Q1", "2025Q2")


def test_the_real_history_is_believable_with_and_without_the_pandemic(solution, panels):
    paths = []
    for ignored in ([], ["2020"]):
        observed = observations(*panels, "2001Q2", None, ignored)
        history = filtered_history(solution, observed, ignored)
        risk_aversion = pd.Series(history.risk_aversion, observed.index)
        assert str(risk_aversion.idxmax()) == "2009Q1"
        assert risk_aversion.max() < 1000
        assert pd.Series(history.equity_premium, observed.index)["2022":].min() > 2
        paths.append(np.log(risk_aversion))
    assert (paths[0] - paths[1]).abs().max() < 0.1


def test_the_real_history_hardly_depends_on_the_grid(solution, panels):
    model, data = state_space(solution, ERRORS), observations(*panels, "2001Q2", None).to_numpy()
    finer = infer_surplus(model, data[None], points=800, nodes=11)
    assert np.abs(infer_surplus(model, data[None]).mean() - finer.mean()).max() < 0.03
