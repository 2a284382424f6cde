"""The data's side of the comparison."""

import pandas as pd

from macrofin.comparison.quantities import entry
from macrofin.comparison.results import DataQuantities
from macrofin.comparison.statistics import summarise
from macrofin.data.samples import quarters_before, select, span

FIRST_QUARTER = pd.Period("1961Q3")  # the first with a bond return: both curves start in June 1961


def summarise_data(panel: pd.DataFrame, start: str, end: str | None) -> DataQuantities:
    """Return the quantities over a model's sample, or as much of it as the yield curve covers.

    `panel` is the quarterly panel `comparison`. With no `end`, the sample runs as far as it does.
    """
    first = max(quarters_before(start, 0), FIRST_QUARTER)
    sample = select(panel, list(panel.columns), first, end, name="comparison")
    undefined = {"leverage": "The market's leverage is not measured."}
    return DataQuantities(**entry(summarise(sample), undefined=undefined), sample=span(sample))
