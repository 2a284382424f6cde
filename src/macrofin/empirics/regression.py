"""Least squares with robust standard errors, for regressions on actual data."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrofin.empirics.results import Coefficient, Regression
from macrofin.errors import DataError


def regress(
    data: pd.DataFrame, outcome: str, regressors: Sequence[str], *, newey_west_lags: int = 0
) -> Regression:
    """Regress on a constant and `regressors`, with HC1 or Newey-West standard errors."""
    from statsmodels.regression.linear_model import OLS  # here, as it takes a second to import

    design = data[list(regressors)].assign(constant=1.0)
    if len(design) <= design.shape[1] or np.linalg.matrix_rank(design) < design.shape[1]:
        raise DataError(
            f"Cannot regress {outcome} on {' and '.join(regressors)}: the {len(design)} "
            "observations are too few, or a regressor does not vary."
        )
    errors = {"cov_type": "HAC", "cov_kwds": {"maxlags": newey_west_lags}}
    fit = OLS(data[outcome], design).fit(
        use_t=True, **(errors if newey_west_lags else {"cov_type": "HC1"})
    )
    terms = {
        name: Coefficient(estimate=fit.params[name], se=fit.bse[name], p_value=fit.pvalues[name])
        for name in design
    }
    return Regression(
        terms=terms, observations=len(design), r2=fit.rsquared, adjusted_r2=fit.rsquared_adj
    )
