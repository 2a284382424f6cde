"""The data's side of the comparison."""

from typing import Any

import pandas as pd

from macrofin.comparison.quantities import entry
from macrofin.comparison.statistics import summarise
from macrofin.data.samples import quarters_before, select, span

FIRST_QUARTER = pd.Period("1961Q3")  # the first with a bond return: both curves start in June 1961


def over_sample(panel: pd.DataFrame, start: str, end: str | None) -> dict[str, Any]:
    """The numbers over a model's sample, or as much of it as the yield curve covers."""
    first = max(quarters_before(start, 0), FIRST_QUARTER)
    sample = select(panel, list(panel.columns), first, end, name="comparison")
    undefined = {"leverage": "The market's leverage is not measured."}
    return entry(summarise(sample), undefined=undefined) | {"sample": span(sample)}
