"""Zero-coupon bonds under switching variances: Amisano and Tristani (2023), A.3 and A.4.

Let b_n be the log price of an n-quarter bond, i the short rate and q the log discount factor, and
let a prime mark next quarter. To second order,

    b_n = −i + E b'_{n−1} + Var(b'_{n−1}) / 2 + Cov(b'_{n−1}, q').

Dropping the covariance gives the expectations hypothesis. Conditional variances depend only on the
regime, and so all risk premia do too.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.dsge.switching.solution import Dynamics, Quadratic
from macrofin.errors import SettingsError
from macrofin.jit import kernel


class Bonds(NamedTuple):
    """Yields and returns in logs, per quarter. Each `Quadratic` has one function per maturity."""

    yields: Quadratic
    expectations: Quadratic  # the yields under the expectations hypothesis
    forecasts: Quadratic  # the average expected short rate: `expectations` without convexity
    excess_returns: Array  # (regimes, maturities): expected over the next quarter

    @property
    def term_premia(self) -> Array:
        """The yields less their values under the expectations hypothesis, (regimes, maturities)."""
        return self.yields.constant - self.expectations.constant


def price_bonds(
    dynamics: Dynamics, short_rate: Quadratic, exposure: Array, maturities: Sequence[int]
) -> Bonds:
    """Price zero-coupon bonds by recursion on the maturity.

    Parameters
    ----------
    dynamics
        The law of motion of the m states.
    short_rate
        The decision rule of the one-quarter log interest rate.
    exposure
        (m,): the derivatives of the log discount factor in next quarter's states.
    maturities
        In quarters, each 1 or more.
    """
    if min(maturities, default=0) < 1:
        raise SettingsError(f"Maturities must be 1 quarter or more, not {list(maturities)}.")
    rate = Quadratic(*map(np.ascontiguousarray, short_rate))  # or numba compiles a second version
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
    """Run the bond-price recursion for maturities of 0 to `quarters`.

    Returns
    -------
    constants
        (3, quarters + 1, regimes): of the log price, of the log price under the expectations
        hypothesis, and of the latter without its variance term.
    slope, curvature
        (quarters + 1, m) and (quarters + 1, m, m): the first and second derivatives in the states,
        which the three prices share.
    excess
        (quarters + 1, regimes): the log expected excess return over one quarter.
    """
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
