"""Estimate a VAR on the data. The stored result is all that the SMM and the figures need."""

import warnings
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd

from macrofin.data.samples import (
    FEWEST_QUARTERS,
    quarters_before,
    select,
    span,
    warn_if_short,
    with_gaps,
)
from macrofin.empirics.macro_var import VARIABLES, VarDesign, explosive_draws
from macrofin.empirics.var import Var
from macrofin.errors import MacrofinWarning

MAX_EXPLOSIVE_SHARE = 0.05  # of bootstrap draws, before a warning; the papers have up to 0.015


def estimate_var(
    macro: pd.DataFrame,
    design: VarDesign,
    start: str,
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
    var, last = Var.fit_around_gaps(design.series(sample)), design.horizons[-1]
    warn_if_short(var.length, FEWEST_QUARTERS, "quarters", "a VAR's responses over several years")
    bootstrapped, _ = design.bootstrap(var, last, seed)
    explosive, draws = explosive_draws(var, seed), bootstrapped.shape[-1]
    if explosive > MAX_EXPLOSIVE_SHARE * draws:
        warnings.warn(
            f"{explosive:,} of the VAR's {draws:,} bootstrap draws are explosive, so its bands "
            "and the SMM's weights are unreliable at long horizons.",
            MacrofinWarning,
            stacklevel=2,
        )
    return {
        "sample": span(sample.iloc[1:].dropna(), leave_out or ()),
        "design": asdict(design),
        "seed": seed,
        "var": asdict(var),
        "responses": design.moments(design.in_levels(var.responses(last))),
        "variances": design.moments(bootstrapped).var(axis=1, ddof=1),
    }
