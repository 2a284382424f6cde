"""Handle rows of daily data for weekends and holidays, which vendors fill in or leave empty."""

import warnings

import pandas as pd

from macrofin.data.trading_days import is_holiday, is_weekend
from macrofin.errors import DataError, MacrofinWarning

_DELETE = "Delete the rows of weekends and holidays"


def check_returns(label: str, returns: pd.Series) -> None:
    """Raise DataError if daily returns were copied to closed days, and warn of missing values.

    `label` names the file and the column at the start of the message.
    """
    nonzero = returns[returns.fillna(0) != 0]
    if len(weekend := nonzero[is_weekend(nonzero.index)]):
        raise DataError(
            f"{label} is {weekend.iloc[0]:g} on {weekend.index[0]:%Y-%m-%d}, a "
            f"{weekend.index[0].day_name()}, so closed days seem to be filled in, or the dates are "
            f"shifted. {_DELETE}."
        )
    copied = ((returns == returns.shift()) | (returns == returns.shift(-1)))[nonzero.index]
    on_holidays = copied[is_holiday(nonzero.index)]
    # A foreign market is open on these days, and one return may equal the next by chance.
    suspect = on_holidays.rolling(3).sum().shift(-2) == 3
    suspect |= on_holidays.all() and copied.mean() < 0.5
    if suspect.any():
        day = suspect.idxmax()
        raise DataError(
            f"{label} is {returns[day]:g} on {day:%Y-%m-%d}, a holiday, and on the day next to it, "
            f"so holidays seem to be filled in and that return would count twice. {_DELETE}."
        )
    _check_empty_days(label, returns.loc[returns.first_valid_index() : returns.last_valid_index()])


def drop_closed_days(frame: pd.DataFrame, *, are_returns: bool) -> pd.DataFrame:
    """Drop rows for closed days, so that they count neither as data nor as missing data.

    Weekends are always dropped. For returns, so are holidays with a missing value, and all
    holidays if none of them has a nonzero return.
    """
    closed = is_weekend(frame.index)
    if are_returns:
        holidays, returns = is_holiday(frame.index), frame.iloc[:, 0]
        # Where other holidays have returns, the market is a foreign one, and a zero is data.
        zeros_are_fill = (returns[holidays].fillna(0) == 0).all()
        closed |= holidays & (returns.isna().to_numpy() | zeros_are_fill)
    return frame if closed.all() else frame[~closed]


def _check_empty_days(label: str, returns: pd.Series) -> None:
    """Warn of missing returns, or raise DataError if they affect more than half the quarters."""
    empty = returns.index[returns.isna()]
    closed = is_weekend(empty) | is_holiday(empty)
    if len(holes := empty[~closed]):
        message = (
            f"{label} is empty on {_count(holes)}, and a quarter with such a day has no return. "
            "Fill in the value, or delete the row if the day was a holiday."
        )
        affected, quarters = (days.to_period("Q").nunique() for days in (holes, returns.index))
        if affected > max(quarters / 2, 1):
            raise DataError(message)
        warnings.warn(message, MacrofinWarning, stacklevel=2)
    if closed.any():
        message = (
            f"{label} is empty on {_count(empty[closed])}. The market was closed then, so this is "
            f"no hole. {_DELETE} to end this warning."
        )
        warnings.warn(message, MacrofinWarning, stacklevel=2)


def _count(days: pd.DatetimeIndex) -> str:
    first = f"{days[0]:%Y-%m-%d}"
    return first if len(days) == 1 else f"{len(days)} days, first on {first}"
