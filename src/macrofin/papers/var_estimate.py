"""A VAR on the data as a stored estimate: all that the figures and the SMM need of the data."""

from dataclasses import asdict
from typing import Any

import pandas as pd

from macrofin.data.samples import select
from macrofin.empirics.macro_var import VARIABLES, VarDesign
from macrofin.empirics.var import Var


def quarters_before(start: str, quarters: int) -> pd.Period:
    return pd.Period(start).asfreq("Q", how="start") - quarters


def span(sample: pd.DataFrame) -> str:
    """Describe the dates of a sample for an exhibit's note."""
    first, last = (str(date).removesuffix(" 00:00:00") for date in sample.index[[0, -1]])
    return f"{first} to {last}"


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
