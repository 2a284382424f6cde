"""The filter of the model's states, on data that the model made."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin import impulse_responses
from macrofin.habit.history import (
    filter_states,
    in_model_timing,
    market_conditions,
    surplus_correlations,
)
from macrofin.habit.simulation import draw_path, path_from_shocks


@pytest.fixture(scope="module")
def solution(solved):
    return solved("pr2020", "converged")


def observe(path):
    """The three observed series, with constants that the model does not have."""
    x, pi, i = path.states.T
    return pd.DataFrame(
        {
            "output_gap": 100 * x - 1,
            "inflation": 400 * (pi + path.trend_inflation) + 2,
            "funds_rate": 400 * (i + path.trend_inflation) + 4,
        }
    )


def test_filter_is_the_gaussian_conditional_mean(solution):
    """Condition the last quarter's states and shocks on all 3 × 12 observations at once."""
    economy, quarters = solution.economy, 12
    d = economy.dynamics
    macro = observe(draw_path(economy, np.random.default_rng(0), 100 + quarters))

    # Each column of `state` is the effect of one independent standard normal.
    state = np.zeros((4, 4 * quarters))
    state[:3, :3], state[3, 3] = np.linalg.cholesky(d.state_covariance), np.sqrt(0.1)
    rows = []
    for t in range(quarters):
        shock = np.sqrt(d.shock_covariance) @ np.eye(4, 4 * quarters, k=4 * t)
        if t:
            state = np.vstack([d.transition @ state[:3] + d.impact @ shock, state[3] + shock[3]])
        rows += [100 * state[0], 400 * (state[1] + state[3]), 400 * (state[2] + state[3])]
    real_rate = (macro["funds_rate"] - macro["inflation"]).mean()
    centred = macro - [macro["output_gap"].mean(), 0, real_rate]
    normals = np.linalg.pinv(rows) @ centred.to_numpy().ravel()

    filtered = filter_states(economy, macro)
    assert_allclose(filtered.states[-1], state[:3] @ normals, atol=1e-9)
    assert_allclose(filtered.shocks[-1], shock @ normals, atol=1e-9)


def test_filter_recovers_consumption_surprises(solution):
    economy = solution.economy
    truth = draw_path(economy, np.random.default_rng(0), 2100)
    errors = filter_states(economy, observe(truth)).shocks - truth.shocks
    assert (errors @ economy.dynamics.consumption_shock).std() < economy.dynamics.sigma_c / 3


def test_filter_recovers_surplus_consumption_when_the_trend_is_constant(solved):
    """A moving trend leaves ŝ poorly known; see `filter_states`."""
    economy = solved("pr2020", "converged", sigma_lt=0).economy
    truth = draw_path(economy, np.random.default_rng(0), 2100)
    error = (filter_states(economy, observe(truth)).surplus - truth.surplus)[200:]
    assert error.std() < truth.surplus.std() / 3


def test_the_correlation_with_true_surplus_agrees_with_a_textbook_filter(solution):
    """Simulate and filter 4,000 samples at once, with draws and recursions of the test's own."""
    economy, quarters, samples = solution.economy, 60, 4000
    d, theta0, rng = economy.dynamics, economy.preferences.theta0, np.random.default_rng(1)

    def next_surplus(surplus, states, shocks):
        surprise = economy.sensitivity(surplus) * (shocks @ d.consumption_shock)
        return theta0 * surplus + states[:, :3] @ economy.surplus_drift + surprise

    # The state is (Y, trend inflation, shocks); the gap, inflation and the rate are observed.
    move = np.zeros((8, 8))
    move[:3, :3], move[3, 3] = d.transition, 1
    impact, seen = np.vstack([d.impact, d.trend_shock, np.eye(4)]), np.eye(3, 8)
    seen[1:, 3] = 1
    state, surplus, truth, data = np.zeros((samples, 8)), np.zeros(samples), [], []
    for _ in range(100 + quarters):
        shocks = rng.normal(scale=np.sqrt(np.diag(d.shock_covariance)), size=(samples, 4))
        surplus, state = next_surplus(surplus, state, shocks), state @ move.T + shocks @ impact.T
        truth.append(surplus)
        data.append(state @ seen.T)
    truth, data = np.array(truth[100:]), np.array(data[100:])
    data[..., 0] -= data[..., 0].mean(axis=0)
    data[..., 2] -= (data[..., 2] - data[..., 1]).mean(axis=0)

    variance = np.zeros((8, 8))
    variance[:3, :3], variance[3, 3] = d.state_covariance, 0.1
    state, filtered = np.zeros((samples, 8)), [np.zeros(samples)]
    for observed in data:
        gain = variance @ seen.T @ np.linalg.inv(seen @ variance @ seen.T)
        before, forecast = state, state @ move.T
        state = forecast + (observed - forecast @ seen.T) @ gain.T
        filtered.append(next_surplus(filtered[-1], before, state[:, 4:]))
        variance = move @ (variance - gain @ seen @ variance) @ move.T
        variance += impact @ d.shock_covariance @ impact.T
    expected = pd.DataFrame(filtered[1:]).corrwith(pd.DataFrame(truth))

    macro = pd.DataFrame(0.0, range(quarters), ["output_gap", "inflation", "funds_rate"])
    ours = surplus_correlations(economy, macro, 400, seed=0)
    assert ours.mean() == pytest.approx(expected.mean(), abs=3 * expected.std() / np.sqrt(400))
    assert ours.std() == pytest.approx(expected.std(), rel=0.2)


def test_the_correlation_is_seeded_and_suffers_from_missing_data(solution):
    macro = pd.DataFrame(0.0, range(60), ["output_gap", "inflation", "funds_rate"])
    whole = surplus_correlations(solution.economy, macro, 50, seed=0)
    assert_allclose(surplus_correlations(solution.economy, macro, 5, seed=0), whole[:5])
    macro.iloc[10:50] = np.nan
    assert surplus_correlations(solution.economy, macro, 50, seed=0).mean() < whole.mean() - 0.1


def test_the_lockdown_is_ignored(solution):
    macro = observe(draw_path(solution.economy, np.random.default_rng(0), 140))
    macro.index = pd.period_range("2015Q1", periods=40, freq="Q")
    shocked = macro.copy()
    shocked.loc["2020Q2":"2020Q4"] -= 10
    calm, after = (filter_states(solution.economy, in_model_timing(m)) for m in (macro, shocked))
    assert np.isfinite(after.surplus).all()
    assert_allclose(after.surplus, calm.surplus)
    assert in_model_timing(macro).loc["2018Q1", "output_gap"] == macro.loc["2018Q2", "output_gap"]


def test_stock_response_at_the_steady_state_is_the_impulse_response(solution):
    path = path_from_shocks(solution.economy, np.zeros((1, 4)))
    now = market_conditions(solution, path).iloc[0]
    impact = impulse_responses(solution, 0, size=0.7).loc["short_term_policy", 0]
    # A quarter's return also has a dividend, which is 0.4% of the price.
    expected = impact["stock"] * 0.25 / impact["funds_rate"]
    assert now["stock_response"] == pytest.approx(expected, rel=0.02)
    assert now["risk_aversion"] == pytest.approx(2 / 0.0443503)
