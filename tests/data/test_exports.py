"""Other programs' exports. Seeded properties: however a table is saved, it reads the same."""

import bz2
import gzip
import io
import random
import zipfile

import numpy as np
import pandas as pd
import pytest

from macrofin.data import files
from macrofin.data.readers import read
from macrofin.errors import DataError
from tests.data.synthetic import workbook, zipped

HEADINGS = ("Dates", "MthCalDt", "Time", "Index", "datestr", "qdate", "fomc_date", "Datum", "", "t")
DATE_FORMATS = ("%Y-%m-%d", "%Y%m%d", "%d%b%Y", "%d-%b-%Y", "%d.%m.%Y", "%m/%d/%Y", "%F %T")
MISSING_CODES = (
    "",
    "NA",
    "#N/A N/A",
    "#N/A Field Not Applicable",
    "$$ER: E100",
    ".a",
    "--",
    "-9999",
)
SUPPORTED = "The types that are read are delimited text.*Excel workbooks and Stata"
TABLES = {  # column, frequency, size of its values
    "fred": ("GDPC1", "QS", 15_000),
    "stocks": ("stock_return", "BME", 3),
    "gsw": ("SVENY10", "B", 5),
    "fomc": ("funds_surprise", "6W-WED", 0.05),
    "french": ("Mkt-RF", "B", 1),
}


def strict(book):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for part in (b"spreadsheetml", b"officeDocument"):
        ordinary = b"http://schemas.openxmlformats.org/%s/2006/" % part
        changed = b"http://purl.oclc.org/ooxml/%s/" % part
        parts = {name: content.replace(ordinary, changed) for name, content in parts.items()}
    return zipped(parts)


def saved(rows, rng):
    """Save rows of text in one of many ways."""
    if rng.random() < 0.1:
        return strict(workbook({"Sheet": rows}))
    delimiter = rng.choice(",;\t|")
    text = rng.choice(["", "My export\n\n"]) + "".join(delimiter.join(row) + "\n" for row in rows)
    data = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
    return rng.choice([data, gzip.compress(data), zipped({"a.csv": data})])


@pytest.mark.parametrize("format", TABLES)
def test_table_reads_the_same_however_it_is_saved(write, format):
    rng, (name, step, size) = random.Random(format), TABLES[format]
    for _ in range(40):
        days = pd.date_range(str(rng.randint(1960, 2020)), periods=25, freq=step)
        numbers = [round(size * rng.uniform(0.5, 1.5), 3) for _ in days]
        numbers[rng.randrange(25)] = np.nan
        date_format, mark = rng.choice(DATE_FORMATS), rng.choice(MISSING_CODES)
        rows = [
            [day.strftime(date_format), mark if np.isnan(x) else str(x)]
            for day, x in zip(days, numbers, strict=True)
        ]
        rows = [[rng.choice(HEADINGS), name], *rows[:: rng.choice([1, -1])]]
        across = rng.choice([1, -1])
        frame = read(format, write(saved([row[::across] for row in rows], rng)))
        expected = days.to_period("M").to_timestamp() if format == "stocks" else days
        assert list(frame.index) == list(expected)
        np.testing.assert_array_equal(frame[name], numbers)


@pytest.mark.parametrize(
    "content",
    [
        "Datum;GDPC1\n01.10.2008;16485,350\n",
        "datestr,daten,GDPC1\n2008-10-01,01oct2008,16485.35\n",
        '"","Index","GDPC1"\n"1",2008-10-01,16485.35\n',
        '"GDPC1"\n"2008-10-01",16485.35\n',
        "year,yq,GDPC1\n2008,2008q4,16485.35\n",
        "obs,year,quarter,GDPC1\n2008-10-01,2008,4,16485.35\n",
        "Time,GDPC1\n39722,16485.35\n",
        "date,GDPC1\n20084,16485.35\n",
        "<DATE>,<OPEN>,GDPC1\n20081001,1,16485.35\n",
    ],
)
def test_the_column_of_dates_is_found(write, content):
    assert read("fred", write(content))["GDPC1"].to_dict() == {pd.Timestamp("2008-10"): 16485.35}


@pytest.mark.parametrize("version", [114, 118])
@pytest.mark.parametrize("unit", ["td", "tm"])
def test_stata_file_keeps_its_dates_and_digits(write, version, unit):
    months = pd.date_range("2001", periods=3, freq="MS")
    frame = pd.DataFrame({"mdate": months, "stock_return": np.float32([3.5, -9.3, np.nan])})
    frame.to_stata(file := io.BytesIO(), convert_dates={"mdate": unit}, version=version)
    returns = read("stocks", write(file.getvalue()))["stock_return"]
    assert returns.dropna().to_dict() == {months[0]: 3.5, months[1]: -9.3}


def test_crsps_letters_are_missing_returns(write):
    path = write("date,stock_return\n20010131,C\n20010228,2.5\n")
    assert read("stocks", path)["stock_return"].isna().tolist() == [True, False]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("date,stock_return\n15006,3\n15034,-9\n", "1899.*2001-02-28 in Stata.*2011-03-01 in R"),
        ("date,stock_return\n20011,3\n20012,-9\n", "'20012' is the latest count of days"),
        ("date,stock_return\n492,3\n493,-9\n", "not as counts of days, months or quarters"),
        ("from,to,stock_return\n2001-01-02,2001-01-31,3\n", "'from', 'to' hold different dates"),
        ("permno,stock_return\n10107,3\n10107,4\n", "no column of dates among 'permno'"),
        ("date,vwretd\n2001-01-31,0.03\n", "The columns are 'date', 'vwretd': rename them"),
        ("Dates,stock_return\n2001-01-31,3\nDates,x,stock_return\n2001-02-28,1,2\n", "a second"),
        (gzip.compress(b"date,stock_return\n" * 9, mtime=0)[:-9], "gzip file is incomplete"),
        (gzip.compress(b"X\n\x00\x00\x00\x03", mtime=0), SUPPORTED),
        (bz2.compress(b"date"), SUPPORTED),
        (b"<stata_dta><header>", "Stata file is damaged"),
        (b"MATLAB 5.0 MAT-file\x00", SUPPORTED),
        ("Dates,stock_return\n", "no data below the header"),
        ('{"error_code": 400}', SUPPORTED),
    ],
    ids=lambda case: case[:20] if isinstance(case, str) else "binary",
)  # fmt: skip
def test_refusal_names_the_real_cause(write, content, message):
    with pytest.raises(DataError, match=f"file.csv.*{message}"):
        read("stocks", write(content))


def test_unpacked_size_of_gzip_is_limited(write, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 50_000)
    with pytest.raises(DataError, match=r"unpacked.*over the limit"):
        read("fred", write(gzip.compress(b"0" * 10**5)))
