"""Compiled lanes against their definition in NumPy."""

import numba
import numpy as np
import pytest

from macrofin.dsge.switching.lanes import LANES, add_up, load, pack, repeat, store, unpack


def arithmetic(matrices, out):
    total = repeat(0.5)
    for row in range(len(matrices)):
        a, b = load(matrices, row, 0), load(matrices, row, 1)
        total += (a - 2.0) * b / (3.0 + a) - 1.5 / b
        total *= 0.25 * a + b * 0.5
        total -= a / 4.0
        store(total, out, row)
    return add_up(total)


def test_compiled_lanes_do_what_numpy_does():
    matrices = np.random.default_rng(0).uniform(1, 2, (5, 2, LANES))
    plain, compiled = np.zeros((2, 5, LANES))
    assert numba.njit(arithmetic)(matrices, compiled) == pytest.approx(arithmetic(matrices, plain))
    np.testing.assert_allclose(compiled, plain, rtol=1e-14)


@pytest.mark.parametrize("array", [np.ones((3, LANES, 2))[..., 0], np.ones((2, 3, LANES))])
def test_an_array_of_another_layout_does_not_compile(array):
    with pytest.raises(numba.TypingError):
        numba.njit(lambda x: add_up(load(x, 0)))(array)


@pytest.mark.parametrize("count", [1, LANES, LANES + 3])
def test_packing_can_be_undone(count):
    batch = np.arange(count * 6.0).reshape(count, 2, 3)
    blocks = pack(batch)
    assert blocks.shape[1:] == (2, 3, LANES)
    np.testing.assert_array_equal(blocks[-1, ..., -1], batch[-1])
    np.testing.assert_array_equal(unpack(blocks, count), batch)
