"""Pflueger and Rinaldi (2022), against the printed numbers and against least squares by hand."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin import impulse_responses, load_calibration, solve
from macrofin.empirics.asset_moments import annual_moments, return_moments
from macrofin.empirics.surprises import policy_news_shock
from macrofin.exhibits.published import printed_in
from macrofin.habit.announcements import Announcements
from macrofin.habit.moments import with_predictors
from macrofin.habit.simulation import BURN_IN, path_from_shocks, tabulate_path
from macrofin.papers import published_file
from macrofin.papers.habit_shared.annual_data import measure_moments
from macrofin.papers.habit_shared.meetings import select_meetings
from macrofin.papers.pr2022 import fomc_data, fomc_model
from macrofin.papers.pr2022.calibration_target import consumption_trough
from macrofin.papers.pr2022.exhibits import figures, tables
from macrofin.papers.pr2022.results import Calibrated, ModelRegressions
from tests.papers.authors_draws import authors_normals, authors_shocks

FIGURE_5 = [-7.24, -7.56, -7.65, -7.33, -7.02, -6.63, -6.21, -5.54, -4.88, -3.64]


@pytest.fixture(scope="module")
def solution():
    return solve(load_calibration("pr2022").economy())


@pytest.fixture(scope="module")
def regressions(panel):
    sample = "1996-01-01", "2019-03-31"
    days = select_meetings(panel("events"), *sample)
    return fomc_data.regress_surprises(days, panel("futures"), panel("journal"), *sample)


def as_one_run(numbers):
    spread = dict.fromkeys(numbers, 0.0)
    return {"mean": numbers, "run_sd": spread, "runs": 1, "quarters": 10_000, "numerics": "paper"}


def test_the_solution_has_the_reference_values(solution):
    d = solution.economy.dynamics
    assert_allclose(d.transition[0], [0.723703, 0.015111, -1.157073], atol=1e-6)
    assert_allclose(d.impact[:, 2], [-1.446341, -0.004228, 0.962573], atol=1e-6)
    converged = solve(solution.economy, "converged")
    for solved, prices in ((solution, [113.18, 85.71, 64.80]), (converged, [111.72, 84.41, 63.75])):
        ours = [solved.price(surplus)["price_consumption"] for surplus in (0, -1, -3)]
        assert_allclose(ours, prices, rtol=1e-3)


def test_the_authors_draws_give_the_printed_model_numbers(solution, panel, regressions):
    economy = solution.economy
    shocks, news = authors_shocks(economy), np.outer(authors_normals()[1], [0, 0, 6.52 / 40_000, 0])
    path = path_from_shocks(economy, shocks, BURN_IN)
    series = tabulate_path(path, solution.prices, 40)
    moments = return_moments(series) | annual_moments(with_predictors(solution, path, series))
    quarterly = Calibrated(**as_one_run(moments), **consumption_trough(economy))
    slopes = fomc_model.regressions(solution, Announcements.from_shocks(economy, shocks, news))
    model = ModelRegressions(**as_one_run(slopes), news_bp=6.52)
    data = measure_moments(panel("journal"), "1994Q1", "2019Q1")
    ours = {"table_3": tables.table_3(quarterly, data, "french")}
    ours |= {x: getattr(tables, x)(model, regressions) for x in ("table_4", "table_6", "table_7")}

    compared = 0
    for name, table in ours.items():
        numbers = table.record().numbers
        for key, printed in printed_in(published_file("pr2022"), name).items():
            if "data" not in key:
                assert numbers[key].value == pytest.approx(float(printed), abs=0.01), (name, key)
                compared += 1
    assert compared == 14 + 9 + 22 + 12
    plotted = figures.figure_5(model).record().plotted["panel 1, line 1"]
    assert_allclose(plotted.y, FIGURE_5, atol=0.01)


def test_responses_from_the_steady_state_and_on_average(solution):
    names, shock = ["stock_excess", "nominal_yield", "real_yield"], {"policy": 1.18502 / 400}
    steady = impulse_responses(solution, 0, shocks=shock, extended=True).iloc[0]
    assert_allclose(steady[names], [-8.27, 0.137, 0.203], rtol=4e-3)
    assert_allclose(steady[["funds_rate", "output_gap"]], [1.141, -0.428], atol=5e-4)
    mean = impulse_responses(solution, 0, shocks=shock, paths=5000, extended=True).iloc[0]
    assert_allclose(mean[names], [-7.1, 0.12, 0.18], rtol=0.03)  # read off the authors' plot


def test_policy_news_recovers_a_common_factor():
    rng = np.random.default_rng(0)
    factor = pd.Series(rng.normal(0, 0.04, 5000))
    futures = pd.DataFrame({n: -n * factor + rng.normal(0, 0.002, 5000) for n in range(1, 6)})
    news = policy_news_shock(futures.to_numpy(), 2 * factor.to_numpy() + rng.normal(0, 0.002, 5000))
    assert_allclose(news, 2 * (factor - factor.mean()), atol=0.006)


def test_a_dummys_product_is_the_difference_between_two_slopes(panel, regressions):
    days = panel("fomc")["1996":"2019-03"]
    ratio = panel("journal")["log_price_dividend"]
    before = np.array([ratio[pd.Period(day, "Q") - 1] for day in days.index])
    dummies = {"sign": days["funds_surprise"] > 0, "state": before < np.median(before)}
    for name, dummy in dummies.items():
        off, on = (
            np.polyfit(x["funds_surprise"], x["stock_return"], 1)[0]
            for x in (days[~dummy], days[dummy])
        )
        terms = getattr(regressions, f"stocks_by_{name}").terms
        assert (terms["surprise"].estimate, terms["product"].estimate) == pytest.approx(
            (off, on - off)
        )
    assert regressions.real_sample.startswith("1999")
    assert regressions.yields["real"]["funds"].observations == len(days["1999":])


def test_moments_of_the_data_count_the_years_that_end_in_the_sample(panel):
    rows = panel("journal")
    ours = measure_moments(rows, "1994Q1", "2019Q1").moments
    year, ratio = rows["stock"].rolling(4).sum() / 100, rows["log_price_dividend"]
    slope = np.polyfit(ratio["1993Q1":"2018Q1"], year["1994Q1":"2019Q1"], 1)[0]
    assert ours["stock_on_price_dividend_slope"] == pytest.approx(slope)
    correlation = ratio["1994Q1":"2019Q1"].corr(ratio.shift())
    assert ours["price_dividend_autocorrelation"] == pytest.approx(correlation)
    change = rows["funds_rate"].diff(4)["1994Q1":"2019Q1"]
    assert ours["annual_funds_rate_change_volatility"] == pytest.approx(change.std())
    assert "real_bond_beta" not in ours
    assert "real_bond_beta" in measure_moments(rows, "2001Q2", "2019Q1").moments
