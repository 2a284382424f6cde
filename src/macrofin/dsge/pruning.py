"""Simulation, means and impulse responses of a pruned solution.

Simulating a higher-order decision rule directly feeds its squares and cubes back into themselves,
and the path can explode. Pruning (Andreasen, Fernández-Villaverde and Rubio-Ramírez, 2018) splits
each variable into parts of first, second and third order. Each part follows the stable linear law
of motion, forced by products of the lower-order parts only.

Every function takes `outputs`: an expansion in z, such as `solution.rows(...)` or bond prices.
"""

import functools
import itertools
import math

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from macrofin.arrays import Array
from macrofin.dsge import taylor
from macrofin.dsge.perturbation import Solution
from macrofin.dsge.taylor import Taylor
from macrofin.errors import SettingsError
from macrofin.jit import kernel
from macrofin.validation import unknown_name

BLOCK = 96  # quarters whose monomials are computed at a time, so that they fit in the CPU cache
LONG_PATH = 100  # quarters per argument, from which the rank reduction in `_cubic_term` pays off


def parts(solution: Solution, outputs: Taylor, shocks: Array) -> list[Array]:
    """Simulate the outputs, and return their parts of each order separately.

    The path starts at the risky steady state, where the economy settles if agents expect shocks but
    none occurs. Changing the sign of all shocks changes that of the first- and third-order parts,
    and leaves the second-order part as it is.

    Parameters
    ----------
    solution
        The solved model.
    outputs
        The decision rules, such as `solution.rows(...)` or an entry of `bonds.log_prices`.
    shocks
        (T, shocks): standard normals for T quarters, in the order of the model's shocks.

    Returns
    -------
    list[Array]
        The steady state, (outputs, 1), then the part of each order, (outputs, T). They add up to
        the path, in the units of `outputs`.
    """
    model, k = solution.model, len(solution.model.states)
    if shocks.ndim != 2 or shocks.shape[1] != len(model.shocks):
        raise SettingsError(f"The shocks need a column for each of {', '.join(model.shocks)}.")
    rule = taylor.stack([term[model.states] for term in solution.rule], outputs)
    slopes, motion = rule[1][:, :k], np.ascontiguousarray(rule[1][:k, :k])
    result = [outputs[0][:, None]]

    def propagate(forcing: Array, start: Array) -> Array:
        """Store the outputs' next part, and return that of the lagged states, (states, T)."""
        lagged = _lagged_states(motion, np.ascontiguousarray(forcing[:k].T), start).T
        result.append(slopes[k:] @ lagged + forcing[k:])
        return lagged

    first = np.empty((k + shocks.shape[1], len(shocks)))
    first[:k], first[k:] = propagate(rule[1][:, k:-1] @ shocks.T, np.zeros(k)), shocks.T
    if solution.order > 1:
        constant = rule[2][:, -1, -1] / 2
        rest = linalg.solve(np.eye(k) - motion, constant[:k])
        second = propagate(_taylor_term(rule[2], first) + constant[:, None], rest)
    if solution.order > 2:
        pairs = np.array([(len(first) + i, j) for i in range(k) for j in range(len(first))], int)
        mixed = rule[2][:, :k, :-1].reshape(len(slopes), -1)
        forcing = _polynomial(mixed, pairs.reshape(-1, 2), np.vstack([first, second]))
        forcing += _cubic_term(rule, first)
        forcing += rule[3][:, :-1, -1, -1] / 2 @ first
        propagate(forcing, np.zeros(k))
    return result


def simulate(solution: Solution, outputs: Taylor, shocks: Array) -> Array:
    """Simulate a pruned path from the risky steady state.

    Parameters
    ----------
    solution
        The solved model.
    outputs
        The decision rules, such as `solution.rows(...)` or an entry of `bonds.log_prices`.
    shocks
        (T, shocks): standard normals for T quarters, in the order of the model's shocks.

    Returns
    -------
    Array
        (outputs, T), in the units of `outputs` and with their steady state included.
    """
    return functools.reduce(np.add, parts(solution, outputs, shocks))


def simulate_antithetic(solution: Solution, outputs: Taylor, shocks: Array) -> Array:
    """Simulate antithetic paths, for `shocks` and for their negatives, at the cost of one.

    Parameters
    ----------
    solution
        The solved model.
    outputs
        The decision rules, such as `solution.rows(...)` or an entry of `bonds.log_prices`.
    shocks
        (T, shocks): standard normals for T quarters, in the order of the model's shocks.

    Returns
    -------
    Array
        (outputs, 2, T): the two paths, each as `simulate` gives it.
    """
    split = parts(solution, outputs, shocks)
    even, odd = (functools.reduce(np.add, split[start::2]) for start in (0, 1))
    return np.stack([even + odd, even - odd], axis=1)


def impulse_responses(
    solution: Solution, outputs: Taylor, shock: str, quarters: int, size: float = 1.0
) -> Array:
    """Compute the responses to one shock, from the risky steady state.

    Parameters
    ----------
    solution
        The solved model.
    outputs
        The decision rules, such as `solution.rows(...)` or an entry of `bonds.log_prices`.
    shock
        The name of the shock, which occurs in quarter 0.
    quarters
        The last horizon.
    size
        In standard deviations. Beyond first order, responses are not proportional to it.

    Returns
    -------
    Array
        (outputs, quarters + 1): the path less that without the shock, in the units of `outputs`.
    """
    names = solution.model.shocks
    if shock not in names:
        raise SettingsError(unknown_name("shock", shock, names))
    no_shock, one_shock = np.zeros((2, quarters + 1, len(names)))
    one_shock[0, names.index(shock)] = size
    return simulate(solution, outputs, one_shock) - simulate(solution, outputs, no_shock)


def means(solution: Solution, outputs: Taylor) -> Array:
    """Compute the exact unconditional means. The third-order part has mean zero.

    Parameters
    ----------
    solution
        The solved model.
    outputs
        The decision rules, such as `solution.rows(...)` or an entry of `bonds.log_prices`.

    Returns
    -------
    Array
        (outputs,), in the units of `outputs` and with their steady state included.
    """
    if solution.order == 1:
        return outputs[0]
    states, k = solution.model.states, len(solution.model.states)
    squares = linalg.block_diag(_argument_covariance(solution), 1.0)  # E zz', where σ = 1
    forcing = np.tensordot(solution.rule[2][states], squares) / 2
    lagged = np.linalg.solve(np.eye(k) - solution.rule[1][states, :k], forcing)
    return outputs[0] + outputs[1][:, :k] @ lagged + np.tensordot(outputs[2], squares) / 2


def linear_covariance(solution: Solution, outputs: Taylor) -> Array:
    """Compute the exact covariance of the first-order parts. Higher orders need a simulation.

    Parameters
    ----------
    solution
        The solved model.
    outputs
        The decision rules, such as `solution.rows(...)` or an entry of `bonds.log_prices`.

    Returns
    -------
    Array
        (outputs, outputs): unconditional, in the squared units of `outputs`.
    """
    slopes = outputs[1][:, :-1]
    return slopes @ _argument_covariance(solution) @ slopes.T


def _argument_covariance(solution: Solution) -> Array:
    """Return the covariance of the lagged states and today's shocks, at first order."""
    k = len(solution.model.states)
    motion, impact = np.split(solution.rule[1][solution.model.states, :-1], [k], axis=1)
    states = linalg.solve_discrete_lyapunov(motion, impact @ impact.T, method="direct")
    return linalg.block_diag(states, np.eye(impact.shape[1]))


def _cubic_term(rule: Taylor, z: Array) -> Array:
    """Evaluate the third-order term along a path, like `_taylor_term(rule[3], z)` but faster.

    The term often has low rank: a lagged state and its shock may matter only through their sum, and
    some rules are linear, or combinations of others. On a long path it is therefore evaluated in
    orthonormal bases of the arguments and of the rules. In Horvath, Kaszab and Marsal's model that
    takes a quarter of the arithmetic.
    """
    if z.shape[1] < LONG_PATH * len(z):
        return _taylor_term(rule[3], z)
    # Rescale the arguments and rules, so that the numerical rank does not depend on their units.
    scale = np.abs(z).max(axis=1).clip(np.finfo(float).tiny)
    term = rule[3][:, :-1, :-1, :-1] * (scale[:, None, None] * scale[:, None] * scale)
    size = np.abs(rule[0]) + np.abs(rule[1][:, :-1]) @ scale + np.abs(term).max(axis=(1, 2, 3))
    if not np.isfinite(size).all():
        return _taylor_term(rule[3], z)
    term /= np.where(size > 0, size, 1)[:, None, None, None]

    directions = _row_space(term[:, *np.triu_indices(len(z))].reshape(-1, len(z)))
    indices, weights = _monomials(len(directions), 3)
    coefficients = taylor.transform(term, directions.T)[:, *indices.T] * weights
    basis = _row_space(coefficients.T)
    distinct = _polynomial(basis @ coefficients, indices, directions @ (z / scale[:, None]))
    return size[:, None] * basis.T @ distinct


def _row_space(matrix: Array) -> Array:
    """Return an orthonormal basis of the row space of `matrix`, as at least one row, by SVD."""
    _, values, rows = np.linalg.svd(np.linalg.qr(matrix, mode="r"), full_matrices=False)
    return rows[: max(np.count_nonzero(values > 1e-15 * values[0]), 1)]


def _taylor_term(term: Array, z: Array) -> Array:
    """Evaluate term[z, ..., z] / order! along a path, leaving out the derivatives in σ.

    `z` is (arguments, T), and the result (functions, T). Each distinct monomial is computed once.
    """
    indices, weights = _monomials(len(z), term.ndim - 1)
    return _polynomial(term[:, *indices.T] * weights, indices, z)


def _polynomial(coefficients: Array, indices: NDArray[np.int64], z: Array) -> Array:
    """Evaluate polynomials along the path `z`, (arguments, T), and return (functions, T).

    Each row of `indices`, (monomials, 2 or 3), names the arguments whose product is one monomial.
    `coefficients` is (functions, monomials).
    """
    result, products = np.empty((len(coefficients), z.shape[1])), np.empty((len(indices), BLOCK))
    indices, z = np.ascontiguousarray(indices), np.ascontiguousarray(z)
    for start in range(0, z.shape[1], BLOCK):
        block = result[:, start : start + BLOCK]
        _products(z, indices, start, products)
        np.matmul(coefficients, products[:, : block.shape[1]], out=block)
    return result


@functools.cache
def _monomials(size: int, order: int) -> tuple[NDArray[np.int64], Array]:
    """List the monomials of degree `order` in `size` variables, with their Taylor weights.

    The indices are (monomials, order). A weight is one over the product of the factorials of the
    monomial's exponents.
    """
    indices = list(itertools.combinations_with_replacement(range(size), order))
    weights = [len(set(itertools.permutations(index))) for index in indices]
    return np.array(indices), np.array(weights) / math.factorial(order)


@kernel
def _products(z: Array, indices: NDArray[np.int64], start: int, out: Array) -> None:
    """Fill `out`, (monomials, quarters), with the monomials of `z` from quarter `start` on."""
    for row in range(len(indices)):
        a, b, c = (
            z[indices[row, 0], start:],
            z[indices[row, 1], start:],
            z[indices[row, -1], start:],
        )
        for t in range(min(len(a), out.shape[1])):
            out[row, t] = a[t] * b[t] * (c[t] if indices.shape[1] == 3 else 1.0)


@kernel
def _lagged_states(motion: Array, forcing: Array, start: Array) -> Array:
    """Return x_{t−1}, (T, states), where x_t = motion @ x_{t−1} + forcing_t."""
    lagged = np.empty(forcing.shape)
    for i in range(len(start)):
        lagged[0, i] = start[i]
    for t in range(len(forcing) - 1):
        for i in range(len(start)):
            total = forcing[t, i]
            for j in range(len(start)):
                total += motion[i, j] * lagged[t, j]
            lagged[t + 1, i] = total
    return lagged
