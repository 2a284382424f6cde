"""Estimates from the real series, against a computation that shares no code with ours."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin.errors import DataError
from macrofin.papers.cpv2020 import estimates as cpv
from macrofin.papers.cpv2020.var import var as cpv_var
from macrofin.papers.habit_shared.var_fit import stored_var
from macrofin.papers.pr2020 import estimates as pr
from macrofin.papers.pr2020.data_moments import returns, vecm

PR, MEETINGS = ("2001Q2", "2019Q2"), ("2001-01-01", "2019-03-31")
PERIOD_1, PERIOD_2, BOTH = ("1979Q3", "2001Q1"), ("2001Q2", "2011Q4"), ("1979Q3", "2011Q4")


def printed(*values, digits=2):
    return pytest.approx(values, abs=0.51 * 10**-digits)


def pick(results, prefix, *names):
    return tuple(results[f"{prefix}_{name}"] for name in names)


def term(fit, name):
    return fit["terms"][name]["estimate"], fit["terms"][name]["se"]


def test_pr2020_table_2(panel):
    ours, moments = returns(panel("returns_10y"), *PR), ("volatility", "premium", "sharpe")
    assert pick(ours, "equity", *moments) == printed(16.78, 7.69, 0.46)
    assert pick(ours, "breakeven", *moments) == printed(7.02, 0.59, 0.08)
    assert pick(ours, "real_bond", *moments) == printed(6.84, 3.73, 0.55)
    others = ours["breakeven_beta"], ours["real_bond_beta"], ours["forward_breakeven_volatility"]
    assert others == printed(-0.226, -0.091, 0.286, digits=3)


@pytest.mark.parametrize(
    ("surprises", "funds", "breakeven", "real_5y", "r2", "crisis"),
    [
        ("usmpd", (-3.71, 1.50), (4.81, 1.70), (0.43, 0.21), 0.150, (-3.48, 4.80)),
        ("spliced", (-3.14, 1.18), (5.01, 2.65), (0.50, 0.21), 0.121, (-3.13, 1.47)),
    ],
)
def test_pr2020_fomc_regressions(panel, surprises, funds, breakeven, real_5y, r2, crisis):
    days = panel("fomc", surprises=surprises)
    ours = pr.fomc(days, *MEETINGS)
    joint = ours["stocks_on_both"]
    assert (joint["observations"], joint["r2"]) == printed(146, r2, digits=3)
    assert term(joint, pr.FUNDS) + term(joint, pr.DAILY) == printed(*funds, *breakeven)
    assert term(ours["real_5y_on_funds"], pr.FUNDS) == printed(*real_5y)
    assert term(ours["daily_stocks_on_breakeven"], pr.DAILY) == printed(10.50, 4.53)
    in_crisis = pr.fomc(days, "2008-10-01", "2009-12-31")["stocks_on_funds"]
    assert term(in_crisis, pr.FUNDS) == printed(*crisis)


def test_pr2020_impulse_responses(panel):
    design, var = stored_var(vecm(panel("macro"), *PR, seed=0))
    slopes = [[0.983, -0.029, -0.050], [-0.080, -0.313, 0.152], [0.132, 0.242, 0.718]]
    at_0_and_12 = [
        [[0.568, 0, 0], [0.245, 0.898, 0], [0.202, 0.043, 0.319]],
        [[0.373, 0.094, -0.050], [0.056, 0.354, 0.154], [0.250, 0.374, 0.142]],
    ]
    assert var.length == 73
    assert_allclose(var.slopes, slopes, atol=5.1e-4)
    assert_allclose(design.in_levels(var.responses(12))[[0, 12]], at_0_and_12, atol=5.1e-4)


@pytest.mark.parametrize(
    ("period", "returns", "dynamics", "correlation"),
    [
        (PERIOD_1, (8.34, 16.52, 8.36, 0.21), (-0.36, -0.27, 0.93, 0.19, 0.91), -0.24),
        (PERIOD_2, (3.54, 19.52, 5.96, -0.62), (0.60, -0.40, 0.95, 0.60, 0.85), 0.64),
    ],
)
def test_cpv2020_data_columns(panel, period, returns, dynamics, correlation):
    macro = panel("macro", vintage="2009")
    ours = cpv.returns(macro, panel("returns_5y"), *period)
    bond = pick(ours, "nominal_bond", "volatility", "correlation")
    assert pick(ours, "equity", "premium", "volatility") + bond == printed(*returns)
    assert ("real_bond_beta" in ours) == (period == PERIOD_2)

    ours = cpv.macro_dynamics(macro, panel("consumption"), *period)
    names = "funds_rate_change", "inflation_change", "output_gap", "consumption_growth"
    persistence = [ours[f"{name}_ar1"] for name in names]
    assert (*persistence, ours["consumption_growth_volatility"]) == printed(*dynamics)

    ours = cpv_var(macro, *period, seed=0)
    assert (ours["inflation_gap_correlation"],) == printed(correlation)
    gap, rate = macro["output_gap"][slice(*period)], macro["funds_rate"]
    ahead = gap.corr(rate.rolling(20).mean().shift(-19))
    assert ours["funds_rate_5y_gap_correlation"] == pytest.approx(ahead)


def test_cpv2020_figure_a1(panel):
    ours = cpv.detrending(panel("macro", vintage="2009"), panel("consumption"), *BOTH)
    fits = ours["fits"]
    assert term(fits["gap"], "output_gap") == printed(0.78, 0.14)
    assert (term(fits["gap"], "constant")[0], ours["best_phi"]) == printed(10.78, 0.98)
    assert (term(fits["with_funds_rate"], "funds_rate")[0],) == printed(0.09)
    assert (ours["correlation"], ours["best_correlation"]) == printed(0.780, 0.783, digits=3)


@pytest.mark.parametrize(
    ("start", "beta", "correlation"),
    [
        ("1979Q3", (0.073, 0.959, 0.042, 0.087), (0.054, 0.943, 0.124, 0.170)),
        ("1961Q3", (0.047, 0.959, 0.035, 0.079), (0.042, 0.958, 0.091, 0.175)),
    ],
)
def test_cpv2020_kalman_filter(panel, start, beta, correlation):
    ours = cpv.beta_filter(panel("daily"), start, "2011Q4")
    assert tuple(ours["beta"].values()) == printed(*beta, digits=3)
    assert tuple(ours["correlation"].values()) == printed(*correlation, digits=3)


def test_a_sample_too_short_for_five_year_averages():
    values = np.random.default_rng(0).normal(size=(19, 3))
    index = pd.period_range("2020Q1", periods=19, freq="Q", name="quarter")
    macro = pd.DataFrame(values, index, ["output_gap", "inflation", "funds_rate"])
    with pytest.raises(DataError, match="five-year averages"):
        cpv_var(macro, "2020Q2", None, seed=0)


def test_a_last_quarter_of_one_day_is_left_out():
    days = pd.bdate_range("2000-01-03", "2010-04-01", name="date")
    stock, noise = np.random.default_rng(0).normal(size=(2, len(days)))
    daily = pd.DataFrame({"stock": stock, "bond": np.sin(days.year) * stock + noise}, days)
    assert cpv.beta_filter(daily, "2000Q1", None)["sample"] == "2000Q1 to 2010Q1"


def test_subsamples_and_rolling_windows_find_a_break():
    dates = pd.date_range("2010-01-15", "2027-12-31", freq="45D", name="date")
    names = [pr.FUNDS, pr.DAILY, pr.INTRADAY]
    days = pd.DataFrame(np.random.default_rng(0).normal(size=(len(dates), 3)), dates, names)
    days["stock_return"] = np.where(dates <= "2019-03-31", -4, -8) * days[pr.FUNDS]
    days.loc[:"2018-12", pr.INTRADAY] = np.nan

    split = pr.subsamples(days, "2010-01-15", None)
    slopes = [term(split[period][pr.FUNDS], pr.FUNDS)[0] for period in ("before", "after")]
    assert slopes == pytest.approx([-4, -8])
    assert pr.INTRADAY in split["after"].keys() - split["before"].keys()
    path = pr.rolling(days, "2010-01-15", None)["coefficients"][pr.FUNDS]["estimate"]
    assert (path[0], path[-1], len(path)) == pytest.approx((-4, -8, len(dates) - 47))
