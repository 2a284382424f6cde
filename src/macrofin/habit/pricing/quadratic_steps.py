"""The two integrals that take a table of log prices from one maturity to the next.

`quadratic` defines tables and the states z. The shocks e are independent and standard normal, and
e[0] is the consumption shock. The integral over e[0] is evaluated at three values of today's z, the
expansion point plus `OFFSETS` in z[0], which give central differences in that direction.
"""

import math

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.habit.pricing.log_sums import exponentiate
from macrofin.jit import kernel

STEP = 1.5  # the finite-difference step in z[0], in standard deviations
OFFSETS = np.array([0.0, -STEP, STEP])
# At very low ŝ, the log prices of distant strips fall so steeply that cubic interpolation would
# oscillate and overflow. A log price that reaches this floor is held there at all later maturities,
# because the flat region would otherwise start to rise.
LOG_PRICE_FLOOR = -80.0


@kernel
def integrate_orthogonal(table: Array, payoff: Array, impact: Array) -> Array:
    """Integrate over the shocks that are orthogonal to consumption, in closed form.

    Return the table of log E exp(payoff @ e + q(z + impact @ e)), where q is the quadratic in
    `table` and the expectation is over e[1:]. `payoff` is (k,), and `impact` is (n, k).

    The shocks are integrated one at a time. If the exponent has the slope a and the second
    derivative h in one shock e, then E exp(a e + h e²/2) = exp(a² / (2 (1 − h))) / √(1 − h). As a
    is linear in z, the log of this is quadratic in z again.
    """
    n, k = impact.shape
    result = table.copy()
    slope_change = np.empty(n)
    for i in range(len(table)):
        for e in range(1, k):
            # The payoff's loading on one shock does not depend on the others.
            loading, curvature_in_shock = payoff[e], 0.0
            for a in range(n):
                slope_change[a] = 0.0
                for b in range(n):
                    slope_change[a] += result[i, 1 + n + a * n + b] * impact[b, e]
                loading += result[i, 1 + a] * impact[a, e]
                curvature_in_shock += slope_change[a] * impact[a, e]
            inverse = 1 / (1 - curvature_in_shock)
            result[i, 0] += (loading * loading * inverse + math.log(inverse)) / 2
            for a in range(n):
                result[i, 1 + a] += slope_change[a] * loading * inverse
                for b in range(n):
                    result[i, 1 + n + a * n + b] += slope_change[a] * slope_change[b] * inverse
    return result


class ShockPolynomial:
    """Next quarter's log price as a polynomial in the consumption shock, at each grid point for ŝ.

    Next quarter's z is expected[offset] + loading × shock. So the log price is quadratic in the
    shock, its gradient is linear and its Hessian is constant, and the quadrature needs only these
    few coefficients. Derivatives are with respect to the m elements of today's z[1:].

    `value` is (offset, power of the shock, point), `gradient` is (offset, m, power, point), and
    `hessian` is (element of the lower triangle, point).
    """

    def __init__(self, transition: Array, loading: Array, expected: Array, points: int) -> None:
        n = len(transition)
        # The coefficients are linear in a table's row, so transform the identity to get the matrix.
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
        """Recompute `value`, `gradient` and `hessian` from `table`, in place."""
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
    """Integrate over the consumption shock by quadrature, and write the new `table` in place.

    The log of the weighted sum over nodes is expanded to second order in z. Its gradient is the
    weighted mean of the nodes' gradients. Its Hessian is their mean Hessian plus the covariance of
    their gradients. Interpolation is linear in the table, so the means need only the total weight
    that the nodes put on each grid point.

    Parameters
    ----------
    value, gradient, hessian
        The attributes of `ShockPolynomial`.
    payoff
        The log payoff's loading on the consumption shock.
    known_part
        The part of the log payoff and discount factor that is known today, as a row.
    shock, log_weight
        The quadrature nodes and their log weights, each (ŝ, node).
    first, weights
        The interpolation stencils for next quarter's ŝ: (ŝ, offset, node) and (ŝ, offset, node, 4).
    previous
        The previous maturity's table. Its rows at `LOG_PRICE_FLOOR` are copied unchanged.
    """
    (n_surplus, n_nodes), m = shock.shape, gradient.shape[1]
    n = m + 1
    terms, deviation = np.empty(n_nodes), np.empty((m, n_nodes))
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
                    at_point = value[offset, 0, p] + e * (
                        value[offset, 1, p] + e * value[offset, 2, p]
                    )
                    total += weights[i, offset, j, k] * at_point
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
                        at_point = (
                            gradient[0, a, 0, at + k] + shock[i, j] * gradient[0, a, 1, at + k]
                        )
                        total += weights[i, 0, j, k] * at_point
                    deviation[a, j] = total
                for b in range(a + 1):
                    total = 0.0
                    for p in reached:
                        total += on_point[0, p] * hessian[a * (a + 1) // 2 + b, p]
                    for j in range(n_nodes):
                        total += terms[j] * deviation[a, j] * deviation[b, j]
                    below, above = (a + 1) * n + b + 1, (b + 1) * n + a + 1
                    table[i, 1 + n + below] = table[i, 1 + n + above] = total / mass

        table[i, 0] = known_part[0] + level[0]
        table[i, 1] = known_part[1] + (level[2] - level[1]) / (2 * STEP)
        table[i, 1 + n] = (level[2] + level[1] - 2 * level[0]) / STEP**2
        for a in range(1, n):
            table[i, 1 + a] = known_part[1 + a] + slope[0, a - 1]
            cross = (slope[2, a - 1] - slope[1, a - 1]) / (2 * STEP)
            table[i, 1 + n + a] = table[i, 1 + n + a * n] = cross
        if table[i, 0] < LOG_PRICE_FLOOR:
            table[i, 0] = LOG_PRICE_FLOOR
            for r in range(1 + n, table.shape[1]):
                table[i, r] = 0.0
