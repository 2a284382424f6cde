"""The moments of Table A1, computed in the same way for the data, the bootstrap and the model.

The appendix states no units. We use those that the magnitudes in its data column imply: rates,
growth and returns are 400 times the quarterly value, and so are their standard deviations;
investment, hours and wages are percent deviations from a Hodrick-Prescott trend.
"""

import functools
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import scipy

from macrofin.arrays import Array

SMOOTHING = 1600  # the Hodrick-Prescott λ for quarterly data


class Moment(NamedTuple):
    """A row of Table A1: a statistic (mean, sd, sharpe or corr) of one or two named series."""

    label: str
    statistic: str
    series: tuple[str, ...]


MOMENTS = {
    f"{statistic}_{'_'.join(series)}": Moment(label, statistic, tuple(series))
    for label, statistic, *series in [
        ("SD of investment", "sd", "investment"),
        ("SD of consumption growth", "sd", "dc"),
        ("SD of hours", "sd", "hours"),
        ("SD of the real wage", "sd", "real_wage"),
        ("SD of inflation", "sd", "inflation"),
        ("SD of the short rate", "sd", "short_rate"),
        ("SD of the real rate", "sd", "real_rate"),
        ("SD of the 10-year yield", "sd", "yield_10y"),
        ("Mean term premium", "mean", "term_premium"),
        ("SD of the term premium", "sd", "term_premium"),
        ("Mean slope", "mean", "slope"),
        ("SD of the slope", "sd", "slope"),
        ("Mean excess bond return", "mean", "bond"),
        ("SD of the excess bond return", "sd", "bond"),
        ("Mean equity premium", "mean", "equity"),
        ("SD of the equity premium", "sd", "equity"),
        ("Sharpe ratio", "sharpe", "equity"),
        ("Corr. of Δc and inflation", "corr", "dc", "inflation"),
        ("Corr. of Δc and Δinvestment", "corr", "dc", "di"),
        ("Corr. of Δc and the equity premium", "corr", "dc", "equity"),
        ("Corr. of Δtax revenue and Δy", "corr", "dtax", "dy"),
        ("SD of Δtax revenue", "sd", "dtax"),
    ]
}


def table_moments(series: Mapping[str, Array]) -> dict[str, float]:
    """Return every moment whose series are given. A series is NaN before its data begin."""
    return {
        name: _statistic(moment.statistic, *(series[key].ravel() for key in moment.series))
        for name, moment in MOMENTS.items()
        if all(key in series for key in moment.series)
    }


def _statistic(statistic: str, *series: Array) -> float:
    x, y = series[0], series[-1]
    if (missing := np.isnan(x) | np.isnan(y)).any():
        x, y = x[~missing], y[~missing]
    if statistic == "mean":
        return float(x.mean())
    if statistic == "sd":
        return float(x.std())
    if statistic == "sharpe":
        return float(x.mean() / x.std())
    return float(np.mean((x - x.mean()) * (y - y.mean())) / (x.std() * y.std()))


def hp_cycle(levels: Array) -> Array:
    """Return the cyclical component of the Hodrick-Prescott filter, along the last axis.

    The estimation filters six long series at every trial point. So this filters them in one batch
    with a cached banded Cholesky factor, where statsmodels' `hpfilter` would factorise for each.
    """
    factor, changes = _hp_factor(levels.shape[-1]), np.diff(levels, 2).T
    multipliers = scipy.linalg.cho_solve_banded((factor, False), changes, check_finite=False).T
    edge = np.zeros_like(multipliers[..., :2])
    return np.diff(multipliers, 2, prepend=edge, append=edge)


@functools.lru_cache(4)
def _hp_factor(length: int) -> Array:
    # With D the second difference, the cycle is D'(DD' + I/λ)⁻¹D y, and DD' has constant bands.
    bands = np.repeat([[1.0], [-4.0], [6 + 1 / SMOOTHING]], length - 2, axis=1)
    return scipy.linalg.cholesky_banded(bands)
