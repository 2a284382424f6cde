"""How far a number may differ from its archived value. docs/check.md explains each tolerance."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from macrofin.arrays import Array
from macrofin.pipeline.check.quantities import Quantity

RELATIVE, ABSOLUTE = 1e-4, 1e-6  # for rounding error, which differs between processors
# Revised data may move an estimate by this many standard errors.
REVISION_STANDARD_ERRORS = 0.5
# A number without one may move by this share of its size, or by this many units of its last digit.
REVISION_SHARE, REVISION_DIGITS = 0.1, 5
# The two-sided critical value of Student's t at the level 1/50,000, with the 9 degrees of freedom
# that ten seeds give.
T_QUANTILE = 8.1


def root_mean_square(values: Array) -> float:
    """Return the root mean square, which for one number is its absolute value."""
    return float(np.sqrt(np.mean(values**2)))


def tight(quantity: Quantity, stored: Array, margin: float = 0.0) -> float:
    """Return the absolute tolerance for rounding error around the archived values `stored`.

    A Monte Carlo `margin` that is below ABSOLUTE replaces it, so that tiny numbers are checked too.
    """
    return (
        min(ABSOLUTE, margin or ABSOLUTE)
        + RELATIVE * root_mean_square(stored)
        + quantity.rounding_error
    )


def revision(quantity: Quantity, stored: Array) -> float:
    """Return the additional absolute tolerance for a routine revision of the data."""
    if quantity.scale is not None:
        return REVISION_SHARE * quantity.scale
    if quantity.given:
        return 0.0
    if quantity.standard_error:
        return REVISION_STANDARD_ERRORS * quantity.standard_error
    return max(REVISION_SHARE * root_mean_square(stored), REVISION_DIGITS * quantity.last_digit)


def monte_carlo_margins(runs: Sequence[Mapping[str, Quantity]]) -> dict[str, float | None]:
    """Return the Monte Carlo margin of each quantity that varies across `runs`, one for each seed.

    The margin is T_QUANTILE standard deviations of the difference between two independent runs,
    which is √2 times the standard deviation of one run. A series takes the margin of its noisiest
    point. A quantity that is missing from some run, or whose length varies, gets None.
    """
    margins: dict[str, float | None] = {}
    for name, first in runs[0].items():
        values = [run[name].values for run in runs if name in run]
        if len(values) < len(runs) or any(len(x) != len(first.values) for x in values):
            margins[name] = None
        elif (deviation := np.std(values, axis=0, ddof=1).max()) > 1e-12 * root_mean_square(
            first.values
        ):
            margins[name] = float(T_QUANTILE * math.sqrt(2) * deviation)
    return margins
