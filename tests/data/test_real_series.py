"""Summary figures of the real series, against a computation that shares no code with ours."""

import numpy as np
import pytest

from macrofin.data.catalogue import SOURCES, panel_sources
from macrofin.data.panels import build_panel
from macrofin.data.readers import read
from macrofin.data.samples import select
from macrofin.errors import DataError

PR, PERIOD_1, PERIOD_2 = ("2001Q2", "2019Q2"), ("1979Q3", "2001Q1"), ("2001Q2", "2011Q4")


def printed(*values, digits=2):
    return pytest.approx(values, abs=0.51 * 10**-digits)


def slope(y, x):
    return np.polyfit(x, y, 1)[0]


def volatility_and_premium(returns):
    volatility = 2 * returns.std()
    return volatility, 4 * returns.mean() + volatility**2 / 200


def test_ten_year_returns(panel):
    returns = panel("returns_10y")
    sample = select(returns, ["stock", "nominal_bond", "real_bond"], *PR, name="PR")
    stock, real = sample["stock"], sample["real_bond"]
    breakeven = sample["nominal_bond"] - real
    assert len(sample) == 73
    assert volatility_and_premium(stock) == printed(16.78, 7.69)
    assert volatility_and_premium(breakeven) == printed(7.02, 0.59)
    assert volatility_and_premium(real) == printed(6.84, 3.73)
    forward = returns["forward_breakeven"].diff()[slice(*PR)].std()
    measured = slope(breakeven, stock), slope(real, stock), forward
    assert measured == printed(-0.226, -0.091, 0.286, digits=3)


@pytest.mark.parametrize(
    ("surprises", "expected"),
    [
        ("usmpd", (-4.44, 5.66, 4.04)),
        ("spliced", (-3.90, 5.82, 4.27)),
        ("usmpd_statements", (-4.48, 4.06, 4.02)),
        ("jarocinski_karadi", (-4.72, 4.17, 3.94)),
    ],
)
def test_fomc_days(panel, surprises, expected):
    days = panel("fomc", surprises=surprises)
    days = select(days, days.columns[:-1], "2001-01-01", "2019-03-31", name="FOMC")
    stock, surprise = days["stock_return"], days["funds_surprise"]
    assert len(days) == 146
    measured = slope(stock, surprise), slope(stock, days["breakeven_change"]), 100 * surprise.std()
    assert measured == printed(*expected)


@pytest.mark.filterwarnings("error:.*lack an FOMC meeting", "ignore:The data used include 2020")
def test_other_fomc_columns(panel):
    meetings = panel("fomc", surprises="usmpd")
    days = meetings.loc["2001":"2019-03"]
    assert (
        slope(days["real_yield_5y_change"], days["funds_surprise"]),
        slope(days["real_yield_10y_change"], days["funds_surprise"]),
        slope(days["daily_stock_return"], days["breakeven_change"]),
    ) == printed(0.43, 0.27, 10.50)
    # Eight a year, less the meeting of March 2020, which was cancelled.
    assert len(select(meetings, ["intraday_breakeven_change"], "2005", "2024", name="FOMC")) == 159


@pytest.mark.parametrize(
    ("period", "stock", "bond", "price_dividend"),
    [
        (PERIOD_1, (16.52, 8.34), (8.36, 0.21), (34.02, 0.46)),
        (PERIOD_2, (19.52, 3.54), (5.96, -0.62), (53.73, 0.20)),
    ],
)
def test_five_year_returns(panel, period, stock, bond, price_dividend):
    columns = ["stock", "nominal_bond", "log_price_dividend"]
    stocks, bonds, ratio = map(
        select(panel("returns_5y"), columns, *period, name="CPV").get, columns
    )
    assert volatility_and_premium(stocks) == printed(*stock)
    assert (2 * bonds.std(), bonds.corr(stocks)) == printed(*bond)
    assert (np.exp(ratio.mean()), ratio.std()) == printed(*price_dividend)


@pytest.mark.parametrize(
    ("period", "expected"),
    [
        (PERIOD_1, (1.94, 0.83, 2.06, -0.24, 0.91, 0.84)),
        (PERIOD_2, (0.53, 1.03, 2.03, 0.64, 0.85, 0.69)),
    ],
)
def test_macro_and_consumption(panel, period, expected):
    macro, quarters = panel("macro", vintage="2009"), slice(*period)
    levels, changes = macro[quarters], macro.diff()[quarters]
    assert (
        changes["funds_rate"].std(),
        changes["inflation"].std(),
        levels["output_gap"].std(),
        levels["output_gap"].corr(levels["inflation"]),
        *2 * panel("consumption").diff()[quarters].std(),
    ) == printed(*expected)


@pytest.mark.parametrize(("vintage", "mean"), [("2012", -1.86), ("current", -1.19)])
def test_mean_output_gap(panel, vintage, mean):
    assert (panel("macro", vintage=vintage)["output_gap"][slice(*PR)].mean(),) == printed(mean)


@pytest.mark.parametrize("role", ["gdp", "potential"])
def test_mixed_vintages_are_refused(mirror, role):
    sources = panel_sources("macro") | {role: panel_sources("macro", vintage="current")[role]}
    with pytest.raises(DataError, match="different base years"):
        build_panel("macro", {role: mirror / source.path for role, source in sources.items()})


def test_daily_returns_have_no_hole(panel):
    days = select(panel("daily"), ["bond", "stock"], "1961Q3", "2011Q4", name="daily")
    betas = days.groupby(days.index.to_period("Q")).apply(lambda q: slope(q["bond"], q["stock"]))
    assert (betas.max(),) == printed(0.53)


def test_shillers_workbook_has_every_month(mirror):
    months = read("shiller", mirror / SOURCES["shiller"].path).index.to_period("M")
    assert (np.diff(months.asi8) == 1).all()


def test_monthly_panels_against_creal_and_wu(panel):
    macro, yields = panel("cw_macro"), panel("cw_yields")
    assert (f"{macro.index[0]:%Y-%m}", f"{yields.index[0]:%Y-%m}") == ("1959-02", "1961-06")
    # Table S2's posterior means, within one of their standard deviations.
    means = select(macro, macro.columns, "1959-02", "2014-06", name="CW").mean() / 100
    assert means.tolist() == pytest.approx([0.0014, 0.0031], abs=0.000278)
    # Table S3's data row, whose sample and source are not known.
    means = select(yields, yields.columns, "1961-06", "2014-06", name="CW").mean()
    assert means.tolist() == pytest.approx([4.94, 5.33, 5.54, 5.72, 5.88, 5.98], abs=0.15)


def test_quarterly_panel_against_table_a1(panel):
    hkm = panel("hkm")
    select(hkm, hkm.columns, "1966Q1", "2007Q4", name="HKM")
    deviations = hkm.loc["1960Q1":"2007Q4"].std()
    deviations["bond_excess_return"] *= 4
    published = {
        "inflation": 2.52,
        "short_rate": 2.71,
        "real_rate": 2.30,
        "yield_10y": 2.41,
        "slope": 1.33,
        "bond_excess_return": 23.43,
    }
    assert deviations[list(published)].to_dict() == pytest.approx(published, rel=0.05)
