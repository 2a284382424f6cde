"""The filter's accuracy on simulated samples, in which the true ŝ is known."""

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.filtering.point_mass import infer_surplus
from macrofin.habit.filtering.state_space import (
    BOND_QUARTERS,
    CONSTANT_SD,
    CONSTANTS,
    OBSERVED,
    MeasurementErrors,
    StateSpace,
)
from macrofin.habit.simulation import BURN_IN, BankruptcyError, draw_path, tabulate_path
from macrofin.habit.solution import Solution

POINTS, NODES = 64, 3  # coarser than for the data, which slightly understates the correlations
BATCH_SIZE = 100  # samples filtered at once; each needs 1.5 MB


def simulate_data(
    solution: Solution, samples: int, quarters: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Simulate `OBSERVED` without measurement error, (sample, T, 5), and the true ŝ, (sample, T).

    Prices come from the solution itself, and not from the filter's approximation. A sample in which
    the levered firm goes bankrupt is drawn again. If most do, this raises `BankruptcyError`.
    """
    runs: list[dict[str, Array]] = []
    for _ in range(2 * samples):
        path = draw_path(solution.economy, rng, BURN_IN + 1 + quarters)
        try:
            runs.append(tabulate_path(path, solution.prices, BOND_QUARTERS))
        except BankruptcyError:
            continue
        if len(runs) == samples:
            data = [np.column_stack([run[name] for name in OBSERVED]) for run in runs]
            return np.array(data), np.array([run["surplus"] for run in runs])
    raise BankruptcyError


def add_errors(data: Array, errors: MeasurementErrors, rng: np.random.Generator) -> Array:
    """Add AR(1) measurement errors, and constants drawn from the filter's prior, to `data`.

    `data` and the result are (sample, T, 5).
    """
    draws = rng.standard_normal(data.shape)
    draws[:, 0] *= errors.sd
    for t in range(1, data.shape[1]):
        draws[:, t] = draws[:, t - 1] * errors.persistence + draws[:, t] * errors.innovation_sd
    return data + draws + rng.normal(scale=CONSTANT_SD, size=(len(data), 1, 3)) @ CONSTANTS.T


def surplus_correlations(model: StateSpace, data: Array, truth: Array) -> tuple[Array, Array]:
    """Return the correlations of the true ŝ with smoothed ŝ and with filtered ŝ, each (sample,)."""
    smoothed: list[Array] = []
    filtered: list[Array] = []
    for first in range(0, len(data), BATCH_SIZE):
        posterior = infer_surplus(
            model, data[first : first + BATCH_SIZE], points=POINTS, nodes=NODES
        )
        smoothed.extend(posterior.mean())
        filtered.extend(posterior.mean(smoothed=False))

    def correlations(paths: list[Array]) -> Array:
        return np.array([np.corrcoef(a, b)[0, 1] for a, b in zip(paths, truth, strict=True)])

    return correlations(smoothed), correlations(filtered)
