"""Least squares with robust standard errors, for regressions on actual data."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from statsmodels.regression.linear_model import OLS

from macrofin.empirics.constants import HAC_LAGS, NO_VARIATION
from macrofin.empirics.results import Coefficient, Regression
from macrofin.errors import DataError


def regress(
    data: pd.DataFrame, outcome: str, regressors: Sequence[str], *, newey_west_lags: int = 0
) -> Regression:
    """Regress the column `outcome` on the columns `regressors` and a constant, by OLS.

    Standard errors are heteroskedasticity-robust (HC1). With `newey_west_lags`, they are
    Newey-West errors with that many lags and no small-sample correction. The p-values are
    two-sided, from the t distribution.
    """
    y = data[outcome].astype(float)
    x = data[list(regressors)].astype(float).assign(constant=1.0)
    if len(x) <= x.shape[1] or np.linalg.matrix_rank(x) < x.shape[1]:
        raise DataError(
            f"Cannot regress {outcome} on {' and '.join(regressors)}: the {len(x)} "
            "observations are too few, or a regressor does not vary."
        )
    if newey_west_lags:
        fit = OLS(y, x).fit(cov_type="HAC", cov_kwds={"maxlags": newey_west_lags}, use_t=True)
    else:
        fit = OLS(y, x).fit(cov_type="HC1", use_t=True)
    with np.errstate(divide="ignore", invalid="ignore"):  # a perfect fit has zero standard errors
        terms = {
            name: Coefficient(
                estimate=fit.params[name], se=fit.bse[name], p_value=fit.pvalues[name]
            )
            for name in x.columns
        }
        return Regression(
            terms=terms, observations=len(x), r2=fit.rsquared, adjusted_r2=fit.rsquared_adj
        )


def influence(data: pd.DataFrame, outcome: str, regressors: Sequence[str]) -> pd.DataFrame:
    """Return each observation's contribution to the error in each slope of `regress`.

    The cross-products of these columns give the HC1 covariance of the slopes. Those of columns from
    two regressions give the covariance between their slopes.
    """
    x = data[list(regressors)].astype(float).assign(constant=1.0)
    fit = OLS(data[outcome].astype(float), x).fit()
    scale = np.sqrt(fit.nobs / fit.df_resid)
    return (x @ fit.normalized_cov_params).mul(scale * fit.resid, axis="index")[list(regressors)]


def volatility_standard_error(series: ArrayLike) -> float:
    """Return the Newey-West standard error of the standard deviation of `series`, (T,).

    The variance is the mean of the squared deviations, which are serially correlated if the
    observations overlap or volatility clusters. The delta method converts the standard error of
    that mean, which has `HAC_LAGS` lags. A constant series gets zero.
    """
    values = np.asarray(series)
    volatility = values.std(ddof=1)
    if volatility < NO_VARIATION:
        return 0.0
    squares = (values - values.mean()) ** 2
    fit = OLS(squares, np.ones(len(values))).fit(cov_type="HAC", cov_kwds={"maxlags": HAC_LAGS})
    return float(fit.bse[0] / (2 * volatility))
