"""Recognise stock prices that were supplied in place of returns."""

import itertools
from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrofin.data import dates, values

HOW_TO_MAKE_RETURNS = (
    "Take a price that includes dividends: a total-return index, or a fund's adjusted close. (A "
    "price index such as ^GSPC has none, even in Adj Close.) Sort it with the oldest date first, "
    "compute 100 * (price / previous price - 1), and save that under the later date, in a column "
    "named stock_return."
)
_SAMPLE_ROWS, _SAMPLE_COLUMNS = 100, 20


def are_prices(numbers: Sequence[float]) -> bool:
    """Tell whether consecutive observations are positive and change by small proportions.

    Gross returns do so too. They stay near 1 or 100 and, unlike prices, are not persistent.
    """
    series = pd.Series(numbers, dtype=float).dropna()
    if len(series) < 4 or series.nunique() < 2 or (series <= 0).any():
        return False
    if np.log(series).diff().abs().median() > 0.15:
        return False
    near_par = any(abs(series.median() / par - 1) < 0.05 for par in (1, 100))
    # The variance of the changes is twice that of the levels if there is no autocorrelation.
    return not near_par or bool(series.diff().var() < series.var())


def explain_prices(rows: list[list[str]]) -> str:
    """Return advice if a table holds prices and nothing that could be returns, and otherwise ""."""
    sample = [cells[:_SAMPLE_COLUMNS] for cells in rows[:_SAMPLE_ROWS]]
    dated = [cells for cells in sample if any(map(dates.parse_date, cells))]
    has_prices = has_dates = False
    for column in itertools.zip_longest(*dated, fillvalue=""):
        if not has_dates and sum(map(bool, map(dates.parse_date, column))) > len(column) / 2:
            has_dates = True  # dates such as 20010430 would pass for prices
            continue
        numbers = [_number(cell) for cell in column]
        if any(number < 0 for number in numbers):
            return ""
        has_prices |= are_prices(numbers)
    return f"these are prices, not returns. {HOW_TO_MAKE_RETURNS}" if has_prices else ""


def _number(cell: str) -> float:
    """Return a cell's value under either decimal mark, or NaN if it has none."""
    parsed = (values.parse_number(cell, mark) for mark in ".,")
    return next((number for number in parsed if number is not None), np.nan)
