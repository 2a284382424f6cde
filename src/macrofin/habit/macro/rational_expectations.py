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

    This is the pencil of Pflueger and Rinaldi's eqs. (A89) and (A90), with an ordered Schur
    decomposition in place of eigenvectors so that repeated roots do no harm.

    Parameters
    ----------
    lead, current, lag
        F, G and H, each (n, n), with a row for each equation.
    shock
        M, (n, k).

    Returns
    -------
    tuple
        B, (n, n), and Σ, (n, k).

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
    return np.ascontiguousarray(transition), -np.linalg.solve(lead @ transition + current, shock)
