"""Fit each variant's preferences to yields, and compute the risk premia that they imply."""

import contextlib
import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS

from macrofin.affine.cross_section import PreferenceFit, fit_preferences
from macrofin.affine.identification import near_optimal_fits, rmse_difference
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import TRENDS, StateProcess
from macrofin.affine.sampler import Chain
from macrofin.affine.yield_errors import MAX_ROOT, MIN_GAMMA, MIN_PAYOUT
from macrofin.arrays import Array
from macrofin.data.samples import select
from macrofin.errors import NumericsError
from macrofin.papers.cw2020.inputs import (
    MATURITIES,
    PERSISTENT_ROOT,
    RESTRICTIONS,
    VARIANTS,
    Restriction,
)
from macrofin.papers.cw2020.moments import LEVEL_AND_SLOPE, mean_curve, yield_moments
from macrofin.papers.cw2020.ranges import ranges, rounding_errors
from macrofin.papers.cw2020.results import (
    Band,
    FittedPreferences,
    Line,
    PreferenceEstimates,
    Premia,
    PremiaPaths,
    RestrictedFit,
    TermStructure,
)
from macrofin.papers.cw2020.sampling import (
    check_length,
    decimal_years,
    percentile_band,
    pooled,
    sample_dates,
)

_LIMITS = (
    f"γ of at least {MIN_GAMMA}, consumption of at least {MIN_PAYOUT}% of wealth a year, "
    f"roots under Q of at most {MAX_ROOT}, and the lowest fixed point of each β"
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
    halvings: int,
) -> tuple[PreferenceEstimates, TermStructure, Premia]:
    """Fit each of `VARIANTS` to yields, at the posterior means of its parameters and states.

    Parameters
    ----------
    chains
        The MCMC chains of each model, by its name in `MODELS`.
    macro : (T, 2)
        The inflation and consumption growth on which the chains were run, in monthly decimals.
    yields : (months, maturities)
        At `MATURITIES`, in monthly decimals, on some or all of the dates of `macro`.
    starts
        The number of points from which each search starts.
    halvings
        The number of bisections that locate each end of a range; see `near_optimal_fits`.

    Returns
    -------
    PreferenceEstimates, TermStructure, Premia
        The estimates, with their ranges and the estimates under `RESTRICTIONS`; the implied moments
        of yields and risk premia; and the time series of yields and risk premia.
    """
    estimates, limits, moments, paths, variant_ranges = {}, {}, {}, {}, {}
    restricted: dict[str, RestrictedFit] = {}
    target = yields.to_numpy()
    for variant, (model, _, _) in VARIANTS.items():
        draws = pooled(chains[model])
        process = StateProcess.from_theta(draws.theta.mean(axis=0))
        states = _states(draws.states.mean(axis=0), macro, yields)
        fit, others = _fit(variant, process, states, target, starts)
        estimates[variant] = _fitted_preferences(draws, fit, states, target)
        limits[variant] = fit.limits_reached
        moments[variant] = yield_moments(fit.bonds, states)
        paths[variant] = _by_date(fit, _states(draws.states, macro, yields))
        restricted |= {name: _restricted_fit(x, fit, states, target) for name, x in others.items()}
        end_points = [end for x in (fit, *others.values()) for end in x.end_points]
        variant_ranges[variant] = ranges(
            near_optimal_fits(fit, end_points, states, target, MATURITIES, halvings), states
        )

    sample, observed = sample_dates(yields), 1200 * target
    data = {name: observed @ weights for name, weights in LEVEL_AND_SLOPE.items()}
    return (
        PreferenceEstimates(
            sample=sample,
            limits=_LIMITS,
            limits_reached=limits,
            **estimates,
            restricted=restricted,
            ranges=variant_ranges,
            rounding_errors=rounding_errors(variant_ranges),
        ),
        TermStructure(
            sample=sample,
            units="percent a year",
            months=MATURITIES,
            data=mean_curve(observed),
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
    dates = 1 + macro.index.get_indexer(yields.index)
    states = np.empty((*paths.shape[:-2], 2 + paths.shape[-2], len(dates)))
    states[..., :2, :] = macro.loc[yields.index].to_numpy().T
    for i in range(paths.shape[-2]):  # one at a time, to avoid a large temporary array
        states[..., 2 + i, :] = paths[..., i, dates]
    return states.swapaxes(-1, -2)


def _fit(
    variant: str, process: StateProcess, states: Array, yields: Array, starts: int
) -> tuple[PreferenceFit, dict[str, PreferenceFit]]:
    """Return a variant's unrestricted fit, and its restricted fits by name.

    The unrestricted search also starts from the restricted optima, so it fits at least as well.
    """
    restricted: dict[str, PreferenceFit] = {}

    def fit(restriction: Restriction) -> PreferenceFit:
        return fit_preferences(
            process,
            states,
            yields,
            MATURITIES,
            preference_shock=VARIANTS[variant][1],
            starts=starts,
            held=restriction.held,
            min_mean_root=PERSISTENT_ROOT if restriction.persistent else None,
            extra_starts=[earlier.point for earlier in restricted.values()],
        )

    for name, restriction in RESTRICTIONS.items():
        if restriction.variant == variant:
            with contextlib.suppress(NumericsError):  # the table says that none was found
                restricted[name] = fit(restriction)
    return fit(Restriction(variant, {})), restricted


def _restricted_fit(
    fit: PreferenceFit, free: PreferenceFit, states: Array, yields: Array
) -> RestrictedFit:
    moments = yield_moments(fit.bonds, states)
    return RestrictedFit(
        beta=fit.beta,
        gamma=fit.preferences.gamma,
        psi=fit.preferences.psi,
        phi_q=_phi_q(fit),
        rmse=_rmse(fit.bonds.yields(states, MATURITIES), yields),
        gap_se=rmse_difference(fit, free, states, yields, MATURITIES)[1],
        slope=moments.slope,
        term_premium=moments.mean_term_premium[-1],
    )


def _phi_q(fit: PreferenceFit) -> Array:
    return (fit.bonds.process.phi_g - fit.preferences.tilt)[TRENDS, TRENDS].ravel()


def _rmse(fitted: Array, yields: Array) -> float:
    """Return the root mean squared error, in annual percent, of yields in monthly decimals."""
    return 1200 * math.sqrt(np.mean((fitted - yields) ** 2))


def _fitted_preferences(
    chain: Chain, fit: PreferenceFit, states: Array, yields: Array
) -> FittedPreferences:
    preferences = fit.preferences
    regressors = np.column_stack([np.ones(len(states)), 1200 * states[:, 2:]])
    unrestricted = np.column_stack([OLS(y, regressors).fit().fittedvalues for y in yields.T])
    return FittedPreferences(
        theta=chain.theta.mean(axis=0),
        beta=fit.beta,
        gamma=preferences.gamma,
        psi=preferences.psi,
        mean_pc=fit.mean_pc,
        phi_q=_phi_q(fit),
        lambda_g=preferences.lambda_g[TRENDS, TRENDS].ravel(),
        rmse=_rmse(fit.bonds.yields(states, MATURITIES), yields),
        unrestricted_rmse=_rmse(unrestricted, yields),
    )


def _by_date(fit: PreferenceFit, draws: Array) -> PremiaPaths:
    """Return yields and risk premia by date, at the mean of the `draws`, (draws, dates, 4 + H).

    Series that are affine in the state also get percentile bands across the draws. The level of
    each draw of h reflects its own draw of the parameters, whereas the fit fixes the parameters at
    their mean. Preferences fitted to that draw would absorb the difference in level, so each draw's
    series is shifted to the same sample mean before the bands are computed.
    """
    states, longest = draws.mean(axis=0), MATURITIES[-1]

    def band(series: Callable[[Array], Array]) -> Band:
        # The series is affine, so its loadings avoid a copy of the draws for every maturity.
        loadings = series(np.eye(states.shape[1])) - series(np.zeros(states.shape[1]))
        paths = draws @ loadings
        paths += series(states).mean() - paths.mean(axis=1, keepdims=True)
        return _band(1200 * paths)

    return PremiaPaths(
        level=band(lambda s: fit.bonds.yields(s, MATURITIES) @ LEVEL_AND_SLOPE["level"]),
        slope=band(lambda s: fit.bonds.yields(s, MATURITIES) @ LEVEL_AND_SLOPE["slope"]),
        term_premium=band(lambda s: fit.bonds.term_premia(s, longest)[..., 0]),
        excess_return=Line(mean=1200 * fit.bonds.excess_returns(states, longest)[:, 0]),
        sharpe_ratio=Line(mean=math.sqrt(12) * fit.bonds.sharpe_ratios(states, longest)[:, 0]),
    )


def _band(draws: Array) -> Band:
    lower, upper = percentile_band(draws)
    return Band(lower=lower, upper=upper, mean=draws.mean(axis=0))
