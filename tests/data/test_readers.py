"""Files as people have them: the same values, or one message that names the cause."""

import datetime as dt
import random
import re

import numpy as np
import pandas as pd
import pytest

from macrofin.data import files
from macrofin.data.catalogue import SOURCES
from macrofin.data.readers import describe, read
from macrofin.errors import DataError, SettingsError
from tests.data.synthetic import workbook, zipped

QUARTERS = pd.date_range("1999-07-01", periods=6, freq="QS")
GDP = [9999.5, 10001.25, np.nan, 10203.125, 10304.0, 10405.75]
EXPECTED = (
    "date,GDPC1\n1999-07-01,9999.5\n1999-10-01,10001.25\n2000-01-01,\n"
    "2000-04-01,10203.125\n2000-07-01,10304.0\n2000-10-01,10405.75\n"
)


def fred(header="observation_date,GDPC1", date="%Y-%m-%d", number=str, missing="", sep=","):
    """The same six quarters, in the given format."""
    format_date = date if callable(date) else lambda day: day.strftime(date)
    rows = (
        f"{format_date(day)}{sep}{missing if np.isnan(value) else number(value)}\n"
        for day, value in zip(QUARTERS, GDP, strict=True)
    )
    return f"{header.replace(',', sep)}\n{''.join(rows)}"


def german(value):
    return f"{value:,}".translate(str.maketrans(",.", ".,"))


def shown(format, path):
    return read(format, path).to_csv(lineterminator="\n")


FRED_TEXT = """\
Title:               Real Gross Domestic Product, made up
Series ID:           GDPC1
Date Range:          1999-07-01 to 2000-10-01
2000 is a year, and so is the word below period in these notes:
Notes:               The period of reference is
                     still in 2009 dollars, as before.

"""
CELLS = list(zip(QUARTERS, GDP, strict=True))
SAME_GDP = {
    "present header": fred(),
    "older header": fred("DATE,GDPC1", missing="."),
    "text export": FRED_TEXT + fred("DATE,VALUE", missing=".", sep="   "),
    "excel export": workbook(
        {"README": [["GDPC1", "Real GDP"]], "Quarterly": [["observation_date", "GDPC1"], *CELLS]}
    ),
    "older excel export": workbook(
        {"FRED Graph": [["FRED Graph Observations"], [], ["observation_date", "GDPC1"], *CELLS]}
    ),
    "zipped": zipped({"README.txt": "About", "quarterly.csv": fred(), "__MACOSX/._q.csv": "x"}),
    "byte-order mark": fred().encode("utf-8-sig"),
    "utf-16": fred(sep="\t").encode("utf-16"),
    "utf-16 unmarked": fred().encode("utf-16-be"),
    "code page": ("Données réelles €\n" + fred()).encode("cp1252"),
    "code page, cyrillic": ("Данные\n" + fred()).encode("cp1251"),
    "old mac lines": fred().replace("\n", "\r"),
    "semicolons": fred(sep=";"),
    "decimal commas": fred(sep=";", number=lambda value: str(value).replace(".", ",")),
    "thousands commas": fred(number=lambda value: f'"{value:,}"'),
    "thousands points": "sep=;\n" + fred(sep=";", number=german, date="%d.%m.%Y", missing="#NV"),
    "thousands spaces": fred(sep=";", number=lambda value: german(value).replace(".", "\xa0")),
    "letter case": fred("Observation_Date,gdpc1", missing="#n/a"),
    "title, empty rows": "My data,\n,\n" + fred().replace("\n", "\r\n,\r\n") + "Mean,10182.7\n",
    "empty columns": re.sub(r"(?m)^(.+)$", r",\1,,", fred()),
    "remarks": fred("date,GDPC1,remark").replace("5\n", "5,ok\n").replace(",\n", ",,\n")
    .replace(".0\n", ".0,\n"),
    "repeated rows": fred() + fred(),
    "month first": fred(date="%m/%d/%Y"),
    "day first": fred(date="%d/%m/%Y"),
    "short years": fred(date="%m/%d/%y"),
    "month names": fred(date="%d-%b-%y"),
    "month and year": fred(date="%b-%y"),
    "long dates": fred(date='"%A, %B %d, %Y"'),
    "with a time": fred(date="%Y-%m-%d 00:00:00"),
    "serial days": fred(date=lambda day: (day - dt.datetime(1899, 12, 30)).days),
    "last month": fred(date=lambda day: f"{day.month + 2}/1/{day.year}"),
    "last day": fred(date=lambda day: (day + pd.offsets.QuarterEnd()).date()),
    "2001Q2": fred(date=lambda day: day.to_period("Q")),
    "Q2 2001": fred(date=lambda day: f"Q{day.quarter} {day.year}"),
}  # fmt: skip


@pytest.mark.parametrize("form", SAME_GDP)
def test_fred_series_is_the_same_in_every_form(write, form):
    assert shown("fred", write(SAME_GDP[form])) == EXPECTED


def test_short_years_span_more_than_a_century_of_months(write):
    months = pd.date_range("1926-07-01", "2036-10-01", freq="MS")
    path = write("DATE,X\n" + "".join(f"{day:%m/%d/%y},1\n" for day in months))
    assert list(read("fred", path).index) == list(months)


@pytest.mark.parametrize(("series", "last"), [("USREC", "2001-03-01"), ("DFF", "2001-01-03")])
def test_frequency_of_the_series_decides_day_and_month(write, series, last):
    path = write(f"DATE,{series}\n1/1/2001,1\n2/1/2001,1\n3/1/2001,0\n")
    assert read("fred", path).index[-1] == pd.Timestamp(last)


def test_three_decimals_after_a_comma_are_decimals_between_semicolons(write):
    path = write("DATE;GDPDEF\n2001-01-01;79,123\n2001-04-01;79,456\n")
    assert read("fred", path)["GDPDEF"].tolist() == [79.123, 79.456]


PREAMBLE = '"Note: made up, for tests."\n\nSeries,Convention\nZero-coupon yield,SVENYXX\n\n'
CURVE = "Date,SVENY05,SVENY10,TAU2\n2001-01-12,4.5,5,-999.99\n2001-01-15,NA,NA,NA\n"


@pytest.mark.parametrize(
    "content",
    [
        CURVE,
        PREAMBLE + CURVE,
        "tau2,sveny10,date,sveny05\nNA,NA,1/15/2001,NA\n-999.99,5,1/12/2001,4.5\n",
    ],
)
def test_yield_curve_in_any_order_with_or_without_preamble(write, content):
    expected = "date,SVENY05,SVENY10,TAU2\n2001-01-12,4.5,5.0,\n2001-01-15,,,\n"
    assert shown("gsw", write(content)) == expected


FRENCH = """\
This file was created using the 202012 database.

,Mkt-RF,SMB,RF
200011,  -1.50,   0.25,   0.40
200012,   2.25, -99.99,   0.50

 Annual Factors: January-December
,Mkt-RF,SMB,RF
  2000,  12.00,   3.00,   5.00

Copyright 2020 Somebody
"""
SAME_FACTORS = {
    "csv": FRENCH,
    "zip": zipped({"F-F_Research_Data_Factors.CSV": FRENCH.replace("\n", "\r\n")}),
    "text": FRENCH.replace(",", " "),
    "no preamble": FRENCH.split("\n", 2)[2],
    "long preamble": "Mkt-RF is the market, less RF.\n" * 500 + FRENCH,
    "decimal commas": FRENCH.replace(",", ";").replace(".", ","),
    "formatted dates": re.sub(r"(?m)^200(01.)", r'"200,\1"', FRENCH).replace("  2000", '"2,000"'),
    "date named": FRENCH.replace(",Mkt-RF", "Date,MKT_RF"),
    "date last": "RF,SMB,Mkt-RF,\n0.4,0.25,-1.5,200011\n0.5,,2.25,200012\n",
    "workbook": workbook(
        {
            "Factors": [
                [None, "Mkt-RF", "SMB", "RF"],
                [200011, -1.5, 0.25, 0.4],
                [200012, 2.25, -99.99, 0.5],
                [2000, 12, 3, 5],
            ]
        }
    ),
}


@pytest.mark.parametrize("form", SAME_FACTORS)
def test_french_factors_never_include_the_annual_table(write, form):
    expected = "date,Mkt-RF,SMB,RF\n2000-11-01,-1.5,0.25,0.4\n2000-12-01,2.25,,0.5\n"
    assert shown("french", write(SAME_FACTORS[form])) == expected


SHILLER = [
    [None, "Comp.", "Dividend", "Date", "Real", "Real"],
    ["Date", "P", "D", "Fraction", "Price", "Price"],
    [1871.01, 5.5, 0.5, 1871.04, 1, 2],
    [1871.1, 6.5, 0.75, 1871.79, 1, 2],
    [1871.11, 7.5, None, 1871.87, 1, 2],
    [None, "November price is the close of the 7th"],
]


@pytest.mark.parametrize(
    "content",
    [
        workbook({"Disclaimer": [["None."]], "Data": SHILLER}),
        "".join(";".join(str(c or "").replace(".", ",") for c in row) + "\n" for row in SHILLER),
    ],
    ids=["workbook", "decimal commas"],
)
def test_shillers_1871_point_1_is_october(write, content):
    expected = "date,P,D\n1871-01-01,5.5,0.5\n1871-10-01,6.5,0.75\n1871-11-01,7.5,\n"
    assert shown("shiller", write(content)) == expected


OWN = "date,funds_surprise,stock_return,scheduled\n2001-01-31,0.03,-0.5,1\n2001-04-18,-0.4,3,0\n"


def test_own_surprises_as_typed(write):
    typed = (
        "Date;Stock return (%);Funds surprise;Scheduled;Comment\n"
        "31.01.2001 14:15;(0,5);+0,03;yes;first\n18.04.2001 10:55;3 %;−0,4;No;\n"
    )
    assert shown("fomc", write(typed)) == shown("fomc", write(OWN, "plain.csv"))


def test_own_monthly_returns_may_be_dated_by_the_last_trading_day(write):
    path = write("caldt,stock_return\n20010131,2.5\n20010228,-1\n20010330,-99\n")
    assert (
        shown("stocks", path) == "date,stock_return\n2001-01-01,2.5\n2001-02-01,-1.0\n2001-03-01,\n"
    )


def test_events_with_a_start_time_can_share_a_day(write):
    path = write("start,description,MP1\n1990-01-02 11:30,b,0.2\n1990-01-02 09:00,a,0.1\n")
    assert read("fomc", path)["MP1"].tolist() == [0.1, 0.2]


def test_usmpd_sheet_is_chosen_by_name_or_by_its_columns(write):
    day = dt.datetime(2001, 1, 31)
    sheets = {
        "Statements": [["Date", "MP1"], [day, 0.1]],
        "Monetary Events": [["Date", "MP1"], [day, 0.2]],
    }
    path = write(workbook(sheets))
    assert read("fomc", path)["MP1"].item() == 0.2
    assert read("fomc", path, sheet="Statements")["MP1"].item() == 0.1
    alone = write("Date,PC,MP1\n2001-01-31,0,0.2\n")
    assert read("fomc", alone, sheet="Monetary Events")["MP1"].item() == 0.2
    with pytest.raises(DataError, match="not USMPD's sheet 'Statements'"):
        read("fomc", alone, sheet="Statements")


def test_error_cells_of_a_workbook_are_missing_values(write):
    rows = [["2001-01-31", "#N/A"], ["2001-02-28", "#DIV/0!"], ["2001-03-30", 2.5]]
    path = write(workbook({"Empty": [], "Returns": [["date", "stock_return"], *rows]}))
    np.testing.assert_array_equal(read("stocks", path)["stock_return"], [np.nan, np.nan, 2.5])


def test_date_cells_of_a_workbook_keep_their_time_of_day(write):
    rows = [[dt.datetime(1990, 1, 2, 11, 30), 0.2], [dt.datetime(1990, 1, 2, 9), 0.1]]
    path = write(workbook({"Events": [["start", "MP1"], *rows]}))
    assert read("fomc", path)["MP1"].tolist() == [0.1, 0.2]


FAULTS = [
    ("fred", workbook({"A": [[], ["DATE", "X"], ["#REF!", 1]]}), "row 3: the date is missing"),
    ("fred", "", "the file is empty"),
    ("fred", "DATE,GDPC1\n", "line 1: there are no data"),
    ("fred", "2001-01-01,5\n", "no header row"),
    ("fred", "<!DOCTYPE html><html>Sorry</html>", "a web page"),
    ("fred", b"\x89PNG\x00\x00IHDR", "of another type. The types that are read are"),
    ("fred", fred().replace("10304.0", "1O304"), "line 6: '1O304' in column GDPC1 is not a number"),
    ("fred", fred().replace("10304.0", "inf"), "line 6: 'inf'"),
    ("fred", fred().replace("10304.0", "10_304"), "line 6: '10_304'"),
    ("fred", fred().replace("10304.0", "10,304.0"), "line 6: 3 cells under a header of 2"),
    ("fred", fred().replace("2000-07-01", "2000-13-01"), "line 6: '2000-13-01' is not a date"),
    ("fred", fred().replace("2000-07-01", "summer"), "line 6: 'summer' is not a date"),
    ("fred", fred().replace("2000-07-01", ""), "line 6: the date is missing"),
    ("fred", fred() + "2000-07-01,1\n", "line 8: duplicate date 2000-07-01.*on line 6"),
    ("fred", fred() + "2000-09-30,1\n", "line 8: duplicate date 2000-07-01"),
    ("fred", fred() + "DATE,GDPPOT\n2001-01-01,5\n", "line 8: a second table"),
    ("fred", "DATE,X\n1/1/2001,1\n2/1/2001,1\n3/1/2001,0\n", "line 3: '2/1/2001' is ambiguous"),
    ("fred", "DATE,X\n1/13/2001,1\n14/1/2001,1\n", "line 3: '14/1/2001'.*order of the rows above"),
    ("fred", "DATE\tX\n2001-01-01\t1,234\n", "line 2: '1,234' in column X is ambiguous"),
    ("fred", "DATE;X\n2001;1.125\n2002;1.250\n2003;1,5\n", "line 4: '1,5' in column X"),
    ("fred", "DATE,X,X\n2001-01-01,1,2\n", "two columns are named X"),
    ("gsw", CURVE + "2001-01-16,4.", "line 4: 2 cells under a header of 4"),
    ("gsw", fred(), "no header row with Date and yields"),
    ("french", zipped({"a.csv": FRENCH})[:100], "incomplete or damaged"),
    ("french", zipped({f"{i}.csv": FRENCH for i in range(21)}), "21 data files, over the limit"),
    ("fomc", zipped({"content.xml": "", "mimetype": ""}), "holds no data file. The types"),
    ("fomc", OWN.replace("2001-01-31", "1/2/2001").replace("2001-04-18", "3/4/2001"), "ambiguous"),
    ("shiller", b"\xd0\xcf\x11\xe0" + bytes(600), "workbook is damaged"),
    ("shiller", workbook({"Data": [*SHILLER, [1871.13, 1, 1]]}), "sheet 'Data', row 7: '1871.13'"),
]


@pytest.mark.parametrize(("format", "content", "message"), FAULTS, ids=[f[2] for f in FAULTS])
def test_faulty_file_is_refused_with_file_line_and_cause(write, format, content, message):
    with pytest.raises(DataError, match=f"file.csv.*{message}"):
        read(format, write(content))


def test_absent_file_and_unknown_format(tmp_path):
    with pytest.raises(DataError, match="no such file"):
        read("fred", tmp_path / "absent.csv")
    with pytest.raises(SettingsError, match=r"one of fred, .*gsw"):
        read("crsp", tmp_path)


def test_file_over_the_limit_is_refused_unread(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(files.MAX_BYTES + 10**6)  # sparse, so it uses no disk space
    with pytest.raises(DataError, match="251 MB, over the limit of 250 MB"):
        read("fred", path)


@pytest.mark.parametrize("kind", ["zip", "workbook", "zipped workbook"])
def test_unpacked_size_is_limited(write, monkeypatch, kind):
    book = workbook({"Data": [["x" * 30_000, "y" * 30_000]]})
    content = {
        "zip": zipped({"a.csv": "0" * 10**5}),
        "workbook": book,
        "zipped workbook": zipped({"a.xlsx": book}),
    }
    monkeypatch.setattr(files, "MAX_BYTES", 50_000)
    with pytest.raises(DataError, match=r"unpacked.*over the limit"):
        read("fred", write(content[kind]))


@pytest.mark.parametrize("form", ["present header", "excel export"])
def test_number_of_cells_is_limited(write, monkeypatch, form):
    monkeypatch.setattr(files, "MAX_CELLS", 10)
    with pytest.raises(DataError, match="limit of 10 cells"):
        read("fred", write(SAME_GDP[form]))


SAMPLES = {
    "fred": list(SAME_GDP.values()),
    "gsw": [PREAMBLE + CURVE],
    "french": list(SAME_FACTORS.values()),
    "fomc": [OWN, "start,description,MP1\n1990-01-02 11:30,b,0.2\n1990-01-02 09:00,a,0.1\n"],
    "shiller": [workbook({"Data": SHILLER}), "Date,P,D\n1871.09,5,1\n1871.1,6,1\n"],
    "stocks": ["date,stock_return\n1/31/01,2.5\n2/28/01,-1\n3/30/01,4\n"],
}
DEBRIS = [*(bytes([byte]) for byte in b',;\t\n\r". -/:0919Qe%(\x00\xff'), b"NA", b"date", b"1e999"]


def damaged(content: str | bytes, rng: random.Random) -> bytes:
    data = bytearray(content.encode() if isinstance(content, str) else content)
    for _ in range(rng.randint(1, 4)):
        at, other = rng.randint(0, len(data)), rng.randint(0, len(data))
        patch = rng.choice([rng.choice(DEBRIS), b"", data[other : other + 20]])
        data[at : at + rng.choice([0, 0, 1, 1, 5, 10**6])] = patch
    return bytes(data)


@pytest.mark.parametrize("format", SAMPLES)
def test_damaged_files_give_data_or_our_own_error(write, format):
    rng, outcomes = random.Random(format), set()
    for _ in range(300):
        try:
            frame = read(format, write(damaged(rng.choice(SAMPLES[format]), rng)))
        except DataError as error:
            assert "file.csv" in str(error)
            outcomes.add("refused")
        else:
            assert frame.index.name == "date"
            assert frame.index.is_monotonic_increasing
            assert not np.isinf(frame.select_dtypes("number").to_numpy(float)).any()
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


def test_manifest_entry_has_no_absolute_path(write):
    source = SOURCES["gdpc1_2012"]
    own = describe(source, write(fred(), "data_raw/GDPC1.txt"))
    assert re.fullmatch("[0-9a-f]{64}", own.pop("sha256"))
    assert own == {
        "file": "GDPC1.txt",
        "origin": "user",
        "first": "1999-07-01",
        "last": "2000-10-01",
    }
    copy = write(fred(), f"data_raw/downloaded/{source.path}")
    assert describe(source, copy)["origin"] == "downloaded"
    files.origin_file(copy).write_text("mirror\n")
    assert describe(source, copy).items() >= {"file": source.path, "origin": "mirror"}.items()
