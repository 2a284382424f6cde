"""The panels of Pflueger and Rinaldi (2022) and Pflueger (2025), and of an own model."""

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
    return _journal(inputs, habit.returns_10y(inputs))


def _journal(inputs: Inputs, returns: pd.DataFrame) -> pd.DataFrame:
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
    return _futures_changes(inputs).assign(**_yield_changes(inputs))


def quarterly(inputs: Inputs) -> pd.DataFrame:
    """Every quarterly series that an own model is compared with.

    They are those of `journal`, and `nominal_yield` and `forward_breakeven`. But `funds_rate` is
    that of `macro`, at the quarter's end as in the model, and the mean is `average_funds_rate`.
    """
    returns = habit.returns_10y(inputs)
    series = _journal(inputs, returns).rename(columns={"funds_rate": "average_funds_rate"})
    yields = returns[["nominal_yield", "forward_breakeven"]]
    funds_rate = aggregate.last_week(inputs.series("funds_rate")).rename("funds_rate")
    return pd.concat([series, yields, funds_rate], axis="columns")


def events(inputs: Inputs) -> pd.DataFrame:
    """The columns of `fomc` and of `futures`, at the meetings of `fomc`.

    Those need not be USMPD's, so the futures may be missing where the yields are known.
    """
    return habit.fomc(inputs).join(_futures_changes(inputs)).assign(**_yield_changes(inputs))


def _futures_changes(inputs: Inputs) -> pd.DataFrame:
    changes = meetings.scheduled(inputs.columns("futures", (*FUTURES, "Unscheduled")))
    if changes.index.has_duplicates:
        day = changes.index[changes.index.duplicated()][0]
        raise DataError(f"{inputs.files['futures']}: two scheduled meetings on {day:%Y-%m-%d}.")
    return changes[list(FUTURES)]


def _yield_changes(inputs: Inputs) -> dict[str, pd.Series]:
    curve = inputs.columns("nominal_yields", ("SVENY01", "SVENY10"))
    return {
        "nominal_yield_1y_change": aggregate.daily_change(curve["SVENY01"]),
        "nominal_yield_10y_change": aggregate.daily_change(curve["SVENY10"]),
    }
