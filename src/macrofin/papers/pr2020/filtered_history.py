"""The model's states filtered from the data, for `figure_history`."""

import numpy as np
import pandas as pd

from macrofin.data.samples import select, span, years
from macrofin.habit.history import (
    LOCKDOWN,
    SURPRISE_BP,
    filter_states,
    in_model_timing,
    market_conditions,
    surplus_correlations,
)
from macrofin.habit.solution import Solution
from macrofin.papers.pr2020.results import FilteredHistory, SurplusCorrelation

SAMPLES = 400  # the mean correlation then has a standard error of about 0.02
COVERAGE = 0.8  # of the range of correlations in the note


def filtered_history(
    solution: Solution, panel: pd.DataFrame, start: str, end: str | None, seed: int
) -> FilteredHistory:
    """Return market conditions by quarter, and how well such a filter does on simulated data."""
    macro = in_model_timing(select(panel, panel.columns, start, end, name="history"))
    history = market_conditions(solution, filter_states(solution.economy, macro))
    correlations = surplus_correlations(solution.economy, macro, SAMPLES, seed)
    lower, upper = np.quantile(correlations, [(1 - COVERAGE) / 2, (1 + COVERAGE) / 2])
    return FilteredHistory(
        **history.assign(year=years(macro.index)).to_dict(orient="list"),
        sample=span(macro),
        lockdown=[quarter for quarter in macro.index.astype(str) if quarter in LOCKDOWN],
        surprise_bp=SURPRISE_BP,
        surplus_correlation=SurplusCorrelation(
            mean=correlations.mean(),
            lower=lower,
            upper=upper,
            coverage=COVERAGE,
            samples=SAMPLES,
            quarters=len(macro),
        ),
    )
