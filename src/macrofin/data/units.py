"""Check that a series has the expected units and a single base year, throughout its sample."""

import warnings

import numpy as np
import pandas as pd

from macrofin.data import breaks, prices
from macrofin.data.catalogue import Frequency
from macrofin.errors import DataError, MacrofinWarning

# (lowest value, highest value, unit) of the series in levels. A series in logs, in growth rates
# or in millions falls outside these bounds.
_INDEX = (2, 300, "an index, 100 in the base year")
_LEVEL_BOUNDS = {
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
# The log of an index is below 6. The index itself can be that low only in early years, whose
# values fall with each new base year.
_LOG_OF_INDEX, _LAST_YEAR_OF_LOW_INDEX = 6, 1969

# The largest allowed deviation of log growth from its local trend, and the quarters in which true
# shocks exceeded it. A new base year moves the national accounts by 5 to 10%.
_GROWTH_LIMITS = {
    ("GDPC1", "PCECC96"): (0.045, ()),
    ("GDPPOT", "DSERRG3Q086SBEA", "DSERRG3M086SBEA", "POPTHM", "CNP16OV"): (0.025, ()),
    ("GDPDEF", "PCECTPI", "CPIAUCSL"): (0.03, ("1951Q1",)),
    ("DNDGRG3Q086SBEA", "DNDGRG3M086SBEA"): (0.05, ("2008Q4", "2009Q1")),
    ("HOANBS", "COMPRNFB"): (0.05, ("2020Q2", "2020Q3")),
    ("GCEC1", "M2REAL"): (0.065, ("2020Q2",)),
    ("GPDIC1", "PPIACO"): (0.25, ()),
}
_PANDEMIC_TROUGH = pd.Timestamp(
    "2020-04-01"
)  # output fell by a tenth, and came back in the next quarter

# Lower and upper bounds on the largest absolute value of a series in percent. In decimals it
# would be below them, and in basis points or as an index above them.
_SHORT_RATES = ("DFF", "DTB3", "FEDFUNDS", "SVENY01", "SVENY02", "SVENY03")
_RATE_BOUNDS = {
    (*_SHORT_RATES, "SVENY04", "SVENY05", "SVENY07", "SVENY09", "SVENY10"): (0.25, 35),
    ("GS10", "UNRATE", "ACMY09", "ACMY10"): (0.25, 30),
    ("ACMTP05", "ACMTP10"): (0.06, 10),
    ("GFDEGDQ188S",): (5, 400),
    ("TIPSY05", "TIPSY10", "BKEVEN10", "BKEVEN20"): (0.1, 30),
}
_POLICY_SURPRISES = ("MP1", "wide_surprise", "funds_surprise")
_SURPRISES = (*_POLICY_SURPRISES, "intraday_breakeven_change", "UST10Y", "TIPS10Y")
_RETURNS = ("Mkt-RF", "SP500", "SP500_wide", "stock_return")
# Thresholds between the typical absolute return in percent and the same return in decimals.
_RETURN_THRESHOLDS = {"monthly": 0.3, "daily": 0.04, "irregular": 0.04}
_ZERO_BOUND_YEARS = [*range(2008, 2016), 2020, 2021]  # rates in percent then look like decimals
_SMALL_SURPRISE_YEARS = _ZERO_BOUND_YEARS[1:]  # and so do policy surprises
_TICK = 0.0025  # the smallest price change of federal funds futures, in percentage points
_HIGHEST_OWN_RATE = 60  # percent; another country's rates and inflation may be far above US ones
_SMOOTH_CONSUMPTION = 0.002  # s.d. of quarterly log growth; countries' are about 0.004 to 0.015
_MULTIPLY = "It must be in percent: multiply it by 100."
_SCALE_TO_A_RATE = (
    "must be scaled to a rate: regress the change in an interest rate at the same meetings, in "
    "percentage points, on the series, and multiply the series by the slope."
)


def check_units(label: str, values: pd.Series, frequency: Frequency | None) -> None:
    """Raise DataError if a series seems to be in the wrong units, in whole or in part.

    `values` is indexed by date and has no missing values. Its name, such as GDPC1, selects the
    checks. `label` names the file and the column at the start of the message.
    """
    name = values.name
    if name == "USREC":
        check_flags(label, values)
    for names, (low, high, unit) in _LEVEL_BOUNDS.items():
        if name in names:
            _check_level(label, values, low, high, unit)
    for names, (limit, shocks) in _GROWTH_LIMITS.items():
        if name in names:
            _check_base_year(label, values, limit, shocks)
    for names, (low, high) in _RATE_BOUNDS.items():
        if name in names:
            _check_rate(label, values, low, high, frequency)
    if name == "funds_surprise":  # the user's own, which may be in no unit of a rate
        _check_not_standardised(label, values)
        _check_surprises(label, values)
        _warn_of_unusual_scale(label, values)
    elif name in _SURPRISES:
        _check_surprises(label, values)
    if name in _RETURNS:
        _check_returns(label, values, frequency)


def check_own_units(label: str, values: pd.Series, *, are_events: bool) -> None:
    """Like `check_units`, for a column of the user's files for another country.

    Rates may be negative, and may stay near zero for any length of time.
    """
    if values.name == "stock_return":
        _check_returns(label, values, "irregular" if are_events else "quarterly")
    elif are_events:
        _check_not_standardised(label, values)
        _check_not_above(label, values, 2)
        stretch = breaks.stretch_beyond_threshold(values[values != 0], 0.25, above=True)
        _refuse_stretch(label, values, stretch, "basis points")
        _check_not_all_below(label, values, _TICK)
    elif values.name == "consumption":
        _check_level(label, values, np.finfo(float).tiny, np.inf, "real terms")
        growth = np.log(values).diff().std()
        message = (
            f"{label} has a standard deviation of only {growth:.2%} in its growth, so it seems to "
            "be a log. It must be a real level."
        )
        if growth < _SMOOTH_CONSUMPTION / 4:
            raise DataError(message)
        if growth < _SMOOTH_CONSUMPTION:
            warnings.warn(message, MacrofinWarning, stacklevel=2)
    else:
        _check_not_above(label, values, _HIGHEST_OWN_RATE)
        # A short or a real rate can truly stay within a quarter of a point for a decade.
        near_zero = values.name in ("policy_rate", "short_rate", "real_yield_10y")
        _check_not_all_below(label, values, 0.08 if near_zero else 0.25)
        if len(values) >= 4 and 0 < (largest := values.abs().max()) < 0.25:
            message = f"{label} never exceeds {largest:.2g}. Is it in decimals? {_MULTIPLY}"
            warnings.warn(message, MacrofinWarning, stacklevel=2)


def check_flags(label: str, flags: pd.Series) -> None:
    """Raise DataError unless every value is 0 or 1. A missing value is an error too."""
    _refuse_any(~flags.isin((0, 1)), flags, label, "but must be 0 or 1.")


def _check_level(label: str, values: pd.Series, low: float, high: float, unit: str) -> None:
    """Check that levels lie in [low, high], and that no log change exceeds 0.5 in size."""
    wrong = ~values.between(low, high)
    if unit.startswith("an index"):
        wrong |= (values < _LOG_OF_INDEX) & (values.index.year > _LAST_YEAR_OF_LOW_INDEX)
    advice = f"but must be a level in {unit}, not a log, a growth rate or another unit."
    _refuse_any(wrong, values, label, advice)
    jumps = np.log(values).diff().abs() > 0.5
    jumps &= values.index.to_series().diff() < pd.Timedelta(days=100)
    _refuse_any(jumps, values, label, "far from the value before it. Check the units.")


def _check_base_year(label: str, levels: pd.Series, limit: float, shocks: tuple[str, ...]) -> None:
    """Check that log growth is within `limit` of its trend, but for the quarters in `shocks`."""
    year_before = levels.reindex(levels.index - pd.DateOffset(years=1)).set_axis(levels.index)
    if levels.name in ("GDPC1", "PCECC96"):
        # Compare across the trough of 2020, so that the recovery cannot mask a new base year.
        levels = levels.drop(_PANDEMIC_TROUGH, errors="ignore")
    jumps = breaks.abnormal_growth(levels).abs() > limit
    jumps &= ~levels.index.to_period("Q").isin(pd.PeriodIndex(shocks, freq="Q"))
    jumps &= levels != year_before.reindex(levels.index)  # a repeated value keeps its base year
    if jumps.any():
        i = int(jumps.argmax())
        before, after = levels.iloc[i - 1], levels.iloc[i]
        raise DataError(
            f"{label} jumps by {after / before - 1:+.1%}, from {before:g} on "
            f"{levels.index[i - 1]:%Y-%m-%d} to {after:g} on {levels.index[i]:%Y-%m-%d}, so its "
            "base year seems to change there. Take the whole series from one vintage."
        )


def _check_rate(
    label: str, rates: pd.Series, low: float, high: float, frequency: Frequency | None
) -> None:
    """Check that a rate is in percent: no change of scale, and a maximum from `low` to `high`."""
    # Compare single observations where the rate is well away from zero, but not for a monthly
    # term premium, which can truly fall to almost zero in one step.
    i = (
        None
        if str(rates.name).startswith("ACMTP")
        else breaks.first_scale_change(rates, 1, 50, min_size=0.5)
    )
    if (
        frequency != "quarterly"
        and (over_window := breaks.first_scale_change(rates, 5, 40)) is not None
    ):
        i = over_window if i is None else min(i, over_window)
    if i is not None:
        raise DataError(
            f"{label} goes from {rates.iloc[i - 1]:g} to {rates.iloc[i]:g} on "
            f"{rates.index[i]:%Y-%m-%d}, so its units seem to change there. It must be in percent "
            "throughout, not in decimals or basis points."
        )
    _check_not_above(label, rates, high)
    if rates.name in _SHORT_RATES:
        _refuse_any(rates < -0.5, rates, label, "too far below zero for this rate. Is it a log?")
        rates = rates[~rates.index.year.isin(_ZERO_BOUND_YEARS)]
    _check_not_all_below(label, rates, low)


def _check_surprises(label: str, surprises: pd.Series) -> None:
    """Check that changes in rates around FOMC announcements are in percentage points."""
    _check_not_above(label, surprises, 2)
    # Ignore zeros, which say nothing about the unit, even if they are off by a rounding error.
    moves = surprises[(surprises.abs() > 1e-6) & (surprises.abs().round(9) != 0.0001)]
    announced = moves[moves.index.year >= 1994]  # earlier shocks are truly large
    _refuse_stretch(
        label, moves, breaks.stretch_beyond_threshold(announced, 0.25, above=True), "basis points"
    )
    _check_not_all_below(label, surprises, 0.001)
    if surprises.name in _POLICY_SURPRISES:
        surprises, moves = (
            x[~x.index.year.isin(_SMALL_SURPRISE_YEARS)] for x in (surprises, moves)
        )
    _check_not_all_below(label, surprises, _TICK)
    _refuse_stretch(
        label, moves, breaks.stretch_beyond_threshold(moves, 0.002, above=False), "decimals"
    )


def _check_not_standardised(label: str, surprises: pd.Series) -> None:
    """Refuse surprises with a standard deviation near 1, before they are taken for basis points."""
    if _are_large_throughout(surprises) and 0.8 < (sd := surprises.std()) < 1.25:
        raise DataError(
            f"{label} has a standard deviation of {sd:.2f}, so it looks standardised. Dividing it "
            f"by 100 would give wrong slopes. It {_SCALE_TO_A_RATE}"
        )


def _are_large_throughout(surprises: pd.Series) -> bool:
    """Tell whether a quarter of the surprises from 1994 exceed 0.2, as hardly any true one does."""
    announced = surprises[surprises.index.year >= 1994]
    return len(announced) >= 8 and announced.abs().quantile(0.75) > 0.2


def _warn_of_unusual_scale(label: str, surprises: pd.Series) -> None:
    """Warn of surprises that seem to be a factor, or a standardised series divided by 100.

    Surprises in percentage points have a standard deviation of 0.03 to 0.06 before 2009. Later it
    can be as low as 0.01, so only a value of almost exactly 0.01 is suspect there.
    """
    sd, early = surprises.std(), surprises[surprises.index.year < _SMALL_SURPRISE_YEARS[0]]
    divided = "a standardised series divided by 100"
    if _are_large_throughout(surprises):
        found, likeness = f"{sd:.2f}", "a factor or a standardised series"
    elif len(surprises) >= 16 and abs(sd / 0.01 - 1) < 0.02:
        found, likeness = f"{sd:.4f}", divided
    elif len(early) >= 16 and _TICK < early.std() < 0.018:
        found, likeness = f"{early.std():.4f} before 2009", divided
    else:
        return
    message = (
        f"{label} has a standard deviation of {found}, where about 0.04 is usual, so it looks like "
        f"{likeness}. If so, the slopes are wrong, and it {_SCALE_TO_A_RATE}"
    )
    warnings.warn(message, MacrofinWarning, stacklevel=2)


def _check_returns(label: str, returns: pd.Series, frequency: Frequency | None) -> None:
    """Check that returns are net returns in percent."""
    are_events = frequency == "irregular"
    if not are_events and prices.are_prices(returns.tolist()):
        raise DataError(
            f"{label} holds prices or index levels, not returns. {prices.HOW_TO_MAKE_RETURNS}"
        )
    _check_not_all_below(label, returns, 0.08 if are_events else 0.5)
    for run, needed in ((returns > 0, 24), (returns.between(0.8, 1.2), 8)):
        if len(days := breaks.longest_run(run)) >= needed:
            raise DataError(
                f"{label} is never negative from {days[0]:%Y-%m-%d} to {days[-1]:%Y-%m-%d}, like a "
                "gross return or a price. Give net returns in %."
            )
    _check_not_above(label, returns, 25 if are_events else 60)
    if frequency in _RETURN_THRESHOLDS:
        moves = returns[returns != 0]
        stretch = breaks.stretch_beyond_threshold(moves, _RETURN_THRESHOLDS[frequency], above=False)
        _refuse_stretch(label, moves, stretch, "decimals")
        if frequency != "monthly":
            stretch = breaks.stretch_beyond_threshold(moves, 5, above=True)
            _refuse_stretch(label, moves, stretch, "basis points")


def _check_not_above(label: str, values: pd.Series, high: float) -> None:
    advice = "too large for percent. Is it in basis points, or an index level?"
    advice += _caveat(values)
    _refuse_any(values.abs() > high, values, label, advice)


def _check_not_all_below(label: str, values: pd.Series, low: float) -> None:
    if len(values) >= 4 and 0 < (largest := values.abs().max()) < low:
        raise DataError(
            f"{label} never exceeds {largest:.2g}, so it seems to be in decimals. {_MULTIPLY}"
        )


def _refuse_stretch(label: str, values: pd.Series, stretch: pd.Series, unit: str) -> None:
    """Raise DataError, unless `stretch` is empty, saying that it seems to be in `unit`."""
    if stretch.empty:
        return
    first, last = stretch.index[[0, -1]]
    later = values.index[values.index > last]
    changes = [first] if first > values.index[0] else []
    where = " and ".join(f"{day:%Y-%m-%d}" for day in (*changes, *later[:1]))
    raise DataError(
        f"{label} is typically {stretch.abs().median():.2g} in size from {first:%Y-%m-%d} to "
        f"{last:%Y-%m-%d}, so it seems to be in {unit}"
        + (f" there: the scale changes at about {where}" if where else "")
        + f". It must be in percent throughout: {'multiply' if unit == 'decimals' else 'divide'} "
        "those values by 100." + _caveat(values)
    )


def _caveat(values: pd.Series) -> str:
    """Return a caution for the user's surprises, which may be in no unit of a rate at all."""
    if values.name != "funds_surprise":
        return ""
    return f" A factor or a standardised series is in no such unit, and {_SCALE_TO_A_RATE}"


def _refuse_any(wrong: pd.Series, values: pd.Series, label: str, advice: str) -> None:
    """Raise DataError for the first of `values` at which `wrong` is true, if there is one."""
    if wrong.any():
        i = int(wrong.argmax())
        value = "empty" if np.isnan(values.iloc[i]) else f"{values.iloc[i]:g}"
        raise DataError(f"{label} is {value} on {values.index[i]:%Y-%m-%d}, {advice}")
