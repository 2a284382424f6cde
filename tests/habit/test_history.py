"""The filter of surplus consumption, on data that the model made."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, special

from macrofin import impulse_responses
from macrofin.habit.filtering.point_mass import infer_surplus
from macrofin.habit.filtering.recovery import add_errors, simulate_data, surplus_correlations
from macrofin.habit.filtering.state_space import MeasurementErrors, state_space
from macrofin.habit.history import in_model_timing, market_conditions
from macrofin.habit.simulation import draw_path, path_from_shocks, tabulate_path

ERRORS = MeasurementErrors(
    innovation_sd=(0.8, 0.6, 0.4, 4.0, 0.4), persistence=(0.9, 0, 0.9, 0, 0.7)
)


@pytest.fixture(scope="module")
def solution(solved):
    return solved("pr2020", "converged")


@pytest.fixture(scope="module")
def model(solution):
    return state_space(solution, ERRORS)


@pytest.fixture(scope="module")
def long_run(solution):
    """Every three quarters of a long simulation, priced exactly, and the trend before them."""
    path = draw_path(solution.economy, np.random.default_rng(0), 600_000)
    table = pd.DataFrame(tabulate_path(path, solution.prices, 40))
    names = ["output_gap", "inflation", "funds_rate", "stock", "nominal_yield", "surplus"]
    windows = np.lib.stride_tricks.sliding_window_view(table[names].to_numpy(), 3, axis=0)
    return windows, 400 * path.trend_inflation[: len(windows), None, None]


# Calm returns show that surplus was high from the start, which only the smoother can know.
@pytest.mark.parametrize(("returns", "hindsight"), [((3, -11, -9), 0), ((0, 1, 1), 0.1)])
def test_the_posterior_against_importance_sampling(long_run, model, returns, hindsight):
    macro = [[-1.0, 2.0, 3.0], [-1.5, np.nan, 2.8], [-2.5, 1.5, 2.5]]
    data, (windows, first_trend) = np.column_stack([macro, returns, [4.5, 4.2, 4.0]]), long_run
    trend = np.array([0, 1, 1, 0, 1])
    series = windows[:, :5] - first_trend * trend[:, None]

    # Errors, constants and the initial trend are Gaussian, so they are integrated out exactly.
    lags = np.abs(np.subtract.outer(range(3), range(3)))
    pairs = zip(ERRORS.innovation_sd, ERRORS.persistence, strict=True)
    covariance = linalg.block_diag(*(sd**2 * rho**lags / (1 - rho**2) for sd, rho in pairs))
    for loading in (5 * trend, [2, 0, 0, 0, 0], [0, 0, 2, 0, 2], [0, 0, 0, 0, 2]):
        covariance += np.kron(np.outer(loading, loading), np.ones((3, 3)))
    gaps = (data.T - series).reshape(-1, 15)

    def weights(quarters):
        seen = np.isfinite(gaps[0]) & np.tile(np.arange(3) < quarters, 5)
        precision = np.linalg.inv(covariance[np.ix_(seen, seen)])
        return special.softmax(-(gaps[:, seen] @ precision * gaps[:, seen]).sum(axis=1) / 2)

    surplus, last = windows[:, 5], weights(3)
    assert 1 / (last @ last) > 2000  # so the oracle's standard error is about 0.015
    posterior = infer_surplus(model, data[None], points=160)
    filtered = [weights(t + 1) @ surplus[:, t] for t in range(3)]
    assert_allclose(posterior.mean(smoothed=False)[0], filtered, atol=0.04)
    assert_allclose(posterior.mean()[0], last @ surplus, atol=0.04)
    assert abs(filtered[0] - last @ surplus[:, 0]) > hindsight
    below = last @ (surplus < posterior.quantile(0.1))
    assert_allclose(below, 0.1, atol=0.03)


def test_bands_cover_the_truth_as_often_as_they_claim(solution, model):
    rng = np.random.default_rng(1)
    data, truth = simulate_data(solution, 150, 20, rng)
    posterior = infer_surplus(model, add_errors(data, ERRORS, rng), points=100, nodes=3)
    inside = (posterior.quantile(0.1) < truth) & (truth < posterior.quantile(0.9))
    assert inside.mean() == pytest.approx(0.8, abs=3 * inside.mean(axis=1).std() / np.sqrt(150))


def test_simulated_errors_have_their_stated_size_and_persistence():
    errors = add_errors(np.zeros((4000, 30, 5)), ERRORS, np.random.default_rng(0))
    variance = np.array([0.64 / 0.19, 0.36, 0.16 / 0.19, 16, 0.16 / 0.51])
    assert_allclose(errors.var(axis=(0, 1)), variance + np.array([4, 0, 4, 0, 8]), rtol=0.06)
    changes = 2 * variance * (1 - np.array(ERRORS.persistence))
    assert_allclose(np.diff(errors, axis=1).var(axis=(0, 1)), changes, rtol=0.02)


def test_samples_are_filtered_independently_and_missing_returns_hurt(solution, model):
    data, truth = simulate_data(solution, 12, 40, np.random.default_rng(2))
    together, _ = surplus_correlations(model, data, truth)
    assert_allclose(surplus_correlations(model, data[3:4], truth[3:4])[0], together[3])
    data[..., 3] = np.nan
    assert surplus_correlations(model, data, truth)[0].mean() < together.mean() - 0.1


def test_a_lockdown_in_the_macro_data_counts_as_little_as_missing_data(
    solution, model, monkeypatch
):
    data = simulate_data(solution, 1, 30, np.random.default_rng(3))[0].repeat(2, axis=0)
    data[0, 15, 0], data[1, 15, 0] = np.nan, data[1, 15, 0] - 10

    def effect():
        return np.ptp(infer_surplus(model, data, points=64).mean(), axis=0).max()

    robust = effect()
    monkeypatch.setattr("macrofin.habit.filtering.point_mass.OUTLIER", np.inf)
    assert robust < 0.01 < effect() / 5


@pytest.mark.parametrize(
    ("ignored", "blank"), [(["2020Q2"], ["2020Q2"]), (["2020"], ["2020Q1", "2020Q2", "2020Q3"])]
)
def test_quarters_are_ignored_by_the_date_of_their_report(ignored, blank):
    index = pd.period_range("2019Q3", "2020Q3", freq="Q")
    macro = pd.DataFrame({"output_gap": np.arange(5.0), "inflation": 2.0}, index)
    timed = in_model_timing(macro, ignored)
    assert list(index[timed["inflation"].isna()].astype(str)) == blank
    assert list((index[timed["output_gap"].isna()] + 1).astype(str)) == [*blank, "2020Q4"]
    assert timed.loc["2019Q3", "output_gap"] == macro.loc["2019Q4", "output_gap"]


def test_stock_response_at_the_steady_state_is_the_impulse_response(solution):
    path = path_from_shocks(solution.economy, np.zeros((1, 4)))
    now = market_conditions(solution, path).iloc[0]
    impact = impulse_responses(solution, 0, size=0.7).loc["short_term_policy", 0]
    # A quarter's return also has a dividend, which is 0.4% of the price.
    expected = impact["stock"] * 0.25 / impact["funds_rate"]
    assert now["stock_response"] == pytest.approx(expected, rel=0.02)
    assert now["risk_aversion"] == pytest.approx(2 / 0.0443503)
