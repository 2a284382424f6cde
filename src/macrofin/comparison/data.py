"""The compared quantities, measured in US data."""

import pandas as pd

from macrofin.comparison.quantities import entry
from macrofin.comparison.results import DataQuantities
from macrofin.comparison.statistics import summarise
from macrofin.data.samples import date_range_label, quarters_before, select

FIRST_QUARTER = pd.Period("1961Q3")  # of bond returns: both yield curves start in June 1961


def summarise_data(panel: pd.DataFrame, start: str, end: str | None) -> DataQuantities:
    """Compute the quantities over a model's sample, starting no earlier than `FIRST_QUARTER`.

    `panel` is the quarterly panel `comparison`. `start` and `end` are quarters such as "1960Q1". If
    `end` is None, the sample runs to the end of the data.
    """
    first = max(quarters_before(start, 0), FIRST_QUARTER)
    sample = select(panel, list(panel.columns), first, end, name="comparison")
    undefined = {"leverage": "The market's leverage is not measured."}
    return DataQuantities(
        **entry(summarise(sample), undefined=undefined), sample=date_range_label(sample)
    )
