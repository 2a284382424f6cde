"""Filter the data at the posterior's centre: regimes and premia by date, and Table B.1."""

import itertools
import warnings
from dataclasses import asdict
from typing import cast

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.data.samples import date_range_label, years
from macrofin.dsge.switching.kim_filter import Filtered, kim_filter, smooth_regimes
from macrofin.dsge.switching.particle_filters import particle_filter, regime_filter
from macrofin.dsge.switching.state_space import StateSpace
from macrofin.errors import MacrofinWarning, NumericsError
from macrofin.estimation.mcmc.priors import Prior
from macrofin.papers.at2023.implications import preference_cases, premia_by_regime
from macrofin.papers.at2023.likelihood import LogPosterior, observations, structural, system_at
from macrofin.papers.at2023.model import CHAINS, LAGGED, SHOCKS, chains_of
from macrofin.papers.at2023.parameters import ANNUAL, PARAMETERS, PERCENT, error_parameter
from macrofin.papers.at2023.results import (
    FilterLikelihoods,
    FilterRun,
    FilterSeries,
    Fit,
    History,
    Moments,
    Posterior,
    RegimePremia,
)

CALIBRATED_ERROR = 0.2  # the least measurement error in B.3.1, as a share of each series' s.d.
# The filter over regimes needs only this share of the particles, as each has its own Kalman filter.
REGIME_SHARE = 0.1
_LOG_DENSITY_TOLERANCE = 0.5  # a larger change in the log posterior at the centre gets a warning


def filter_regimes(
    posterior: Posterior, panel: pd.DataFrame, start: str, end: str | None
) -> tuple[Fit, History]:
    """Run Kim's filter and smoother at the posterior's centre.

    Parameters
    ----------
    posterior
        The estimate. There is a warning if its chains ran on other data or another model.
    panel
        The observables by quarter, in percent a year.
    start, end
        The sample. With no end it runs as far as the data do.

    Returns
    -------
    Fit
        The log likelihood and the data's moments, which can be archived.
    History
        The regimes' probabilities and the premia by date, which are not archived.
    """
    sample, values = observations(panel, start, end), posterior.point()
    system, p = system_at(values), structural(values)
    filtered, change = _checked_kim_filter(system, sample), _log_density_change(posterior, sample)
    annual = ANNUAL * sample
    fit = Fit(
        log_likelihood=float(filtered.log_likelihoods.sum()),
        log_density_change=change,
        rounding_errors={"log_density_change": 1e-4},  # a difference of two large sums
        late_starts={
            name: str(x.first_valid_index()) for name, x in sample.items() if np.isnan(x.iloc[0])
        },
        data=Moments(
            mean=annual.mean().to_dict(),
            sd=annual.std().to_dict(),
            autocorrelation=annual.apply(pd.Series.autocorr).to_dict(),
        ),
    )

    high = chains_of(p).high
    smoothed = smooth_regimes(filtered.regimes, system.transition)
    history = History(
        sample=date_range_label(sample),
        year=years(sample.index),
        filtered=dict(zip(CHAINS, (filtered.regimes @ high).T, strict=True)),
        smoothed=dict(zip(CHAINS, (smoothed @ high).T, strict=True)),
        premia={
            case: _by_date(premia_by_regime(q), filtered.regimes)
            for case, q in preference_cases(p).items()
        },
    )
    return fit, history


def compare_filters(
    posterior: Posterior,
    panel: pd.DataFrame,
    particles: int,
    seed: int,
    start: str,
    end: str | None,
) -> tuple[FilterLikelihoods, FilterSeries]:
    """Run Kim's filter and the two particle filters, with larger measurement errors: B.3.1.

    Parameters
    ----------
    posterior, panel, start, end
        As for `filter_regimes`.
    particles
        The number in the full particle filter. The filter over regimes has `REGIME_SHARE` as many.
    seed
        The seed of the particle filters' random numbers.

    Returns
    -------
    FilterLikelihoods
        The numbers of Table B.1.
    FilterSeries
        The series of Figures B.1 and B.2.
    """
    sample, values = observations(panel, start, end), posterior.point()
    _log_density_change(posterior, sample)
    for name, deviation in sample.std().items():
        error = error_parameter(name)
        values[error] = max(values[error], CALIBRATED_ERROR * deviation)
    system, data, rng = system_at(values), sample.to_numpy(), np.random.default_rng(seed)
    kim, histories = _checked_kim_filter(system, sample), round(REGIME_SHARE * particles)
    full, linearised = particle_filter(system, data, particles, rng)
    log_likelihoods = {
        "kim": kim.log_likelihoods,
        "regimes": regime_filter(system, data, histories, rng).log_likelihoods,
        "linearised": linearised,
        "full": full.log_likelihoods,
    }
    run = FilterRun(
        sample=date_range_label(sample),
        particles=particles,
        histories=histories,
        error_share=CALIBRATED_ERROR,
    )
    correlations = {
        FilterLikelihoods.pair(a, b): np.corrcoef(log_likelihoods[a], log_likelihoods[b])[0, 1]
        for a, b in itertools.combinations(log_likelihoods, 2)
    }
    totals = {name: x.sum() for name, x in log_likelihoods.items()}
    states = {
        name: dict(zip((*LAGGED, *SHOCKS[:-1]), PERCENT * result.states.T, strict=True))
        for name, result in (("kim", kim), ("full", full))
    }
    return (
        FilterLikelihoods(**asdict(run), correlations=correlations, totals=totals),
        FilterSeries(
            **asdict(run), year=years(sample.index), log_likelihoods=log_likelihoods, states=states
        ),
    )


def _by_date(premia: RegimePremia, probabilities: Array) -> RegimePremia:
    """Turn premia by regime into premia by date, with `probabilities`, (quarters, regimes)."""
    return RegimePremia(**{name: probabilities @ x for name, x in vars(premia).items()})


def _log_density_change(posterior: Posterior, sample: pd.DataFrame) -> float:
    """Return the log posterior at the centre, less the value stored when the chains ran.

    A large change gets a warning, because the data or the model must have changed since.
    """
    priors = {name: PARAMETERS[name].prior_or_value for name in posterior.parameters}
    density = LogPosterior(sample.to_numpy(), cast(dict[str, Prior], priors), posterior.fixed)
    now = density.at(posterior.point())
    if abs(change := now - posterior.log_density_at_mean) > _LOG_DENSITY_TOLERANCE:
        warnings.warn(
            "The data or the model differ from those of the stored chains: the log posterior at "
            f"their centre has moved by {change:+.1f}. To re-estimate, use "
            "--config effort=paper.",
            MacrofinWarning,
            stacklevel=3,
        )
    return float(change)


def _checked_kim_filter(system: StateSpace, sample: pd.DataFrame) -> Filtered:
    """Run Kim's filter, and raise an error that names the first quarter with no likelihood."""
    filtered = kim_filter(system, sample.to_numpy())
    if not (defined := np.isfinite(filtered.log_likelihoods)).all():
        raise NumericsError(
            f"The filter fails in {sample.index[defined.argmin()]} at the posterior's "
            "centre. Check that quarter's data, or re-estimate with --config effort=paper."
        )
    return filtered
