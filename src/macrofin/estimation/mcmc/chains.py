"""Convergence diagnostics for Markov chains of any model."""

from collections.abc import Mapping, Sequence

import numpy as np
from arviz_stats.base import array_stats

from macrofin.arrays import Array
from macrofin.errors import NumericsError
from macrofin.estimation.mcmc.diagnostics import Summary, worst_diagnostics

# The thresholds that Vehtari and others (2021) recommend for their rank-normalised statistics.
LARGEST_R_HAT, SMALLEST_ESS = 1.01, 400


def summarise(draws: Array, names: Sequence[str]) -> dict[str, Summary]:
    """Compute each parameter's posterior mean, s.d., R-hat and effective sample sizes.

    `draws` is (chains, draws, parameters), and `names` labels its last axis.
    """
    if draws.ndim != 3 or len(draws) < 2 or draws.shape[1] < 4:
        raise NumericsError("Diagnostics need at least two chains of at least four draws each.")
    summaries = {}
    for name, x in zip(names, np.moveaxis(draws, -1, 0), strict=True):
        if not np.isfinite(x).all() or np.ptp(x, axis=1).max() == 0:
            raise NumericsError(f"The draws of {name} are undefined or never move. Sample longer.")
        summaries[name] = Summary(
            mean=float(x.mean()),
            sd=float(x.std(ddof=1)),
            r_hat=float(array_stats.rhat(x)),
            ess_bulk=float(array_stats.ess(x, method="bulk")),
            ess_tail=float(array_stats.ess(x, method="tail", prob=(0.05, 0.95))),
        )
    return summaries


def convergence_warning(summaries: Mapping[str, Summary]) -> str:
    """Describe the parameters whose chains have not converged, or return "" if all have.

    Convergence needs an R-hat of at most `LARGEST_R_HAT`, and bulk and tail effective sample sizes
    of at least `SMALLEST_ESS`.
    """
    missed = [
        name
        for name, s in summaries.items()
        if s.r_hat > LARGEST_R_HAT or min(s.ess_bulk, s.ess_tail) < SMALLEST_ESS
    ]
    if not missed:
        return ""
    which = ", ".join(missed) if len(missed) <= 3 else f"{len(missed)} parameters"
    r_hat, ess_bulk, ess_tail = worst_diagnostics(summaries)
    ess = min(ess_bulk, ess_tail)
    return (
        f"R-hat is above {LARGEST_R_HAT} or the effective sample size below {SMALLEST_ESS} for "
        f"{which}. The largest R-hat is {r_hat:.3f}, and the smallest size {ess:,.0f}."
    )
