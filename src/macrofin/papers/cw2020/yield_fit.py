"""Fit each variant's preferences to yields, and work out the risk premia that they imply."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrofin.affine.bonds import Bonds
from macrofin.affine.cross_section import (
    LARGEST_ROOT,
    LEAST_GAMMA,
    LEAST_PAYOUT,
    Fit,
    fit_preferences,
)
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import TRENDS, StateProcess
from macrofin.affine.sampler import Chain
from macrofin.arrays import Array
from macrofin.data.samples import select
from macrofin.papers.cw2020.inputs import BAND_PERCENTILES, MATURITIES, VARIANTS
from macrofin.papers.cw2020.sampling import describe, long_enough, pooled, years

Values = dict[str, Any]
_LEVEL_AND_SLOPE = {
    "level": np.full(len(MATURITIES), 1 / len(MATURITIES)),
    "slope": np.eye(len(MATURITIES))[-1] - np.eye(len(MATURITIES))[0],
}
_LIMITS = (
    f"γ of at least {LEAST_GAMMA}, consumption of at least {LEAST_PAYOUT}% of wealth a year, and "
    f"roots under Q of at most {LARGEST_ROOT}"
)


def yield_sample(
    panel: pd.DataFrame, macro: pd.DataFrame, start: str, end: str | None
) -> pd.DataFrame:
    """Return the yields of the months that are in the macro sample too, in monthly decimals."""
    columns = [f"yield_{n}" for n in MATURITIES]
    chosen = select(panel, columns, start, end, name="yield_sample")
    return long_enough(chosen.loc[macro.index[0] : macro.index[-1]], "yield_sample") / 1200


def fit_variants(
    chains: Mapping[str, Sequence[Chain]],
    macro: pd.DataFrame,
    yields: pd.DataFrame,
    *,
    starts: int,
) -> dict[str, Values]:
    """Return the results "preferences", "term_structure" and, by date, "premia"."""
    fits, lines, limits = {}, {}, {}
    for variant, (model, shock, _) in VARIANTS.items():
        whole = pooled(chains[model])
        fit, states = _fit(whole, macro, yields, shock, starts)
        fits[variant], limits[variant] = _numbers(whole, fit, states, yields), fit.limits_reached
        lines[variant] = _by_date(fit, _states(whole.states, macro, yields))

    def result(group: str, **rest: Any) -> Values:
        """One group of numbers, by variant."""
        return {
            "sample": describe(yields),
            **rest,
            **{variant: numbers[group] for variant, numbers in fits.items()},
        }

    observed = 1200 * yields.to_numpy()
    return {
        "preferences": result("preferences", limits=_LIMITS, limits_reached=limits),
        "term_structure": result(
            "term_structure", units="percent a year", months=MATURITIES, data=_curve(observed)
        ),
        "premia": {
            "sample": describe(yields),
            "year": years(yields),
            "data": {name: observed @ weights for name, weights in _LEVEL_AND_SLOPE.items()},
            **lines,
        },
    }


def estimated(values: Values) -> tuple[StateProcess, Preferences]:
    """Rebuild one variant of the stored result "preferences"."""
    process, tilt = StateProcess.from_theta(values["theta"]), np.zeros((4, 4))
    tilt[TRENDS, TRENDS] = process.phi_g[TRENDS, TRENDS] - np.reshape(values["phi_q"], (2, 2))
    return process, Preferences(gamma=values["gamma"], psi=values["psi"], tilt=tilt)


def _states(paths: Array, macro: pd.DataFrame, yields: pd.DataFrame) -> Array:
    """Return s = (g, h) on the yields' dates, (..., dates, 4 + H), from a chain's paths."""
    latent = np.swapaxes(paths, -1, -2)[..., 1 + macro.index.get_indexer(yields.index), :]
    observed = np.broadcast_to(macro.loc[yields.index].to_numpy(), (*latent.shape[:-1], 2))
    return np.concatenate([observed, latent], axis=-1)


def _fit(
    chain: Chain, macro: pd.DataFrame, yields: pd.DataFrame, shock: bool, starts: int
) -> tuple[Fit, Array]:
    """Fit at the posterior means of the parameters and the states."""
    process = StateProcess.from_theta(chain.theta.mean(axis=0))
    states = _states(chain.states.mean(axis=0), macro, yields)
    fit = fit_preferences(
        process, states, yields.to_numpy(), MATURITIES, preference_shock=shock, starts=starts
    )
    return fit, states


def _curve(yields: Array) -> Values:
    mean = yields.mean(axis=0)
    return {"mean_yield": mean.tolist()} | {k: mean @ w for k, w in _LEVEL_AND_SLOPE.items()}


def term_structure(bonds: Bonds, states: Array) -> Values:
    """Return moments over `states`, (T, 4 + H), by maturity. Rates are in percent a year."""
    premia = 1200 * bonds.term_premia(states, MATURITIES)
    returns = bonds.excess_returns(states, MATURITIES)
    sharpe = math.sqrt(12) * bonds.sharpe_ratios(states, MATURITIES)
    return {
        **_curve(1200 * bonds.yields(states, MATURITIES)),
        "mean_term_premium": premia.mean(axis=0).tolist(),
        "term_premium_volatility": premia.std(axis=0).tolist(),
        "mean_excess_return": (1200 * returns.mean(axis=0)).tolist(),
        "mean_sharpe_ratio": sharpe.mean(axis=0).tolist(),
        "sharpe_ratio_volatility": sharpe.std(axis=0).tolist(),
    }


def _numbers(chain: Chain, fit: Fit, states: Array, yields: pd.DataFrame) -> Values:
    observed, fitted = 1200 * yields.to_numpy(), 1200 * fit.bonds.yields(states, MATURITIES)
    preferences = fit.preferences
    regressors = np.column_stack([np.ones(len(states)), 1200 * states[:, 2:]])
    unrestricted = regressors @ np.linalg.lstsq(regressors, observed)[0]
    return {
        "preferences": {
            "theta": chain.theta.mean(axis=0).tolist(),
            "beta": fit.beta,
            "gamma": preferences.gamma,
            "psi": preferences.psi,
            "mean_pc": fit.mean_pc,
            "phi_q": (fit.bonds.process.phi_g - preferences.tilt)[TRENDS, TRENDS].ravel().tolist(),
            "lambda_g": preferences.lambda_g[TRENDS, TRENDS].ravel().tolist(),
            "rmse": np.sqrt(np.mean((fitted - observed) ** 2)),
            "unrestricted_rmse": np.sqrt(np.mean((unrestricted - observed) ** 2)),
        },
        "term_structure": term_structure(fit.bonds, states),
    }


def _by_date(fit: Fit, draws: Array) -> Values:
    """Series at the mean of the states' `draws`, with bands across the draws where linear.

    Each draw of h has the level of its own draw of the parameters, which the fit holds at their
    mean. Preferences fitted to that draw would absorb the level, so the bands leave it out.
    """
    states, longest = draws.mean(axis=0), MATURITIES[-1]
    draws = draws - draws.mean(axis=1, keepdims=True) + states.mean(axis=0)
    fitted = 1200 * fit.bonds.yields(draws, MATURITIES)
    linear = {name: fitted @ weights for name, weights in _LEVEL_AND_SLOPE.items()}
    linear["term_premium"] = 1200 * fit.bonds.term_premia(draws, longest)[..., 0]
    bands = {name: np.percentile(x, BAND_PERCENTILES, axis=0) for name, x in linear.items()}
    return {
        name: {"lower": lower, "upper": upper, "mean": linear[name].mean(axis=0)}
        for name, (lower, upper) in bands.items()
    } | {
        "excess_return": {"mean": 1200 * fit.bonds.excess_returns(states, longest)[:, 0]},
        "sharpe_ratio": {"mean": math.sqrt(12) * fit.bonds.sharpe_ratios(states, longest)[:, 0]},
    }
