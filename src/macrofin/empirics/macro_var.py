"""VARs in the output gap, inflation and the funds rate, and their bootstrap."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from macrofin.arrays import Array
from macrofin.empirics.bands import is_stationary
from macrofin.empirics.constants import AVERAGE_QUARTERS
from macrofin.empirics.moment_names import VAR_HORIZONS
from macrofin.empirics.var import Var, fit_samples, responses

VARIABLES = ("output_gap", "inflation", "funds_rate")
BOOTSTRAP_SAMPLES = 1000


@dataclass(frozen=True, kw_only=True)
class VarDesign:
    """The specification of a macro VAR, and the horizons at which SMM matches its responses.

    On simulated samples the output gap always enters with a lag. Pflueger and Rinaldi's footnote 12
    dates reported output at the start of its quarter, so their data need no further lag.
    """

    error_correction: bool  # whether the variables are (x, Δπ, i − π) in place of (x, π, i)
    lag_data_gap: bool  # whether to lag the output gap in the actual data too
    horizons: tuple[int, ...]  # quarters after the shock; the first is 0

    def series(self, macro: pd.DataFrame) -> Array:
        """Return the VAR's variables, (T, 3). The first row of `macro` only supplies lags."""
        return self.variables(*macro[list(VARIABLES)].to_numpy().T)

    def variables(self, gap: Array, inflation: Array, rate: Array) -> Array:
        """Like `series`, from three arrays, each (1 + T, ...). The result is (T, 3, ...)."""
        gap = gap[:-1] if self.lag_data_gap else gap[1:]
        if self.error_correction:
            return np.stack([gap, np.diff(inflation, axis=0), (rate - inflation)[1:]], axis=1)
        return np.stack([gap, inflation[1:], rate[1:]], axis=1)

    def in_levels(self, paths: Array) -> Array:
        """Convert paths of the VAR's variables, (horizon, variable, ...), to levels of (x, π, i).

        The horizons must be consecutive, because changes in inflation are cumulated.
        """
        if not self.error_correction:
            return paths
        levels = paths.astype(float)
        for h in range(1, len(levels)):  # faster than `cumsum` along a leading axis
            levels[h, 1] += levels[h - 1, 1]
        levels[:, 2] += levels[:, 1]
        return levels

    def moments(self, levels: Array) -> Array:
        """Return the responses at `horizons` as a vector of moments, (51, ...) for six horizons.

        The three responses on impact that the Cholesky ordering sets to zero are left out.
        """
        free = np.ones((len(self.horizons), 3, 3), dtype=bool)
        free[0] = np.tri(3)
        return levels[list(self.horizons)][free]

    def bootstrap(self, var: Var, quarters: int, seed: int) -> tuple[Array, Array]:
        """Run a parametric bootstrap of `var`.

        Return the impulse responses in levels at horizons 0 to `quarters`, (horizon, 3, 3,
        samples), and each sample's `five_year_correlation` of the output gap with the funds rate,
        (samples,).
        """
        series = _bootstrap_samples(var, seed)
        paths = responses(*fit_samples(series[: var.length]), np.arange(quarters + 1))
        gap, _, rate = np.moveaxis(self.in_levels(series), 1, 0)
        gap = gap[int(self.lag_data_gap) :][: var.length]
        return self.in_levels(paths), five_year_correlation(gap, rate)


# Pflueger and Rinaldi's (2020) Appendix E.1.
VECM = VarDesign(error_correction=True, lag_data_gap=False, horizons=VAR_HORIZONS)


def explosive_draws(var: Var, seed: int) -> int:
    """Count the samples of `VarDesign.bootstrap` whose VAR has a root of one or more."""
    slopes, _ = fit_samples(_bootstrap_samples(var, seed)[: var.length])
    return int((~is_stationary(slopes)).sum())


def _bootstrap_samples(var: Var, seed: int) -> Array:
    return var.draw(BOOTSTRAP_SAMPLES, np.random.default_rng(seed), AVERAGE_QUARTERS)


def five_year_correlation(gap: Array, level: Array) -> Array:
    """Correlate the output gap with the five-year forward average of `level`, eq. (F.19).

    `gap` is (T, ...). The average covers the 20 quarters that start at each date, so `level` needs
    at least T + 19 rows.
    """
    ahead = sliding_window_view(level, AVERAGE_QUARTERS, axis=0).mean(axis=-1)[: len(gap)]
    gap, ahead = gap - gap.mean(axis=0), ahead - ahead.mean(axis=0)
    return (gap * ahead).sum(axis=0) / np.sqrt((gap**2).sum(axis=0) * (ahead**2).sum(axis=0))
