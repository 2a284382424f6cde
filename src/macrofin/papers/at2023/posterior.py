"""The summary of the chains, which holds all that later steps need of them."""

import warnings
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from macrofin.data.samples import span
from macrofin.errors import MacrofinWarning
from macrofin.estimation.mcmc.chains import summarise, verdict
from macrofin.estimation.mcmc.priors import from_free, to_free
from macrofin.papers.at2023.likelihood import REJECTIONS, observations
from macrofin.papers.at2023.parameters import PARAMETERS, PERCENTILES, describe
from macrofin.papers.at2023.sampling import log_posterior

Values = dict[str, Any]
KEPT_DRAWS = 100  # for the bands of the impulse responses


def summarise_chains(
    panel: pd.DataFrame, proposals: Values, chains: Sequence[Values], problem: Values
) -> Values:
    """`problem` holds the sample's start and end, and the overrides. Units are natural."""
    density = log_posterior(panel, **problem)
    names = list(density.priors)

    def natural(free: list[float]) -> list[float]:
        return list(from_free(density.priors, np.array(free))[0].values())

    draws = np.array([[natural(point) for point in chain["draws"]] for chain in chains])
    summaries = summarise(draws, names)
    if doubt := verdict({describe(name): summary for name, summary in summaries.items()}):
        message = f"CHAINS NOT CONVERGED in Amisano and Tristani's model. {doubt}"
        warnings.warn(message, MacrofinWarning, stacklevel=2)

    pooled = draws.reshape(-1, len(names))
    parameters = {
        name: asdict(summaries[name]) | {"mode": mode, "percentiles": np.percentile(x, PERCENTILES)}
        for name, mode, x in zip(names, natural(proposals["mode"]), pooled.T, strict=True)
    }
    mean = {name: summary.mean for name, summary in summaries.items()}
    spaced = pooled[:: max(len(pooled) // KEPT_DRAWS, 1)][:KEPT_DRAWS]
    return {
        "sample": span(observations(panel, problem["start"], problem["end"])),
        "parameters": parameters,
        "fixed": {name: density.fixed[name] for name in PARAMETERS if name in density.fixed},
        "overridden": sorted(problem["overrides"]),
        "draws": dict(zip(names, spaced.T, strict=True)),
        "log_density_at_mean": density(to_free(density.priors, mean)),
        "run": {
            "chains": len(chains),
            **chains[0]["sizes"],
            "acceptance": float(np.mean([chain["acceptance"] for chain in chains])),
            "rejections": {r: sum(chain["rejections"][r] for chain in chains) for r in REJECTIONS},
            "pilot_draws": proposals["pilot_draws"],
            "mode_heights": proposals["heights"],
        },
    }
