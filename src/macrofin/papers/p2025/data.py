"""One period's moments and local projections in the data, for Table 2 and Figure 2."""

import pandas as pd

from macrofin.data.samples import select
from macrofin.empirics.regression import regress
from macrofin.papers.habit_shared.annual_data import measure_moments
from macrofin.papers.p2025.results import HORIZONS, PROJECTIONS, DataProjection, PeriodData


def measure_period(panel: pd.DataFrame, start: str, end: str | None) -> PeriodData:
    """Return the moments and the local projections of one period of the panel "journal"."""
    moments = measure_moments(panel, start, end)
    return PeriodData(**vars(moments), projections=project_data(panel, start, end))


def project_data(panel: pd.DataFrame, start: str, end: str | None) -> dict[str, DataProjection]:
    """Estimate the local projections in `PROJECTIONS`, at each horizon h in `HORIZONS`.

    Each regresses the outcome y[t+h] on a constant, z[t] and z[t−1], and reports the slope on z[t]
    with a Newey-West standard error with h lags. All three dates lie within the sample. As in the
    author's code, the output gap is led by one more quarter, to match the model's timing.
    """
    rows = select(panel, ["output_gap", "inflation", "funds_rate"], start, end, name="projections")
    projections = {}
    for name, (y, z) in PROJECTIONS.items():
        terms = []
        for h in HORIZONS:
            outcome = rows[y].shift(-h - (y == "output_gap"))
            design = pd.DataFrame({y: outcome, z: rows[z], "its lag": rows[z].shift()}).dropna()
            terms.append(regress(design, y, [z, "its lag"], newey_west_lags=h).terms[z])
        projections[name] = DataProjection(
            slopes=[term.estimate for term in terms], standard_errors=[term.se for term in terms]
        )
    return projections
