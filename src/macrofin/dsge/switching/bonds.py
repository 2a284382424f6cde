"""Zero-coupon bonds under switching variances: Amisano and Tristani (2023), A.3 and A.4.

To second order, b_n = −i + E b'_{n−1} + Var(b'_{n−1}) / 2 + Cov(b'_{n−1}, q').
Without the covariance this is the expectations hypothesis. Variances depend on the regime alone,
and so do all premia.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.dsge.switching.solution import Dynamics, Quadratic
from macrofin.errors import SettingsError
from macrofin.jit import kernel


class Bonds(NamedTuple):
    """Yields and returns, with one function for each maturity. All are logs, per quarter."""

    yields: Quadratic
    expectations: Quadratic  # the yields under the expectations hypothesis
    forecasts: Quadratic  # the short rate expected on average: the last, without the convexity
    excess_returns: Array  # (regimes, maturities): of the expected return over the next quarter

    @property
    def term_premia(self) -> Array:
        """The yields less their values under the expectations hypothesis, (regimes, maturities)."""
        return self.yields.constant - self.expectations.constant


def price_bonds(
    dynamics: Dynamics, short_rate: Quadratic, exposure: Array, maturities: Sequence[int]
) -> Bonds:
    """Price zero-coupon bonds of `maturities`, in quarters, from the rule of the short rate.

    `exposure`, (m,), is the slope of the log discount factor in next quarter's state.
    """
    if min(maturities, default=0) < 1:
        raise SettingsError(f"Maturities must be 1 quarter or more, not {list(maturities)}.")
    rate = Quadratic(*map(np.ascontiguousarray, short_rate))  # so that one compiled version serves
    constants, slope, curvature, excess = _recursion(
        dynamics.motion,
        rate,
        exposure,
        dynamics.variances,
        dynamics.chains.transition,
        max(maturities),
    )
    n = np.array(maturities)
    yields, expectations, forecasts = (
        Quadratic(constant[n].T, slope[n], curvature[n]).times(-1 / n) for constant in constants
    )
    return Bonds(yields, expectations, forecasts, excess[n].T)


@kernel
def _recursion(
    law_of_motion: Quadratic,
    short_rate: Quadratic,
    exposure: Array,
    variances: Array,
    transition: Array,
    quarters: int,
) -> tuple[Array, Array, Array, Array]:
    """Return, by maturity, the terms of the three log prices, and the expected excess return."""
    (drift, motion, motion_curvature), (rate, rate_slope, rate_curvature) = (
        law_of_motion,
        short_rate,
    )
    regimes, m = drift.shape
    constants, excess = np.zeros((3, quarters + 1, regimes)), np.zeros((quarters + 1, regimes))
    slope, curvature = np.zeros((quarters + 1, m)), np.zeros((quarters + 1, m, m))
    for n in range(1, quarters + 1):
        b, c = slope[n - 1], curvature[n - 1]
        for s in range(regimes):
            mean, variance = -rate[s, 0], 0.0
            for a in range(m):
                mean += b[a] * drift[s, a] + variances[s, a] * c[a, a] / 2
                variance += variances[s, a] * b[a] ** 2
                excess[n, s] -= variances[s, a] * b[a] * exposure[a]
            for kind, added in enumerate((variance / 2 - excess[n, s], variance / 2, 0.0)):
                constants[kind, n, s] = mean + added
                for later in range(regimes):
                    constants[kind, n, s] += transition[s, later] * constants[kind, n - 1, later]
        carried = motion.T @ (c @ motion)
        for a in range(m):
            slope[n, a] = -rate_slope[0, a]
            for k in range(m):
                slope[n, a] += b[k] * motion[k, a]
                curvature[n, a, k] = carried[a, k] - rate_curvature[0, a, k]
                for row in range(m):
                    curvature[n, a, k] += b[row] * motion_curvature[row, a, k]
    return constants, slope, curvature, excess
