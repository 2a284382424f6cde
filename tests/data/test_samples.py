"""A sample is complete, or it is refused with the column and the date."""

import numpy as np
import pandas as pd
import pytest

from macrofin.data.samples import date_range_label, quarters_before, select, years
from macrofin.errors import DataError, MacrofinWarning, SettingsError
from tests.data.synthetic import MEETINGS

QUARTERLY = pd.DataFrame(
    {"gap": [1, 2, 3, 4, 5, np.nan], "rate": [np.nan, 2, 3, np.nan, 5, 6], "none": np.nan},
    pd.period_range("2001Q1", periods=6, freq="Q", name="quarter"),
)
MONTHLY = pd.DataFrame({"x": 1.0}, pd.date_range("2025-01-01", "2025-12-01", freq="MS"))
DAILY = pd.DataFrame({"x": 1.0}, pd.bdate_range("2001-01-02", "2001-12-31"))
FOMC = pd.DataFrame({"x": 1.0}, MEETINGS).loc["2001":"2019-03"]


def without(panel, first, last):
    return panel.drop(panel.loc[first:last].index)


@pytest.mark.parametrize(
    ("panel", "start", "end", "rows"),
    [
        (QUARTERLY, "2001Q2", "2001Q4", 3),
        (QUARTERLY, "2001", "2001", 4),
        (QUARTERLY, pd.Period("2001Q2"), pd.Timestamp("2001-12-31"), 3),
        (QUARTERLY, "2001Q1", None, 5),
        (MONTHLY, "2025Q2", "2025Q3", 6),
        (DAILY, "2001Q1", "2001Q4", 260),
        (without(DAILY, "2001-09-11", "2001-09-14"), "2001Q1", None, 256),
        (without(DAILY, "2001-03-01", "2001-03-31"), "2001Q2", "2001Q2", 65),
        (FOMC, "2001-01-01", "2019-03-31", 146),
        (FOMC, "2001Q1", None, 146),
    ],
)
def test_both_ends_are_included(panel, start, end, rows):
    assert len(select(panel, panel.columns[:1], start, end, name="test")) == rows


@pytest.mark.parametrize(
    ("panel", "column", "start", "end", "message"),
    [
        (QUARTERLY, "rate", "2001Q2", "2002Q1", "hole: rate is missing in 2001Q4"),
        (QUARTERLY, "rate", "2001Q2", None, "hole: rate is missing in 2001Q4"),
        (QUARTERLY, "rate", "2001Q1", "2001Q3", "data for rate begin in 2001Q2"),
        (QUARTERLY, "gap", "2000Q4", "2001Q3", "data for gap begin in 2001Q1"),
        (QUARTERLY, "gap", "2001Q1", "2002Q2", "runs to 2002Q2.*data for gap end in 2002Q1"),
        (QUARTERLY, "gap", "2030Q1", None, "data for gap end in 2002Q1"),
        (QUARTERLY, "none", "2001Q1", None, "needs none"),
        (without(MONTHLY, "2025-10", "2025-10"), "x", "2025", None, "between 2025-09 and 2025-11"),
        (DAILY, "x", "2001Q1", "2002-01-15", "end in 2001-12-31"),
        (without(DAILY, "2001-05-07", "2001-05-11"), "x", "2001", None, "between 2001-05-04 and"),
        (FOMC[:-1], "x", "2001-01-01", "2019-03-31", "data for x end in 2019-01-30"),
        (FOMC[1:], "x", "2001-01-01", "2019-03-31", "data for x begin in 2001-03-14"),
        (without(FOMC, "2008", "2008"), "x", "2001", None, "hole: no data for x between 2007-12"),
        (FOMC, "x", "2002-02-05", "2002-02-10", "no observations"),
    ],
)
def test_incomplete_sample_is_refused(panel, column, start, end, message):
    with pytest.raises(DataError, match=f"sample 'test'.*{message}"):
        select(panel, [column], start, end, name="test")


def test_one_meeting_left_out_is_a_warning():
    with pytest.warns(MacrofinWarning, match="lack an FOMC meeting"):
        sample = select(without(FOMC, "2008-12", "2008-12"), ["x"], "2001", None, name="test")
    assert len(sample) == 145


@pytest.mark.parametrize(("start", "end"), [("soon", None), ("", None), ("2001Q3", "2001Q2")])
def test_impossible_dates(start, end):
    with pytest.raises(SettingsError, match="sample 'test'"):
        select(QUARTERLY, ["gap"], start, end, name="test")


def test_the_dates_of_a_sample():
    assert date_range_label(QUARTERLY) == "2001Q1 to 2002Q2"
    assert date_range_label(DAILY) == "2001-01-02 to 2001-12-31"
    assert years(QUARTERLY.index[2:5]) == [2001.75, 2002, 2002.25]
    assert quarters_before("2001", 2) == pd.Period("2000Q3")
