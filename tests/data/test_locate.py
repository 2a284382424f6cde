"""Finding the user's own files."""

import pytest

from macrofin.data.catalogue import SOURCES
from macrofin.data.download import Downloader
from macrofin.data.locate import locate
from macrofin.errors import DataError

OLD = b"observation_date,GDPC1\n2001-01-01,10000\n2001-04-01,10100\n"
NEW = OLD + b"2001-07-01,10200\n"
GDP = SOURCES["gdpc1_2012"]


def find(source, tmp_path, mirror=None):
    downloader = Downloader(tmp_path / "data_raw", mirror=mirror, offline=True)
    return locate([source], downloader)[source.key]


def test_users_file_comes_first_and_stands_in_for_every_vintage(write, tmp_path):
    write(NEW, f"mirror/{GDP.path}")
    own = write(OLD, "data_raw/GDPC1.csv")
    location = find(GDP, tmp_path, str(tmp_path / "mirror"))
    assert (location.origin, location.path) == ("user", own)
    assert "stands in for fred_2012dollars/GDPC1.csv" in location.reason
    assert find(SOURCES["gdpc1"], tmp_path).path == own


def test_file_in_a_subfolder_stands_in_for_that_vintage_alone(write, tmp_path):
    own = write(OLD, f"data_raw/{GDP.path}")
    assert find(SOURCES["gdpc1"], tmp_path).origin == "missing"
    write(NEW, "data_raw/GDPC1.csv")
    location = find(GDP, tmp_path)
    assert (location.path, location.reason) == (own, "")


@pytest.mark.parametrize(
    ("key", "name"),
    [
        ("dff", "dff.XLSX"),
        ("shiller", "ie_data.csv"),
        ("french_monthly", "F-F_Research_Data_Factors.CSV"),
        ("french_daily", "F-F_Research_Data_Factors_daily_TXT.zip"),
        ("own_stocks", "stock_returns.xlsx"),
        ("own_stocks", "stock_returns.dta"),
        ("own_stocks", "stock_returns.csv.gz"),
        ("dff", "DFF.gz"),
    ],
)
def test_users_file_may_have_another_extension(write, tmp_path, key, name):
    own = write("", f"data_raw/{name}")
    assert find(SOURCES[key], tmp_path).path == own


def test_of_two_files_the_run_says_which_it_uses(write, tmp_path):
    write("", "data_raw/DFF.xlsx")
    write("", "data_raw/DFF.csv")
    assert "DFF.csv is used, not DFF.xlsx" in find(SOURCES["dff"], tmp_path).reason


def test_fred_md_and_fred_qd_are_told_apart_by_their_folders(write, tmp_path):
    own = write("", "data_raw/fred_md/current.csv")
    assert find(SOURCES["fred_md"], tmp_path).path == own
    assert "fred_qd/current.csv" in find(SOURCES["fred_qd"], tmp_path).reason
    write("", "data_raw/current.csv")
    with pytest.raises(DataError, match=r"could be FRED-MD or FRED-QD.*Move it"):
        find(SOURCES["fred_qd"], tmp_path)


def test_absent_own_file_is_an_error_and_never_missing(tmp_path):
    with pytest.raises(DataError, match=r"fomc_surprises\.csv"):
        find(SOURCES["own_surprises"], tmp_path)
