"""The stable solution of a linear rational-expectations model."""

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from macrofin.arrays import Array
from macrofin.errors import EquilibriumError, SettingsError
from macrofin.habit.dynamics import UNIT_ROOT_MARGIN, checked_array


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

    def is_stable(numerator: Array, denominator: Array) -> NDArray[np.bool]:
        return np.abs(numerator) < (1 - UNIT_ROOT_MARGIN) * np.abs(denominator)

    zero, identity = np.zeros((n, n)), np.eye(n)
    xi = np.block([[-current, -lag], [identity, zero]])
    delta = np.block([[lead, zero], [zero, identity]])
    *_, numerator, denominator, _, vectors = scipy.linalg.ordqz(
        xi, delta, is_stable, output="complex"
    )
    if (np.abs(numerator) + np.abs(denominator)).min() < 1e-12:
        raise EquilibriumError("There is no unique equilibrium: the equations are not independent.")
    stable = int(is_stable(numerator, denominator).sum())
    if stable != n:
        verdict = "many stable equilibria" if stable > n else "no stable equilibrium"
        raise EquilibriumError(
            f"There is no unique equilibrium: the model has {verdict} "
            f"({stable} roots inside the unit circle for {n} states)."
        )
    if np.linalg.cond(vectors[n:, :n]) > 1e12:
        raise EquilibriumError("There is no unique equilibrium: the rank condition fails.")
    transition = np.linalg.solve(vectors[n:, :n].T, vectors[:n, :n].T).T.real
    # Eq. (A92) is printed without the minus sign.
    return np.ascontiguousarray(transition), -np.linalg.solve(lead @ transition + current, shock)
