"""Build the tidy panels from the published files. docs/data.md gives the recipes in words.

A panel covers every date that any of its columns does, with NaN where a value is unknown.
`samples.select` cuts a sample from it, and refuses one with a hole.
"""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.data import aggregate, dates
from macrofin.data.catalogue import Source, panel_sources
from macrofin.data.checks import check_base_years, read_source
from macrofin.data.readers import EVENTS, STATEMENTS
from macrofin.errors import DataError, MacrofinWarning

_BILL_DAYS = 91
_INDEX_YEAR = 2009  # in which the quantity indexes of consumption average 100


@dataclass(frozen=True)
class _Inputs:
    """A panel's files, by role."""

    sources: Mapping[str, Source]
    files: Mapping[str, Path]
    surprises: str

    def table(self, role: str, sheet: str | None = None) -> pd.DataFrame:
        return read_source(self.sources[role], Path(self.files[role]), sheet=sheet)

    def series(self, role: str) -> pd.Series:
        return self.table(role).iloc[:, 0]

    def quarterly(self, role: str) -> pd.Series:
        return aggregate.by_quarter(self.series(role))


def build_panel(
    panel: str,
    files: Mapping[str, Path],
    *,
    vintage: str = "2012",
    surprises: str = "usmpd",
    stocks: str = "french",
) -> pd.DataFrame:
    """Build a panel from `files`, which has a path for each role in `panel_sources`.

    Quarterly panels have a PeriodIndex named `quarter`, the others a DatetimeIndex named `date`.
    """
    sources = panel_sources(panel, vintage=vintage, surprises=surprises, stocks=stocks)
    frame = _RECIPES[panel](_Inputs(sources, files, surprises)).sort_index().astype(float)
    known = frame.dropna(how="all").index
    if known.empty:
        names = ", ".join(str(files[role]) for role in sources)
        raise DataError(f"The panel '{panel}' would be empty: there are too few data in {names}.")
    if isinstance(frame.index, pd.PeriodIndex):
        return frame.reindex(pd.period_range(known[0], known[-1], name="quarter"))
    frame = frame.loc[known[0] : known[-1]]
    return frame.set_axis(pd.DatetimeIndex(frame.index.to_numpy(), name="date").as_unit("us"))


def _macro(inputs: _Inputs) -> pd.DataFrame:
    """The output gap in percent; inflation and the funds rate in percent a year."""
    # Projections of potential GDP drop out here, because no GDP goes with them.
    gap = 100 * np.log(inputs.quarterly("gdp") / inputs.quarterly("potential"))
    check_base_years(gap, inputs.files["gdp"], inputs.files["potential"])
    funds_rate = aggregate.last_week(inputs.series("funds_rate"))
    return pd.DataFrame(
        {"output_gap": gap, "inflation": _inflation(inputs), "funds_rate": funds_rate}
    )


def _returns_10y(inputs: _Inputs) -> pd.DataFrame:
    """Pflueger and Rinaldi's log excess returns, in percent a quarter."""
    riskless = _next_quarter(_bill_yield(inputs)) / 4
    nominal = aggregate.last_day(inputs.table("nominal_yields")["SVENY10"])
    tips = inputs.table("real_yields").apply(aggregate.last_day)
    # As in the paper, the 10-year yield stands in for the 9.75-year one.
    real = _bond_return(10, tips["TIPSY10"], tips["TIPSY10"]) + _inflation(inputs) / 4
    return pd.DataFrame(
        {
            "stock": _quarterly_stock_return(inputs) - riskless,
            "nominal_bond": _bond_return(10, nominal, nominal) - riskless,
            "real_bond": real - riskless,
            "forward_breakeven": 2 * tips["BKEVEN20"] - tips["BKEVEN10"],
        }
    )


def _returns_5y(inputs: _Inputs) -> pd.DataFrame:
    """Campbell, Pflueger and Viceira's log excess returns (% a quarter) and their predictors."""
    bill = _bill_yield(inputs)
    riskless = _next_quarter(bill) / 4
    yields = inputs.table("nominal_yields").apply(aggregate.last_day)
    a_quarter_shorter = 0.75 * yields["SVENY05"] + 0.25 * yields["SVENY04"]
    tips = aggregate.last_day(inputs.table("real_yields")["TIPSY05"])
    shiller = inputs.table("dividends")
    return pd.DataFrame(
        {
            "stock": _quarterly_stock_return(inputs) - riskless,
            "nominal_bond": _bond_return(5, yields["SVENY05"], a_quarter_shorter) - riskless,
            "real_bond": _bond_return(5, tips, tips) + _inflation(inputs) / 4 - riskless,
            "yield_spread": yields["SVENY05"] - bill,
            "log_price_dividend": aggregate.last_month(np.log(shiller["P"] / shiller["D"])),
        }
    )


def _consumption(inputs: _Inputs) -> pd.DataFrame:
    """100 times the log of real nondurables and services, added up in two ways."""
    real = pd.DataFrame(
        {
            part: 100 * inputs.quarterly(part) / inputs.quarterly(f"{part}_price")
            for part in ("nondurables", "services")
        }
    )
    base = real[real.index.year == _INDEX_YEAR].dropna()
    if len(base) < 4:
        names = ", ".join(map(str, inputs.files.values()))
        raise DataError(f"Consumption is indexed to {_INDEX_YEAR}: {names} must all cover it.")
    indexes = 100 * real / base.mean()
    return pd.DataFrame(
        {
            "consumption": 100 * np.log(indexes.sum(axis="columns", skipna=False)),
            "consumption_chained": 100 * np.log(real.sum(axis="columns", skipna=False)),
        }
    )


def _daily(inputs: _Inputs) -> pd.DataFrame:
    """Log returns on the 5-year bond and on stocks, in percent a day."""
    bond = -5 * aggregate.daily_change(inputs.table("nominal_yields")["SVENY05"])
    stock = _log_return(_daily_stock_return(inputs))
    frame = pd.DataFrame({"bond": bond, "stock": stock})
    # A day on which only one of the two markets was open is not a hole.
    overlap = (frame.index >= max(bond.index[0], stock.index[0])) & (
        frame.index <= min(bond.index[-1], stock.index[-1])
    )
    return frame[~overlap | frame.index.isin(bond.index.intersection(stock.index))]


def _fomc(inputs: _Inputs) -> pd.DataFrame:
    """Scheduled meetings: changes in rates in percentage points, and returns in percent."""
    meetings, tips = _meetings(inputs), inputs.table("real_yields")
    days = {
        "breakeven_change": aggregate.daily_change(tips["BKEVEN10"]),
        "real_yield_5y_change": aggregate.daily_change(tips["TIPSY05"]),
        "real_yield_10y_change": aggregate.daily_change(tips["TIPSY10"]),
        "daily_stock_return": _daily_stock_return(inputs),
        "intraday_breakeven_change": meetings.get("intraday_breakeven_change", np.nan),
    }
    return meetings[["funds_surprise", "stock_return"]].assign(**days)


def _recessions(inputs: _Inputs) -> pd.DataFrame:
    """1 in the months of an NBER recession, else 0."""
    return inputs.series("recessions").asfreq("MS").to_frame("recession")


def _meetings(inputs: _Inputs) -> pd.DataFrame:
    """Return the scheduled meetings, under the column names of the user's own layout."""
    names = {"MP1": "funds_surprise", "SP500": "stock_return"}
    if inputs.surprises == "own":
        events = inputs.table("surprises")
        events = events[events["scheduled"] == 1] if "scheduled" in events else events
        events = events[events["Unscheduled"] == 0] if "Unscheduled" in events else events
    elif inputs.surprises == "jarocinski_karadi":
        # Before 1994 decisions were not announced, and a meeting can have several rows.
        events = inputs.table("surprises").rename(columns=names).loc["1994":]
        events = events[events["description"].str.contains("(scheduled)", case=False, regex=False)]
    else:
        sheet = STATEMENTS if inputs.surprises == "usmpd_statements" else EVENTS
        events = inputs.table("surprises", sheet).rename(columns=names)
        events = events[events["Unscheduled"] == 0]
        if {"UST10Y", "TIPS10Y"} <= set(events):
            events = events.assign(intraday_breakeven_change=events["UST10Y"] - events["TIPS10Y"])
    if events.index.has_duplicates:
        day = events.index[events.index.duplicated()][0]
        raise DataError(f"{inputs.files['surprises']}: two scheduled meetings on {day:%Y-%m-%d}.")
    if inputs.surprises == "spliced":
        early = inputs.table("early_surprises").reindex(events.index)
        late = events.index.year > 2009
        events = events.assign(
            funds_surprise=events["funds_surprise"].where(late, early["wide_surprise"]),
            stock_return=events["stock_return"].where(late, early["SP500_wide"]),
        )
    return events


def _inflation(inputs: _Inputs) -> pd.Series:
    return 400 * np.log(inputs.quarterly("deflator")).diff()


def _bill_yield(inputs: _Inputs) -> pd.Series:
    """The log yield of a three-month bill at the quarter's end, in percent a year."""
    discount = aggregate.last_day(inputs.series("bill_rate")) / 100
    return -100 * np.log(1 - discount * _BILL_DAYS / 360) * 365 / _BILL_DAYS


def _bond_return(years: int, bought_at: pd.Series, sold_at: pd.Series) -> pd.Series:
    """The log return on a zero-coupon bond held for a quarter, from yields in percent a year."""
    return years * _next_quarter(bought_at) - (years - 0.25) * sold_at


def _next_quarter(series: pd.Series) -> pd.Series:
    """Date each value by the quarter after it. Unlike `shift`, this keeps the last one."""
    return series.set_axis(series.index + 1)


def _log_return(simple: pd.Series) -> pd.Series:
    return 100 * np.log1p(simple / 100)


def _market_return(factors: pd.DataFrame) -> pd.Series:
    return factors["Mkt-RF"] + factors["RF"]


def _quarterly_stock_return(inputs: _Inputs) -> pd.Series:
    if "own_stocks" in inputs.sources:
        returns = inputs.series("own_stocks")
    else:
        returns = _market_return(inputs.table("monthly_stocks"))
    is_daily = dates.frequency(returns.index) == "daily"
    return (aggregate.sum_of_days if is_daily else aggregate.sum_of_months)(_log_return(returns))


def _daily_stock_return(inputs: _Inputs) -> pd.Series:
    """Simple returns in percent."""
    if "own_stocks" in inputs.sources:
        returns = inputs.series("own_stocks")
        if dates.frequency(returns.index) == "daily":
            return returns
        warnings.warn(
            f"{inputs.files['own_stocks']} is monthly, so daily stock returns are French's.",
            MacrofinWarning,
            stacklevel=2,
        )
    return _market_return(inputs.table("daily_stocks"))


_RECIPES: dict[str, Callable[[_Inputs], pd.DataFrame]] = {
    "macro": _macro,
    "returns_10y": _returns_10y,
    "returns_5y": _returns_5y,
    "consumption": _consumption,
    "daily": _daily,
    "fomc": _fomc,
    "recessions": _recessions,
}
