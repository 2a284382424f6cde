"""Every file of the user's that a run passes over is named, with the cause."""

from pathlib import Path

import pytest

from macrofin.data.unused import unused_files

RAW = Path("data_raw")


@pytest.fixture(autouse=True)
def in_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("GDPC1 (1).csv", "rename it to data_raw/GDPC1.csv."),
        ("Copy of gdpc1-2.xlsx", "rename it to data_raw/GDPC1.xlsx."),
        ("GDPC1_20210128.csv", "rename it to data_raw/GDPC1.csv."),
        ("GDPC1.csv.txt", "rename it to data_raw/GDPC1.txt."),
        ("fredgraph.csv", "rename it to data_raw/GDPPOT.csv."),
        ("F-F_Research_Data_Factors_daily (2).CSV", "Factors_daily_CSV.csv."),
        ("stock_return.dta", "data_raw/stock_returns.dta, and set `stocks: own`."),
        ("fomc_surprises.csv", "only with `surprises: own`"),
        ("fomc_surprises_jk.csv", "only with `surprises: jarocinski_karadi`"),
        ("GDPDEF.ods", "save it as data_raw/GDPDEF.csv."),
        ("new/DFF.csv", "move it to data_raw/DFF.csv."),
        ("current.csv", "data_raw/fred_md/current.csv or data_raw/fred_qd/current.csv"),
        ("fred/GDPDEF.csv", "stands in for one vintage"),
        ("USREC.csv.gz", "did not need it (Recession indicator)"),
        ("DTB3.xlsx", "data_raw/DTB3.csv is used in its place"),
        ("thesis.pdf", "No source has this name"),
    ],
)
def test_unused_file_is_named_with_its_remedy(write, name, advice):
    write("observation_date,GDPPOT\n", f"data_raw/{name}")
    write("", "data_raw/DTB3.csv")
    (line,) = unused_files(RAW, [RAW / "DTB3.csv"])
    assert line.startswith(f"Not used: data_raw/{name}. ")
    assert advice in line


def test_the_workflows_own_files_and_hidden_ones_are_not_named(write):
    assert unused_files(RAW, []) == []
    for name in ("README.md", "downloaded/fred/DFF.csv", ".DS_Store", "~$USMPD.xlsx", ".git/HEAD"):
        write("", f"data_raw/{name}")
    assert unused_files(RAW, []) == []
