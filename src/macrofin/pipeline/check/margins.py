"""How far a number may lie from the archive's. docs/check.md explains each rule."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from macrofin.arrays import Array
from macrofin.pipeline.check.quantities import Quantity

RELATIVE, ABSOLUTE = 1e-4, 1e-6  # another processor's rounding
REVISION_ERRORS = 0.5  # standard errors
REVISION_SHARE, REVISION_DIGITS = 0.1, 5  # without one: of the size, or of the last printed digit
# Student's t, with the 9 degrees of freedom of ten seeds, is beyond this once in 50,000 times.
T_QUANTILE = 8.1


def size(values: Array) -> float:
    """Return the root mean square, which for one number is its absolute value."""
    return float(np.sqrt(np.mean(values**2)))


def tight(quantity: Quantity, stored: Array, noise: float = 0.0) -> float:
    """Return the room for rounding. A Monte Carlo margin `noise` may be far below ABSOLUTE."""
    return min(ABSOLUTE, noise or ABSOLUTE) + RELATIVE * size(stored) + quantity.rounding_error


def revision(quantity: Quantity, stored: Array) -> float:
    """Return the room for a routine revision of the data."""
    if quantity.scale is not None:
        return REVISION_SHARE * quantity.scale
    if quantity.given:
        return 0.0
    if quantity.standard_error:
        return REVISION_ERRORS * quantity.standard_error
    return max(REVISION_SHARE * size(stored), REVISION_DIGITS * quantity.last_digit)


def across_seeds(runs: Sequence[Mapping[str, Quantity]]) -> dict[str, float | None]:
    """Return the margin of each quantity that differs between the runs, one for each seed.

    Two runs differ by the square root of 2 times one run's error. A series takes the margin of its
    least certain point. None marks a quantity that some run lacks.
    """
    margins: dict[str, float | None] = {}
    for name, first in runs[0].items():
        values = [run[name].values for run in runs if name in run]
        if len(values) < len(runs) or any(len(x) != len(first.values) for x in values):
            margins[name] = None
        elif (spread := np.std(values, axis=0, ddof=1).max()) > 1e-12 * size(first.values):
            margins[name] = float(T_QUANTILE * math.sqrt(2) * spread)
    return margins
