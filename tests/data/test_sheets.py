"""Workbooks and zip archives: which table is read, early dates and stray cells."""

import datetime as dt
import io

import openpyxl
import pandas as pd
import pytest

from macrofin.data import files
from macrofin.data.catalogue import SOURCES
from macrofin.data.checks import read_source, warn_of_problems
from macrofin.data.readers import describe, read
from macrofin.errors import DataError, MacrofinWarning
from tests.data.synthetic import workbook, zipped

pytestmark = pytest.mark.filterwarnings("error::macrofin.errors.MacrofinWarning")

DAILY = [["observation_date", "DFF"], ["2015-01-01", 0.12], ["2015-01-02", 0.13]]
QUARTERLY = [
    ["observation_date", "GDPPOT", "GDPC1"],
    ["2015-01-01", 18900, 18600],
    ["2015-04-01", 18990, 18710],
]
GDP = {pd.Timestamp("2015-01-01"): 18600, pd.Timestamp("2015-04-01"): 18710}


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


TWO_FREQUENCIES = {
    "xlsx": workbook({"README": [["A graph"]], "Daily, 7-Day": DAILY, "Quarterly": QUARTERLY}),
    "zip": zipped(
        {"README.txt": "A graph", "daily.csv": as_csv(DAILY), "quarterly.csv": as_csv(QUARTERLY)}
    ),
}


@pytest.mark.parametrize("kind", TWO_FREQUENCIES)
def test_series_is_found_on_any_sheet_or_member(write, kind):
    path = write(TWO_FREQUENCIES[kind], f"GDPC1.{kind}")
    assert read_source(SOURCES["gdpc1"], path)["GDPC1"].to_dict() == GDP
    assert read("fred", path)["GDPC1"].to_dict() == GDP
    assert read_source(SOURCES["dff"], path)["DFF"].tolist() == [0.12, 0.13]
    assert describe(SOURCES["dff"], path)["last"] == "2015-01-02"
    with pytest.raises(DataError, match="holds the series DFF, GDPPOT, GDPC1, not GDPDEF"):
        read_source(SOURCES["gdpdef"], path)


def test_series_may_share_its_table_with_a_more_frequent_one(write):
    days = pd.date_range("2015-01-01", "2015-04-10")
    table = pd.DataFrame({"DFF": 0.12, "GDPC1": pd.Series(GDP)}, days)
    path = write(table.to_csv(index_label="DATE", na_rep="."))
    assert read_source(SOURCES["gdpc1"], path)["GDPC1"].to_dict() == GDP
    warn_of_problems("fred", path, read("fred", path))


@pytest.mark.parametrize("used", ["Statement", "Monetary Events"])
def test_sheet_is_named_where_several_fit(write, used):
    def events(date, surprise):
        return [[date, "funds_surprise", "stock_return"], ["2001-01-31", surprise, -0.3]]

    sheets = {"Notes": [["Mine"]], used: events("date", 0.04), "Day": events("Meeting", 0.06)}
    with pytest.warns(MacrofinWarning, match=f"sheet '{used}' is used, not sheet 'Day'\\."):
        frame = read_source(SOURCES["own_surprises"], write(workbook(sheets)))
    assert frame["funds_surprise"].item() == 0.04


def test_member_is_named_where_several_fit(write):
    path = write(zipped({"a.csv": as_csv(QUARTERLY), "b.csv": as_csv(QUARTERLY), "c.pdf": "\0"}))
    with pytest.warns(MacrofinWarning, match="member 'a.csv' is used, not member 'b.csv'"):
        assert read_source(SOURCES["gdpc1"], path)["GDPC1"].to_dict() == GDP


@pytest.mark.parametrize("heading", ["observation_date", "when"])
def test_date_cells_before_1900_are_left_out_with_a_warning(write, heading):
    months = pd.date_range("1899-09", "1900-04", freq="MS")
    rows = [[month.date(), month.month % 2] for month in months]
    path = write(workbook({"Monthly": [[heading, "USREC"], *rows]}))
    with pytest.warns(MacrofinWarning, match=r"row 2: dates before 1900.*\(4 in all\)"):
        frame = read_source(SOURCES["usrec"], path)
    assert frame["USREC"].to_dict() == dict(zip(months[4:], [1, 0, 1, 0], strict=True))


def with_stray_cell(cell, sheet="Data"):
    book = openpyxl.Workbook()
    book.active.title = "Data"
    book.create_sheet("Notes")
    for row in [], [None, "DATE", "X"], [None, dt.date(2001, 1, 1), 5], [None, "2001-04-01", 6]:
        book["Data"].append(row)
    book[sheet][cell] = "checked"
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize("cell", ["XFD2", "XFD3", "Z20000", "A1048576"])
def test_empty_area_before_a_stray_cell_does_not_count(write, monkeypatch, cell):
    monkeypatch.setattr(files, "MAX_CELLS", 20_000)
    assert read("fred", write(with_stray_cell(cell)))["X"].tolist() == [5, 6]


def test_stray_cell_beyond_calamines_limit_is_explained(write):
    with pytest.raises(DataError, match=r"sheet 'Data': .*limit.*Delete any stray cell"):
        read("fred", write(with_stray_cell("XFD1048576")))
