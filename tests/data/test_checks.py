"""Data that parse but are wrong are refused by name."""

import numpy as np
import pandas as pd
import pytest

from macrofin.data.catalogue import SOURCES
from macrofin.data.checks import read_source
from macrofin.errors import DataError
from tests.data.synthetic import fred_csv

GDP = pd.Series(np.linspace(9000, 11000, 30), pd.date_range("1995", periods=30, freq="QS"))
RATE = pd.Series(np.linspace(0.5, 5, 30), pd.bdate_range("2001-01-01", periods=30))
RETURNS = pd.Series(np.resize([3.0, -2.0], 30), pd.date_range("2001", periods=30, freq="MS"))
SURPRISES = "date,funds_surprise,stock_return,scheduled\n" + "".join(
    f"2001-{month:02}-23,{{surprise}},{{stock}},{{flag}}\n" for month in (1, 3, 5, 8)
)


def stocks(returns):
    return returns.to_csv(index_label="date", header=["stock_return"])


def surprises(surprise=0.05, stock=-0.5, flag=1):
    return SURPRISES.format(surprise=surprise, stock=stock, flag=flag)


WRONG = [
    ("gdpc1", fred_csv("GDP", GDP), "holds the series GDP, not GDPC1"),
    ("gdpc1", fred_csv("GDPC1_PCH", GDP), "holds the series GDPC1_PCH"),
    ("gdpc1", "DATE,GDPC1_20200901,GDPC1_20240901\n2001-01-01,1,2\n", "several vintages"),
    ("gdpc1", fred_csv("GDPC1", np.log(GDP)), "GDPC1 is 9.105 on 1995-01-01.*not a log"),
    ("gdpc1", fred_csv("GDPC1", 100 * np.log(GDP)), "not a log"),
    ("gdpc1", fred_csv("GDPC1", 1000 * GDP), "billions of chained dollars"),
    ("gdpc1", fred_csv("GDPC1", GDP.mask(GDP > 10990, 1200)), "far from the value before"),
    ("gdpc1", fred_csv("GDPC1", GDP * np.nan), "GDPC1 has no values"),
    ("gdpc1", fred_csv("GDPC1", GDP[::4]), "are annual.*must be quarterly"),
    ("gdpdef", fred_csv("GDPDEF", GDP / 10000), "100 in the base year"),
    ("dff", fred_csv("DFF", RATE / 100), "DFF never exceeds 0.05.*decimals"),
    ("dff", fred_csv("DFF", RATE * 100), "basis points"),
    ("dff", fred_csv("DFF", np.log(RATE)), "Is it a log"),
    ("dff", fred_csv("DFF", RETURNS.abs()), "are monthly.*must be daily"),
    ("usrec", fred_csv("USREC", RETURNS), "must be 0 or 1"),
    ("gsw_tips", "Date,SVENY10\n2001-01-02,5\n", "TIPSY05 is missing.*TIPS yield curve"),
    ("french_monthly", ",Mkt-RF,RF\n20010102,1,0\n20010103,1,0\n", "are daily.*must be monthly"),
    ("own_stocks", stocks(RETURNS / 100), "stock_return never exceeds 0.03.*decimals"),
    ("own_stocks", stocks(1 + RETURNS / 100), "gross return"),
    ("own_stocks", stocks(1000 + RETURNS), "index level"),
    ("own_stocks", stocks(RETURNS[::3]), "are quarterly.*must be daily or monthly"),
    ("own_surprises", surprises(surprise=5), "funds_surprise is 5.*basis points"),
    ("own_surprises", surprises(surprise=0.0005), "funds_surprise.*decimals"),
    ("own_surprises", surprises(stock=0.005), "stock_return.*decimals"),
    ("own_surprises", surprises(flag=""), "scheduled is empty on 2001-01-23"),
]


@pytest.mark.parametrize(("key", "content", "message"), WRONG, ids=[case[2] for case in WRONG])
def test_wrong_data_are_refused(write, key, content, message):
    with pytest.raises(DataError, match=f"file.csv.*{message}"):
        read_source(SOURCES[key], write(content))


@pytest.mark.parametrize("header", ["GDPC1", "GDPC1_20200901", "VALUE"])
def test_alfred_and_unnamed_columns_are_the_series(write, header):
    assert list(read_source(SOURCES["gdpc1_2012"], write(fred_csv(header, GDP)))) == ["GDPC1"]


def test_rates_at_the_zero_bound_are_not_taken_for_decimals(write):
    low = pd.Series(0.07, pd.date_range("2013-01-01", periods=30))
    assert len(read_source(SOURCES["dff"], write(fred_csv("DFF", low)))) == 30


def test_fault_in_a_column_that_no_panel_uses_does_not_matter(write):
    path = write("Date,SVENY04,SVENY05,SVENY10,TAU1\n2001-01-02,4,5,6,#DIV/0!\n")
    assert read_source(SOURCES["gsw_nominal"], path).iloc[0].tolist() == [4, 5, 6]
