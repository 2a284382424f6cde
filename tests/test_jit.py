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


def run_chain(environment):
    """Return the draws, and how many kernels were loaded from the cache and saved to it."""
    environment = environment | {"NUMBA_DEBUG_CACHE": "1"}
    output = subprocess.check_output([sys.executable, "-c", CHAIN], env=environment, text=True)
    return output.split()[-1], output.count("data loaded from"), output.count("data saved to")


def test_a_cold_cache_and_a_warm_one_give_the_same_chain(tmp_path):
    """If the usual cache is cold it serves, and the other tests need not compile these again."""
    for environment in (dict(os.environ), os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}):
        cold, loaded, saved = run_chain(environment)
        if saved and not loaded:
            break
    assert saved and not loaded
    warm, loaded, saved = run_chain(environment)
    assert loaded and not saved
    assert warm == cold
