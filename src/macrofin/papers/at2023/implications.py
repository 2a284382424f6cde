"""What the model implies at the posterior, with no data: B.5 to B.7, and Appendix C.

Rates are in percent a year, and levels in percent.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.dsge.switching.moments import autocovariance, forecast_variances, means
from macrofin.dsge.switching.paths import regime_responses, shock_responses, simulate
from macrofin.dsge.switching.solution import Dynamics, Quadratic, stack
from macrofin.papers.at2023.likelihood import OBSERVABLES, observed, structural
from macrofin.papers.at2023.model import (
    CHAINS,
    LAGGED,
    SHOCKS,
    Parameters,
    solve,
    solve_natural,
)
from macrofin.papers.at2023.parameters import (
    ANNUAL,
    BAND_PERCENTILES,
    HORIZONS,
    PERCENT,
    posterior_draws,
    posterior_mean,
)

Values = dict[str, Any]
RESPONSE_QUARTERS, PATH_QUARTERS = 40, 250
MATURITIES = (12, 40)
SOURCES = (*SHOCKS[:-1], *(f"{chain}_regime" for chain in CHAINS))
_RULES = {  # each with its variable in the model, and its unit
    "consumption": ("c", PERCENT),
    "real_rate": ("r_bar", ANNUAL),
    "equity_premium": ("premium", ANNUAL),
    "equity_price": ("p", PERCENT),
}


class _Outputs(NamedTuple):
    names: tuple[str, ...]
    dynamics: Dynamics
    rules: Quadratic


def implications(posterior: Values, paths: int, seed: int) -> Values:
    """Everything is at the posterior mean, but the bands of the responses."""
    values = posterior_mean(posterior)
    p = structural(values)
    centre, draws = responses(p), [responses(structural(x)) for x in posterior_draws(posterior)]
    bands = {
        source: {
            name: {"centre": path}
            | {
                edge: np.percentile([draw[source][name] for draw in draws], percentile, axis=0)
                for edge, percentile in zip(("lower", "upper"), BAND_PERCENTILES, strict=True)
            }
            for name, path in by_name.items()
        }
        for source, by_name in centre.items()
    }
    return {
        "sample": posterior["sample"],
        "moments": moments(values, paths, np.random.default_rng(seed)),
        "draws": len(draws),
        "responses": bands,
        "decompositions": decompositions(values),
        "premia": {case: premia_by_regime(q) for case, q in preference_cases(p).items()},
    }


def preference_cases(p: Parameters) -> dict[str, Parameters]:
    """The three of Figure C.1."""
    return {
        "baseline": p,
        "no_habits": replace(p, h=0.0),
        "expected_utility": replace(p, gamma=p.psi),
    }


def premia_by_regime(p: Parameters) -> dict[str, Array]:
    """Return each premium in all regimes, with their ergodic probabilities and chains."""
    economy = solve(p)
    bonds, chains = economy.bonds(MATURITIES), economy.dynamics.chains
    premia = {
        "excess_return_3y": bonds.excess_returns[:, 0],
        "excess_return_10y": bonds.excess_returns[:, 1],
        "term_premium_10y": bonds.term_premia[:, 1],
        "equity_premium": economy.rows("premium").constant[:, 0],
    }
    regimes = {"ergodic": chains.ergodic, "technology": chains.high[:, CHAINS.index("technology")]}
    return {name: ANNUAL * premium for name, premium in premia.items()} | regimes


def moments(values: Mapping[str, float], paths: int, rng: np.random.Generator) -> Values:
    """The observables' moments, measurement errors included."""
    economy = solve(structural(values))
    dynamics, outputs = economy.dynamics, observed(economy).times(ANNUAL)
    noise = np.square([ANNUAL * values[f"error_{name}"] for name in OBSERVABLES])
    variance = np.diag(autocovariance(dynamics, outputs)) + noise
    simulated = simulate(dynamics, PATH_QUARTERS, paths, rng).of(outputs)
    columns = {
        "mean": means(dynamics, outputs),
        "sd": np.sqrt(variance),
        "autocorrelation": np.diag(autocovariance(dynamics, outputs, lag=1)) / variance,
        "simulated_sd": np.sqrt(simulated.var(axis=(0, 1)) + noise),
    }
    return {key: dict(zip(OBSERVABLES, column, strict=True)) for key, column in columns.items()}


def responses(p: Parameters) -> dict[str, dict[str, Array]]:
    """Return the generalised impulse responses, by source and variable."""
    result: dict[str, dict[str, Array]] = {source: {} for source in SOURCES}
    for names, dynamics, rules in _outputs(p):
        paths = [
            shock_responses(dynamics, rules, len(LAGGED) + shock, RESPONSE_QUARTERS)
            for shock in range(len(SHOCKS) - 1)
        ]
        paths += [
            regime_responses(dynamics, rules, chain, RESPONSE_QUARTERS)
            for chain in range(len(CHAINS))
        ]
        for source, path in zip(SOURCES, paths, strict=True):
            result[source] |= dict(zip(names, path.T, strict=True))
    return result


def decompositions(values: Mapping[str, float]) -> Values:
    """Return percent of forecast variance, by variable and source, at each of the horizons."""
    result = {}
    for names, dynamics, rules in _outputs(structural(values)):
        variances = forecast_variances(dynamics, rules, HORIZONS)[..., len(LAGGED) :]
        for name, by_source in zip(names, variances.transpose(1, 2, 0), strict=True):
            noise = np.full(len(HORIZONS), (ANNUAL * values.get(f"error_{name}", 0.0)) ** 2)
            parts = np.vstack([by_source, noise])
            # Overrides can leave a variable, such as the equity premium, with nothing to explain.
            shares = 100 * parts / np.maximum(parts.sum(axis=0), 1e-20)
            result[name] = dict(zip((*SOURCES, "measurement"), shares, strict=True))
    return result


def _outputs(p: Parameters) -> tuple[_Outputs, _Outputs]:
    """Those of the economy, and that of its twin with flexible prices."""
    economy, natural = solve(p), solve_natural(p)
    rules = stack(
        observed(economy).times(ANNUAL),
        economy.bonds([40]).expectations.times(ANNUAL),
        *(economy.rows(variable).times(unit) for variable, unit in _RULES.values()),
    )
    return (
        _Outputs((*OBSERVABLES, "expectations_10y", *_RULES), economy.dynamics, rules),
        _Outputs(("natural_rate",), natural.dynamics, natural.rows("r").times(ANNUAL)),
    )
