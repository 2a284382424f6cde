"""Kim's (1994) filter with extended Kalman steps: the likelihood that the estimation uses.

It keeps one normal distribution for each regime. A quarter branches each into all regimes, and then
merges the branches that end in the same one into their mean and covariance.
"""

import math
from typing import NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.dsge.switching.extended_kalman import Regimes, Updates, empty_updates, predict, update
from macrofin.dsge.switching.lanes import LANES, add_up, load, pack, store
from macrofin.dsge.switching.state_space import StateSpace, group_of
from macrofin.errors import SettingsError
from macrofin.jit import kernel


class Filtered(NamedTuple):
    """A filter's results for each of T quarters. Where it breaks down, the numbers are NaN."""

    log_likelihoods: Array  # (T,)
    regimes: Array  # (T, regimes): probabilities
    states: Array  # (T, n): means


def kim_filter(system: StateSpace, data: Array) -> Filtered:
    """Filter `data`, (T, observables), in the units of `system`. A missing value is NaN."""
    count = len(system.ergodic)
    if count > LANES:
        raise SettingsError(f"Kim's filter takes at most {LANES} regimes, not {count}.")
    means, covariances = (pack(np.array([x] * count)) for x in (system.mean, system.covariance))
    data, regimes = np.ascontiguousarray(data), pack(np.arange(count))
    return Filtered(*_filter(system, data, regimes, means, covariances, empty_updates(system, 1)))


def smooth_regimes(filtered: Array, transition: Array) -> Array:
    """Return Kim's (1994) approximation to the regimes' probabilities given all the data."""
    smoothed = filtered.copy()
    for t in reversed(range(len(filtered) - 1)):
        smoothed[t] *= transition @ (smoothed[t + 1] / (filtered[t] @ transition))
    return smoothed


@kernel
def _filter(
    system: StateSpace,
    data: Array,
    regimes: Regimes,
    means: Array,
    covariances: Array,
    branches: Updates,
) -> tuple[Array, Array, Array]:
    """Each regime has one lane of a single block."""
    quarters, count, n = len(data), len(system.ergodic), len(system.mean)
    log_likelihoods, probabilities, states = (
        np.zeros(quarters),
        np.zeros((quarters, count)),
        np.zeros((quarters, n)),
    )
    weights = np.zeros((count, LANES))  # of the branches into each regime
    for t in range(quarters):
        if t:
            predict(system, regimes, means, covariances)
        update(system, data[t], means, covariances, branches)
        best, total = -np.inf, 0.0
        for i in range(count):
            log_probability = math.log(probabilities[t - 1, i] if t else system.ergodic[i])
            for j in range(count):
                weights[j, i] = log_probability + branches.log_density[0, j, i]
                best = max(best, weights[j, i])
        for i in range(count):
            for j in range(count):
                # The floor keeps a regime that the data rule out from dividing zero by zero.
                weights[j, i] = system.transition[i, j] * math.exp(max(weights[j, i] - best, -300))
                probabilities[t, j] += weights[j, i]
                total += weights[j, i]
        log_likelihoods[t] = best + math.log(total)
        _merge(system, branches, weights, means, covariances)
        for j in range(count):
            probabilities[t, j] /= total
            for a in range(n):
                states[t, a] += probabilities[t, j] * means[0, a, j]
    return log_likelihoods, probabilities, states


@kernel
def _merge(
    system: StateSpace, branches: Updates, weights: Array, means: Array, covariances: Array
) -> None:
    """Set each regime's moments to those of the mixture of the branches that end in it."""
    n, count = len(system.mean), len(weights)
    gaps = np.empty((n, LANES))
    for j in range(count):
        group = group_of(system.observed, j)
        shares = load(weights, j) / add_up(load(weights, j))
        for a in range(n):
            means[0, a, j] = add_up(shares * load(branches.mean, 0, j, a))
            store(load(branches.mean, 0, j, a) - means[0, a, j], gaps, a)
            for b in range(a + 1):
                square = load(branches.covariance, 0, group, a, b) + load(gaps, a) * load(gaps, b)
                covariances[0, a, b, j] = covariances[0, b, a, j] = add_up(shares * square)
