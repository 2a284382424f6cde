"""The habit models' SMM objective, which matches the impulse responses of a VAR.

For given parameters, the model is simulated in `SAMPLES` samples as long as the data, the data's
VAR is fitted to each, and the impulse responses are averaged. The shocks are drawn once (common
random numbers), so the objective is a smooth, deterministic function of the parameters.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics.macro_var import VarDesign
from macrofin.errors import NumericsError
from macrofin.habit.dynamics import MacroDynamics
from macrofin.papers.habit_shared.short_samples import SAMPLES, ShortSamples, shock_loadings

SAMPLES_PER_BATCH = 1000  # fitted at once, across candidates; few enough to fit the CPU cache
SCREENING_SAMPLES = 10  # used for a quick approximation of the objective
SCREENING_MARGIN = 1.0  # in root-mean-square sampling errors of that approximation


@dataclass(frozen=True, kw_only=True, eq=False)
class Targets:
    """The data's impulse responses that the SMM matches: nine at six horizons, less three zeros."""

    design: VarDesign
    length: int  # quarters in the sample
    values: Array  # (51,) in percent for the output gap, and annual percent for the rates
    variances: Array  # (51,) from the bootstrap; their inverses are the objective's weights


class Objective:
    """Weighted sum of squared differences between the model's and the data's responses, eq. (39).

    `responses`, `moments` and `residuals` evaluate one model. `values`, `batch_residuals` and
    `lower_bounds` evaluate m candidate models at once. They take the states' `transition` matrices,
    (m, 3, 3), and the `loadings` on k shocks, (m, 4, k), that `shock_loadings` returns.
    """

    def __init__(self, targets: Targets, n_shocks: int, seed: int) -> None:
        design = targets.design
        self.targets = targets
        shape = (targets.length + 1, n_shocks, SAMPLES)
        self.draws = np.random.default_rng(seed).standard_normal(shape)
        self._all_samples = ShortSamples(self.draws, design.error_correction)
        self._screening_samples = ShortSamples(
            self.draws[:, :, :SCREENING_SAMPLES], design.error_correction
        )

        # A VECM needs the responses at every horizon, to cumulate differences into levels. A VAR in
        # levels needs only the targeted horizons.
        all_horizons = np.arange(design.horizons[-1] + 1)
        self._horizons = all_horizons if design.error_correction else np.array(design.horizons)
        positions = np.zeros((len(all_horizons), 3, 3))
        positions[self._horizons] = np.arange(9 * len(self._horizons)).reshape(-1, 3, 3)
        self._targeted = design.moments(positions).astype(int)

    def responses(self, dynamics: MacroDynamics, quarters: int) -> Array:
        """Return the VAR's impulse responses in levels, averaged over the simulated samples.

        The shape is (horizon, variable, shock), for horizons 0 to `quarters`, in the data's units.
        """
        loadings = shock_loadings(dynamics.impact, dynamics.shock_covariance)
        by_sample = self._all_samples.responses(
            dynamics.transition[None], loadings[None], np.arange(quarters + 1)
        )
        if not np.isfinite(by_sample).all():
            raise NumericsError("The model has too few shocks for a VAR in three variables.")
        return self.targets.design.in_levels(by_sample.mean(axis=(3, 4)))

    def moments(self, dynamics: MacroDynamics) -> Array:
        """Return the model's counterparts of the targeted responses, (51,)."""
        design = self.targets.design
        return design.moments(self.responses(dynamics, design.horizons[-1]))

    def residuals(self, dynamics: MacroDynamics) -> Array:
        """Return model less data responses, (51,), in bootstrap standard deviations.

        The objective is the sum of their squares.
        """
        return (self.moments(dynamics) - self.targets.values) / np.sqrt(self.targets.variances)

    def values(self, transition: Array, loadings: Array) -> Array:
        """Return each candidate's objective, (m,), or infinity where its VAR is singular."""
        with np.errstate(all="ignore"):
            values = np.square(self.batch_residuals(transition, loadings)).sum(axis=1)
        return np.where(np.isfinite(values), values, np.inf)

    def batch_residuals(
        self, transition: Array, loadings: Array, *, screening: bool = False
    ) -> Array:
        """Return each candidate's `residuals`, (m, 51), which are NaN where its VAR is singular.

        With `screening`, only the first `SCREENING_SAMPLES` are used, in a tenth of the time.
        """
        samples = self._screening_samples if screening else self._all_samples
        means = np.empty((len(transition), len(self._targeted)))
        for rows, raw in self._batches(samples, transition, loadings):
            means[rows] = self._as_moments(np.einsum("...n->...", raw)).T / samples.count
        return (means - self.targets.values) / np.sqrt(self.targets.variances)

    def lower_bounds(self, transition: Array, loadings: Array) -> Array:
        """Return a cheap lower bound on each candidate's objective, (m,).

        The bound is (d − e)², or zero if e > d. Here d is the weighted distance to the targets on
        the first `SCREENING_SAMPLES`, and e is `SCREENING_MARGIN` times the sampling error of their
        mean responses. It holds with high probability, not with certainty.
        """
        n, weights = SCREENING_SAMPLES, 1 / self.targets.variances
        distances, sample_variances = np.empty((2, len(transition)))
        with np.errstate(all="ignore"):
            for rows, raw in self._batches(self._screening_samples, transition, loadings):
                by_sample = self._as_moments(raw)
                means = (by_sample.reshape(-1, n) @ np.full(n, 1 / n)).reshape(len(by_sample), -1)
                squares = weights @ np.square(by_sample, out=by_sample).reshape(len(by_sample), -1)
                distances[rows] = weights @ np.square(means - self.targets.values[:, None])
                sample_variances[rows] = squares.reshape(-1, n).mean(axis=1) - weights @ np.square(
                    means
                )
            margins = SCREENING_MARGIN * np.sqrt(np.abs(sample_variances) / (n - 1))
            bounds = np.square((np.sqrt(distances) - margins).clip(0))
        return np.where(np.isfinite(bounds), bounds, 0.0)

    def _batches(
        self, samples: ShortSamples, transition: Array, loadings: Array
    ) -> Iterator[tuple[slice, Array]]:
        """Yield the rows of each batch of candidates, with their `ShortSamples.responses`."""
        batch_size = SAMPLES_PER_BATCH // samples.count
        for first in range(0, len(transition), batch_size):
            rows = slice(first, first + batch_size)
            yield rows, samples.responses(transition[rows], loadings[rows], self._horizons)

    def _as_moments(self, raw: Array) -> Array:
        """Convert responses, (horizon, variable, shock, ...), to targeted levels, (51, ...)."""
        levels = self.targets.design.in_levels(raw)
        return levels.reshape(-1, *raw.shape[3:])[self._targeted]
