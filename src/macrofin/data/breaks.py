"""Detect where a series changes its scale, as when part of it is in other units.

Each function takes a series indexed by date, with no missing values.
"""

import numpy as np
import pandas as pd


def stretch_beyond_threshold(values: pd.Series, threshold: float, *, above: bool) -> pd.Series:
    """Return a stretch of `values` that is persistently above or below `threshold` in size.

    This is a version of Page's CUSUM test. Each value scores log10(|value| / threshold), with the
    sign reversed unless `above`, and clipped to [-1, 1] so that no single outlier decides. The
    stretch with the largest total score is returned if that exceeds a critical value, and an empty
    series otherwise. A stretch at either end has a lower critical value, because a long series has
    many more interior stretches that could score highly by chance. `values` must have no zeros.
    """
    if values.empty:
        return values
    scores = np.clip(np.log10(values.abs().to_numpy()) - np.log10(threshold), -1, 1)
    cusum = np.r_[0, np.cumsum(scores if above else -scores)]
    end = int(np.argmax(cusum - np.minimum.accumulate(cusum)))
    start = int(np.argmin(cusum[: end + 1]))
    head, tail = int(cusum.argmax()), int(cusum.argmin())
    for first, last, critical_value in (
        (start, end, 2 + 0.7 * np.log10(len(values))),
        (0, head, 2.2),
        (tail, len(values), 2.2),
    ):
        if cusum[last] - cusum[first] > critical_value:
            return values.iloc[first:last]
    return values.iloc[:0]


def first_scale_change(
    rates: pd.Series, window: int, factor: float, min_size: float = 0
) -> int | None:
    """Return the first position at which a persistent series grows or shrinks by `factor`, or None.

    The largest absolute values in the `window` observations before and after each date are
    compared, so that crossing zero does not count as a change. The larger of the two must be at
    least `min_size`.
    """
    size = rates.abs().reset_index(drop=True)
    largest = size.rolling(window).max()
    before, after = largest.shift(), largest.shift(1 - window)
    larger, smaller = np.maximum(before, after), np.minimum(before, after)
    changed = (larger > factor * smaller) & (larger >= min_size) & (smaller > 0)
    if not changed.any():
        return None
    first = int(changed.argmax())
    return int(size.diff().abs().iloc[first : first + window].idxmax())


def abnormal_growth(levels: pd.Series) -> pd.Series:
    """Return each log change of `levels` less its local trend, in decimals.

    The trend is the centred rolling median of nine changes, clipped to [0, 0.03] a period. Where
    k > 1 observations are missing, the result is divided by the square root of k.
    """
    months = pd.Series(levels.index.year * 12 + levels.index.month, levels.index).diff()
    steps = months / months.min()
    growth = np.log(levels).diff()
    trend = (growth / steps).rolling(9, center=True, min_periods=1).median().clip(0, 0.03)
    return (growth - steps * trend) / np.sqrt((steps - 1).clip(lower=1))


def longest_run(flags: pd.Series) -> pd.DatetimeIndex:
    """Return the dates of the longest unbroken run of true values."""
    lengths = flags.groupby((~flags).cumsum().to_numpy()).cumsum().to_numpy()
    if not flags.any():
        return flags.index[:0]
    end = int(lengths.argmax()) + 1
    return flags.index[end - lengths.max() : end]
