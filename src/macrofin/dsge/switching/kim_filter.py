"""Kim's (1994) filter with extended Kalman steps: the likelihood that the estimation uses.

The exact distribution of the state is a mixture over all histories of regimes. Kim's filter
approximates it by one normal distribution for each current regime. Every quarter it updates each of
them under every possible new regime, which gives one branch for each pair of regimes. It then
collapses the branches that end in the same regime into one normal with their mean and covariance.
"""

import math
from typing import NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.dsge.switching.extended_kalman import Updates, empty_updates, predict, update
from macrofin.dsge.switching.state_space import StateSpace, group_of
from macrofin.jit import kernel


class Filtered(NamedTuple):
    """A filter's results for T quarters. If it fails numerically, they are NaN from there on."""

    log_likelihoods: Array  # (T,): of each quarter's observations, given the earlier ones
    regimes: Array  # (T, regimes): filtered probabilities
    states: Array  # (T, n): filtered means


def kim_filter(system: StateSpace, data: Array) -> Filtered:
    """Run Kim's filter on `data`, (T, observables), in the units of `system`; NaN is missing."""
    count = len(system.ergodic)
    means, covariances = (np.array([x] * count) for x in (system.mean, system.covariance))
    data, branches = np.ascontiguousarray(data), empty_updates(system, count)
    return Filtered(*_filter(system, data, means, covariances, branches))


def smooth_regimes(filtered: Array, transition: Array) -> Array:
    """Return the regimes' probabilities given the whole sample, by Kim's (1994) smoother.

    `filtered` and the result are (T, regimes). `transition`, (regimes, regimes), has the
    probability of moving from the row's regime to the column's. The smoother is an approximation.
    """
    smoothed = filtered.copy()
    for t in reversed(range(len(filtered) - 1)):
        smoothed[t] *= transition @ (smoothed[t + 1] / (filtered[t] @ transition))
    return smoothed


@kernel
def _filter(
    system: StateSpace, data: Array, means: Array, covariances: Array, branches: Updates
) -> tuple[Array, Array, Array]:
    """Run the filter from the first quarter's forecasts, and return the fields of `Filtered`."""
    quarters, count, n = len(data), len(system.ergodic), len(system.mean)
    log_likelihoods, probabilities, states = (
        np.zeros(quarters),
        np.zeros((quarters, count)),
        np.zeros((quarters, n)),
    )
    regimes = np.arange(count)
    weights = np.zeros((count, count))  # [j, i]: of the branch from regime i into regime j
    for t in range(quarters):
        if t:
            predict(system, regimes, means, covariances)
        update(system, data[t], means, covariances, branches)
        largest, total = -np.inf, 0.0
        for i in range(count):
            log_probability = math.log(probabilities[t - 1, i] if t else system.ergodic[i])
            for j in range(count):
                weights[j, i] = log_probability + branches.log_density[i, j]
                largest = max(largest, weights[j, i])
        for i in range(count):
            for j in range(count):
                # The floor avoids 0 / 0 in `_collapse` for a regime that the data rule out.
                weights[j, i] = system.transition[i, j] * math.exp(
                    max(weights[j, i] - largest, -300)
                )
                probabilities[t, j] += weights[j, i]
                total += weights[j, i]
        log_likelihoods[t] = largest + math.log(total)
        _collapse(system, branches, weights, means, covariances)
        for j in range(count):
            probabilities[t, j] /= total
            for a in range(n):
                states[t, a] += probabilities[t, j] * means[j, a]
    return log_likelihoods, probabilities, states


@kernel
def _collapse(
    system: StateSpace, branches: Updates, weights: Array, means: Array, covariances: Array
) -> None:
    """Set each regime's mean and covariance to those of the mixture of branches that end in it.

    `weights[j, i]` is proportional to the probability of the branch from regime i into regime j.
    `means`, (regimes, n), and `covariances`, (regimes, n, n), are overwritten.
    """
    n, count = len(system.mean), len(weights)
    deviations = np.empty((n, count))  # of the branches' means from the mixture's
    for j in range(count):
        group, probability = group_of(system.observed, j), weights[j].sum()
        for a in range(n):
            total = 0.0
            for i in range(count):
                total += weights[j, i] * branches.mean[i, j, a]
            means[j, a] = total / probability
            for i in range(count):
                deviations[a, i] = branches.mean[i, j, a] - means[j, a]
            for b in range(a + 1):
                total = 0.0
                for i in range(count):
                    within = branches.covariance[i, group, a, b]
                    total += weights[j, i] * (within + deviations[a, i] * deviations[b, i])
                covariances[j, a, b] = covariances[j, b, a] = total / probability
