"""Estimate a VAR on the data. The stored result is all that the SMM and the figures need."""

import warnings
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS

from macrofin.arrays import Array
from macrofin.data.samples import (
    MIN_QUARTERS,
    date_range_label,
    quarters_before,
    select,
    warn_if_short,
    with_gaps,
)
from macrofin.empirics.macro_var import BOOTSTRAP_SAMPLES, VARIABLES, VarDesign, explosive_draws
from macrofin.empirics.var import Var
from macrofin.errors import DataError, MacrofinWarning

MAX_EXPLOSIVE_SHARE = 0.05  # of bootstrap draws, before a warning; the papers have up to 0.015


def estimate_var(
    macro: pd.DataFrame,
    design: VarDesign,
    start: str | None,
    end: str | None,
    seed: int,
    leave_out: Sequence[str] | None = None,
) -> dict[str, Any]:
    """Fit a VAR(1) by least squares, and bootstrap the variances of its impulse responses.

    Parameters
    ----------
    macro
        By quarter, `output_gap` in percent, and `inflation` and `funds_rate` in annual percent.
    design
        How the variables enter the VAR, and the horizons that the SMM matches.
    start, end
        The sample's first and last quarter. With no `end` it runs as far as the data do.
    seed
        Seed of the parametric bootstrap.
    leave_out
        Years and quarters that are not used, not even as lags.

    Returns
    -------
    The fields of `var_fit.VarEstimate`.
    """
    first, name = quarters_before(start, 1), "VAR, with its first lag"
    sample = with_gaps(select(macro, VARIABLES, first, end, name=name, leave_out=leave_out))
    var, last = fit_around_gaps(design.series(sample)), design.horizons[-1]
    warn_if_short(var.length, MIN_QUARTERS, "quarters", "a VAR's responses over several years")
    bootstrapped, _ = design.bootstrap(var, last, seed)
    warn_if_explosive(var, seed)
    return {
        "sample": date_range_label(sample.iloc[1:].dropna(), leave_out or ()),
        "design": asdict(design),
        "seed": seed,
        "var": asdict(var),
        "responses": design.moments(design.in_levels(var.responses(last))),
        "variances": design.moments(bootstrapped).var(axis=1, ddof=1),
    }


def warn_if_explosive(var: Var, seed: int) -> None:
    """Warn if many of the VAR's bootstrap draws have a root of one or more."""
    if (explosive := explosive_draws(var, seed)) > MAX_EXPLOSIVE_SHARE * BOOTSTRAP_SAMPLES:
        warnings.warn(
            f"{explosive:,} of the VAR's {BOOTSTRAP_SAMPLES:,} bootstrap draws are explosive, so "
            "its bands and the SMM's weights are unreliable at long horizons.",
            MacrofinWarning,
            stacklevel=3,
        )


def fit_around_gaps(series: Array) -> Var:
    """Estimate a VAR(1) by OLS on `series`, (T, K), which may have missing values.

    A quarter is dropped if it or its lag has a NaN. `length` is then the length of a complete
    sample with the same number of observations.
    """
    known = np.asarray(np.isfinite(series).all(axis=1))
    if known.all():
        return Var.fit(series)
    pairs = np.hstack([series[:-1], series[1:]])[known[:-1] & known[1:]]
    rows, k = len(pairs), series.shape[1]
    if rows + 1 < 4 * k or np.linalg.matrix_rank(pairs - pairs.mean(axis=0)) < 2 * k:
        raise DataError(
            f"The {rows} quarters that remain for the VAR are too few, or its series collinear."
        )
    regressors = np.column_stack([np.ones(rows), pairs[:, :k]])
    fits = [OLS(outcome, regressors).fit() for outcome in pairs[:, k:].T]
    coefficients = np.column_stack([fit.params for fit in fits])
    residuals = np.column_stack([fit.resid for fit in fits])
    return Var(
        intercept=coefficients[0],
        slopes=coefficients[1:].T,
        impact=np.linalg.cholesky(residuals.T @ residuals / (rows - k - 1)),
        mean=series[known].mean(axis=0),
        length=rows + 1,
    )
