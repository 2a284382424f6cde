"""The estimates from FOMC meetings, and where each series stops."""

from typing import Any

import pandas as pd

from macrofin.data.samples import select, span
from macrofin.empirics.regression import regress
from macrofin.papers.pr2020.constants import END_OF_PAPER

FUNDS, DAILY, INTRADAY = "funds_surprise", "breakeven_change", "intraday_breakeven_change"
WINDOW = 48  # meetings, or six years
FEWEST_MEETINGS = 8


def fomc(panel: pd.DataFrame, start: str, end: str | None) -> dict[str, Any]:
    """The regressions of Tables 3, A2 and A3, and the lines of Figure 1."""
    days = select(panel, panel.columns.drop(INTRADAY), start, end, name="FOMC meetings")
    return {
        "sample": span(days),
        "stocks_on_funds": regress(days, "stock_return", [FUNDS]),
        "stocks_on_breakeven": regress(days, "stock_return", [DAILY]),
        "stocks_on_both": regress(days, "stock_return", [FUNDS, DAILY]),
        "breakeven_on_funds": regress(days, DAILY, [FUNDS]),
        "daily_stocks_on_breakeven": regress(days, "daily_stock_return", [DAILY]),
        "real_5y_on_funds": regress(days, "real_yield_5y_change", [FUNDS]),
        "real_10y_on_funds": regress(days, "real_yield_10y_change", [FUNDS]),
        "sd": days[["stock_return", FUNDS, DAILY]].std(),
    }


def meetings(panel: pd.DataFrame, start: str, end: str | None) -> dict[str, Any]:
    """The points of Figure 1."""
    columns = [FUNDS, "stock_return", DAILY, "daily_stock_return"]
    return select(panel, columns, start, end, name="FOMC meetings").to_dict(orient="list")


def coverage(*panels: pd.DataFrame) -> dict[str, Any]:
    """Where each series starts and stops."""
    series = {name: column.dropna() for panel in panels for name, column in panel.items()}
    return {name: span(known).split(" to ") for name, known in series.items() if len(known)}


def subsamples(panel: pd.DataFrame, start: str, end: str | None) -> dict[str, Any]:
    """The stock regressions up to the end of the paper's sample, and after it."""
    results: dict[str, Any] = {"before": {}, "after": {}}
    for name, days in _specifications(panel, start, end).items():
        before = days.index <= END_OF_PAPER
        for period, rows in (("before", days[before]), ("after", days[~before])):
            if len(rows) >= FEWEST_MEETINGS:
                years = f"{rows.index[0].year}–{rows.index[-1].year}"
                fit = regress(rows, "stock_return", rows.columns[1:])
                results[period][name] = fit | {"years": years}
    return results


def rolling(panel: pd.DataFrame, start: str, end: str | None) -> dict[str, Any]:
    """Each specification's last coefficient in rolling windows, by the year of their end."""
    results = {}
    for name, days in _specifications(panel, start, end).items():
        windows = [days.iloc[last - WINDOW : last] for last in range(WINDOW, len(days) + 1)]
        fits = [regress(rows, "stock_return", rows.columns[1:])["terms"][name] for rows in windows]
        results[name] = {
            "year": [rows.index[-1].year + rows.index[-1].day_of_year / 366 for rows in windows],
            "estimate": [fit["estimate"] for fit in fits],
            "se": [fit["se"] for fit in fits],
        }
    return {"window": WINDOW, "coefficients": results}


def _specifications(panel: pd.DataFrame, start: str, end: str | None) -> dict[str, pd.DataFrame]:
    """Stock returns with the funds surprise, alone and with either breakeven where known."""
    days = select(panel, ["stock_return", FUNDS], start, end, name="FOMC meetings")
    return {FUNDS: days} | {name: days.join(panel[name]).dropna() for name in (DAILY, INTRADAY)}
