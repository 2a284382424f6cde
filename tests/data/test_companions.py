"""FRED-MD, FRED-QD and ACM files, and the panels built on them, against arithmetic by hand."""

import math

import numpy as np
import pandas as pd
import pytest

from macrofin.data.catalogue import SOURCES, panel_sources
from macrofin.data.checks import read_source
from macrofin.data.panels import build_panel
from macrofin.data.readers import describe, read
from macrofin.errors import DataError
from tests.data.synthetic import fred_csv, fred_md_csv, workbook

MONTHS = pd.date_range("2007-01-01", periods=12, freq="MS")
DAYS = pd.bdate_range("2007-01-02", "2007-12-31")
STEP = np.arange(12)
PRICES = pd.DataFrame(
    {"DNDGRG3M086SBEA": 50 + STEP, "DSERRG3M086SBEA": 100, "CPIAUCSL": 200 + STEP}, MONTHS
)
ECONOMY = pd.DataFrame(
    {
        **{"GDPC1": 9000, "PCECC96": 6000, "GPDIC1": 1500, "GCEC1": 1400, "M2REAL": 3000},
        **{"HOANBS": 90, "COMPRNFB": 80, "PPIACO": 170, "PCECTPI": [100, 101, 103, 103]},
        **{"UNRATE": 4.5, "FEDFUNDS": 5.25, "GS10": 4.75, "GFDEGDQ188S": [np.nan, 61, 62, 63]},
    },
    MONTHS[2::3],
)
ACM = pd.DataFrame({"ACMY09": 4 + STEP / 10, "ACMY10": 5 + STEP / 10, "ACMTP10": STEP / 5}, MONTHS)
CURVE = pd.DataFrame({f"SVENY0{n}": n + DAYS.month / 10 + DAYS.day / 1000 for n in range(1, 6)})
CURVE.index = DAYS
CODES = ("factors", "transform")


def monthly(series, values):
    return fred_csv(series, pd.Series(values, MONTHS))


def acm_rows(frame):
    ends = (frame.index + pd.offsets.BMonthEnd(0)).strftime("%d-%b-%Y")
    return [["DATE", *frame], *frame.set_axis(ends).itertuples()]


def acm(frame):
    return workbook({"ACM Monthly": acm_rows(frame)})


def bill(discount):
    return -100 * math.log(1 - discount / 100 * 91 / 360) * 365 / 91


YEAR = {
    "pcend": monthly("PCEND", 1000),
    "pces": monthly("PCES", 3000 + 30 * STEP),
    "popthm": monthly("POPTHM", 300_000 + 100 * STEP),
    "cnp16ov": monthly("CNP16OV", 200_000 + 100 * STEP),
    "fred_md": fred_md_csv(PRICES),
    "fred_qd": fred_md_csv(ECONOMY, CODES),
    "acm": acm(ACM),
    "shiller": "Date,P,D\n"
    + "".join(f"2007.{m:02},{1400 + m**2},{20 + m}\n" for m in range(1, 13)),
    "dtb3": fred_csv("DTB3", pd.Series(DAYS.month, DAYS)),
    "gsw_nominal": CURVE.to_csv(index_label="Date"),
    "french_monthly": ",Mkt-RF,RF\n" + "".join(f"2007{m:02},{m - 5},0.5\n" for m in range(1, 13)),
}


@pytest.fixture
def build(write):
    """Build a panel from the year above, with some files replaced."""

    def build(panel, **changed):
        contents, sources = YEAR | changed, panel_sources(panel)
        return build_panel(
            panel, {role: write(contents[s.key], s.path) for role, s in sources.items()}
        )

    return build


def test_cw_macro(build):
    panel = build("cw_macro")
    growth = 100 * math.log((1000 / 51 + 30.3) / 300_100 / (50 / 300_000))
    assert panel.index.equals(MONTHS[1:])
    assert panel.iloc[0].to_dict() == pytest.approx(
        {"consumption_growth": growth, "inflation": 100 * math.log(1.005)}
    )


def test_month_that_every_file_lacks_spoils_two_changes(build):
    files = {
        key: "\n".join(
            row for row in YEAR[key].splitlines() if not row.startswith(("2007-05", "5/1/"))
        )
        for key in ("pcend", "pces", "popthm", "fred_md")
    }
    panel = build("cw_macro", **files)
    assert panel.index[panel.isna().all(axis="columns")].month.tolist() == [5, 6]


def test_cw_yields_are_those_of_the_last_trading_day(build):
    panel = build("cw_yields")
    assert list(panel) == [f"yield_{months}" for months in (3, 12, 24, 36, 48, 60)]
    expected = [bill(6), 1.629, 2.629, 3.629, 4.629, 5.629]  # 30 June was a Saturday
    assert panel.loc["2007-06-01"].tolist() == pytest.approx(expected)


def test_cw_yields_start_with_the_curve_and_lack_unfinished_months(build):
    curve = CURVE.loc["2007-03-14":"2007-12-20"].drop(pd.bdate_range("2007-08-20", "2007-08-31"))
    yields = build("cw_yields", gsw_nominal=curve.to_csv(index_label="Date"))["yield_60"]
    assert yields.index[0].month == 3
    assert yields.index[yields.isna()].month.tolist() == [8, 12]


def test_cw_yields_name_a_maturity_that_the_curve_lacks(build):
    curve = CURVE.drop(columns="SVENY02").to_csv(index_label="Date")
    with pytest.raises(DataError, match=r"feds200628\.csv: the column SVENY02 is missing"):
        build("cw_yields", gsw_nominal=curve)


def test_hkm(build):
    levels = {
        **{"output": 9000, "consumption": 6000, "investment": 1500, "government": 1400},
        **{"hours": 90, "real_wage": 80, "real_money": 3000, "price_level": 101},
        **{"commodity_prices": 170, "population": 200_400},
    }
    expected = {name: 100 * math.log(level) for name, level in levels.items()} | {
        "inflation": 400 * math.log(1.01),
        "funds_rate": 5.25,
        "short_rate": bill(6),
        "real_rate": bill(6) - 400 * math.log(103 / 101),
        "yield_10y": 5.5,
        "par_yield_10y": 4.75,
        "slope": 5.5 - bill(6),
        "term_premium": 1.0,
        "bond_excess_return": 52 - 9.75 * 5.25 - bill(3) / 4,
        "equity_excess_return": 100 * math.log(0.995 * 1.005 * 1.015) - bill(3) / 4,
        "shiller_excess_return": 100 * math.log((4277 + 75 / 4) / 4214) - bill(3) / 4,
        "unemployment": 4.5,
        "debt_ratio": 61,
    }
    panel = build("hkm")
    assert panel.loc["2007Q2"].to_dict() == pytest.approx(expected)
    assert np.isnan(panel.loc["2007Q1", "debt_ratio"])


def test_hkm_needs_no_file_of_shillers_beside_the_users_own_returns(write):
    own = "date,stock_return\n" + "".join(f"2007-{m:02}-28,{m - 5}\n" for m in range(1, 13))
    contents = {key: text for key, text in YEAR.items() if key != "shiller"} | {"own_stocks": own}
    sources = panel_sources("hkm", stocks="own")
    files = {role: write(contents[s.key], s.path) for role, s in sources.items()}
    quarter = build_panel("hkm", files, stocks="own").loc["2007Q2"]
    assert "shiller_excess_return" not in quarter
    expected = 100 * math.log(0.99 * 1.01) - bill(3) / 4
    assert quarter["equity_excess_return"] == pytest.approx(expected)


def test_comparison(build):
    curve = CURVE.assign(**{f"SVENY{n:02}": CURVE["SVENY01"] + n - 1 for n in (7, 9, 10)})
    files = {"gsw_nominal": curve.to_csv(index_label="Date"), "acm": acm(ACM.assign(ACMTP05=0.4))}
    # The first two quarters' last trading days are 30 March and 29 June.
    assert build("comparison", **files).loc["2007Q2"].to_dict() == pytest.approx(
        {
            "short_rate": bill(6),
            **{f"yield_{n}y": n + 0.629 for n in (1, 2, 3, 5, 7, 10)},
            "term_premium_5y": 0.4,
            "term_premium_10y": 1.0,
            "bond_5y": 5 * 5.33 - 4.75 * 5.379 - bill(3) / 4,
            "bond_10y": 10 * 10.33 - 9.75 * 10.379 - bill(3) / 4,
            "stock": 100 * math.log(0.995 * 1.005 * 1.015) - bill(3) / 4,
        }
    )


def test_acm_stands_in_for_the_ten_year_yield_only_before_it_is_published(build):
    days, months = pd.bdate_range("1971", "1972-06-30"), pd.date_range("1971", "1972-06", freq="MS")
    curve = pd.DataFrame({f"SVENY{n:02}": 6.0 for n in (1, 2, 3, 4, 5, 7, 9, 10)}, days)
    curve.loc[(days < "1971-08-16") | (days >= "1972-03"), "SVENY10"] = np.nan
    fitted = pd.DataFrame({"ACMY09": 7, "ACMY10": 7, "ACMTP05": 1, "ACMTP10": 1}, months)
    panel = build("comparison", gsw_nominal=curve.to_csv(index_label="Date"), acm=acm(fitted))
    np.testing.assert_array_equal(panel.loc[:"1972Q1", "yield_10y"], [7, 7, 6, 6, np.nan])


def test_real_rate_is_known_where_the_bill_and_the_next_prices_are(build):
    panel = build("hkm", fred_qd=fred_md_csv(ECONOMY.drop(MONTHS[5]), CODES))
    assert panel["real_rate"].notna().tolist() == [False, False, True, False]


@pytest.mark.parametrize("codes", [(), ("Transform:",), ("transform",), CODES])
def test_rows_of_codes_are_not_data(write, codes):
    frame = read("fred_md", write(fred_md_csv(PRICES, codes) + ",,,\r\n"))
    assert frame.index.equals(MONTHS)
    assert frame["CPIAUCSL"].tolist() == PRICES["CPIAUCSL"].tolist()


def test_fred_qd_quarters_are_shown_by_their_first_day(write):
    assert read("fred_md", write(YEAR["fred_qd"])).index.equals(MONTHS[::3])


def test_acm_monthly_sheet_is_preferred_to_the_daily_one(write):
    daily = [["DATE", *ACM], *([day, 4, 5, 1] for day in DAYS[:20])]
    both = workbook({"ACM Daily": daily, "ACM Monthly": acm_rows(ACM)})
    assert read_source(SOURCES["acm"], write(both)).index.equals(MONTHS)
    with pytest.raises(DataError, match=r"are daily.*must be monthly"):
        read_source(SOURCES["acm"], write(workbook({"ACM Daily": daily})))


def test_manifest_tells_the_two_current_files_apart(write):
    entry = describe(SOURCES["fred_md"], write(YEAR["fred_md"], "fred_md/current.csv"))
    assert (entry["file"], entry["origin"]) == ("fred_md/current.csv", "user")


WRONG = [
    ("fred_qd", PRICES.to_csv(index_label="sasdate"), "GDPC1 is missing.*FRED-QD"),
    ("fred_md", fred_md_csv(PRICES[2::3]), "are quarterly.*must be monthly"),
    ("fred_md", fred_md_csv(np.log(PRICES).diff()), "not a log, a growth rate"),
    ("fred_qd", fred_md_csv(ECONOMY.assign(GPDIC1=7.3)), "GPDIC1 is 7.3.*not a log"),
    ("fred_qd", fred_md_csv(ECONOMY.assign(UNRATE=0.045)), "UNRATE.*decimals"),
    ("fred_qd", fred_md_csv(ECONOMY.assign(GFDEGDQ188S=0.6)), "GFDEGDQ188S.*decimals"),
    ("popthm", monthly("POPTHM", 300), "thousands of persons"),
    ("pces", monthly("PCES", 3e6), "billions of dollars"),
    ("acm", acm(ACM / 100), "ACMTP10.*decimals"),
    ("acm", acm(ACM * 100), "basis points"),
    ("acm", acm(ACM.drop(columns="ACMTP10")), "ACMTP10 is missing"),
]


@pytest.mark.parametrize(("key", "content", "message"), WRONG, ids=[case[2] for case in WRONG])
def test_wrong_data_are_refused(write, key, content, message):
    with pytest.raises(DataError, match=f"file.csv.*{message}"):
        read_source(SOURCES[key], write(content))


def test_at(build):
    quarters = MONTHS[::3]
    curve = CURVE.assign(SVENY10=pd.Series(DAYS.month, DAYS).mask(DAYS < "2007-05-16"))
    files = {
        "gdpc1": fred_csv("GDPC1", pd.Series([9000, 9090, 9100, 9200], quarters)),
        "pcecc96": fred_csv("PCECC96", pd.Series([6000, 6030, 6050, 6100], quarters)),
        "pcec": fred_csv("PCEC", pd.Series([5000, 5100, 5150, 5200], quarters)),
        "fedfunds": monthly("FEDFUNDS", 4 + STEP / 10),
        "gsw_nominal": curve.to_csv(index_label="Date"),
    }
    panel, heads = build("at", **files), 200_400 / 200_100
    whole = CURVE.loc["2007-04":"2007-06", "SVENY03"].mean()
    assert panel.loc["2007Q2"].to_dict() == pytest.approx(
        {
            "inflation": 400 * math.log(1.02 / 1.005),
            "consumption_growth": 400 * math.log(1.005 / heads),
            "output_growth": 400 * math.log(1.01 / heads),
            "funds_rate": 400 * math.log(1.011),
            "yield_3y": whole,
            "yield_10y": (12 * 5 + 21 * 6) / 33
            + whole
            - CURVE.loc["2007-05-16":"2007-06", "SVENY03"].mean(),
        }
    )
    assert math.isnan(panel.loc["2007Q1", "yield_10y"])

    cut = curve.drop(curve.loc["2007-08"].index)[:"2007-11-30"].to_csv(index_label="Date")
    known = build("at", **files | {"gsw_nominal": cut})["yield_3y"].notna()
    assert known.tolist() == [True, True, False, False]
