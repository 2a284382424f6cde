"""The habit models' SMM objective: impulse responses of a VAR on short simulated samples.

The shocks are drawn once, so the objective is a smooth, repeatable function of the parameters.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.empirics.macro_var import VarDesign
from macrofin.empirics.var import fit_samples, responses
from macrofin.errors import NumericsError
from macrofin.estimation.smm.short_samples import (
    SAMPLES,
    sample_responses,
    shock_loadings,
    simulate_samples,
)
from macrofin.habit.dynamics import MacroDynamics
from macrofin.jit import kernel

SCREENING_SAMPLES = 10
SCREENED_TOGETHER = SAMPLES // SCREENING_SAMPLES  # candidates that share one vectorised pass
SCREENING_MARGIN = 1.0  # in root-mean-square lengths of the screen's sampling error


@dataclass(frozen=True, kw_only=True, eq=False)
class Targets:
    """The data's 51 responses and their bootstrap variances."""

    design: VarDesign
    length: int  # quarters in the sample
    values: Array
    variances: Array


class Objective:
    """Weighted distance between the model's and the data's responses, eq. (39).

    The methods for m candidates take `transition`, (m, 3, 3), and `loadings`, (m, 4, k), from
    `shock_loadings`.
    """

    def __init__(self, targets: Targets, n_shocks: int, seed: int) -> None:
        design = targets.design
        self.targets = targets
        shape = (targets.length + 1, n_shocks, SAMPLES)
        self.draws = np.random.default_rng(seed).standard_normal(shape)

        # The moments are linear in the raw responses; only a VECM needs those at every horizon.
        every = np.arange(design.horizons[-1] + 1)
        horizons = every if design.error_correction else np.array(design.horizons)
        unit_responses = np.eye(9 * len(every)).reshape(len(every), 3, 3, len(every), 9)
        selection = design.moments(design.in_levels(unit_responses))[:, horizons]
        scale = np.sqrt(targets.variances)
        self._definition = (
            design.error_correction,
            horizons,
            np.ascontiguousarray(selection.reshape(len(scale), -1) / scale[:, None]),
            targets.values / scale,
        )

    def responses(self, dynamics: MacroDynamics, quarters: int) -> Array:
        """Return the mean responses in levels, (horizon, variable, shock), in the data's units."""
        design = self.targets.design
        each = sample_responses(
            dynamics.transition[None],
            shock_loadings(dynamics.impact, dynamics.shock_covariance)[None],
            self.draws,
            design.error_correction,
            np.arange(quarters + 1),
        )
        if not np.isfinite(each).all():
            raise NumericsError("The model has too few shocks for a VAR in three variables.")
        return design.in_levels(each.mean(axis=1).reshape(-1, 3, 3))

    def moments(self, dynamics: MacroDynamics) -> Array:
        """Return the model's counterparts of the targets."""
        design = self.targets.design
        return design.moments(self.responses(dynamics, design.horizons[-1]))

    def residuals(self, dynamics: MacroDynamics) -> Array:
        """Return the gaps to the targets in standard deviations; their squares sum to the value."""
        return (self.moments(dynamics) - self.targets.values) / np.sqrt(self.targets.variances)

    def values(self, transition: Array, loadings: Array) -> Array:
        """Return the objective of each candidate, or infinity where its VAR is singular."""
        values = _distances(transition, loadings, self.draws, 1, 0.0, *self._definition)
        return np.where(np.isfinite(values), values, np.inf)

    def gaps(self, transition: Array, loadings: Array, *, rough: bool = False) -> Array:
        """Return each candidate's `residuals`, (m, 51), which are NaN where its VAR is singular.

        If `rough`, they average only the first few samples, and take a tenth of the time.
        """
        error_correction, horizons, selection, targets = self._definition
        together, count = SCREENED_TOGETHER if rough else 1, len(transition)
        draws = np.tile(self.draws[:, :, : SAMPLES // together], together)
        rows = np.resize(np.arange(count), count + -count % together)
        transition, loadings = transition[rows], loadings[rows]
        means = np.empty((len(rows), selection.shape[1]))
        for first in range(0, count, together):
            group = slice(first, first + together)
            raw = sample_responses(
                transition[group], loadings[group], draws, error_correction, horizons
            )
            means[group] = raw.reshape(len(raw), together, -1).mean(axis=2).T
        return means[:count] @ selection.T - targets

    def lower_bounds(self, transition: Array, loadings: Array) -> Array:
        """Return a cheap lower bound on each objective, which holds with high probability.

        It is the distance to the targets on the first few samples, less a margin for their noise.
        """
        draws = np.tile(self.draws[:, :, :SCREENING_SAMPLES], SCREENED_TOGETHER)
        count = len(transition)
        rows = np.resize(np.arange(count), count + -count % SCREENED_TOGETHER)
        arguments = (draws, SCREENED_TOGETHER, SCREENING_MARGIN, *self._definition)
        bounds = _distances(transition[rows], loadings[rows], *arguments)[:count]
        return np.where(np.isfinite(bounds), bounds, 0.0)


@kernel
def _distances(
    transition: Array,
    loadings: Array,
    draws: Array,
    together: int,
    margin: float,
    error_correction: bool,
    horizons: NDArray[np.int64],
    selection: Array,
    targets: Array,
) -> Array:
    """Squared distance of each candidate's mean moments, less `margin` times their noise."""
    result = np.empty(len(transition))
    each, (rows, columns) = SAMPLES // together, np.nonzero(selection)
    for first in range(0, len(transition), together):
        group = slice(first, first + together)
        # `sample_responses`, written out: as a kernel it would compile these three once more.
        series = simulate_samples(transition[group], loadings[group], draws, error_correction)
        slopes, impact = fit_samples(series)
        raw = responses(slopes, impact, horizons).reshape(-1, SAMPLES)
        moments = np.zeros((len(targets), SAMPLES))
        for entry in range(len(rows)):  # the selection is nearly all zeros
            i, j = rows[entry], columns[entry]
            for s in range(SAMPLES):
                moments[i, s] += selection[i, j] * raw[j, s]
        for m in range(together):
            distance = noise = 0.0
            for i in range(len(targets)):
                total = squares = 0.0
                for s in range(m * each, (m + 1) * each):
                    total += moments[i, s]
                    squares += moments[i, s] ** 2
                distance += (total / each - targets[i]) ** 2
                noise += (squares - total**2 / each) / (each * (each - 1))
            result[first + m] = max(math.sqrt(distance) - margin * math.sqrt(abs(noise)), 0.0) ** 2
    return result
