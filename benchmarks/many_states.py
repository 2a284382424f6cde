"""The cost of pricing and simulating sectors.mod with 102 to 502 states, relative to `pr2020`.

Run `python -m benchmarks.many_states`. Each model runs in a process of its own, so that its peak
memory can be measured, and `pr2020` is timed again in that process. Both use converged numerics.
Times exclude compilation and reading the model file, but the peak memory includes them.
"""

from benchmarks.timing import seconds  # isort: skip

import multiprocessing
import resource
import tempfile
from pathlib import Path

from benchmarks.dynare_file import write_model
from macrofin import load_calibration, moments, solve

SECTORS = (24, 49, 124)
RUNS = 20  # of the 100 that `moments` simulates by default


def times(economy):
    """Return the seconds of a solve and of `moments`, and the solution."""
    solving, solution = seconds(lambda: solve(economy, "converged"), repeats=3)
    simulating, _ = seconds(lambda: moments(solution, runs=RUNS), repeats=3)
    return solving, simulating, solution


def measure(sectors):
    """Return the table's line for the model with this many sectors."""
    with tempfile.TemporaryDirectory() as folder:
        write_model(folder, sectors)
        economy = load_calibration(Path(folder, "model.yaml")).economy()
    small_solve, small_moments, _ = times(load_calibration("pr2020").economy())
    solving, simulating, solution = times(economy)
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    return (
        f"{len(economy.dynamics.states):6}{solving:10.2f}{solving / small_solve:7.1f}"
        f"{simulating:12.2f}{simulating / small_moments:7.1f}{gigabytes:9.2f}"
        f"{solution.error.total:17.1e}{solution.error.directions:12}"
    )


if __name__ == "__main__":
    print("States  Solve, s  Ratio  Moments, s  Ratio  Peak GB  Estimated error  Directions")
    for sectors in SECTORS:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            print(pool.apply(measure, [sectors]), flush=True)
