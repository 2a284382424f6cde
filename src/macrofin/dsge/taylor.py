"""Taylor expansions as lists of derivatives, with the chain rule and Gaussian expectations.

An expansion of m functions of n arguments is [values, first, second, third], as far as its order
goes, with shapes (m,), (m, n), (m, n, n) and (m, n, n, n). The terms are symmetric derivatives, not
yet divided by factorials.
"""

from typing import TypeAlias

import numpy as np

from macrofin.arrays import Array

Taylor: TypeAlias = list[Array]


def transform(tensor: Array, matrix: Array) -> Array:
    """Change the arguments of `tensor`, (m, a, ..., a), by `matrix`, (a, n) or (m, a, n).

    This is tensor @ (matrix ⊗ ... ⊗ matrix), without forming the Kronecker product.
    """
    rows, order, (old, new) = len(tensor), tensor.ndim - 1, matrix.shape[-2:]
    for done in range(order):  # each pass converts the first argument and makes it the last
        others = old ** (order - 1 - done) * new**done
        tensor = tensor.reshape(rows, old, others).swapaxes(1, 2) @ matrix
    return tensor.reshape(rows, *[new] * order)


def curvature(outer: Taylor, inner: Taylor, order: int) -> Array:
    """The second or third derivative of outer(inner), less the term in outer's first derivative.

    This is Faà di Bruno's formula, and uses `inner` only below `order`. If the terms of `inner`
    have one more leading axis, each function of `outer` has arguments of its own. Derivatives
    that `outer` lacks count as zero.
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
    """Expand outer(inner), where `outer` is expanded around the value of `inner`."""
    result = [outer[0]]
    for order, term in enumerate(inner[1:], 1):
        linear = np.tensordot(outer[1], term, axes=1)
        result.append(linear + curvature(outer, inner, order) if order > 1 else linear)
    return result


def expectation(term: Array, size: int) -> Array:
    """Integrate next quarter's shocks out of one term of an expansion.

    Of the arguments, the first `size` are known today and end with the scale of risk σ. The rest
    are σ times independent standard normals, so a pair of them becomes σ², and odd powers vanish.
    """
    order, known = term.ndim - 1, slice(size)
    result = term[(slice(None), *[known] * order)].copy()
    if order == 2:
        result[:, -1, -1] += np.einsum("mii->m", term[:, size:, size:])
    elif order == 3:
        add_risk_slopes(result, np.einsum("mzii->mz", term[:, known, size:, size:]))
    return result


def add_risk_slopes(third: Array, slopes: Array) -> None:
    """Add `slopes`, (m, n), to the derivatives in (argument, σ, σ), in all three orders."""
    third[:, :, -1, -1] += slopes
    third[:, -1, :, -1] += slopes
    third[:, -1, -1, :] += slopes


def stack(*expansions: Taylor) -> Taylor:
    """Put the functions of several expansions, with the same arguments, into one."""
    return [np.concatenate(terms) for terms in zip(*expansions, strict=True)]
