"""A VAR on the data as a stored estimate: all that the figures and the SMM need of the data."""

from dataclasses import asdict
from typing import Any

import pandas as pd

from macrofin.data.samples import quarters_before, select, span
from macrofin.empirics.macro_var import VARIABLES, VarDesign
from macrofin.empirics.var import Var


def estimate_var(
    macro: pd.DataFrame, design: VarDesign, start: str, end: str | None, seed: int
) -> dict[str, Any]:
    """Fit the VAR, and bootstrap the variances of its targeted responses."""
    sample = select(
        macro, VARIABLES, quarters_before(start, 1), end, name="VAR, with its first lag"
    )
    var, last = Var.fit(design.series(sample)), design.horizons[-1]
    bootstrapped, _ = design.bootstrap(var, last, seed)
    return {
        "sample": span(sample.iloc[1:]),
        "design": asdict(design),
        "seed": seed,
        "var": asdict(var),
        "responses": design.moments(design.in_levels(var.responses(last))),
        "variances": design.moments(bootstrapped).var(axis=1, ddof=1),
    }
