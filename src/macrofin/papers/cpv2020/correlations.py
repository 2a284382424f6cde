"""Correlations of innovations with the output gap, Campbell, Pflueger and Viceira's Appendix F.2.

The states are the output gap, inflation and the funds rate, and the last shock moves trend
inflation. Leading axes of the matrices broadcast, so that many models can be evaluated at once.
We correct equations (F.22) and (F.24), which mix up two rows in their denominators.
"""

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics.constants import AVERAGE_QUARTERS


def output_gap_correlations(
    transition: Array, impact: Array, covariance: Array
) -> dict[str, Array]:
    """Return the three nominal-real correlations of the paper's Table 4."""
    arguments = transition, impact, covariance
    return {
        "inflation_gap_correlation": average_correlation(*arguments, state=1, quarters=1),
        "inflation_5y_gap_correlation": average_correlation(*arguments, state=1),
        "funds_rate_5y_gap_correlation": average_correlation(*arguments, state=2),
    }


def average_correlation(
    transition: Array,
    impact: Array,
    covariance: Array,
    *,
    state: int,
    quarters: int = AVERAGE_QUARTERS,
) -> Array:
    """Correlate the output gap's innovation with news about the average of a future rate.

    Parameters
    ----------
    transition, impact, covariance
        (..., 3, 3) each, in quarterly decimals: Y' = transition @ Y + impact @ shocks, and the
        covariance of the shocks.
    state
        1 for inflation, 2 for the funds rate. The trend is added to either.
    quarters
        The length of the average, which starts with the quarter of the innovation.

    Returns
    -------
    (...,) the correlation in each model.
    """
    # With the leading axes last, each step is one vectorised pass over all the matrices.
    matrices = np.ascontiguousarray(np.moveaxis(transition, (-2, -1), (0, 1)))
    total = np.zeros(matrices.shape[1:])
    for _ in range(quarters):  # Horner's rule for the state's row of I + P + P² + ...
        total = np.einsum("a...,ab...->b...", total, matrices)
        total[state] += 1
    news = np.einsum("a...,...ab->...b", total, impact)
    news[..., -1] += quarters
    gap = impact[..., 0, :]

    def covariance_of(first: Array, second: Array) -> Array:
        return np.einsum("...a,...ab,...b->...", first, covariance, second)

    return covariance_of(gap, news) / np.sqrt(covariance_of(gap, gap) * covariance_of(news, news))
