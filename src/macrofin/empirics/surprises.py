"""Measures of a policy surprise from interest rate futures, for the data and for the model.

`futures` is (meetings, 5): the changes in the rates of `FUTURES` at each meeting.
"""

import numpy as np

from macrofin.arrays import Array

# Federal funds futures for this meeting and the next, and Eurodollar futures. Each maps to the
# quarters until it expires, rounded up, which is the horizon of its counterpart in a model.
FUTURES = {"MP1": 0, "MP2": 1, "ED2": 2, "ED3": 3, "ED4": 4}


def policy_news_shock(futures: Array, one_year_yield: Array) -> Array:
    """Return Nakamura and Steinsson's (2018) policy news shock, for each meeting.

    It is the first principal component of the futures, scaled so that the change in the one-year
    yield has a slope of one on it.
    """
    return _scaled_to(one_year_yield, _principal_components(futures)[:, 0])


def path_factor(futures: Array) -> Array:
    """Return Gürkaynak, Sack and Swanson's (2005) path factor, for each meeting.

    It is the combination of the first two principal components that is uncorrelated with the
    surprise in the current rate. It is scaled so that the futures rate a year ahead has a slope of
    one on it.
    """
    components = _principal_components(futures)[:, :2]
    first, second = futures[:, 0] @ components
    return _scaled_to(futures[:, -1], components @ np.array([-second, first]))


def _principal_components(futures: Array) -> Array:
    """Return the principal components of the standardised futures, the largest first."""
    deviations = futures.std(axis=0)
    standardised = (futures - futures.mean(axis=0)) / np.where(deviations > 0, deviations, 1)
    return standardised @ np.linalg.eigh(standardised.T @ standardised).eigenvectors[:, ::-1]


def _scaled_to(rate: Array, factor: Array) -> Array:
    """Rescale a `factor` with mean zero, so that the slope of `rate` on it is one."""
    return factor * (factor @ rate) / (float(factor @ factor) or 1.0)
