"""Search for the posterior's modes, and approximate the probability mass around each: B.4."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.data.samples import date_range_label
from macrofin.estimation.mcmc.modes import Peak, best_start, distinct_peaks, find_mode
from macrofin.estimation.mcmc.priors import to_free
from macrofin.papers.at2023.likelihood import LogPosterior, last_regimes, observations
from macrofin.papers.at2023.results import Mode, RestrictedMode, WeighedMode

START_DRAWS = 20  # a search starts from the best of so many draws of the prior


def find_posterior_mode(density: LogPosterior, search: int, seed: int, iterations: int) -> Mode:
    """Maximise the log posterior by BFGS, from the best of `START_DRAWS` draws of the prior.

    No earlier estimate is used. `seed` and the search's number, `search`, set the random draws, and
    `iterations` is the limit for BFGS.
    """
    rng = np.random.default_rng([seed, 0, search])
    distributions = {name: prior.distribution() for name, prior in density.priors.items()}

    def draw() -> Array:
        # The draw of h is used as its share of `habit_limit`, so h never exceeds that limit.
        return to_free(
            density.priors, {n: law.rvs(random_state=rng) for n, law in distributions.items()}
        )

    mode = find_mode(density, best_start(density, draw, START_DRAWS), iterations)
    return Mode(point=mode, log_density=density(mode))


def describe_mode(density: LogPosterior, peak: Peak) -> WeighedMode:
    """Convert a mode from free coordinates to natural units, and add its log likelihood."""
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
    """Search once more from `start`, and return `modes` with the mode found, if that is new.

    Each way of dating the regimes has its own local mode, and a search from a distant start stops
    at the first that it reaches. The chains move between modes, so their mean is a better start. A
    mode found in this way has `searches` = 0, since that field counts the searches from the prior.
    """
    (peak,) = distinct_peaks(density, [find_mode(density, start, iterations)])
    if any(peak.is_at(density.coordinates.to_free(mode.values)) for mode in modes):
        return list(modes)
    found = describe_mode(density, peak._replace(searches=0))
    return sorted([*modes, found], key=lambda mode: -mode.log_density)


def weigh_restricted_modes(
    panel: pd.DataFrame,
    ends: Sequence[Mode],
    start: str,
    end: str | None,
    overrides: Mapping[str, float],
) -> RestrictedMode:
    """Group the searches' end points, `ends`, into modes, and compute the mass of each.

    The searches must have run on the same `panel` and sample, with the same `overrides` held fixed.
    """
    sample = observations(panel, start, end)
    density = LogPosterior.on_sample(sample, overrides)
    modes = [
        describe_mode(density, peak) for peak in distinct_peaks(density, [e.point for e in ends])
    ]
    return RestrictedMode(
        sample=date_range_label(sample),
        fixed=dict(density.fixed),
        modes=modes,
        last_regimes=last_regimes({**density.fixed, **modes[0].values}, density.data),
    )
