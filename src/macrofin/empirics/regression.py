"""Least squares with robust standard errors, for regressions on actual data."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import scipy

from macrofin.empirics.results import Coefficient, Regression
from macrofin.errors import DataError


def regress(
    data: pd.DataFrame, outcome: str, regressors: Sequence[str], *, newey_west_lags: int = 0
) -> Regression:
    """Regress on a constant and `regressors`, with HC1 or Newey-West standard errors.

    The results are those of statsmodels, whose import would take most of a job's time.
    """
    names, y = [*regressors, "constant"], data[outcome].to_numpy(float)
    x = np.column_stack([*(data[name].to_numpy(float) for name in regressors), np.ones(len(y))])
    rows, freedom = len(y), len(y) - len(names)
    if freedom <= 0 or np.linalg.matrix_rank(x) < len(names):
        raise DataError(
            f"Cannot regress {outcome} on {' and '.join(regressors)}: the {rows} "
            "observations are too few, or a regressor does not vary."
        )
    weights = np.linalg.pinv(x)
    estimates = weights @ y
    residuals = y - x @ estimates
    influence = weights * residuals  # of each observation on each estimate
    variances = np.square(influence).sum(axis=1) * (1 if newey_west_lags else rows / freedom)
    for lag in range(1, newey_west_lags + 1):
        covariances = (influence[:, lag:] * influence[:, :-lag]).sum(axis=1)
        variances += 2 * (1 - lag / (newey_west_lags + 1)) * covariances
    errors = np.sqrt(variances)
    with np.errstate(divide="ignore", invalid="ignore"):  # a perfect fit has no errors
        p_values = 2 * scipy.special.stdtr(freedom, -np.abs(estimates / errors))
        unexplained = residuals @ residuals / np.square(y - y.mean()).sum()
    return Regression(
        terms={
            name: Coefficient(estimate=estimates[i], se=errors[i], p_value=p_values[i])
            for i, name in enumerate(names)
        },
        observations=rows,
        r2=1 - unexplained,
        adjusted_r2=1 - unexplained * (rows - 1) / freedom,
    )
