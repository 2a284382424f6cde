"""Solve a linear rational-expectations model by the generalised Schur (QZ) decomposition."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import scipy
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.errors import EquilibriumError

# A root this close to the unit circle counts as unstable: it leaves no stationary distribution.
UNIT_ROOT = 1e-9
SINGULAR = 1e-11  # tolerance below which a singular value or a QZ diagonal entry counts as zero

Verdict = Literal["indeterminate", "explosive", "singular"]


class DeterminacyError(EquilibriumError):
    """The model has no unique stable solution.

    `verdict` gives the reason: "indeterminate" (many stable solutions), "explosive" (none), or
    "singular" (the equations are linearly dependent).
    """

    def __init__(self, verdict: Verdict, message: str) -> None:
        super().__init__(message)
        self.verdict = verdict


def state_slopes(
    leads: Array,
    today: Array,
    lags: Array,
    forward: Sequence[int],
    states: Sequence[int],
    radius: float = 1 - UNIT_ROOT,
) -> Array:
    """Solve leads @ E y'[forward] + today @ y + lags @ x = 0 for G in the decision rule y = G x.

    Here y holds the n variables, a prime marks next quarter, and x is last quarter's y[states].
    Following Klein (2000), the model is written as a first-order system in (x, y), and the QZ
    decomposition is ordered with the stable roots first. The solution is unique if there is exactly
    one stable root for each state and the rank condition holds (Blanchard and Kahn, 1980).

    Parameters
    ----------
    leads, today, lags
        The coefficients, with a row for each equation: (n, forward), (n, n) and (n, states).
    forward, states
        The positions in y of the variables that appear with a lead, and with a lag.
    radius
        A root is stable if its modulus is below this.

    Returns
    -------
    Array
        G, (n, states).

    Raises
    ------
    DeterminacyError
        If there is no stable solution, or more than one.
    """

    def is_stable(alpha: Array, beta: Array) -> NDArray[np.bool_]:
        return np.abs(alpha) < radius * np.abs(beta)

    n, k = lags.shape
    ahead, now = np.zeros((2, k + n, k + n))
    ahead[:n, k + np.array(forward, dtype=int)] = leads
    now[:n] = -np.hstack([lags, today])
    ahead[n:, :k] = np.eye(k)
    now[n:, k:] = np.eye(n)[list(states)]
    # Scale each equation by its largest coefficient, so that `SINGULAR` does not depend on units.
    scale = np.maximum(np.abs(np.hstack([ahead, now])).max(axis=1, keepdims=True), SINGULAR)
    try:
        *_, alpha, beta, _, vectors = scipy.linalg.ordqz(now / scale, ahead / scale, sort=is_stable)
    except ValueError:  # LAPACK cannot reorder a pencil that is singular, or very nearly
        alpha = beta = np.zeros(1)
    if (np.hypot(np.abs(alpha), beta) < SINGULAR).any():
        raise DeterminacyError(
            "singular",
            "The equations do not determine every variable: one may follow from the others.",
        )
    stable = int(is_stable(alpha, beta).sum())
    count = f"{stable} stable roots for {k} state variables"
    if stable > k:
        raise DeterminacyError("indeterminate", f"The model has many stable solutions: {count}.")
    if stable < k:
        raise DeterminacyError("explosive", f"The model has no stable solution: {count}.")
    if k and scipy.linalg.svdvals(vectors[:k, :k])[-1] < SINGULAR:
        raise DeterminacyError(
            "explosive",
            "The model has no stable solution: the Blanchard-Kahn rank condition fails.",
        )
    return np.linalg.solve(vectors[:k, :k].T, vectors[k:, :k].T).T
