"""Another country's files: how they are read, and what is computed from them."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from macrofin.data.own_files import OwnFiles
from macrofin.data.recipes.own import own_panel
from macrofin.errors import DataError, MacrofinWarning
from macrofin.papers.own_model.data_moments import measure_targets, quarterly_rows, regress_events
from tests.own_model import country

WHOLE = {"start": None, "end": None}
pytestmark = pytest.mark.filterwarnings("ignore:The data used include 2020")


@pytest.fixture(scope="module")
def series():
    return country.quarterly()


def panel_of(tmp_path, frame, kind="quarterly", **settings):
    frame.to_csv(path := tmp_path / "file.csv")
    return own_panel(OwnFiles(**{kind: str(path)}, **settings), kind)


def test_returns_are_in_excess_of_last_quarter_s_short_rate(tmp_path, series):
    given, model = series
    panel = panel_of(tmp_path, given)
    assert (given["policy_rate"] < -0.5).any()
    assert panel["stock"][1:].to_numpy() == pytest.approx(model["stock"][1:].to_numpy())
    y, short = given["nominal_yield_10y"].to_numpy(), given["short_rate"].to_numpy()
    expected = 10 * y[:-1] - 9.75 * y[1:] - short[:-1] / 4
    assert panel["nominal_bond"][1:].to_numpy() == pytest.approx(expected)


def test_a_file_as_a_european_spreadsheet_saves_it(tmp_path, series):
    clean = panel_of(tmp_path, series[0])
    messy = series[0].rename(columns=lambda name: name.replace("_", " ").title())[::-1]
    messy = messy.rename(columns={"Inflation": "HICP"}, index=lambda x: f"{x.year}-Q{x.quarter}")
    text = "Euro area\n\n" + messy.to_csv(sep=";", decimal=",", index_label="TIME_PERIOD")
    (path := tmp_path / "messy.csv").write_text(text, encoding="utf-16")
    files = OwnFiles(quarterly=str(path), columns={"inflation": "hicp"})
    pd.testing.assert_frame_equal(own_panel(files, "quarterly"), clean)


@pytest.mark.parametrize(
    ("column", "change", "message"),
    [
        ("inflation", lambda x: x / 100, "decimals"),
        ("nominal_yield_10y", lambda x: x * 100, "basis points"),
        ("stock_return", lambda x: 1 + x / 100, "gross return"),
        ("consumption", lambda x: np.log(1e9 * x), "log"),
        ("consumption", lambda x: 100 * x.pct_change(), "must be a level"),
    ],
)
def test_wrong_quarterly_units_are_refused(tmp_path, series, column, change, message):
    with pytest.raises(DataError, match=f"{column}.*{message}"):
        panel_of(tmp_path, series[0].assign(**{column: change(series[0][column])}))


@pytest.mark.parametrize(("factor", "message"), [(100, "basis points"), (0.01, "decimals")])
def test_wrong_units_of_surprises_are_refused(tmp_path, factor, message):
    events = country.events()
    events["policy_surprise"] *= factor
    with pytest.raises(DataError, match=message):
        panel_of(tmp_path, events, "events")


def test_other_mistakes_are_named(tmp_path, series):
    with pytest.raises(DataError, match="no column OIS_1M"):
        panel_of(tmp_path, country.events(), "events", columns={"policy_surprise": "OIS_1M"})
    with pytest.raises(DataError, match="monthly"):
        panel_of(tmp_path, series[0].set_axis(pd.period_range("2000-01", periods=100, freq="M")))
    with pytest.raises(DataError, match="no file"):
        own_panel(OwnFiles(events=str(tmp_path / "absent.csv")), "events")
    with pytest.warns(MacrofinWarning, match="first in 2005Q1"):
        panel_of(tmp_path, series[0].drop(pd.Period("2005Q1")))


def test_the_known_slopes_are_recovered_on_any_calendar(tmp_path):
    panel = panel_of(tmp_path, events := country.events(), "events", further=["ois_2y"])
    assert pd.Timestamp("2002-07-04") in panel.index
    data = regress_events(panel, WHOLE | {"regressors": ["funds", "ois_2y"]}, None)
    assert data.stocks.observations == len(events)
    for fit, slope in zip(data.by_outcome().values(), country.SLOPES.values(), strict=True):
        term = fit.terms["surprise"]
        assert abs(term.estimate - slope) < 3 * term.se < 0.1 * abs(slope)
    assert data.stocks.terms["on_ois_2y"].estimate == pytest.approx(country.PATH_SLOPE, abs=0.5)


def test_slopes_of_two_outcomes_have_their_joint_covariance(tmp_path):
    """Oracle: the breakeven's slope is the nominal yield's less the real yield's."""
    events = country.events()
    events["real_yield_10y_change"] += events["nominal_yield_10y_change"]
    covariance = pd.DataFrame(
        regress_events(panel_of(tmp_path, events, "events"), WHOLE, None).covariance
    )
    breakeven = events["nominal_yield_10y_change"] - events["real_yield_10y_change"]
    fit = sm.OLS(breakeven, sm.add_constant(events["policy_surprise"])).fit(cov_type="HC1")
    weights = pd.Series([0, 1, -1], covariance.index)
    assert weights @ covariance @ weights == pytest.approx(fit.bse["policy_surprise"] ** 2)


def test_a_missing_or_short_column_costs_only_its_own_moments(tmp_path, series):
    given = series[0].drop(columns="consumption")
    given.loc[:"2003", "real_yield_10y"] = np.nan
    data = measure_targets(quarterly_rows(panel_of(tmp_path, given), None, None))
    assert "consumption_growth_volatility" not in data.moments
    assert data.partial["real_bond"] == "2004Q2 to 2023Q4"
    assert data.moments["equity_volatility"] == pytest.approx(2 * series[1]["stock"][1:].std())


def test_no_lag_reaches_into_a_year_that_is_left_out(tmp_path, series):
    given = series[0].copy()
    given.loc["2020", "inflation"] = [30, -30, 30, -30]
    rows = quarterly_rows(panel_of(tmp_path, given), None, None, ["2020"])
    data = measure_targets(rows, ["2020"])
    changes = given["inflation"].diff().drop(pd.period_range("2020Q1", "2021Q1", freq="Q"))
    assert data.moments["inflation_change_volatility"] == pytest.approx(changes.std())
    assert (data.quarters, data.sample) == (96, "1999Q1 to 2023Q4 without 2020")
