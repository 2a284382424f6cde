"""Taylor expansions as lists of derivatives, with the chain rule and Gaussian expectations.

An expansion of m functions of n arguments is the list [values, first derivatives, second
derivatives, third derivatives], cut off at its order. The shapes are (m,), (m, n), (m, n, n) and
(m, n, n, n). The derivatives are symmetric in their arguments, and not divided by factorials.
"""

from typing import TypeAlias

import numpy as np

from macrofin.arrays import Array

Taylor: TypeAlias = list[Array]


def transform(tensor: Array, matrix: Array) -> Array:
    """Apply a linear change of variables to every argument of an array of derivatives.

    `tensor`, (m, a, ..., a), holds derivatives in x, and x = `matrix` @ z. The result, (m, n, ...,
    n), holds the derivatives in z. `matrix` is (a, n), or (m, a, n) if each function has its own.
    This equals tensor @ (matrix ⊗ ... ⊗ matrix), but does not form the Kronecker product.
    """
    rows, order, (old, new) = len(tensor), tensor.ndim - 1, matrix.shape[-2:]
    for done in range(order):  # each pass converts the first argument and makes it the last
        others = old ** (order - 1 - done) * new**done
        tensor = tensor.reshape(rows, old, others).swapaxes(1, 2) @ matrix
    return tensor.reshape(rows, *[new] * order)


def nonlinear_terms(outer: Taylor, inner: Taylor, order: int) -> Array:
    """Return the chain rule's terms in the second and third derivatives of `outer`.

    By Faà di Bruno's formula, the derivative of outer(inner) of a given order is outer's first
    derivative times inner's derivative of that order, plus the terms returned here. These need only
    lower derivatives of `inner`, which is what lets a perturbation proceed order by order.

    Parameters
    ----------
    outer
        Expansion of m functions of a arguments. Derivatives that it lacks count as zero.
    inner
        Expansion of those a arguments in n others. If its terms have an extra leading axis of
        length m, each function of `outer` has its own arguments.
    order
        2 or 3.

    Returns
    -------
    Array
        (m, n, n) or (m, n, n, n).
    """
    slope = inner[1]
    shape = (len(outer[0]), *[slope.shape[-1]] * order)
    total = transform(outer[order], slope) if len(outer) > order else np.zeros(shape)
    if order == 3:
        second = inner[2].reshape(*slope.shape[:-1], -1)
        mixed = ((outer[2] @ slope).swapaxes(1, 2) @ second).reshape(shape)
        total += mixed
        total += mixed.transpose(0, 2, 1, 3)
        total += mixed.transpose(0, 2, 3, 1)
    return total


def compose(outer: Taylor, inner: Taylor) -> Taylor:
    """Return the expansion of outer(inner) by the chain rule, to the order of `inner`.

    `outer` must be expanded around the value of `inner`.
    """
    result = [outer[0]]
    for order, term in enumerate(inner[1:], 1):
        linear = np.tensordot(outer[1], term, axes=1)
        result.append(linear + nonlinear_terms(outer, inner, order) if order > 1 else linear)
    return result


def expectation(term: Array, size: int) -> Array:
    """Take the expectation of one term of an expansion over next quarter's shocks.

    The first `size` arguments of `term`, (m, w, ..., w), are known today, and the last of those is
    the perturbation parameter σ. The other arguments are σ times independent standard normals, so
    the expectation of a square is σ², and odd moments are zero. The result has the shape (m, size,
    ..., size).
    """
    order, known = term.ndim - 1, slice(size)
    result = term[(slice(None), *[known] * order)].copy()
    if order == 2:
        result[:, -1, -1] += np.einsum("mii->m", term[:, size:, size:])
    elif order == 3:
        add_risk_slopes(result, np.einsum("mzii->mz", term[:, known, size:, size:]))
    return result


def add_risk_slopes(third: Array, slopes: Array) -> None:
    """Add `slopes`, (m, n), in place to the third derivatives in (argument, σ, σ).

    `third` is (m, n, n, n), with σ as its last argument. All three permutations are updated, so
    that it stays symmetric.
    """
    third[:, :, -1, -1] += slopes
    third[:, -1, :, -1] += slopes
    third[:, -1, -1, :] += slopes


def stack(*expansions: Taylor) -> Taylor:
    """Concatenate expansions that have the same arguments into one, with all their functions."""
    return [np.concatenate(terms) for terms in zip(*expansions, strict=True)]
