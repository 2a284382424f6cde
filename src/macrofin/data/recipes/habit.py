"""The panels of Pflueger and Rinaldi, and of Campbell, Pflueger and Viceira."""

import numpy as np
import pandas as pd

from macrofin.data import aggregate, meetings
from macrofin.data.checks import check_base_years
from macrofin.data.readers import EVENTS, STATEMENTS
from macrofin.data.recipes.inputs import Inputs
from macrofin.data.recipes.returns import (
    bill_yield,
    bond_return,
    daily_stock_return,
    log_price_dividend,
    log_return,
    next_quarter,
    quarterly_stock_return,
)
from macrofin.errors import DataError

_INDEX_YEAR = 2009  # in which the quantity indexes of consumption average 100


def macro(inputs: Inputs) -> pd.DataFrame:
    """The output gap in percent; inflation and the funds rate in percent a year."""
    # Projections of potential GDP drop out here, because no GDP goes with them.
    gap = 100 * np.log(inputs.quarterly("gdp") / inputs.quarterly("potential"))
    check_base_years(gap, inputs.files["gdp"], inputs.files["potential"])
    funds_rate = aggregate.last_week(inputs.series("funds_rate"))
    return pd.DataFrame(
        {"output_gap": gap, "inflation": _inflation(inputs), "funds_rate": funds_rate}
    )


def returns_10y(inputs: Inputs) -> pd.DataFrame:
    """Pflueger and Rinaldi's log excess returns, in percent a quarter, and yields, a year."""
    riskless = next_quarter(bill_yield(inputs)) / 4
    nominal = aggregate.last_day(inputs.table("nominal_yields")["SVENY10"])
    tips = inputs.table("real_yields").apply(aggregate.last_day)
    # As in the paper, the 10-year yield stands in for the 9.75-year one.
    real = bond_return(10, tips["TIPSY10"], tips["TIPSY10"]) + _inflation(inputs) / 4
    return pd.DataFrame(
        {
            "stock": quarterly_stock_return(inputs) - riskless,
            "nominal_bond": bond_return(10, nominal, nominal) - riskless,
            "real_bond": real - riskless,
            "forward_breakeven": 2 * tips["BKEVEN20"] - tips["BKEVEN10"],
            "nominal_yield": nominal,
        }
    )


def returns_5y(inputs: Inputs) -> pd.DataFrame:
    """Campbell, Pflueger and Viceira's log excess returns (% a quarter) and their predictors."""
    bill = bill_yield(inputs)
    riskless = next_quarter(bill) / 4
    yields = inputs.table("nominal_yields").apply(aggregate.last_day)
    a_quarter_shorter = 0.75 * yields["SVENY05"] + 0.25 * yields["SVENY04"]
    tips = aggregate.last_day(inputs.table("real_yields")["TIPSY05"])
    return pd.DataFrame(
        {
            "stock": quarterly_stock_return(inputs) - riskless,
            "nominal_bond": bond_return(5, yields["SVENY05"], a_quarter_shorter) - riskless,
            "real_bond": bond_return(5, tips, tips) + _inflation(inputs) / 4 - riskless,
            "yield_spread": yields["SVENY05"] - bill,
            "log_price_dividend": log_price_dividend(inputs),
        }
    )


def consumption(inputs: Inputs) -> pd.DataFrame:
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


def daily(inputs: Inputs) -> pd.DataFrame:
    """Log returns on the 5-year bond and on stocks, in percent a day."""
    bond = -5 * aggregate.daily_change(inputs.table("nominal_yields")["SVENY05"])
    stock = log_return(daily_stock_return(inputs))
    frame = pd.DataFrame({"bond": bond, "stock": stock})
    # A day on which only one of the two markets was open is not a hole.
    overlap = (frame.index >= max(bond.index[0], stock.index[0])) & (
        frame.index <= min(bond.index[-1], stock.index[-1])
    )
    return frame[~overlap | frame.index.isin(bond.index.intersection(stock.index))]


def fomc(inputs: Inputs) -> pd.DataFrame:
    """Scheduled meetings: changes in rates in percentage points, and returns in percent."""
    events, tips = _meetings(inputs), inputs.table("real_yields")
    days = {
        "breakeven_change": aggregate.daily_change(tips["BKEVEN10"]),
        "real_yield_5y_change": aggregate.daily_change(tips["TIPSY05"]),
        "real_yield_10y_change": aggregate.daily_change(tips["TIPSY10"]),
        "daily_stock_return": daily_stock_return(inputs),
        "intraday_breakeven_change": events.get("intraday_breakeven_change", np.nan),
    }
    return events[["funds_surprise", "stock_return"]].assign(**days)


def recessions(inputs: Inputs) -> pd.DataFrame:
    """1 in the months of an NBER recession, else 0."""
    return inputs.series("recessions").asfreq("MS").to_frame("recession")


def _meetings(inputs: Inputs) -> pd.DataFrame:
    """Return the scheduled meetings, under the column names of the user's own layout."""
    names = {"MP1": "funds_surprise", "SP500": "stock_return"}
    if inputs.surprises == "own":
        events = meetings.scheduled(inputs.table("surprises"))
    elif inputs.surprises == "jarocinski_karadi":
        events = meetings.scheduled(inputs.table("surprises")).rename(columns=names)
    else:
        sheet = STATEMENTS if inputs.surprises == "usmpd_statements" else EVENTS
        events = meetings.scheduled(inputs.table("surprises", sheet)).rename(columns=names)
        if {"UST10Y", "TIPS10Y"} <= set(events):
            events = events.assign(intraday_breakeven_change=events["UST10Y"] - events["TIPS10Y"])
    if events.index.has_duplicates:
        day = events.index[events.index.duplicated()][0]
        raise DataError(f"{inputs.files['surprises']}: two scheduled meetings on {day:%Y-%m-%d}.")
    if inputs.surprises == "spliced":
        early = meetings.scheduled(inputs.table("early_surprises")).reindex(events.index)
        late = events.index.year > 2009
        events = events.assign(
            funds_surprise=events["funds_surprise"].where(late, early["wide_surprise"]),
            stock_return=events["stock_return"].where(late, early["SP500_wide"]),
        )
    return events


def _inflation(inputs: Inputs) -> pd.Series:
    return 400 * np.log(inputs.quarterly("deflator")).diff()
