"""Bond-stock betas from daily returns, as in Campbell, Pflueger and Viceira's Appendix F.6."""

import warnings

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa.statespace.sarimax import SARIMAX

from macrofin.empirics.constants import BAND_STANDARD_ERRORS, NO_VARIATION
from macrofin.errors import DataError, NumericsError

MIN_QUARTERS = 12  # to estimate the filter's four parameters


def quarterly_comovement(daily: pd.DataFrame) -> pd.DataFrame:
    """Return each quarter's `beta` and `correlation` of daily `bond` with daily `stock` returns."""
    rows = {
        quarter: _beta_and_correlation(days[["bond", "stock"]].dropna())
        for quarter, days in daily.groupby(daily.index.to_period("Q"))
        if len(days) > 1
    }
    return pd.DataFrame(rows, index=["beta", "correlation"]).T.rename_axis("quarter")


def _beta_and_correlation(days: pd.DataFrame) -> tuple[float, float]:
    """Regress `bond` on `stock` and a constant. Both results are zero if a return is constant."""
    if len(days) < 2 or days.std().min() < NO_VARIATION:
        return 0.0, 0.0
    fit = OLS(days["bond"], days[["stock"]].assign(constant=1.0)).fit()
    return fit.params["stock"], days["bond"].corr(days["stock"])


def filter_noisy_ar1(observed: pd.Series) -> tuple[dict[str, float], pd.DataFrame]:
    """Separate a persistent component from noise with the Kalman filter, eqs. (F.33) to (F.48).

    The quarterly series `observed` is modelled as a mean, plus an AR(1), plus white noise, and
    fitted by maximum likelihood.

    Returns
    -------
    dict
        The estimates: `mean`, `persistence`, `shock_sd` of the AR(1), and `noise_sd`.
    pandas.DataFrame
        The `filtered` mean plus AR(1), and the `lower` and `upper` limits of its 95% band.
    """
    if len(observed) < MIN_QUARTERS or observed.nunique() == 1:
        raise DataError(
            f"Cannot filter the {observed.name} over {len(observed)} quarters: it needs at least "
            f"{MIN_QUARTERS} quarters, and a series that is not constant."
        )
    scale = observed.std()  # the optimiser needs variances near one
    model = SARIMAX(
        observed.to_numpy() / scale, np.ones(len(observed)), order=(1, 0, 0), measurement_error=True
    )
    with warnings.catch_warnings(action="ignore"):  # convergence is checked below
        start = [observed.mean() / scale, 0.9, 0.3, 0.1]
        fit = model.fit(start, method="nm", maxiter=5000, xtol=1e-9, ftol=1e-12, disp=False)
    if not fit.mle_retvals["converged"]:
        raise NumericsError(
            f"The maximum likelihood estimation of the {observed.name} filter did not converge."
        )
    mean, persistence, noise_variance, shock_variance = fit.params
    parameters = {
        "mean": scale * mean,
        "persistence": persistence,
        "shock_sd": scale * np.sqrt(shock_variance),
        "noise_sd": scale * np.sqrt(noise_variance),
    }
    filtered = scale * (mean + fit.filtered_state[0])
    margin = BAND_STANDARD_ERRORS * scale * np.sqrt(fit.filtered_state_cov[0, 0].clip(0))
    band = {"filtered": filtered, "lower": filtered - margin, "upper": filtered + margin}
    return parameters, pd.DataFrame(band, index=observed.index)
