"""Searches for the posterior's modes from draws of the prior, and the mass around each: B.4."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.data.samples import span
from macrofin.estimation.mcmc.modes import Peak, best_start, distinct_peaks, find_mode
from macrofin.estimation.mcmc.priors import to_free
from macrofin.papers.at2023.likelihood import LogPosterior, last_regimes, observations
from macrofin.papers.at2023.results import Mode, RestrictedMode, WeighedMode

START_DRAWS = 20  # a search starts from the best of so many draws of the prior


def find_posterior_mode(density: LogPosterior, search: int, seed: int, iterations: int) -> Mode:
    """Maximise the density from a start that owes nothing to any earlier estimate.

    `search` numbers the start, and `iterations` limits BFGS.
    """
    rng = np.random.default_rng([seed, 0, search])
    laws = {name: prior.distribution() for name, prior in density.priors.items()}

    def draw() -> Array:
        # The habit's draw serves as its share of the limit, so it always leaves a steady state.
        return to_free(density.priors, {n: law.rvs(random_state=rng) for n, law in laws.items()})

    mode = find_mode(density, best_start(density, draw, START_DRAWS), iterations)
    return Mode(point=mode, log_density=density(mode))


def weighed(density: LogPosterior, peak: Peak) -> WeighedMode:
    """Describe a mode in the parameters' natural units."""
    values, _ = density.coordinates.from_free(peak.point)
    return WeighedMode(
        values=values,
        searches=peak.searches,
        converged=peak.converged,
        log_likelihood=density.log_likelihood(values),
        log_density=float(peak.log_density),
        log_mass=float(peak.log_mass),
    )


def with_mode_near(
    density: LogPosterior, modes: Sequence[WeighedMode], start: Array, iterations: int
) -> list[WeighedMode]:
    """Search once more from `start`, and add the mode to `modes` if it is new.

    Each dating of the regimes has its own mode, and a search from afar stops at the first it meets.
    Chains move among them, so their mean is a better start. It counts as none of the searches.
    """
    (peak,) = distinct_peaks(density, [find_mode(density, start, iterations)])
    if any(peak.is_at(density.coordinates.to_free(mode.values)) for mode in modes):
        return list(modes)
    found = weighed(density, peak._replace(searches=0))
    return sorted([*modes, found], key=lambda mode: -mode.log_density)


def weigh_restricted_modes(
    panel: pd.DataFrame,
    ends: Sequence[Mode],
    start: str,
    end: str | None,
    overrides: Mapping[str, float],
) -> RestrictedMode:
    """Weigh the `ends` of searches that ran on this sample, with `overrides` held fixed."""
    sample = observations(panel, start, end)
    density = LogPosterior.on_sample(sample, overrides)
    modes = [weighed(density, peak) for peak in distinct_peaks(density, [e.point for e in ends])]
    return RestrictedMode(
        sample=span(sample),
        fixed=dict(density.fixed),
        modes=modes,
        last_regimes=last_regimes({**density.fixed, **modes[0].values}, density.data),
    )
