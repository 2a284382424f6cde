"""Compiled kernels give the same bits whether they are fresh or come from the cache."""

import os
import subprocess
import sys

# Particle Gibbs has the deepest tree of kernels, and spreads a rounding error to every draw.
CHAIN = """
import numpy as np
from macrofin.papers.cw2020.sampling import sample_chain
y = 0.002 + 0.003 * np.random.default_rng(0).standard_normal((200, 2))
chain = sample_chain(y, "four_factor", 0, 0, warm_up=20, draws=20, particles=10)
print(chain.theta.tobytes().hex())
"""


def test_a_cold_cache_and_a_warm_one_give_the_same_chain(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    cold = subprocess.check_output([sys.executable, "-c", CHAIN], env=environment)
    assert list(tmp_path.rglob("*.nbc"))
    assert subprocess.check_output([sys.executable, "-c", CHAIN], env=environment) == cold
