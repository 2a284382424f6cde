"""The user's own returns and meetings: closed days, flags, labels and repeated dates."""

import numpy as np
import pandas as pd
import pytest

from macrofin.data import meetings
from macrofin.data.catalogue import SOURCES
from macrofin.data.checks import read_source
from macrofin.data.recipes.inputs import Inputs
from macrofin.data.recipes.returns import quarterly_stock_return
from macrofin.errors import DataError, MacrofinWarning
from tests.data.synthetic import MEETINGS

pytestmark = pytest.mark.filterwarnings("error::macrofin.errors.MacrofinWarning")

HOLIDAYS = pd.DatetimeIndex(  # the exchange's in 2019
    [f"2019-{day}" for day in ("01-01", "01-21", "02-18", "04-19", "05-27", "07-04", "09-02")]
).append(pd.DatetimeIndex(["2019-11-28", "2019-12-25"]))
CALENDAR, WEEKDAYS = pd.date_range("2019", "2019-12-31"), pd.bdate_range("2019", "2019-12-31")
OPEN = WEEKDAYS.difference(HOLIDAYS)
RETURNS = pd.Series(np.random.default_rng(0).normal(0, 1, len(OPEN)), OPEN)
BY_QUARTER = [100 * np.log((1 + RETURNS[OPEN.quarter == q] / 100).prod()) for q in (1, 2, 3, 4)]


@pytest.fixture
def quarterly(write):
    def quarterly(returns):
        path = write(returns.to_csv(index_label="date", header=["stock_return"], na_rep="#N/A N/A"))
        inputs = Inputs({"own_stocks": SOURCES["own_stocks"]}, {"own_stocks": path}, "own")
        return quarterly_stock_return(inputs).tolist()

    return quarterly


@pytest.mark.parametrize(
    ("returns", "message"),
    [
        (RETURNS.reindex(CALENDAR).ffill(), "2019-01-05, a Saturday"),
        (RETURNS.reindex(WEEKDAYS).ffill(), "2019-01-21, a holiday"),
        (RETURNS.reindex(WEEKDAYS).bfill(), "2019-01-01, a holiday"),
        (RETURNS.reindex(OPEN.union(HOLIDAYS[-1:])).ffill(), "2019-12-25, a holiday"),
        (RETURNS.mask(OPEN.day == 15), "empty on 9 days, first on 2019-01-15.*delete the row"),
    ],
)
def test_filled_and_empty_days_are_refused(quarterly, returns, message):
    with pytest.raises(DataError, match=f"file.csv.*{message}"):
        quarterly(returns)


def test_closed_days_may_be_zero_or_empty(quarterly):
    assert quarterly(RETURNS.reindex(CALENDAR, fill_value=0)) == pytest.approx(BY_QUARTER)
    with pytest.warns(MacrofinWarning, match="8 days, first on 2019-01-21.*Delete the rows"):
        assert quarterly(RETURNS.reindex(WEEKDAYS)) == pytest.approx(BY_QUARTER)


def test_empty_trading_day_is_named_and_spoils_its_quarter(quarterly):
    with pytest.warns(MacrofinWarning, match="empty on 2019-05-15"):
        returns = quarterly(RETURNS.mask(OPEN == "2019-05-15"))
    assert np.isnan(returns).tolist() == [False, True, False, False]


def test_foreign_market_may_be_open_on_our_holidays(quarterly):
    returns = RETURNS.reindex(WEEKDAYS, fill_value=0.5)
    assert quarterly(returns)[1] == pytest.approx(BY_QUARTER[1] + 200 * np.log(1.005))


@pytest.fixture
def used(write):
    def used(content, key="own_surprises"):
        frame = meetings.scheduled(read_source(SOURCES[key], write(content)))
        return frame.index.strftime("%F").tolist()

    return used


OWN = "date,funds_surprise,stock_return,{}\n2001-01-03,-0.4,4,{}\n2001-01-31,0.03,-0.3,{}\n"


@pytest.mark.parametrize(
    "column",
    [
        ("is_scheduled", 0, 1),
        ("intermeeting", "TRUE", "FALSE"),
        ("dummy", "1.0", ""),
        ("special", "x", ""),
        ("type", "Conference call", "Meeting"),
    ],
)
def test_unused_column_of_flags_is_a_warning(used, column):
    with pytest.warns(MacrofinWarning, match=f"the column {column[0]} is not used"):
        assert len(used(OWN.format(*column))) == 2


def test_other_columns_give_no_warning(used):
    assert len(used(OWN.format("ED4", 0, 0.02))) == 2
    assert used(OWN.format("scheduled,press_conference", "0,0", "1,1")) == ["2001-01-31"]


def test_ninth_meeting_and_a_sunday_are_warnings(used):
    rows = "".join(f"{day:%F},0.03,-0.5\n" for day in MEETINGS[MEETINGS.year == 2010])
    with pytest.warns(MacrofinWarning, match=r"\(9 in 2010\), and 2010-05-09, a Sunday"):
        used(f"date,funds_surprise,stock_return\n{rows}2010-05-09,0,1\n")


def test_dates_may_repeat_only_among_rows_that_are_not_used(used):
    content = OWN.format("scheduled", 0, 1) + "1988-02-04,0.1,1,1\n1988-02-04,0.2,-1,1\n"
    assert used(content + "2001-01-31,0.01,0.4,0\n2001-01-03,0,1,0\n") == ["2001-01-31"]
    with pytest.raises(DataError, match=r"line 6: duplicate date 2001-01-31.*on line 3"):
        used(content + "2001-01-31,0.01,0.4,1\n")


def test_release_without_labels_is_refused(used):
    content = (
        "start,description,MP1,SP500\n1997-03-25 14:15,Decision (Scheduled),0.04,-0.3\n"
        "2001-01-31 14:15,Decision,0.03,-0.5\n2001-03-20 14:15,Decision,0.06,-0.6\n"
    )
    with pytest.raises(DataError, match="does not mark scheduled meetings: from 2001-01-31"):
        used(content, "jarocinski_karadi")
