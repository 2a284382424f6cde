"""The stable solution of a linear model by ordered QZ, with a verdict on determinacy."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import scipy
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.errors import EquilibriumError

UNIT_ROOT = 1e-9  # a root this near the unit circle is not stable: it has no ergodic distribution
SINGULAR = 1e-11

Verdict = Literal["indeterminate", "explosive", "singular"]


class DeterminacyError(EquilibriumError):
    """There is no unique stable solution, and `verdict` says why."""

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
    """Solve leads @ E y'[forward] + today @ y + lags @ x = 0 for G in y = G x, (n, states).

    Here x is last quarter's y[states]. The pencil is in (x, y), as in Klein (2000), and the
    solution is unique if it has one stable root for each state (Blanchard and Kahn, 1980).
    A root is stable if it is smaller than `radius`.
    """

    def is_stable(alpha: Array, beta: Array) -> NDArray[np.bool_]:
        return np.abs(alpha) < radius * np.abs(beta)

    n, k = lags.shape
    ahead, now = np.zeros((2, k + n, k + n))
    ahead[:n, k + np.array(forward, dtype=int)] = leads
    now[:n] = -np.hstack([lags, today])
    ahead[n:, :k] = np.eye(k)
    now[n:, k:] = np.eye(n)[list(states)]
    # Equations come in any units, so scale them before judging what is small.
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
            "The model has no stable solution: its stable roots do not belong to its states.",
        )
    return np.linalg.solve(vectors[:k, :k].T, vectors[k:, :k].T).T
