"""Recipes against arithmetic done by hand, and what holes in the inputs do to them."""

import math
from typing import get_args

import numpy as np
import pandas as pd
import pytest

from macrofin.data import aggregate
from macrofin.data.catalogue import SOURCES, Panel, Surprises, panel_sources
from macrofin.data.panel_files import load_panel, save_panel
from macrofin.data.panels import build_panel
from macrofin.data.samples import select
from macrofin.errors import DataError, MacrofinWarning, SettingsError
from tests.data.synthetic import fred_csv

QUARTERS = pd.date_range("2009-01-01", periods=4, freq="QS")
DAYS = pd.bdate_range("2009-01-02", "2009-12-31")


def steps(*values):
    """A daily series with one value in each quarter of 2009."""
    return pd.Series(np.array(values, dtype=float)[DAYS.quarter - 1], DAYS)


def quarterly(series, *values):
    return fred_csv(
        series, pd.Series(values, pd.date_range("2009", periods=len(values), freq="QS"))
    )


def curve(**columns):
    return pd.DataFrame(columns).to_csv(index_label="Date")


def own_stocks(returns):
    return returns.to_csv(index_label="date", header=["stock_return"])


YEAR = {
    "gdp": quarterly("GDPC1", 9900, 10000, 10300, 10300),
    "potential": quarterly("GDPPOT", 10000, 10100, 10200, 10300, 10400, 10500),
    "deflator": quarterly("GDPDEF", 100, 101, 103, 103),
    "funds_rate": fred_csv("DFF", pd.Series(DAYS.day / 10, DAYS)),
    "bill_rate": fred_csv("DTB3", steps(4, 2, 2, 2)),
    "nominal_yields": curve(
        SVENY04=steps(3, 4, 4, 4), SVENY05=steps(4, 5, 5, 5), SVENY10=steps(6, 5, 5, 5)
    ),
    "real_yields": curve(
        TIPSY05=steps(1, 2, 2, 2),
        TIPSY10=steps(2, 3, 3, 3),
        BKEVEN10=steps(4, 2, 2, 2),
        BKEVEN20=steps(3, 2.5, 3, 3),
    ),
    "monthly_stocks": ",Mkt-RF,RF\n" + "".join(f"2009{m:02},{m - 5},0.5\n" for m in range(1, 12)),
    "daily_stocks": ",Mkt-RF,RF\n" + "".join(f"{d:%Y%m%d},{d.day % 3 - 1},0.1\n" for d in DAYS),
    "dividends": "Date,P,D\n" + "".join(f"2009.{m:02},{900 + m},30\n" for m in range(1, 13)),
    "nondurables": quarterly("PCND", 100, 100, 120, 80),
    "nondurables_price": quarterly("DNDGRG3Q086SBEA", 50, 50, 50, 50),
    "services": quarterly("PCESV", 600, 600, 600, 600),
    "services_price": quarterly("DSERRG3Q086SBEA", 100, 100, 100, 100),
    "surprises": "date,funds_surprise,stock_return,scheduled\n"
    "2009-04-01,0.1,-1,1\n2009-04-20,0.5,2,0\n2009-05-20,0,1,1\n",
}
BILL = -100 * math.log(1 - 0.04 * 91 / 360) * 365 / 91  # at the end of 2009Q1
INFLATION = 400 * math.log(1.01)


@pytest.fixture
def build(write):
    """Build a panel from the year above, with some files replaced."""

    def build(panel, **changed):
        options = {"surprises": "own", "stocks": "own" if "own_stocks" in changed else "french"}
        contents = YEAR | changed
        roles = panel_sources(panel, **options)
        files = {role: write(contents[role], f"{role}.csv") for role in roles}
        return build_panel(panel, files, **options)

    return build


def test_macro(build):
    panel = build("macro")
    last_week = np.mean([2.4, 2.5, 2.6, 2.9, 3.0])
    assert panel.loc["2009Q2"].tolist() == pytest.approx([-INFLATION / 4, INFLATION, last_week])
    assert str(panel.index[-1]) == "2009Q4"  # projections of potential GDP add nothing


def test_returns_10y(build):
    stock = 100 * math.log(0.995 * 1.005 * 1.015)
    nominal, real = 60 - 9.75 * 5, 20 - 9.75 * 3 + INFLATION / 4
    panel = build("returns_10y")
    expected = [stock - BILL / 4, nominal - BILL / 4, real - BILL / 4, 3, 5]
    assert panel.loc["2009Q2"].tolist() == pytest.approx(expected)
    assert np.isnan(panel.loc["2009Q4", "stock"])  # December is not in the file


def test_returns_5y(build):
    panel = build("returns_5y")
    assert panel.loc["2009Q2", "nominal_bond"] == pytest.approx(20 - 4.75 * 4.75 - BILL / 4)
    assert panel.loc["2009Q2", "real_bond"] == pytest.approx(5 - 9.5 + (INFLATION - BILL) / 4)
    assert panel.loc["2009Q1", "yield_spread"] == pytest.approx(4 - BILL)
    assert panel.loc["2009Q1", "log_price_dividend"] == pytest.approx(math.log(903 / 30))


def test_consumption(build):
    expected = [100 * math.log(120 + 100), 100 * math.log(240 + 600)]
    assert build("consumption").loc["2009Q3"].tolist() == pytest.approx(expected)
    with pytest.raises(DataError, match="indexed to 2009"):
        build("consumption", services=quarterly("PCESV", 600, 600, 600))


def test_daily_change_spans_a_holiday(build):
    yields = steps(4, 5, 5, 5).mask(DAYS == "2009-03-31")
    panel = build("daily", nominal_yields=curve(SVENY04=yields, SVENY05=yields, SVENY10=yields))
    assert panel.loc["2009-04-01"].tolist() == pytest.approx([-5, 100 * math.log(1.001)])
    assert len(select(panel, ["bond", "stock"], "2009-03", "2009-04", name="x")) == 43


def test_fomc_keeps_scheduled_meetings(build):
    panel = build("fomc")
    assert list(panel.index.strftime("%m-%d")) == ["04-01", "05-20"]
    assert panel.iloc[0].tolist() == pytest.approx([0.1, -1, -2, 1, 1, 0.1, np.nan], nan_ok=True)


def test_own_daily_and_monthly_returns_agree(build):
    daily = pd.Series(np.resize([1.0, -0.9], len(DAYS)), DAYS)
    monthly = 100 * ((1 + daily / 100).resample("ME").prod() - 1)
    from_days, from_months = (
        build("returns_10y", own_stocks=own_stocks(returns))["stock"]
        for returns in (daily, monthly)
    )
    assert from_days.count() == 3
    pd.testing.assert_series_equal(from_days, from_months)


def test_own_returns_serve_the_daily_panel_only_if_they_are_daily(build):
    daily = pd.Series(np.resize([2.0, -2.0], len(DAYS)), DAYS)
    assert build("daily", own_stocks=own_stocks(daily))["stock"].max() == pytest.approx(1.980263)
    with pytest.warns(MacrofinWarning, match="is monthly"):
        panel = build("daily", own_stocks=own_stocks(daily.resample("MS").first()))
    pd.testing.assert_frame_equal(panel, build("daily"))


@pytest.mark.parametrize("factor", [1.07, 1 / 1.07])
def test_gdp_and_potential_in_different_base_years(build, factor):
    gdp = quarterly("GDPC1", *(factor * np.array([9900, 10000, 10300, 10300])))
    with pytest.raises(DataError, match=r"gdp\.csv and .*potential\.csv.*base years.*one vintage"):
        build("macro", gdp=gdp)


@pytest.mark.parametrize("row", ["", "2009-07-01,\n"])
def test_hole_in_the_deflator_spoils_two_quarters_of_inflation(build, row):
    panel = build("macro", deflator=YEAR["deflator"].replace("2009-07-01,103\n", row))
    assert panel["inflation"].notna().tolist() == [False, True, False, False]


def test_missing_month_spoils_its_quarter(build):
    panel = build(
        "returns_10y", monthly_stocks=YEAR["monthly_stocks"].replace("200905,0,0.5\n", "")
    )
    assert panel["stock"].dropna().index.astype(str).tolist() == ["2009Q3"]


@pytest.mark.parametrize(
    ("rule", "first", "last", "complete"),
    [
        (aggregate.last_day, "2009-06-30", "2009-06-30", [1, 2, 3, 4]),
        (aggregate.last_day, "2009-06-20", "2009-06-30", [1, 3, 4]),
        (aggregate.last_day, "2009-04-01", "2009-06-30", [1, 3, 4]),
        (aggregate.last_day, "2009-12-31", "2009-12-31", [1, 2, 3]),
        (aggregate.last_week, "2009-06-25", "2009-06-25", [1, 3, 4]),
        (aggregate.last_week, "2009-12-31", "2009-12-31", [1, 2, 3]),
        (aggregate.sum_of_days, "2009-05-25", "2009-05-25", [1, 2, 3, 4]),
        (aggregate.sum_of_days, "2009-05-11", "2009-05-13", [1, 3, 4]),
        (aggregate.sum_of_days, "2009-06-29", "2009-07-01", [1, 4]),
        (aggregate.sum_of_days, "2009-07-01", "2009-07-10", [1, 2, 4]),
        (aggregate.sum_of_days, "2009-01-02", "2009-01-02", [2, 3, 4]),
        (aggregate.sum_of_days, "2009-12-31", "2009-12-31", [1, 2, 3]),
    ],
)
def test_which_quarters_survive_missing_days(rule, first, last, complete):
    daily = steps(1, 2, 3, 4)[(first > DAYS) | (last < DAYS)]
    assert rule(daily).dropna().index.quarter.tolist() == complete


def test_quarter_that_ends_on_good_friday_is_complete():
    daily = pd.Series(1.0, pd.bdate_range("2018-01-02", "2018-03-29"))
    assert aggregate.last_day(daily).count() == aggregate.sum_of_days(daily).count() == 1


def test_daily_change_does_not_span_a_hole():
    daily = steps(1, 2, 3, 4).drop(pd.bdate_range("2009-03-23", "2009-03-31"))
    assert np.isnan(aggregate.daily_change(daily)["2009-04-01"])


def from_mirror(folder, panel, **options):
    files = {role: folder / s.path for role, s in panel_sources(panel, **options).items()}
    return build_panel(panel, files, **options)


@pytest.mark.parametrize("name", get_args(Panel))
def test_every_panel_is_complete_and_survives_saving(made_up_mirror, tmp_path, name):
    panel = from_mirror(made_up_mirror, name)
    assert panel.index.name == ("quarter" if isinstance(panel.index, pd.PeriodIndex) else "date")
    assert select(panel, panel.columns, "2005Q2", "2020Q3", name=name).std().min() > 0
    save_panel(panel, tmp_path / "panel.csv")
    pd.testing.assert_frame_equal(load_panel(tmp_path / "panel.csv"), panel, check_exact=True)


@pytest.mark.parametrize("surprises", [name for name in get_args(Surprises) if name != "own"])
def test_every_source_of_surprises_has_the_same_meetings(made_up_mirror, surprises):
    panel = from_mirror(made_up_mirror, "fomc", surprises=surprises)
    assert len(select(panel, panel.columns[:-1], "2001-01-01", "2019-03-31", name="FOMC")) == 146


def test_catalogue():
    assert all(key.isidentifier() for key in SOURCES)
    assert len({source.path for source in SOURCES.values()}) == len(SOURCES)
    paths = [source.path for source in panel_sources("macro", vintage="2009").values()]
    assert paths[1:3] == ["fred_2012dollars/GDPPOT.csv", "fred_2009dollars/GDPDEF.csv"]
    with pytest.raises(SettingsError, match="vintage must be one of '2012'"):
        panel_sources("macro", vintage="2017")
