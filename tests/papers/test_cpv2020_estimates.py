"""Estimates from the real series, against a computation that shares no code with ours."""

from dataclasses import astuple

import numpy as np
import pandas as pd
import pytest

from macrofin.errors import DataError, SettingsError
from macrofin.papers.cpv2020.betas import filter_betas
from macrofin.papers.cpv2020.data_moments import measure_macro_moments, measure_period_returns
from macrofin.papers.cpv2020.detrending import detrend_consumption
from macrofin.papers.cpv2020.results import DataMoments
from macrofin.papers.cpv2020.var import estimate_period_var
from macrofin.pipeline.typed import as_type

PERIOD_1, PERIOD_2, BOTH = ("1979Q3", "2001Q1"), ("2001Q2", "2011Q4"), ("1979Q3", "2011Q4")


def printed(*values, digits=2):
    return pytest.approx(values, abs=0.51 * 10**-digits)


def pick(results, prefix, *names):
    return tuple(results[f"{prefix}_{name}"] for name in names)


def term(fit, name):
    return fit.terms[name].estimate, fit.terms[name].se


@pytest.mark.parametrize(
    ("period", "returns", "dynamics", "correlation"),
    [
        (PERIOD_1, (8.34, 16.52, 8.36, 0.21), (-0.36, -0.27, 0.93, 0.19, 0.91), -0.24),
        (PERIOD_2, (3.54, 19.52, 5.96, -0.62), (0.60, -0.40, 0.95, 0.60, 0.85), 0.64),
    ],
)
def test_data_columns(panel, period, returns, dynamics, correlation):
    macro = panel("macro", vintage="2009")
    ours = measure_period_returns(macro, panel("returns_5y"), *period).moments
    bond = pick(ours, "nominal_bond", "volatility", "correlation")
    assert pick(ours, "equity", "premium", "volatility") + bond == printed(*returns)
    assert ("real_bond_beta" in ours) == (period == PERIOD_2)

    ours = measure_macro_moments(macro, panel("consumption"), *period).moments
    names = "funds_rate_change", "inflation_change", "output_gap", "consumption_growth"
    persistence = [ours[f"{name}_ar1"] for name in names]
    assert (*persistence, ours["consumption_growth_volatility"]) == printed(*dynamics)

    ours = estimate_period_var(macro, *period, seed=0)
    assert (ours["inflation_gap_correlation"],) == printed(correlation)
    gap, rate = macro["output_gap"][slice(*period)], macro["funds_rate"]
    ahead = gap.corr(rate.rolling(20).mean().shift(-19))
    assert ours["funds_rate_5y_gap_correlation"] == pytest.approx(ahead)


def test_figure_a1(panel):
    ours, _ = detrend_consumption(panel("macro", vintage="2009"), panel("consumption"), *BOTH)
    fits = ours.fits
    assert term(fits["gap"], "output_gap") == printed(0.78, 0.14)
    assert (term(fits["gap"], "constant")[0], ours.best_phi) == printed(10.78, 0.98)
    assert (term(fits["with_funds_rate"], "funds_rate")[0],) == printed(0.09)
    assert (ours.correlation, ours.best_correlation) == printed(0.780, 0.783, digits=3)


@pytest.mark.parametrize(
    ("start", "beta", "correlation"),
    [
        ("1979Q3", (0.073, 0.959, 0.042, 0.087), (0.054, 0.943, 0.124, 0.170)),
        ("1961Q3", (0.047, 0.959, 0.035, 0.079), (0.042, 0.958, 0.091, 0.175)),
    ],
)
def test_kalman_filter(panel, start, beta, correlation):
    ours, _ = filter_betas(panel("daily"), start, "2011Q4")
    assert astuple(ours.beta) == printed(*beta, digits=3)
    assert astuple(ours.correlation) == printed(*correlation, digits=3)


def test_a_sample_too_short_for_five_year_averages():
    values = np.random.default_rng(0).normal(size=(19, 3))
    index = pd.period_range("2020Q1", periods=19, freq="Q", name="quarter")
    macro = pd.DataFrame(values, index, ["output_gap", "inflation", "funds_rate"])
    with pytest.raises(DataError, match="five-year averages"):
        estimate_period_var(macro, "2020Q2", None, seed=0)


def test_a_last_quarter_of_one_day_is_left_out():
    days = pd.bdate_range("2000-01-03", "2010-04-01", name="date")
    stock, noise = np.random.default_rng(0).normal(size=(2, len(days)))
    daily = pd.DataFrame({"stock": stock, "bond": np.sin(days.year) * stock + noise}, days)
    parameters, series = filter_betas(daily, "2000Q1", None)
    assert parameters.sample == series.sample == "2000Q1 to 2010Q1"


def test_moments_are_read_back_from_their_flat_layout():
    moments = DataMoments(sample="2001Q2 to 2011Q4", moments={"equity_premium": 3.5})
    assert moments.stored() == {"sample": "2001Q2 to 2011Q4", "equity_premium": 3.5}
    assert as_type(DataMoments, moments.stored(), "returns.json") == moments
    with pytest.raises(SettingsError, match="not the result that its reader expects"):
        as_type(DataMoments, {"sample": "", "fits": {}}, "detrending.json")
