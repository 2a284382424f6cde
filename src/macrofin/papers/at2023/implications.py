"""The model's implications at given parameters, which need no data: B.5 to B.7, and Appendix C.

Rates are in percent a year, and levels in percent.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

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
from macrofin.papers.at2023.parameters import ANNUAL, PERCENT, error_parameter
from macrofin.papers.at2023.results import (
    BAND_PERCENTILES,
    HORIZONS,
    Implications,
    ModelMoments,
    Posterior,
    RegimePremia,
    Response,
    RestrictedMode,
    regime_source,
)

RESPONSE_QUARTERS, PATH_QUARTERS = 40, 250
MATURITIES = (12, 40)  # quarters
SOURCES = (*SHOCKS[:-1], *map(regime_source, CHAINS))
_RULES = {  # reported name: (variable in the model, scale factor)
    "consumption": ("c", PERCENT),
    "real_rate": ("r_bar", ANNUAL),
    "equity_premium": ("premium", ANNUAL),
    "equity_price": ("p", PERCENT),
}


class _Outputs(NamedTuple):
    """The decision rules of some named variables, and the law of motion of their states."""

    names: tuple[str, ...]
    dynamics: Dynamics
    rules: Quadratic


def implications(estimate: Posterior | RestrictedMode, paths: int, seed: int) -> Implications:
    """Solve the model, and compute its moments, responses, variance shares and premia.

    Parameters
    ----------
    estimate
        The model is solved at `estimate.point()`. The bands of the responses are percentiles over
        its posterior draws. A mode has no draws, so its bands have zero width.
    paths, seed
        The number of paths, each of `PATH_QUARTERS`, and the seed of the simulation that checks the
        analytic standard deviations.

    Returns
    -------
    Implications
        Rates in percent a year, and levels and variance shares in percent.
    """
    values = estimate.point()
    p = structural(values)
    drawn = estimate.parameter_draws() if isinstance(estimate, Posterior) else []
    centre, draws = responses(p), [responses(structural(x)) for x in drawn]

    def with_band(source: str, name: str) -> Response:
        lines = [draw[source][name] for draw in draws or [centre]]
        lower, upper = (np.percentile(lines, level, axis=0) for level in BAND_PERCENTILES)
        return Response(centre=centre[source][name], lower=lower, upper=upper)

    return Implications(
        sample=estimate.sample,
        moments=moments(values, paths, np.random.default_rng(seed)),
        draws=len(draws),
        responses={
            source: {name: with_band(source, name) for name in names}
            for source, names in centre.items()
        },
        decompositions=decompositions(values, estimate.last_regimes),
        premia={case: premia_by_regime(q) for case, q in preference_cases(p).items()},
        last_regimes=estimate.last_regimes,
    )


def preference_cases(p: Parameters) -> dict[str, Parameters]:
    """Return the three cases of Figure C.1: as given, without habits, and with expected utility."""
    return {
        "baseline": p,
        "no_habits": replace(p, h=0.0),
        "expected_utility": replace(p, gamma=p.psi),
    }


def premia_by_regime(p: Parameters) -> RegimePremia:
    """Return the risk premia in each regime, in percent a year."""
    economy = solve(p)
    bonds, chains = economy.bonds(MATURITIES), economy.dynamics.chains
    return RegimePremia(
        excess_return_3y=ANNUAL * bonds.excess_returns[:, 0],
        excess_return_10y=ANNUAL * bonds.excess_returns[:, 1],
        term_premium_10y=ANNUAL * bonds.term_premia[:, 1],
        equity_premium=ANNUAL * economy.rows("premium").constant[:, 0],
        ergodic=chains.ergodic,
        technology=chains.high[:, CHAINS.index("technology")],
    )


def moments(values: Mapping[str, float], paths: int, rng: np.random.Generator) -> ModelMoments:
    """Return the observables' unconditional moments, measurement errors included.

    `values` has every parameter. The moments are analytic, except `simulated_sd`, which is from
    `paths` simulations and includes the quadratic terms.
    """
    economy = solve(structural(values))
    dynamics, outputs = economy.dynamics, observed(economy).times(ANNUAL)
    noise = np.square([ANNUAL * values[error_parameter(name)] for name in OBSERVABLES])
    variance = np.diag(autocovariance(dynamics, outputs)) + noise
    simulated = simulate(dynamics, PATH_QUARTERS, paths, rng).of(outputs)

    def by_observable(column: Array) -> dict[str, float]:
        return dict(zip(OBSERVABLES, column, strict=True))

    return ModelMoments(
        mean=by_observable(means(dynamics, outputs)),
        sd=by_observable(np.sqrt(variance)),
        autocorrelation=by_observable(np.diag(autocovariance(dynamics, outputs, lag=1)) / variance),
        simulated_sd=by_observable(np.sqrt(simulated.var(axis=(0, 1)) + noise)),
    )


def responses(p: Parameters) -> dict[str, dict[str, Array]]:
    """Return the generalised impulse responses, (quarters + 1,), by source and variable.

    A source is a shock of one low-regime standard deviation, or a chain's being high, not low.
    """
    result: dict[str, dict[str, Array]] = {source: {} for source in SOURCES}
    for names, dynamics, rules in _outputs(p):
        shocked = len(LAGGED) + np.arange(len(SHOCKS) - 1)
        paths = [
            *shock_responses(dynamics, rules, shocked, RESPONSE_QUARTERS),
            *regime_responses(dynamics, rules, np.arange(len(CHAINS)), RESPONSE_QUARTERS),
        ]
        for source, path in zip(SOURCES, paths, strict=True):
            result[source] |= dict(zip(names, path.T, strict=True))
    return result


def decompositions(
    values: Mapping[str, float], regimes: Mapping[str, float]
) -> dict[str, dict[str, list[float]]]:
    """Return the forecast error variance decomposition in percent, by variable and source.

    Each list has one share for each of `HORIZONS`. `values` has every parameter. `regimes` has the
    probability that each chain is high when the forecast is made; if it is empty, the ergodic
    probabilities are used.
    """
    result, high = {}, np.array([regimes[chain] for chain in CHAINS]) if regimes else None
    for names, dynamics, rules in _outputs(structural(values)):
        variances = forecast_variances(dynamics, rules, HORIZONS, high)[..., len(LAGGED) :]
        for name, by_source in zip(names, variances.transpose(1, 2, 0), strict=True):
            noise = np.full(len(HORIZONS), (ANNUAL * values.get(error_parameter(name), 0.0)) ** 2)
            parts = np.vstack([by_source, noise])
            # Overrides can leave a variable, such as the equity premium, with zero variance.
            shares = 100 * parts / np.maximum(parts.sum(axis=0), 1e-20)
            result[name] = dict(zip((*SOURCES, "measurement"), shares.tolist(), strict=True))
    return result


def _outputs(p: Parameters) -> tuple[_Outputs, _Outputs]:
    """Return the reported variables of the economy, and those of its flexible-price version."""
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
