"""The data seen through the model at its posterior mean: regimes, premia and the filters."""

import itertools
import warnings
from typing import Any, cast

import numpy as np
import pandas as pd

from macrofin.data.samples import span, years
from macrofin.dsge.switching.kim_filter import Filtered, kim_filter, smooth_regimes
from macrofin.dsge.switching.particle_filters import particle_filter, regime_filter
from macrofin.dsge.switching.state_space import StateSpace
from macrofin.errors import MacrofinWarning, NumericsError
from macrofin.estimation.mcmc.priors import Prior, to_free
from macrofin.papers.at2023.implications import preference_cases, premia_by_regime
from macrofin.papers.at2023.likelihood import LogPosterior, observations, structural, system_at
from macrofin.papers.at2023.model import CHAINS, LAGGED, SHOCKS, chains_of
from macrofin.papers.at2023.parameters import ANNUAL, PARAMETERS, PERCENT, posterior_mean

Values = dict[str, Any]
CALIBRATED_ERROR = 0.2  # of each series' standard deviation
REGIME_SHARE = 0.1  # of the particles; a history of regimes carries a whole distribution
_STALE = 0.5  # log points


def filter_regimes(
    posterior: Values, panel: pd.DataFrame, start: str, end: str | None
) -> tuple[Values, Values]:
    """Return the numbers that can be archived, and the series by date."""
    sample, values = observations(panel, start, end), posterior_mean(posterior)
    system, p = system_at(values), structural(values)
    filtered, change = _kim(system, sample), _log_density_change(posterior, sample)
    annual = ANNUAL * sample
    fit = {
        "log_likelihood": filtered.log_likelihoods.sum(),
        "log_density_change": change,
        "rounding_errors": {"log_density_change": 1e-4},  # a difference of two large sums
        "late_starts": {
            name: str(x.first_valid_index()) for name, x in sample.items() if np.isnan(x.iloc[0])
        },
        "data": {
            "mean": annual.mean(),
            "sd": annual.std(),
            "autocorrelation": annual.apply(pd.Series.autocorr),
        },
    }

    high = chains_of(p).high
    smoothed = smooth_regimes(filtered.regimes, system.transition)
    history = {
        "sample": span(sample),
        "year": years(sample.index),
        "filtered": dict(zip(CHAINS, (filtered.regimes @ high).T, strict=True)),
        "smoothed": dict(zip(CHAINS, (smoothed @ high).T, strict=True)),
        "premia": {
            case: {name: filtered.regimes @ x for name, x in premia_by_regime(q).items()}
            for case, q in preference_cases(p).items()
        },
    }
    return fit, history


def compare_filters(
    posterior: Values, panel: pd.DataFrame, particles: int, seed: int, start: str, end: str | None
) -> tuple[Values, Values]:
    """Return Table B.1's numbers, and the series of Figures B.1 and B.2."""
    sample, values = observations(panel, start, end), posterior_mean(posterior)
    _log_density_change(posterior, sample)
    for name, deviation in sample.std().items():
        values[f"error_{name}"] = max(values[f"error_{name}"], CALIBRATED_ERROR * deviation)
    system, data, rng = system_at(values), sample.to_numpy(), np.random.default_rng(seed)
    kim, histories = _kim(system, sample), round(REGIME_SHARE * particles)
    full, linearised = particle_filter(system, data, particles, rng)
    logs = {
        "kim": kim.log_likelihoods,
        "regimes": regime_filter(system, data, histories, rng).log_likelihoods,
        "linearised": linearised,
        "full": full.log_likelihoods,
    }
    run = {
        "sample": span(sample),
        "particles": particles,
        "histories": histories,
        "error_share": CALIBRATED_ERROR,
    }
    correlations = {
        f"{a}-{b}": np.corrcoef(logs[a], logs[b])[0, 1] for a, b in itertools.combinations(logs, 2)
    }
    totals = {name: x.sum() for name, x in logs.items()}
    states = {
        name: dict(zip((*LAGGED, *SHOCKS[:-1]), PERCENT * result.states.T, strict=True))
        for name, result in (("kim", kim), ("full", full))
    }
    return (
        run | {"correlations": correlations, "totals": totals},
        run | {"year": years(sample.index), "log_likelihoods": logs, "states": states},
    )


def _log_density_change(posterior: Values, sample: pd.DataFrame) -> float:
    """Return how far the log posterior at the mean has moved since the chains ran, and warn."""
    priors = {name: PARAMETERS[name].given for name in posterior["parameters"]}
    density = LogPosterior(sample.to_numpy(), cast(dict[str, Prior], priors), posterior["fixed"])
    now = density(to_free(density.priors, posterior_mean(posterior)))
    if abs(change := now - posterior["log_density_at_mean"]) > _STALE:
        warnings.warn(
            "The data or the model differ from those of the stored chains: the log posterior at "
            f"their mean has moved by {change:+.1f}. To estimate anew, use --config effort=paper.",
            MacrofinWarning,
            stacklevel=3,
        )
    return change


def _kim(system: StateSpace, sample: pd.DataFrame) -> Filtered:
    filtered = kim_filter(system, sample.to_numpy())
    if not (defined := np.isfinite(filtered.log_likelihoods)).all():
        raise NumericsError(
            f"The filter breaks down in {sample.index[defined.argmin()]} at the posterior mean. "
            "Check that quarter's data, or estimate anew with --config effort=paper."
        )
    return filtered
