"""Samples that are short or hold the pandemic, and quarters that are left out of them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.api import OLS, add_constant

from macrofin.empirics.macro_var import VARIABLES
from macrofin.empirics.return_errors import return_standard_errors
from macrofin.errors import DataError, MacrofinWarning, SettingsError
from macrofin.papers.cpv2020.var import estimate_period_var
from macrofin.papers.pr2020.data_moments import measure_returns
from macrofin.papers.pr2020.exhibits.tables import table_a3
from macrofin.papers.pr2020.fomc import INTRADAY, regress_fomc
from macrofin.papers.pr2020.scenario import PfluegerRinaldiScenario
from macrofin.papers.pr2020.vecm import estimate_vecm
from macrofin.pipeline.settings import validated

pytestmark = pytest.mark.filterwarnings("error::macrofin.errors.MacrofinWarning")
QUARTERS = pd.period_range("2000Q1", "2025Q4", freq="Q")
RETURNS = ["stock", "nominal_bond", "real_bond", "forward_breakeven"]
NEWS = ["funds_surprise", "breakeven_change", INTRADAY, "stock_return", "daily_stock_return"]
NEWS += ["real_yield_5y_change", "real_yield_10y_change"]


def noise(index, columns):
    values = np.random.default_rng(0).normal(size=(len(index), len(columns)))
    return pd.DataFrame(values, index, list(columns))


def meetings():
    return noise(pd.date_range("2000-01-20", "2025-12-31", freq="45D"), NEWS)


def scenario(**keys):
    return validated(PfluegerRinaldiScenario, {"paper": "pr2020", **keys}, "mine.yaml")


ESTIMATES = {
    "var": (lambda *a, **k: estimate_vecm(*a, seed=0, **k), noise(QUARTERS, VARIABLES)),
    "returns": (measure_returns, noise(QUARTERS, RETURNS)),
    "fomc": (regress_fomc, meetings()),
}


@pytest.mark.parametrize("name", ESTIMATES)
def test_2020_gives_a_warning_until_it_is_left_out_and_then_has_no_effect(name):
    estimate, panel = ESTIMATES[name]
    estimate(panel, "2001", "2019")
    with pytest.warns(MacrofinWarning, match=r"include 2020.*leave_out: \[2020\]"):
        estimate(panel, "2001", "2020Q1")
    spoilt = panel.copy()
    spoilt[spoilt.index.year == 2020] *= 50
    plain, with_outliers = (
        estimate(p, "2001", "2024", leave_out=["2020"]) for p in (panel, spoilt)
    )
    assert repr(plain) == repr(with_outliers)
    assert "without 2020" in repr(plain)


def test_a_paper_without_the_key_is_not_told_to_use_it():
    with pytest.warns(MacrofinWarning, match=r"include 2020.*in 2019\.$"):
        estimate_period_var(noise(QUARTERS, VARIABLES), "2001Q1", "2020Q4", seed=0)


def test_the_var_around_a_gap_against_statsmodels():
    macro = noise(QUARTERS, VARIABLES)
    ours = estimate_vecm(macro, "2001Q1", "2024Q4", 0, ["2008Q4", "2020"])
    macro[(macro.index.year == 2020) | (macro.index == "2008Q4")] = np.nan
    gap, inflation, rate = (macro[name] for name in VARIABLES)
    series = pd.concat([gap, inflation.diff(), rate - inflation], axis=1)["2001Q1":"2024Q4"]
    rows = pd.concat([series.shift(), series], axis=1).dropna().to_numpy()
    fits = [OLS(column, add_constant(rows[:, :3])).fit() for column in rows[:, 3:].T]
    var = ours["var"]
    assert var["length"] - 1 == len(rows) == 95 - 3 - 6
    assert_allclose(np.column_stack([var["intercept"], var["slopes"]]), [f.params for f in fits])
    assert_allclose((var["impact"] ** 2).sum(axis=1), [fit.scale for fit in fits])
    assert ours["sample"] == "2001Q1 to 2024Q4 without 2008Q4, 2020"


def test_standard_errors_count_the_quarters_that_remain():
    moments = {"equity_volatility": 16.0, "equity_sharpe": 0.4}
    with_gaps = return_standard_errors(moments, "2001Q1 to 2024Q4 without 2008Q4, 2020")
    assert with_gaps == return_standard_errors(moments, "2001Q1 to 2023Q3")


@pytest.mark.parametrize(
    ("name", "start", "end", "words"),
    [
        ("var", "2010Q1", "2017Q4", "32 quarters, too few for a VAR"),
        ("returns", "2010Q1", "2017Q4", "32 quarters, too few for means"),
        ("fomc", "2010-01-01", "2010-07-31", "5 meetings, too few"),
    ],
)
def test_a_short_sample_gives_a_warning(name, start, end, words):
    estimate, panel = ESTIMATES[name]
    with pytest.warns(MacrofinWarning, match=words):
        estimate(panel, start, end)


def test_explosive_draws_are_counted():
    macro = noise(QUARTERS, VARIABLES).assign(output_gap=1.05 ** np.arange(len(QUARTERS)))
    macro["output_gap"] += noise(QUARTERS, "abcd")["d"] / 10
    with pytest.warns(MacrofinWarning, match=r"(9\d\d|1,000) of the VAR's 1,000 .* are explosive"):
        estimate_vecm(macro, "2001Q1", "2019Q4", seed=0)


def test_leaving_out_nearly_everything_is_refused_plainly():
    macro = noise(QUARTERS, VARIABLES)
    with pytest.raises(DataError, match="quarters that remain for the VAR are too few"):
        estimate_vecm(macro, "2010Q1", "2013Q4", 0, ["2011", "2012"])
    with pytest.raises(DataError, match="no observations outside the quarters of leave_out"):
        regress_fomc(meetings(), "2011", "2011", ["2011"])


def test_the_title_of_table_a3_follows_its_sample():
    crisis, later = (regress_fomc(meetings(), year, year) for year in ("2009", "2015"))
    assert table_a3(crisis, "usmpd").title.endswith("in the financial crisis")
    assert table_a3(later, "usmpd").title.endswith(f"dates, {later.sample}")
    assert "only 8 meetings" in table_a3(later, "usmpd").note


def test_the_key_takes_years_and_quarters():
    assert scenario(leave_out=["2020q2", 2020, "2008Q4"]).leave_out == ("2008Q4", "2020")
    assert scenario(leave_out=2020).estimates()["var"].settings["leave_out"] == ["2020"]
    assert "leave_out" not in scenario(leave_out=[]).estimates()["var"].settings
    for wrong in (["2020-03"], [True], {"start": 2020}):
        with pytest.raises(SettingsError, match=r"leave_out.*not a year or a quarter"):
            scenario(leave_out=wrong)
