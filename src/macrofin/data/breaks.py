"""Find where a series changes its scale. Each function takes values by date, with none missing."""

import numpy as np
import pandas as pd


def stretch_beyond(values: pd.Series, size: float, *, above: bool) -> pd.Series:
    """Return the stretch of returns or surprises that is too small or large to be chance, if any.

    Each value votes by how many powers of ten it lies beyond `size`, between -1 and 1, so no one
    value decides. The stretch is the one with the most votes, as in Page's CUSUM test. Chance has
    more places to try in the middle of a long series, so more votes are needed there.
    """
    if values.empty:
        return values
    votes = np.clip(np.log10(values.abs().to_numpy()) - np.log10(size), -1, 1)
    total = np.r_[0, np.cumsum(votes if above else -votes)]
    end = int(np.argmax(total - np.minimum.accumulate(total)))
    start = int(np.argmin(total[: end + 1]))
    head, tail = int(total.argmax()), int(total.argmin())
    for first, last, needed in (
        (start, end, 2 + 0.7 * np.log10(len(values))),
        (0, head, 2.2),
        (tail, len(values), 2.2),
    ):
        if total[last] - total[first] > needed:
            return values.iloc[first:last]
    return values.iloc[:0]


def rescaled(rates: pd.Series, window: int, factor: float, least: float = 0) -> int | None:
    """Return the first position at which a persistent series grows or shrinks by `factor`.

    The largest sizes in the `window` before and after are compared, so that passing through zero
    is no change. The larger of the two must be at least `least`.
    """
    size = rates.abs().reset_index(drop=True)
    largest = size.rolling(window).max()
    before, after = largest.shift(), largest.shift(1 - window)
    larger, smaller = np.maximum(before, after), np.minimum(before, after)
    changed = (larger > factor * smaller) & (larger >= least) & (smaller > 0)
    if not changed.any():
        return None
    first = int(changed.argmax())
    return int(size.diff().abs().iloc[first : first + window].idxmax())


def surprising_growth(levels: pd.Series) -> pd.Series:
    """Return each log change less the usual one around it. Across a hole it is scaled down."""
    months = pd.Series(levels.index.year * 12 + levels.index.month, levels.index).diff()
    steps = months / months.min()
    growth = np.log(levels).diff()
    usual = (growth / steps).rolling(9, center=True, min_periods=1).median().clip(0, 0.03)
    return (growth - steps * usual) / np.sqrt((steps - 1).clip(lower=1))


def longest_run(flags: pd.Series) -> pd.DatetimeIndex:
    """Return the dates of the longest unbroken run of true values."""
    lengths = flags.groupby((~flags).cumsum().to_numpy()).cumsum().to_numpy()
    if not flags.any():
        return flags.index[:0]
    end = int(lengths.argmax()) + 1
    return flags.index[end - lengths.max() : end]
