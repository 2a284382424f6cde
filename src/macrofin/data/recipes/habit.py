"""The panels of Pflueger and Rinaldi, and of Campbell, Pflueger and Viceira."""

import warnings

import numpy as np
import pandas as pd

from macrofin.data import aggregate, meetings
from macrofin.data.checks import check_base_years, lacks_stock_returns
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
from macrofin.errors import DataError, MacrofinWarning

_INDEX_YEAR = 2009  # in which the quantity indexes of consumption average 100


def macro(inputs: Inputs) -> pd.DataFrame:
    """The quarterly macroeconomic series.

    output_gap  100 times the log of real GDP over potential GDP
    inflation   log change in the GDP deflator, in percent a year
    funds_rate  mean over the quarter's last five weekdays, in percent a year
    """
    # Projections of potential GDP give NaN here, because those quarters have no actual GDP.
    gap = 100 * np.log(inputs.quarterly("gdp") / inputs.quarterly("potential"))
    check_base_years(gap, inputs.files["gdp"], inputs.files["potential"])
    funds_rate = aggregate.last_week(inputs.series("funds_rate"))
    return pd.DataFrame(
        {"output_gap": gap, "inflation": _inflation(inputs), "funds_rate": funds_rate}
    )


def returns_10y(inputs: Inputs) -> pd.DataFrame:
    """Pflueger and Rinaldi's quarterly returns and yields.

    Log returns in excess of the three-month bill, in percent a quarter:
        stock              the stock market, with dividends
        nominal_bond       the 10-year nominal zero-coupon bond
        real_bond          the 10-year TIPS, with inflation added to make its return nominal
    Percent a year, at the quarter's end:
        forward_breakeven  forward breakeven inflation from year 10 to year 20
        nominal_yield      the 10-year zero-coupon yield
    """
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
    """Campbell, Pflueger and Viceira's quarterly returns, and the variables that predict them.

    stock, nominal_bond, real_bond  log excess returns in percent a quarter, with 5-year bonds
    yield_spread                    the 5-year yield less the bill's, in percent a year
    log_price_dividend              the log of price over annual dividends
    """
    bill = bill_yield(inputs)
    riskless = next_quarter(bill) / 4
    yields = inputs.table("nominal_yields").apply(aggregate.last_day)
    sale_yield = 0.75 * yields["SVENY05"] + 0.25 * yields["SVENY04"]  # interpolated, 4.75 years
    tips = aggregate.last_day(inputs.table("real_yields")["TIPSY05"])
    return pd.DataFrame(
        {
            "stock": quarterly_stock_return(inputs) - riskless,
            "nominal_bond": bond_return(5, yields["SVENY05"], sale_yield) - riskless,
            "real_bond": bond_return(5, tips, tips) + _inflation(inputs) / 4 - riskless,
            "yield_spread": yields["SVENY05"] - bill,
            "log_price_dividend": log_price_dividend(inputs),
        }
    )


def consumption(inputs: Inputs) -> pd.DataFrame:
    """100 times the log of quarterly real consumption of nondurables and services.

    consumption          the sum of the two quantity indexes, each averaging 100 in 2009
    consumption_chained  the sum of the two in chained dollars
    """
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
    """Log returns on the 5-year bond and on stocks, in percent a day.

    The bond's return is approximated by minus its duration times the change in its yield.
    """
    bond = -5 * aggregate.daily_change(inputs.table("nominal_yields")["SVENY05"])
    stock = log_return(daily_stock_return(inputs))
    frame = pd.DataFrame({"bond": bond, "stock": stock})
    # Drop the days on which only one of the two markets was open: they are not missing data.
    overlap = (frame.index >= max(bond.index[0], stock.index[0])) & (
        frame.index <= min(bond.index[-1], stock.index[-1])
    )
    return frame[~overlap | frame.index.isin(bond.index.intersection(stock.index))]


def fomc(inputs: Inputs) -> pd.DataFrame:
    """A row for each scheduled meeting: changes in rates in percentage points, returns in percent.

    `funds_surprise`, `stock_return` and `intraday_breakeven_change` are measured in a window
    around the announcement. The other columns run from the previous day's close.
    """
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
    """Return the scheduled meetings of the chosen source, with columns as in fomc_surprises.csv."""
    names = {"MP1": "funds_surprise", "SP500": "stock_return"}
    if inputs.surprises == "own":
        events = meetings.scheduled(inputs.table("surprises"))
        if lacks_stock_returns(events):
            events = events.assign(stock_return=_usmpd_stock_returns(inputs, events.index))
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


def _usmpd_stock_returns(inputs: Inputs, days: pd.DatetimeIndex) -> pd.Series:
    """Return USMPD's stock returns, in percent, on the user's meeting days, and say so."""
    path = inputs.files["surprises"]
    if "event_returns" not in inputs.sources:
        raise DataError(f"{path}: there is no stock_return, and USMPD.xlsx was not supplied.")
    events = inputs.table("event_returns", EVENTS).sort_values("Unscheduled", kind="stable")
    # Where a day has several events, this keeps the scheduled one.
    returns = events.loc[~events.index.duplicated(), "SP500"].reindex(days)
    message = (
        f"{path} has no stock_return, so stock returns are USMPD's for the same dates: the S&P 500 "
        "over 30 minutes, or through the press conference."
    )
    if len(lacking := days[returns.isna()]):
        message += (
            f" USMPD has none for {len(lacking)} of the {len(days)} meetings, the last of them on "
            f"{lacking[-1]:%Y-%m-%d}, and no sample can include those."
        )
    warnings.warn(message, MacrofinWarning, stacklevel=2)
    return returns


def _inflation(inputs: Inputs) -> pd.Series:
    """Return the quarterly log change in the GDP deflator, in percent a year."""
    return 400 * np.log(inputs.quarterly("deflator")).diff()
