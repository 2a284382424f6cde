"""Pflueger and Rinaldi's estimates, against a computation that shares no code with ours."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin.papers.habit_shared.var_fit import VarEstimate
from macrofin.papers.pr2020 import fomc as pr
from macrofin.papers.pr2020.data_moments import measure_returns
from macrofin.papers.pr2020.vecm import estimate_vecm
from macrofin.pipeline.typed import as_type

PR, MEETINGS = ("2001Q2", "2019Q2"), ("2001-01-01", "2019-03-31")


def printed(*values, digits=2):
    return pytest.approx(values, abs=0.51 * 10**-digits)


def pick(results, prefix, *names):
    return tuple(results[f"{prefix}_{name}"] for name in names)


def term(fit, name):
    return fit.terms[name].estimate, fit.terms[name].se


def test_pr2020_table_2(panel):
    ours = measure_returns(panel("returns_10y"), *PR).by_name()
    moments = ("volatility", "premium", "sharpe")
    assert pick(ours, "equity", *moments) == printed(16.78, 7.69, 0.46)
    assert pick(ours, "breakeven", *moments) == printed(7.02, 0.59, 0.08)
    assert pick(ours, "real_bond", *moments) == printed(6.84, 3.73, 0.55)
    others = ours["breakeven_beta"], ours["real_bond_beta"], ours["forward_breakeven_volatility"]
    assert others == printed(-0.226, -0.091, 0.286, digits=3)


def test_the_breakeven_s_error_allows_for_clustered_volatility(panel):
    change = panel("returns_10y")["forward_breakeven"].diff()[PR[0] : PR[1]].to_numpy()
    u = (change - change.mean()) ** 2 - change.var()
    long_run = u @ u + 2 * sum((1 - lag / 7) * u[lag:] @ u[:-lag] for lag in range(1, 7))
    expected = np.sqrt(long_run) / len(u) / (2 * change.std(ddof=1))
    ours = measure_returns(panel("returns_10y"), *PR)
    assert ours.forward_breakeven_error() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("surprises", "funds", "breakeven", "real_5y", "r2", "crisis"),
    [
        ("usmpd", (-3.71, 1.50), (4.81, 1.70), (0.43, 0.21), 0.150, (-3.48, 4.80)),
        ("spliced", (-3.14, 1.18), (5.01, 2.65), (0.50, 0.21), 0.121, (-3.13, 1.47)),
    ],
)
def test_pr2020_fomc_regressions(panel, surprises, funds, breakeven, real_5y, r2, crisis):
    days = panel("fomc", surprises=surprises)
    ours = pr.regress_fomc(days, *MEETINGS)
    joint = ours.stocks_on_both
    assert (joint.observations, joint.r2) == printed(146, r2, digits=3)
    assert term(joint, pr.FUNDS) + term(joint, pr.DAILY) == printed(*funds, *breakeven)
    assert term(ours.real_5y_on_funds, pr.FUNDS) == printed(*real_5y)
    assert term(ours.daily_stocks_on_breakeven, pr.DAILY) == printed(10.50, 4.53)
    in_crisis = pr.regress_fomc(days, "2008-10-01", "2009-12-31").stocks_on_funds
    assert term(in_crisis, pr.FUNDS) == printed(*crisis)


def test_pr2020_impulse_responses(panel):
    estimate = as_type(VarEstimate, estimate_vecm(panel("macro"), *PR, seed=0), "the VECM")
    design, var = estimate.design, estimate.fitted
    slopes = [[0.983, -0.029, -0.050], [-0.080, -0.313, 0.152], [0.132, 0.242, 0.718]]
    at_0_and_12 = [
        [[0.568, 0, 0], [0.245, 0.898, 0], [0.202, 0.043, 0.319]],
        [[0.373, 0.094, -0.050], [0.056, 0.354, 0.154], [0.250, 0.374, 0.142]],
    ]
    assert var.length == 73
    assert_allclose(var.slopes, slopes, atol=5.1e-4)
    assert_allclose(design.in_levels(var.responses(12))[[0, 12]], at_0_and_12, atol=5.1e-4)


def test_subsamples_and_rolling_windows_find_a_break():
    dates = pd.date_range("2010-01-15", "2027-12-31", freq="45D", name="date")
    names = [pr.FUNDS, pr.DAILY, pr.INTRADAY]
    days = pd.DataFrame(np.random.default_rng(0).normal(size=(len(dates), 3)), dates, names)
    days["stock_return"] = np.where(dates <= "2019-03-31", -4, -8) * days[pr.FUNDS]
    days.loc[:"2018-12", pr.INTRADAY] = np.nan

    split = pr.regress_subsamples(days, "2010-01-15", None)
    slopes = [term(fits[pr.FUNDS], pr.FUNDS)[0] for fits in (split.before, split.after)]
    assert slopes == pytest.approx([-4, -8])
    assert pr.INTRADAY in split.after.keys() - split.before.keys()
    path = pr.regress_rolling(days, "2010-01-15", None).coefficients[pr.FUNDS].estimate
    assert (path[0], path[-1], len(path)) == pytest.approx((-4, -8, len(dates) - 47))
