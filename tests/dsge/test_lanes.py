"""Compiled lanes against their definition in NumPy, and the fall-back on plain loops."""

import os
import pickle
import subprocess
import sys

import numba
import numpy as np
import pytest

from macrofin.dsge.switching import lanes
from macrofin.dsge.switching.kim_filter import kim_filter
from macrofin.dsge.switching.lanes import LANES, pack, unpack
from macrofin.dsge.switching.state_space import Equations, StateSpace
from macrofin.dsge.switching.vector_lanes import add_up, load, repeat, store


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


def test_the_vector_instructions_are_used_where_they_work():
    assert lanes.load is load


def run_with_one_warning(program, folder):
    """Run a program in a new interpreter, with an empty cache."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    run = subprocess.run(
        [sys.executable, "-c", program], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    assert run.stderr.count("Warning:") == run.stderr.count("use plain loops") == 1


def test_plain_loops_stand_in_when_numbas_internals_have_moved(tmp_path):
    program = """
import numba
del numba.extending.lower_builtin
from macrofin.dsge.switching import lanes, particle_filters, plain_lanes
assert lanes.load is plain_lanes.load
"""
    run_with_one_warning(program, tmp_path)


def test_kims_filter_agrees_when_the_vector_instructions_do_not_compile(tmp_path):
    rng = np.random.default_rng(0)

    def equations(k):
        return Equations(
            rng.normal(size=(LANES, k)),
            rng.uniform(-0.4, 0.4, (2, k, 2)),
            rng.uniform(-0.05, 0.05, (k, 1, 1)) * np.eye(2),
        )

    system = StateSpace(
        motion=equations(2),
        observed=equations(3),
        variances=rng.uniform(0.5, 1, (LANES, 2)),
        noise=(0.3, 0.4, 0.5),
        transition=rng.dirichlet(np.ones(LANES), LANES),
        ergodic=rng.dirichlet(np.ones(LANES)),
        mean=(0.1, -0.2),
        covariance=np.eye(2),
    )
    data = rng.normal(size=(30, 3))
    data[4, 1] = np.nan
    (tmp_path / "inputs").write_bytes(pickle.dumps((system, data)))
    program = """
import pathlib, pickle, llvmlite.ir
del llvmlite.ir.IRBuilder.shuffle_vector
from macrofin.dsge.switching.kim_filter import kim_filter
filtered = kim_filter(*pickle.loads(pathlib.Path("inputs").read_bytes()))
pathlib.Path("filtered").write_bytes(pickle.dumps(filtered))
"""
    run_with_one_warning(program, tmp_path)
    plain = pickle.loads((tmp_path / "filtered").read_bytes())
    for ours, vector in zip(plain, kim_filter(system, data), strict=True):
        np.testing.assert_allclose(ours, vector, rtol=1e-10, equal_nan=False)
    cached = [file.relative_to(tmp_path).parts[1] for file in tmp_path.rglob("kim_filter.*.nbi")]
    assert set(cached) == {"plain_lanes"}
