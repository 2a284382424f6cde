"""The habit models' SMM objective: impulse responses of a VAR on short simulated samples.

The shocks are drawn once, so the objective is a smooth, repeatable function of the parameters.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics.macro_var import VarDesign
from macrofin.errors import NumericsError
from macrofin.habit.dynamics import MacroDynamics
from macrofin.papers.habit_shared.short_samples import SAMPLES, ShortSamples, shock_loadings

BATCH = 1000  # samples, of several candidates, that are fitted at once and stay in the cache
SCREENING_SAMPLES = 10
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
        self._all = ShortSamples(self.draws, design.error_correction)
        self._few = ShortSamples(self.draws[:, :, :SCREENING_SAMPLES], design.error_correction)

        # Only a VECM needs the responses at every horizon, to add them up to levels.
        every = np.arange(design.horizons[-1] + 1)
        self._horizons = every if design.error_correction else np.array(design.horizons)
        places = np.zeros((len(every), 3, 3))
        places[self._horizons] = np.arange(9 * len(self._horizons)).reshape(-1, 3, 3)
        self._targeted = design.moments(places).astype(int)

    def responses(self, dynamics: MacroDynamics, quarters: int) -> Array:
        """Return the mean responses in levels, (horizon, variable, shock), in the data's units."""
        loadings = shock_loadings(dynamics.impact, dynamics.shock_covariance)
        each = self._all.responses(
            dynamics.transition[None], loadings[None], np.arange(quarters + 1)
        )
        if not np.isfinite(each).all():
            raise NumericsError("The model has too few shocks for a VAR in three variables.")
        return self.targets.design.in_levels(each.mean(axis=(3, 4)))

    def moments(self, dynamics: MacroDynamics) -> Array:
        """Return the model's counterparts of the targets."""
        design = self.targets.design
        return design.moments(self.responses(dynamics, design.horizons[-1]))

    def residuals(self, dynamics: MacroDynamics) -> Array:
        """Return the gaps to the targets in standard deviations; their squares sum to the value."""
        return (self.moments(dynamics) - self.targets.values) / np.sqrt(self.targets.variances)

    def values(self, transition: Array, loadings: Array) -> Array:
        """Return the objective of each candidate, or infinity where its VAR is singular."""
        with np.errstate(all="ignore"):
            values = np.square(self.gaps(transition, loadings)).sum(axis=1)
        return np.where(np.isfinite(values), values, np.inf)

    def gaps(self, transition: Array, loadings: Array, *, rough: bool = False) -> Array:
        """Return each candidate's `residuals`, (m, 51), which are NaN where its VAR is singular.

        If `rough`, they average only the first few samples, and take a tenth of the time.
        """
        samples = self._few if rough else self._all
        means = np.empty((len(transition), len(self._targeted)))
        for rows, raw in self._batches(samples, transition, loadings):
            means[rows] = self._as_moments(np.einsum("...n->...", raw)).T / samples.count
        return (means - self.targets.values) / np.sqrt(self.targets.variances)

    def lower_bounds(self, transition: Array, loadings: Array) -> Array:
        """Return a cheap lower bound on each objective, which holds with high probability.

        It is the distance to the targets on the first few samples, less a margin for their noise.
        """
        n, weights = SCREENING_SAMPLES, 1 / self.targets.variances
        distances, noises = np.empty((2, len(transition)))
        with np.errstate(all="ignore"):
            for rows, raw in self._batches(self._few, transition, loadings):
                each = self._as_moments(raw)
                means = (each.reshape(-1, n) @ np.full(n, 1 / n)).reshape(len(each), -1)
                squares = weights @ np.square(each, out=each).reshape(len(each), -1)
                distances[rows] = weights @ np.square(means - self.targets.values[:, None])
                noises[rows] = squares.reshape(-1, n).mean(axis=1) - weights @ np.square(means)
            margins = SCREENING_MARGIN * np.sqrt(np.abs(noises) / (n - 1))
            bounds = np.square((np.sqrt(distances) - margins).clip(0))
        return np.where(np.isfinite(bounds), bounds, 0.0)

    def _batches(
        self, samples: ShortSamples, transition: Array, loadings: Array
    ) -> Iterator[tuple[slice, Array]]:
        """Yield a few candidates at a time: their rows, and their samples' raw responses."""
        together = BATCH // samples.count
        for first in range(0, len(transition), together):
            rows = slice(first, first + together)
            yield rows, samples.responses(transition[rows], loadings[rows], self._horizons)

    def _as_moments(self, raw: Array) -> Array:
        """Turn raw responses, (horizon, variable, shock, ...), into the moments, (51, ...)."""
        levels = self.targets.design.in_levels(raw)
        return levels.reshape(-1, *raw.shape[3:])[self._targeted]
