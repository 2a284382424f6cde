"""Summarise the Metropolis chains. Later steps read only this summary, and not the chains."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.data.samples import date_range_label
from macrofin.errors import MacrofinWarning
from macrofin.estimation.mcmc.chains import convergence_warning, summarise
from macrofin.papers.at2023.likelihood import REJECTIONS, LogPosterior, last_regimes, observations
from macrofin.papers.at2023.modes import with_mode_near
from macrofin.papers.at2023.parameters import PARAMETERS, describe
from macrofin.papers.at2023.results import (
    PERCENTILES,
    MarginalPosterior,
    MetropolisChain,
    Posterior,
    Proposals,
    SamplerRun,
)

KEPT_DRAWS = 100  # for the bands of the impulse responses


def summarise_chains(
    panel: pd.DataFrame,
    proposals: Proposals,
    chains: Sequence[MetropolisChain],
    start: str,
    end: str | None,
    overrides: Mapping[str, float],
    iterations: int,
) -> Posterior:
    """Summarise the last round of chains, and warn if they have not converged.

    Parameters
    ----------
    panel, start, end, overrides
        The data, sample and fixed parameters on which the chains ran.
    proposals
        The proposal distribution of the last round, and the modes found before it.
    chains
        Two or more chains of equal length, in free coordinates.
    iterations
        The limit for BFGS in one more search for a mode, which starts from the chains' centre.

    Returns
    -------
    Posterior
        In quarterly, natural units.
    """
    sample = observations(panel, start, end)
    density = LogPosterior.on_sample(sample, overrides)
    names = list(density.priors)

    def natural(free: Array) -> list[float]:
        return list(density.coordinates.from_free(free)[0].values())

    draws = np.array([[natural(point) for point in chain.draws] for chain in chains])
    summaries = summarise(draws, names)
    if failure := convergence_warning(
        {describe(name): summary for name, summary in summaries.items()}
    ):
        message = f"CHAINS NOT CONVERGED in Amisano and Tristani's model. {failure}"
        warnings.warn(message, MacrofinWarning, stacklevel=2)

    free = np.concatenate([chain.draws for chain in chains])
    centre = centre_of(density, free, proposals.modes[0].values)
    modes = with_mode_near(
        density, proposals.modes, density.coordinates.to_free(centre), iterations
    )
    pooled = draws.reshape(-1, len(names))
    marginals = {
        name: MarginalPosterior(
            **asdict(summaries[name]),
            mode=modes[0].values[name],
            percentiles=np.percentile(x, PERCENTILES).tolist(),
        )
        for name, x in zip(names, pooled.T, strict=True)
    }
    spaced = pooled[:: max(len(pooled) // KEPT_DRAWS, 1)][:KEPT_DRAWS]
    return Posterior(
        sample=date_range_label(sample),
        parameters=marginals,
        fixed={name: density.fixed[name] for name in PARAMETERS if name in density.fixed},
        overridden=sorted(overrides),
        draws=dict(zip(names, spaced.T.tolist(), strict=True)),
        log_density_at_mean=float(density.at(centre)),
        run=SamplerRun(
            chains=len(chains),
            **asdict(chains[0].sizes),
            acceptance=float(np.mean([chain.acceptance for chain in chains])),
            rejections={r: sum(chain.rejections[r] for chain in chains) for r in REJECTIONS},
            pilot_draws=proposals.pilot_draws,
            mode_heights=[float(height) for height in proposals.heights],
        ),
        centre=centre,
        modes=modes,
        last_regimes=last_regimes({**density.fixed, **centre}, density.data),
    )


def centre_of(density: LogPosterior, draws: Array, mode: Mapping[str, float]) -> dict[str, float]:
    """Return the posterior's centre: the parameters at the mean of the draws in free coordinates.

    `draws` is (draws, parameters). The means of the parameters themselves may have no steady state,
    because the posterior curves along the boundary of the region that has one. If h is fixed, the
    centre may have no solution either, and then `mode` is returned.
    """
    mean = draws.mean(axis=0)
    return density.coordinates.from_free(mean)[0] if density(mean) > -math.inf else dict(mode)
