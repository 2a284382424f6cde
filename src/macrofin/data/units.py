"""Refuse a series that is in other units, or in another base year, throughout or in part."""

import numpy as np
import pandas as pd

from macrofin.data import breaks
from macrofin.data.catalogue import Frequency
from macrofin.errors import DataError

# Bounds on every value of a series in levels. Logs, growth rates and millions fall outside.
_INDEX = (2, 300, "an index, 100 in the base year")
_LEVELS = {
    ("GDPC1", "GDPPOT"): (1_100, 200_000, "billions of chained dollars"),
    ("PCECC96",): (1_000, 200_000, "billions of chained dollars"),
    ("GPDIC1", "GCEC1", "M2REAL"): (100, 100_000, "billions of constant dollars"),
    ("PCND", "PCESV", "PCEND", "PCES", "PCEC"): (20, 100_000, "billions of dollars"),
    ("POPTHM", "CNP16OV"): (50_000, 1_000_000, "thousands of persons"),
    ("DNDGRG3M086SBEA", "DSERRG3M086SBEA", "PCECTPI", "HOANBS", "COMPRNFB"): _INDEX,
    ("CPIAUCSL", "PPIACO"): (2, 1_000, "an index, 100 in the base period"),
    ("GDPDEF", "DNDGRG3Q086SBEA", "DSERRG3Q086SBEA"): _INDEX,
    ("P", "D"): (0.1, 200_000, "index points"),
}
# The log of an index stays below 6. The index itself does so only early on, and sinks further
# there with each new base year.
_LOG_OF_INDEX, _LAST_YEAR_OF_LOW_INDEX = 6, 1969

# The most by which a log change may differ from those around it, and the quarters in which it
# truly did. A new base year moves the national accounts by 5 to 10%.
_STEPS = {
    ("GDPC1", "PCECC96"): (0.045, ()),
    ("GDPPOT", "DSERRG3Q086SBEA", "DSERRG3M086SBEA", "POPTHM", "CNP16OV"): (0.025, ()),
    ("GDPDEF", "PCECTPI", "CPIAUCSL"): (0.03, ("1951Q1",)),
    ("DNDGRG3Q086SBEA", "DNDGRG3M086SBEA"): (0.05, ("2008Q4", "2009Q1")),
    ("HOANBS", "COMPRNFB"): (0.05, ("2020Q2", "2020Q3")),
    ("GCEC1", "M2REAL"): (0.065, ("2020Q2",)),
    ("GPDIC1", "PPIACO"): (0.25, ()),
}
_TROUGH = pd.Timestamp("2020-04-01")  # output fell by a tenth, and came back in the next quarter

# Bounds on the largest absolute value of a series in percent. Decimals fall below, and basis
# points and index levels above.
_SHORT_RATES = ("DFF", "DTB3", "FEDFUNDS", "SVENY01", "SVENY02", "SVENY03")
_RATES = {
    (*_SHORT_RATES, "SVENY04", "SVENY05", "SVENY07", "SVENY09", "SVENY10"): (0.25, 35),
    ("GS10", "UNRATE", "ACMY09", "ACMY10"): (0.25, 30),
    ("ACMTP05", "ACMTP10"): (0.06, 10),
    ("GFDEGDQ188S",): (5, 400),
    ("TIPSY05", "TIPSY10", "BKEVEN10", "BKEVEN20"): (0.1, 30),
}
_POLICY_SURPRISES = ("MP1", "wide_surprise", "funds_surprise")
_SURPRISES = (*_POLICY_SURPRISES, "intraday_breakeven_change", "UST10Y", "TIPS10Y")
_RETURNS = ("Mkt-RF", "SP500", "SP500_wide", "stock_return")
# A size between a return's usual one in percent and that in decimals, which is a hundredth of it.
_SMALL_RETURN = {"monthly": 0.3, "daily": 0.04, "irregular": 0.04}
_ZERO_BOUND_YEARS = [*range(2008, 2016), 2020, 2021]  # rates in percent then look like decimals
_QUIET_YEARS = _ZERO_BOUND_YEARS[1:]  # and so do policy surprises
_TICK = 0.0025  # the least by which futures on the funds rate move
_MULTIPLY = "It must be in percent: multiply it by 100."


def check_units(what: str, values: pd.Series, frequency: Frequency | None) -> None:
    """Check a column's known values by its name. `what` opens the message."""
    name = values.name
    if name == "USREC":
        check_flags(what, values)
    for names, (low, high, unit) in _LEVELS.items():
        if name in names:
            _check_level(what, values, low, high, unit)
    for names, (limit, shocks) in _STEPS.items():
        if name in names:
            _check_base_year(what, values, limit, shocks)
    for names, (low, high) in _RATES.items():
        if name in names:
            _check_rate(what, values, low, high, frequency)
    if name in _SURPRISES:
        _check_surprises(what, values)
    if name in _RETURNS:
        _check_returns(what, values, frequency)


def check_flags(what: str, flags: pd.Series) -> None:
    """Refuse anything but 0 and 1, an empty cell included."""
    _refuse_any(~flags.isin((0, 1)), flags, what, "but must be 0 or 1.")


def _check_level(what: str, values: pd.Series, low: float, high: float, unit: str) -> None:
    wrong = ~values.between(low, high)
    if unit.startswith("an index"):
        wrong |= (values < _LOG_OF_INDEX) & (values.index.year > _LAST_YEAR_OF_LOW_INDEX)
    advice = f"but must be a level in {unit}, not a log, a growth rate or another unit."
    _refuse_any(wrong, values, what, advice)
    jumps = np.log(values).diff().abs() > 0.5
    jumps &= values.index.to_series().diff() < pd.Timedelta(days=100)
    _refuse_any(jumps, values, what, "far from the value before it. Check the units.")


def _check_base_year(what: str, levels: pd.Series, limit: float, shocks: tuple[str, ...]) -> None:
    year_before = levels.reindex(levels.index - pd.DateOffset(years=1)).set_axis(levels.index)
    if levels.name in ("GDPC1", "PCECC96"):
        # Stepping over the trough leaves no room for a new base year to hide in the recovery.
        levels = levels.drop(_TROUGH, errors="ignore")
    jumps = breaks.surprising_growth(levels).abs() > limit
    jumps &= ~levels.index.to_period("Q").isin(pd.PeriodIndex(shocks, freq="Q"))
    jumps &= levels != year_before.reindex(levels.index)  # carried over, so in that year's base
    if jumps.any():
        i = int(jumps.argmax())
        before, after = levels.iloc[i - 1], levels.iloc[i]
        raise DataError(
            f"{what} jumps by {after / before - 1:+.1%}, from {before:g} on "
            f"{levels.index[i - 1]:%Y-%m-%d} to {after:g} on {levels.index[i]:%Y-%m-%d}, so its "
            "base year seems to change there. Take the whole series from one vintage."
        )


def _check_rate(
    what: str, rates: pd.Series, low: float, high: float, frequency: Frequency | None
) -> None:
    # One step suffices for a rate well away from zero; a monthly term premium may leap to zero.
    i = None if str(rates.name).startswith("ACMTP") else breaks.rescaled(rates, 1, 50, least=0.5)
    if frequency != "quarterly" and (slower := breaks.rescaled(rates, 5, 40)) is not None:
        i = slower if i is None else min(i, slower)
    if i is not None:
        raise DataError(
            f"{what} goes from {rates.iloc[i - 1]:g} to {rates.iloc[i]:g} on "
            f"{rates.index[i]:%Y-%m-%d}, so its units seem to change there. It must be in percent "
            "throughout, not in decimals or basis points."
        )
    _check_not_above(what, rates, high)
    if rates.name in _SHORT_RATES:
        _refuse_any(rates < -0.5, rates, what, "too far below zero for this rate. Is it a log?")
        rates = rates[~rates.index.year.isin(_ZERO_BOUND_YEARS)]
    _check_not_all_below(what, rates, low)


def _check_surprises(what: str, surprises: pd.Series) -> None:
    _check_not_above(what, surprises, 2)
    # Zeros are the same in any unit, and may be off by a rounding error or a last digit.
    moves = surprises[(surprises.abs() > 1e-6) & (surprises.abs().round(9) != 0.0001)]
    announced = moves[moves.index.year >= 1994]  # earlier shocks are truly large
    _refuse_stretch(what, moves, breaks.stretch_beyond(announced, 0.25, above=True), "basis points")
    _check_not_all_below(what, surprises, 0.001)
    if surprises.name in _POLICY_SURPRISES:
        surprises, moves = (x[~x.index.year.isin(_QUIET_YEARS)] for x in (surprises, moves))
    _check_not_all_below(what, surprises, _TICK)
    _refuse_stretch(what, moves, breaks.stretch_beyond(moves, 0.002, above=False), "decimals")


def _check_returns(what: str, returns: pd.Series, frequency: Frequency | None) -> None:
    are_events = frequency == "irregular"
    _check_not_above(what, returns, 25 if are_events else 60)
    _check_not_all_below(what, returns, 0.08 if are_events else 0.5)
    for run, needed in ((returns > 0, 24), (returns.between(0.8, 1.2), 8)):
        if len(days := breaks.longest_run(run)) >= needed:
            raise DataError(
                f"{what} is never negative from {days[0]:%Y-%m-%d} to {days[-1]:%Y-%m-%d}, like a "
                "gross return or a price. Give net returns in %."
            )
    if frequency in _SMALL_RETURN:
        moves = returns[returns != 0]
        stretch = breaks.stretch_beyond(moves, _SMALL_RETURN[frequency], above=False)
        _refuse_stretch(what, moves, stretch, "decimals")
        if frequency != "monthly":
            stretch = breaks.stretch_beyond(moves, 5, above=True)
            _refuse_stretch(what, moves, stretch, "basis points")


def _check_not_above(what: str, values: pd.Series, high: float) -> None:
    advice = "too large for percent. Is it in basis points, or an index level?"
    _refuse_any(values.abs() > high, values, what, advice)


def _check_not_all_below(what: str, values: pd.Series, low: float) -> None:
    if len(values) >= 4 and 0 < (largest := values.abs().max()) < low:
        raise DataError(
            f"{what} never exceeds {largest:.2g}, so it seems to be in decimals. {_MULTIPLY}"
        )


def _refuse_stretch(what: str, values: pd.Series, stretch: pd.Series, unit: str) -> None:
    if stretch.empty:
        return
    first, last = stretch.index[[0, -1]]
    later = values.index[values.index > last]
    changes = [first] if first > values.index[0] else []
    where = " and ".join(f"{day:%Y-%m-%d}" for day in (*changes, *later[:1]))
    raise DataError(
        f"{what} is typically {stretch.abs().median():.2g} in size from {first:%Y-%m-%d} to "
        f"{last:%Y-%m-%d}, so it seems to be in {unit}"
        + (f" there: the scale changes at about {where}" if where else "")
        + f". It must be in percent throughout: {'multiply' if unit == 'decimals' else 'divide'} "
        "those values by 100."
    )


def _refuse_any(wrong: pd.Series, values: pd.Series, what: str, advice: str) -> None:
    if wrong.any():
        i = int(wrong.argmax())
        value = "empty" if np.isnan(values.iloc[i]) else f"{values.iloc[i]:g}"
        raise DataError(f"{what} is {value} on {values.index[i]:%Y-%m-%d}, {advice}")
