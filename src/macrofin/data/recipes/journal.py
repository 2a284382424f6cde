"""The panels of Pflueger and Rinaldi (2022) and Pflueger (2025)."""

import pandas as pd

from macrofin.data import aggregate, meetings
from macrofin.data.recipes import habit
from macrofin.data.recipes.inputs import Inputs
from macrofin.data.recipes.returns import log_price_dividend
from macrofin.errors import DataError

FUTURES = ("MP1", "MP2", "FF4", "ED2", "ED3", "ED4")


def journal(inputs: Inputs) -> pd.DataFrame:
    """The columns of `macro`, `returns_10y` and `consumption` that the two papers use.

    Here `funds_rate` is the mean over the quarter, and `yield_spread` is the 10-year yield less
    `funds_rate`. Both are in percent a year.
    """
    returns = habit.returns_10y(inputs)
    funds_rate = aggregate.mean_of_days(inputs.series("funds_rate"))
    return pd.DataFrame(
        {
            **habit.macro(inputs)[["output_gap", "inflation"]],
            "funds_rate": funds_rate,
            "consumption": habit.consumption(inputs)["consumption"],
            **returns[["stock", "nominal_bond", "real_bond"]],
            "yield_spread": returns["nominal_yield"] - funds_rate,
            "log_price_dividend": log_price_dividend(inputs),
        }
    )


def futures(inputs: Inputs) -> pd.DataFrame:
    """Changes in interest rates at each scheduled FOMC meeting, in percentage points.

    Those of federal funds and Eurodollar futures are USMPD's, in a window around the announcement.
    Those of the 1- and 10-year nominal yields run from the previous day's close.
    """
    events = meetings.scheduled(inputs.columns("futures", (*FUTURES, "Unscheduled")))
    if events.index.has_duplicates:
        day = events.index[events.index.duplicated()][0]
        raise DataError(f"{inputs.files['futures']}: two scheduled meetings on {day:%Y-%m-%d}.")
    curve = inputs.columns("nominal_yields", ("SVENY01", "SVENY10"))
    return events[list(FUTURES)].assign(
        nominal_yield_1y_change=aggregate.daily_change(curve["SVENY01"]),
        nominal_yield_10y_change=aggregate.daily_change(curve["SVENY10"]),
    )
