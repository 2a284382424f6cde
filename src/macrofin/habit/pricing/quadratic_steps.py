"""The integrals that take a table of `quadratic` from one maturity to the next.

Shocks are standard normal, and consumption's is the first. Today's z is the centre plus one of
three `OFFSETS` along z[0].
"""

import math

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.habit.pricing.log_sums import exponentiate
from macrofin.jit import kernel

DIFFERENCE = 1.5  # step along z[0], in standard deviations
OFFSETS = np.array([0.0, -DIFFERENCE, DIFFERENCE])
# Far down the axis, distant strips fall so steeply that the cubics would ring and overflow.
# A point that reaches this floor stays there: a flat stretch would otherwise start to rise.
LOG_PRICE_FLOOR = -80.0


@kernel
def integrate_orthogonal(table: Array, payoff: Array, impact: Array) -> Array:
    """Return log E exp(payoff @ e + quadratic(z + impact @ e)) over e[1:], one shock at a time.

    With loading a on the shock and curvature h along it, E exp(a e + h e²/2) is
    exp(a² / (2 (1 − h))) / √(1 − h), and a is linear in z.
    """
    n, k = impact.shape
    result = table.copy()
    turn = np.empty(n)
    for i in range(len(table)):
        for e in range(1, k):
            # The payoff's loading on one shock does not depend on the others.
            loading, along = payoff[e], 0.0
            for a in range(n):
                turn[a] = 0.0
                for b in range(n):
                    turn[a] += result[i, 1 + n + a * n + b] * impact[b, e]
                loading += result[i, 1 + a] * impact[a, e]
                along += turn[a] * impact[a, e]
            inverse = 1 / (1 - along)
            result[i, 0] += (loading * loading * inverse + math.log(inverse)) / 2
            for a in range(n):
                result[i, 1 + a] += turn[a] * loading * inverse
                for b in range(n):
                    result[i, 1 + n + a * n + b] += turn[a] * turn[b] * inverse
    return result


class AlongShock:
    """Next quarter's quadratic as a polynomial in the consumption shock, at each point of the axis.

    Next quarter's z is expected[offset] + loading × shock, so the many nodes of the quadrature need
    only a few numbers at each point. Derivatives are in today's z[1:], of which there are m.
    """

    def __init__(self, transition: Array, loading: Array, expected: Array, points: int) -> None:
        n = len(transition)
        # All of this is linear in a row of the table, so unit rows give its matrix.
        constant, slope, curvature = np.hsplit(np.eye(1 + n + n * n), [1, 1 + n])
        curvature, today = curvature.reshape(-1, n, n), transition[:, 1:]
        at_zero = slope[:, None] + expected @ curvature  # the gradient: (row, offset, n)
        per_shock = np.broadcast_to((curvature @ loading)[:, None], at_zero.shape)
        level = constant + ((slope[:, None] + at_zero) * expected).sum(axis=-1) / 2
        parts = [
            np.stack([level, at_zero @ loading, per_shock @ loading / 2], axis=-1),
            np.stack([at_zero @ today, per_shock @ today], axis=-1),
            (today.T @ curvature @ today)[:, *np.tril_indices(n - 1)],
        ]
        self._matrix = np.vstack([part.reshape(len(part), -1).T for part in parts])
        self._all = np.empty((len(self._matrix), points))
        value, gradient, self.hessian = np.split(self._all, [9, 9 + 6 * (n - 1)])
        self.value = value.reshape(3, 3, points)  # (offset, power of the shock, point)
        self.gradient = gradient.reshape(3, n - 1, 2, points)  # (offset, m, power, point)

    def fill(self, table: Array) -> None:
        """Overwrite `value`, `gradient` and `hessian`, whose rows are a lower triangle."""
        np.dot(self._matrix, table.T, out=self._all)


@kernel
def integrate_consumption(
    value: Array,
    gradient: Array,
    hessian: Array,
    payoff: float,
    known_part: Array,
    shock: Array,
    log_weight: Array,
    first: NDArray[np.uint32],
    weights: Array,
    previous: Array,
    table: Array,
) -> None:
    """Fill `table` from the fields of `AlongShock`, by quadrature and a second-order expansion.

    The log of a sum has the terms' mean gradient, and their mean Hessian plus the covariance of
    their gradients. Means need only the weight that the nodes together put on each point.
    """
    (n_surplus, n_nodes), m = shock.shape, gradient.shape[1]
    n = m + 1
    terms, away = np.empty(n_nodes), np.empty((m, n_nodes))
    level, slope, on_point = np.empty(3), np.empty((3, m)), np.empty((2, n_surplus))
    for i in range(n_surplus):
        if previous[i, 0] <= LOG_PRICE_FLOOR:
            for r in range(table.shape[1]):  # assigning a slice would take seconds to compile
                table[i, r] = previous[i, r]
            continue
        for offset in range(3):
            largest, lowest, highest = -np.inf, first[i, offset, 0], first[i, offset, 0]
            for j in range(n_nodes):
                at, e = first[i, offset, j], shock[i, j]
                total = log_weight[i, j] + payoff * e
                for k in range(4):
                    p = at + k
                    there = value[offset, 0, p] + e * (
                        value[offset, 1, p] + e * value[offset, 2, p]
                    )
                    total += weights[i, offset, j, k] * there
                terms[j], largest = total, max(largest, total)
                lowest, highest = min(lowest, at), max(highest, at)
            exponentiate(terms, largest)

            mass, reached = 0.0, range(lowest, highest + np.uint32(4))
            for p in reached:
                on_point[0, p] = on_point[1, p] = 0.0
            for j in range(n_nodes):
                at, term, e = first[i, offset, j], terms[j], shock[i, j]
                mass += term
                for k in range(4):
                    share = term * weights[i, offset, j, k]
                    on_point[0, at + k] += share
                    on_point[1, at + k] += share * e
            level[offset] = largest + math.log(mass)
            for a in range(m):
                total = 0.0
                for p in reached:
                    total += on_point[0, p] * gradient[offset, a, 0, p]
                    total += on_point[1, p] * gradient[offset, a, 1, p]
                slope[offset, a] = total / mass
            if offset > 0:
                continue

            for a in range(m):
                for j in range(n_nodes):
                    at, total = first[i, 0, j], -slope[0, a]
                    for k in range(4):
                        there = gradient[0, a, 0, at + k] + shock[i, j] * gradient[0, a, 1, at + k]
                        total += weights[i, 0, j, k] * there
                    away[a, j] = total
                for b in range(a + 1):
                    total = 0.0
                    for p in reached:
                        total += on_point[0, p] * hessian[a * (a + 1) // 2 + b, p]
                    for j in range(n_nodes):
                        total += terms[j] * away[a, j] * away[b, j]
                    below, above = (a + 1) * n + b + 1, (b + 1) * n + a + 1
                    table[i, 1 + n + below] = table[i, 1 + n + above] = total / mass

        table[i, 0] = known_part[0] + level[0]
        table[i, 1] = known_part[1] + (level[2] - level[1]) / (2 * DIFFERENCE)
        table[i, 1 + n] = (level[2] + level[1] - 2 * level[0]) / DIFFERENCE**2
        for a in range(1, n):
            table[i, 1 + a] = known_part[1 + a] + slope[0, a - 1]
            cross = (slope[2, a - 1] - slope[1, a - 1]) / (2 * DIFFERENCE)
            table[i, 1 + n + a] = table[i, 1 + n + a * n] = cross
        if table[i, 0] < LOG_PRICE_FLOOR:
            table[i, 0] = LOG_PRICE_FLOOR
            for r in range(1 + n, table.shape[1]):
                table[i, r] = 0.0
