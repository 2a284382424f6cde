"""Fit each variant's preferences to yields, and work out the risk premia that they imply."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from macrofin.affine.bonds import Bonds
from macrofin.affine.cross_section import (
    LARGEST_ROOT,
    LEAST_GAMMA,
    LEAST_PAYOUT,
    PreferenceFit,
    fit_preferences,
)
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import TRENDS, StateProcess
from macrofin.affine.sampler import Chain
from macrofin.arrays import Array
from macrofin.data.samples import select
from macrofin.papers.cw2020.inputs import BAND_PERCENTILES, MATURITIES, VARIANTS
from macrofin.papers.cw2020.results import (
    Band,
    FittedPreferences,
    Line,
    MeanCurve,
    PreferenceEstimates,
    Premia,
    PremiaPaths,
    TermStructure,
    YieldMoments,
)
from macrofin.papers.cw2020.sampling import check_length, decimal_years, pooled, sample_dates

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
    return check_length(chosen.loc[macro.index[0] : macro.index[-1]], "yield_sample") / 1200


def fit_variants(
    chains: Mapping[str, Sequence[Chain]],
    macro: pd.DataFrame,
    yields: pd.DataFrame,
    *,
    starts: int,
) -> tuple[PreferenceEstimates, TermStructure, Premia]:
    """Fit each of `VARIANTS` to yields, at the posterior means of its parameters and states.

    Parameters
    ----------
    chains
        By model.
    macro : (T, 2)
        The inflation and consumption growth on which the chains were run, in monthly decimals.
    yields : (months, maturities)
        At `MATURITIES`, in monthly decimals, on some or all of the dates of `macro`.
    starts
        The number of points from which each search starts.

    Returns
    -------
    PreferenceEstimates, TermStructure, Premia
        The estimates, the moments of yields and risk premia that they imply, and those by date.
    """
    estimates, limits, moments, paths = {}, {}, {}, {}
    for variant, (model, shock, _) in VARIANTS.items():
        draws = pooled(chains[model])
        fit, states = _fit(draws, macro, yields, shock, starts)
        estimates[variant] = _fitted_preferences(draws, fit, states, yields)
        limits[variant] = fit.limits_reached
        moments[variant] = yield_moments(fit.bonds, states)
        paths[variant] = _by_date(fit, _states(draws.states, macro, yields))

    sample, observed = sample_dates(yields), 1200 * yields.to_numpy()
    data = {name: observed @ weights for name, weights in _LEVEL_AND_SLOPE.items()}
    return (
        PreferenceEstimates(sample=sample, limits=_LIMITS, limits_reached=limits, **estimates),
        TermStructure(
            sample=sample,
            units="percent a year",
            months=MATURITIES,
            data=_mean_curve(observed),
            **moments,
        ),
        Premia(sample=sample, year=decimal_years(yields), data=data, **paths),
    )


def rebuild_model(fitted: FittedPreferences) -> tuple[StateProcess, Preferences]:
    """Return the state process and the preferences of one variant's stored estimates."""
    process, tilt = StateProcess.from_theta(fitted.theta), np.zeros((4, 4))
    tilt[TRENDS, TRENDS] = process.phi_g[TRENDS, TRENDS] - np.reshape(fitted.phi_q, (2, 2))
    return process, Preferences(gamma=fitted.gamma, psi=fitted.psi, tilt=tilt)


def _states(paths: Array, macro: pd.DataFrame, yields: pd.DataFrame) -> Array:
    """Return s = (g, h) on the yields' dates, (..., dates, 4 + H), from a chain's paths."""
    latent = np.swapaxes(paths, -1, -2)[..., 1 + macro.index.get_indexer(yields.index), :]
    observed = np.broadcast_to(macro.loc[yields.index].to_numpy(), (*latent.shape[:-1], 2))
    return np.concatenate([observed, latent], axis=-1)


def _fit(
    chain: Chain, macro: pd.DataFrame, yields: pd.DataFrame, shock: bool, starts: int
) -> tuple[PreferenceFit, Array]:
    """Fit at the posterior means of the parameters and the states."""
    process = StateProcess.from_theta(chain.theta.mean(axis=0))
    states = _states(chain.states.mean(axis=0), macro, yields)
    fit = fit_preferences(
        process, states, yields.to_numpy(), MATURITIES, preference_shock=shock, starts=starts
    )
    return fit, states


def _mean_curve(yields: Array) -> MeanCurve:
    mean = yields.mean(axis=0)
    level, slope = mean @ _LEVEL_AND_SLOPE["level"], mean @ _LEVEL_AND_SLOPE["slope"]
    return MeanCurve(mean_yield=mean, level=level, slope=slope)


def yield_moments(bonds: Bonds, states: Array) -> YieldMoments:
    """Return moments over `states`, (T, 4 + H), by maturity. Rates are in percent a year."""
    premia = 1200 * bonds.term_premia(states, MATURITIES)
    returns = bonds.excess_returns(states, MATURITIES)
    sharpe = math.sqrt(12) * bonds.sharpe_ratios(states, MATURITIES)
    return YieldMoments(
        **vars(_mean_curve(1200 * bonds.yields(states, MATURITIES))),
        mean_term_premium=premia.mean(axis=0),
        term_premium_volatility=premia.std(axis=0),
        mean_excess_return=1200 * returns.mean(axis=0),
        mean_sharpe_ratio=sharpe.mean(axis=0),
        sharpe_ratio_volatility=sharpe.std(axis=0),
    )


def _fitted_preferences(
    chain: Chain, fit: PreferenceFit, states: Array, yields: pd.DataFrame
) -> FittedPreferences:
    observed, fitted = 1200 * yields.to_numpy(), 1200 * fit.bonds.yields(states, MATURITIES)
    preferences = fit.preferences
    regressors = np.column_stack([np.ones(len(states)), 1200 * states[:, 2:]])
    unrestricted = regressors @ np.linalg.lstsq(regressors, observed)[0]
    return FittedPreferences(
        theta=chain.theta.mean(axis=0),
        beta=fit.beta,
        gamma=preferences.gamma,
        psi=preferences.psi,
        mean_pc=fit.mean_pc,
        phi_q=(fit.bonds.process.phi_g - preferences.tilt)[TRENDS, TRENDS].ravel(),
        lambda_g=preferences.lambda_g[TRENDS, TRENDS].ravel(),
        rmse=np.sqrt(np.mean((fitted - observed) ** 2)),
        unrestricted_rmse=np.sqrt(np.mean((unrestricted - observed) ** 2)),
    )


def _by_date(fit: PreferenceFit, draws: Array) -> PremiaPaths:
    """Series at the mean of the states' `draws`, with bands across the draws where linear.

    Each draw of h has the level of its own draw of the parameters, which the fit holds at their
    mean. Preferences fitted to that draw would absorb the level, so the bands leave it out.
    """
    states, longest = draws.mean(axis=0), MATURITIES[-1]
    draws = draws - draws.mean(axis=1, keepdims=True) + states.mean(axis=0)
    fitted = 1200 * fit.bonds.yields(draws, MATURITIES)
    return PremiaPaths(
        level=_band(fitted @ _LEVEL_AND_SLOPE["level"]),
        slope=_band(fitted @ _LEVEL_AND_SLOPE["slope"]),
        term_premium=_band(1200 * fit.bonds.term_premia(draws, longest)[..., 0]),
        excess_return=Line(mean=1200 * fit.bonds.excess_returns(states, longest)[:, 0]),
        sharpe_ratio=Line(mean=math.sqrt(12) * fit.bonds.sharpe_ratios(states, longest)[:, 0]),
    )


def _band(draws: Array) -> Band:
    lower, upper = np.percentile(draws, BAND_PERCENTILES, axis=0)
    return Band(lower=lower, upper=upper, mean=draws.mean(axis=0))
