"""Regressions of stochastically detrended consumption on the output gap, for Figure A.1."""

import pandas as pd

from macrofin.data.samples import date_range_label, select, years
from macrofin.empirics.regression import regress
from macrofin.empirics.results import Regression
from macrofin.papers.cpv2020.constants import NEWEY_WEST_LAGS, PHI_GRID
from macrofin.papers.cpv2020.results import DetrendedSeries, DetrendingFits

PHI = 0.93  # the paper's smoothing of trend consumption, per quarter
CONTROLS = {"gap": [], "with_inflation": ["inflation"], "with_funds_rate": ["funds_rate"]}


def detrend_consumption(
    macro: pd.DataFrame, consumption: pd.DataFrame, start: str, end: str | None
) -> tuple[DetrendingFits, DetrendedSeries]:
    """Regress log consumption, less the exponential average of its past, on the output gap.

    Parameters
    ----------
    macro, consumption
        The quarterly panels of these names. The average starts where consumption does.
    start, end
        The sample of the regressions. With no end it runs as far as the data do.

    Returns
    -------
    DetrendingFits
        The regressions, and the smoothing that fits the output gap best.
    DetrendedSeries
        Detrended consumption and the fitted values, in percent.
    """
    sample = _with_detrended_consumption(macro, consumption, start, end, PHI)
    fits = {name: _regress_on_gap(sample, controls) for name, controls in CONTROLS.items()}
    correlations = {
        phi: _with_detrended_consumption(macro, consumption, start, end, phi)
        .corr()
        .loc["detrended", "output_gap"]
        for phi in PHI_GRID
    }
    best_phi = max(correlations, key=correlations.__getitem__)
    regressions = DetrendingFits(
        sample=date_range_label(sample),
        phi=PHI,
        fits=fits,
        correlation=correlations[PHI],
        best_phi=best_phi,
        best_correlation=correlations[best_phi],
    )
    series = DetrendedSeries(
        sample=date_range_label(sample),
        phi=PHI,
        year=list(years(sample.index)),
        detrended=list(sample["detrended"]),
        gap=_fitted_values(fits["gap"], sample),
        with_inflation=_fitted_values(fits["with_inflation"], sample),
        with_funds_rate=_fitted_values(fits["with_funds_rate"], sample),
    )
    return regressions, series


def _with_detrended_consumption(
    macro: pd.DataFrame, consumption: pd.DataFrame, start: str, end: str | None, phi: float
) -> pd.DataFrame:
    """Return the sample of `macro`, with detrended log consumption in the column `detrended`.

    The trend is the exponentially weighted average of past log consumption, with the smoothing
    parameter `phi`. It starts at the first observation of consumption, which may precede `start`.
    """
    first = consumption["consumption"].first_valid_index()
    level = select(consumption, ["consumption"], first, end, name="consumption")["consumption"]
    series = macro.assign(detrended=level - level.ewm(alpha=1 - phi, adjust=False).mean().shift())
    return select(series, series.columns, start, end, name="detrended consumption")


def _regress_on_gap(sample: pd.DataFrame, controls: list[str]) -> Regression:
    return regress(sample, "detrended", ["output_gap", *controls], newey_west_lags=NEWEY_WEST_LAGS)


def _fitted_values(fit: Regression, sample: pd.DataFrame) -> list[float]:
    regressors = sample.assign(constant=1)
    fitted: pd.Series = sum(term.estimate * regressors[name] for name, term in fit.terms.items())
    return list(fitted)
