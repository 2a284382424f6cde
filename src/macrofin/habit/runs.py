"""Statistics averaged over independent simulations ("runs"), as the habit papers report them."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from tqdm import tqdm

from macrofin.errors import MacrofinWarning
from macrofin.habit.dynamics import checked_count
from macrofin.habit.simulation import RUN_LENGTH, BankruptcyError

Averages = dict[str, dict[str, float]]  # `mean` and `run_sd`, each by statistic
NO_RUNS: Averages = {"mean": {}, "run_sd": {}}  # of a model that cannot be simulated


def average_over_runs(
    statistics: Callable[[np.random.Generator], Mapping[str, float]], runs: int, seed: int
) -> Averages:
    """Return each statistic's `mean` and standard deviation `run_sd` across independent runs.

    `statistics` simulates one run with the generator that it is given. A run in which the firm goes
    bankrupt is replaced by a new one, as in Campbell, Pflueger and Viceira's Appendix E.2.
    """
    checked_count("runs", runs, 2)
    rng = np.random.default_rng(checked_count("seed", seed, 0))
    results: list[Mapping[str, float]] = []
    failures = 0
    with tqdm(total=runs, desc="runs", disable=None, delay=2, leave=False) as progress:
        while len(results) < runs:
            try:
                results.append(statistics(rng.spawn(1)[0]))
                progress.update()
            except BankruptcyError:
                failures += 1
                if failures > runs:
                    raise
    if failures:
        message = f"{failures} simulated runs ended in bankruptcy and were drawn again."
        warnings.warn(message, MacrofinWarning, stacklevel=2)
    columns = {name: np.array([result[name] for result in results]) for name in results[0]}
    return {
        "mean": {name: float(column.mean()) for name, column in columns.items()},
        "run_sd": {name: float(column.std(ddof=1)) for name, column in columns.items()},
    }


def stored_runs(averages: Averages, runs: int, quarters: int = RUN_LENGTH) -> dict[str, Any]:
    """Add the number and length of the runs to `averages`, as the workflow stores them."""
    return {**averages, "runs": runs, "quarters": quarters}
