"""The stable solution of a linear rational-expectations model."""

import numpy as np
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.dsge.first_order import DeterminacyError, state_slopes
from macrofin.errors import EquilibriumError, SettingsError
from macrofin.habit.dynamics import checked_array


def solve_linear_model(
    lead: ArrayLike, current: ArrayLike, lag: ArrayLike, shock: ArrayLike
) -> tuple[Array, Array]:
    """Solve 0 = F E[Y'] + G Y + H Y₋₁ + M v for the stable solution Y = B Y₋₁ + Σ v.

    Y holds n variables and v holds k serially uncorrelated shocks. Pflueger and Rinaldi solve this
    problem with generalised eigenvectors, in their eqs. (A89) and (A90). The generalised Schur (QZ)
    decomposition used here gives the same solution, and also handles repeated roots.

    Parameters
    ----------
    lead, current, lag
        F, G and H, each (n, n), with a row for each equation.
    shock
        M, (n, k), with a column for each shock.

    Returns
    -------
    tuple
        The transition matrix B, (n, n), and the impact matrix Σ, (n, k).

    Raises
    ------
    EquilibriumError
        If there is no stable solution, or more than one.
    """
    shape = np.array(shock, dtype=object).shape
    if len(shape) != 2:
        raise SettingsError("shock must have one row per equation and one column per shock.")
    n = shape[0]
    shock = checked_array("shock", shock, shape)
    lead = checked_array("lead", lead, (n, n))
    current = checked_array("current", current, (n, n))
    lag = checked_array("lag", lag, (n, n))

    try:
        transition = state_slopes(lead, current, lag, forward=range(n), states=range(n))
    except DeterminacyError as error:
        raise EquilibriumError(f"There is no unique equilibrium. {error}") from None
    # Eq. (A92) is printed without the minus sign.
    impact = -np.linalg.solve(lead @ transition + current, shock).astype(float)
    return np.ascontiguousarray(transition), impact
