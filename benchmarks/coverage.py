"""How often the estimator's 95% intervals cover the truth, and its J test rejects a true model.

Run `python -m benchmarks.coverage [SAMPLES]`. Each sample has 73 quarters from `pr2020`, and gets
the whole procedure of `macrofin.estimate`: its own bootstrap weights, a search from the truth, the
final step and the standard errors. A sample takes a few seconds.
"""

import benchmarks.timing  # isort: skip  # noqa: F401

import multiprocessing
import sys
import warnings
from pathlib import Path

import pandas as pd
import yaml

from macrofin import estimate, load_calibration, simulate, solve

TRUTH = load_calibration("pr2020")
BOUNDS = {
    "sigma_x": (0.01, 1.5),
    "sigma_pi": (0.01, 2),
    "sigma_st": (0.01, 2),
    "sigma_lt": (0.01, 1),
    "rho_i": (0.3, 0.98),
    "delta": (0.15, 1),
}


def trial(seed):
    """Return whether each interval covers the truth, and whether the J test rejects at 5%.

    A parameter on a bound has only its unconstrained error. With neither, it counts as not covered.
    """
    joint = yaml.safe_load(Path("config/scenarios/pr2020_joint.yaml").read_text(encoding="utf-8"))
    names = [name for name in joint["estimate"]["moments"] if not name.startswith("fomc_")]
    data = simulate(solve(TRUTH.economy(), "converged"), 73, seed=seed)
    with warnings.catch_warnings(action="ignore"):
        result = estimate(TRUTH, BOUNDS, names, starts=1, data=data, seed=seed)
    table = result.parameters
    misses = (table["estimate"] - pd.Series(TRUTH.values)[table.index]).abs()
    covered = misses <= 1.96 * table["se"].fillna(table["se_unconstrained"])
    return {**covered, "J test rejects": result.j_test.p_value < 0.05}


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    with multiprocessing.get_context("spawn").Pool() as pool:
        shares = pd.DataFrame(pool.map(trial, range(1, count + 1), chunksize=1)).mean()
    print(f"Shares of {count} samples\n{shares.to_string(float_format='{:.1%}'.format)}")
    print(f"Mean coverage {shares[list(BOUNDS)].mean():.1%}")
