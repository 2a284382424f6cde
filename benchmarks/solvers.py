"""Time both solvers against the paper's algorithm, and the converged solver by number of states.

Run `python -m benchmarks.solvers`. Compilation time is excluded.
"""

from benchmarks.timing import seconds  # isort: skip

import multiprocessing
import resource

import numpy as np

from benchmarks.economies import economy_with_states
from benchmarks.literal_solver import solve_literally
from macrofin import load_calibration, solve
from macrofin.habit.pricing.paper_grid import paper_grid


def against_the_literal_algorithm():
    economy = load_calibration("pr2020").economy()
    grid = paper_grid(economy)
    solve_literally(economy, grid, strips=2, bond_quarters=3)
    literal, (claim, _, _) = seconds(lambda: solve_literally(economy, grid), repeats=2)
    print(f"Appendix D.1.3 as written, compiled: {literal:6.2f} s")
    for numerics in ("paper", "converged"):
        time, _ = seconds(lambda numerics=numerics: solve(economy, numerics), repeats=15)
        print(f"{numerics:>35}: {time:6.3f} s, {literal / time:4.0f} times as fast")
    gap = np.abs(solve(economy).prices.consumption - claim).max()
    print(f"Largest gap in the log price, from the literal version's 15-node rule: {gap:.1e}")


def cost_of(n_states):
    economy = economy_with_states(n_states)
    time, solution = seconds(lambda: solve(economy, "converged"), repeats=2)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return time, megabytes, solution.error


def against_the_number_of_states():
    print("\nStates  Seconds  Against 3 states  Peak MB of the process  Estimated error  Kept")
    sizes, times = (3, 5, 8, 12, 16, 20), []
    for n_states in sizes:
        with multiprocessing.get_context("spawn").Pool(1) as pool:  # to measure its own peak memory
            time, megabytes, error = pool.apply(cost_of, [n_states])
        times.append(time)
        cost = f"{time:8.2f} {time / times[0]:17.1f} {megabytes:23.0f}"
        print(f"{n_states:6} {cost} {error.total:16.1e} {error.directions:5}")


if __name__ == "__main__":
    against_the_literal_algorithm()
    against_the_number_of_states()
