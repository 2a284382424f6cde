"""Regressions of stock returns and yields on the news of FOMC meetings.

`panel` is the panel "fomc", with a row for each scheduled meeting. Stock returns are in percent,
and changes in rates in percentage points. With no `end`, a sample runs as far as the data do.
Meetings in the years and quarters of `leave_out` are dropped.
"""

from collections.abc import Sequence

import pandas as pd

from macrofin.data.samples import EVENT_INDEX, date_range_label, select, select_any, warn_if_short
from macrofin.empirics.constants import MIN_MEETINGS
from macrofin.empirics.regression import regress
from macrofin.empirics.results import Regression
from macrofin.papers.pr2020.constants import END_OF_PAPER
from macrofin.papers.pr2020.results import (
    FomcRegressions,
    Meetings,
    RollingCoefficient,
    RollingRegressions,
    SubsampleRegression,
    Subsamples,
)

FUNDS, DAILY, INTRADAY = "funds_surprise", "breakeven_change", "intraday_breakeven_change"
ROLLING_WINDOW = 48  # meetings, or six years


def regress_fomc(
    panel: pd.DataFrame, start: str | None, end: str | None, leave_out: Sequence[str] = ()
) -> FomcRegressions:
    """Run the regressions of Tables 3, A2 and A3, and fit the lines of Figure 1.

    Parameters
    ----------
    panel
        A row for each meeting, with returns in percent and changes in rates in percentage points.
    start, end
        The first and last date of the sample, such as "2001-01-01".

    Returns
    -------
    Least-squares fits with a constant and robust (HC1) standard errors. On US data they all use the
    same meetings. On the user's own events, each uses those at which its series are known.
    """
    days = _select(panel, panel.columns.drop(INTRADAY, errors="ignore"), start, end, leave_out)
    warn_if_short(len(days), MIN_MEETINGS, "meetings", "a regression's standard errors")

    def fit(outcome: str, *regressors: str) -> Regression | None:
        rows = days.reindex(columns=[outcome, *regressors]).dropna()
        is_optional = panel.index.name == EVENT_INDEX and len(rows) <= len(regressors) + 1
        return None if is_optional else regress(rows, outcome, regressors)

    return FomcRegressions(
        sample=date_range_label(days, leave_out),
        stocks_on_funds=fit("stock_return", FUNDS),
        stocks_on_breakeven=fit("stock_return", DAILY),
        stocks_on_both=fit("stock_return", FUNDS, DAILY),
        breakeven_on_funds=fit(DAILY, FUNDS),
        daily_stocks_on_breakeven=fit("daily_stock_return", DAILY),
        real_5y_on_funds=fit("real_yield_5y_change", FUNDS),
        real_10y_on_funds=fit("real_yield_10y_change", FUNDS),
        sd=days[["stock_return", FUNDS, DAILY]].std().dropna().to_dict(),
    )


def select_meetings(
    panel: pd.DataFrame, start: str | None, end: str | None, leave_out: Sequence[str] = ()
) -> Meetings:
    """Return each meeting's stock returns, funds surprise and breakeven change, for Figure 1."""
    first, second = [FUNDS, "stock_return"], [DAILY, "daily_stock_return"]
    days = _select(panel, first + second, start, end, leave_out)
    return Meetings(**days[first].dropna().to_dict("list"), **days[second].dropna().to_dict("list"))


def _select(
    panel: pd.DataFrame,
    columns: Sequence[str],
    start: str | None,
    end: str | None,
    leave_out: Sequence[str],
) -> pd.DataFrame:
    """Return the sample's meetings. Only the user's own events may have missing values."""
    if panel.index.name == EVENT_INDEX:
        return select_any(panel, start, end, name="events", leave_out=leave_out)[list(columns)]
    return select(panel, columns, start, end, name="FOMC meetings", leave_out=leave_out)


def regress_subsamples(
    panel: pd.DataFrame, start: str | None, end: str | None, leave_out: Sequence[str] = ()
) -> Subsamples:
    """Run the stock regressions up to the end of the paper's sample, and after it.

    A subsample with fewer than `MIN_MEETINGS` meetings is skipped.
    """
    before: dict[str, SubsampleRegression] = {}
    after: dict[str, SubsampleRegression] = {}
    for name, days in _specifications(panel, start, end, leave_out).items():
        in_paper = days.index <= END_OF_PAPER
        for fits, rows in ((before, days[in_paper]), (after, days[~in_paper])):
            if len(rows) >= MIN_MEETINGS:
                fit = regress(rows, "stock_return", rows.columns[1:])
                years = f"{rows.index[0].year}–{rows.index[-1].year}"
                fits[name] = SubsampleRegression(**vars(fit), years=years)
    return Subsamples(before=before, after=after)


def regress_rolling(
    panel: pd.DataFrame, start: str | None, end: str | None, leave_out: Sequence[str] = ()
) -> RollingRegressions:
    """Run the stock regressions in rolling windows of `ROLLING_WINDOW` meetings.

    From each specification, keep the slope on its last regressor: the funds surprise, the daily
    breakeven change or the intraday breakeven change.
    """
    coefficients = {}
    for name, days in _specifications(panel, start, end, leave_out).items():
        ends = range(ROLLING_WINDOW, len(days) + 1)
        windows = [days.iloc[last - ROLLING_WINDOW : last] for last in ends]
        slopes = [regress(rows, "stock_return", rows.columns[1:]).terms[name] for rows in windows]
        coefficients[name] = RollingCoefficient(
            year=[rows.index[-1].year + rows.index[-1].day_of_year / 366 for rows in windows],
            estimate=[slope.estimate for slope in slopes],
            se=[slope.se for slope in slopes],
        )
    return RollingRegressions(window=ROLLING_WINDOW, coefficients=coefficients)


def _specifications(
    panel: pd.DataFrame, start: str | None, end: str | None, leave_out: Sequence[str]
) -> dict[str, pd.DataFrame]:
    """Return the data of three regressions of stock returns, each named after its last regressor.

    The first has only the funds surprise. The others add the daily or the intraday breakeven
    change, and keep the meetings for which it is available.
    """
    days = select(
        panel, ["stock_return", FUNDS], start, end, name="FOMC meetings", leave_out=leave_out
    )
    return {FUNDS: days} | {name: days.join(panel[name]).dropna() for name in (DAILY, INTRADAY)}
