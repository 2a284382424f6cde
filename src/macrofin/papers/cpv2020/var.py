"""The targets of the SMM: a period's VAR responses, and correlations with the output gap."""

from typing import Any

import pandas as pd

from macrofin.data.samples import date_range_label, select
from macrofin.empirics.constants import AVERAGE_QUARTERS
from macrofin.empirics.macro_var import VARIABLES, VarDesign, five_year_correlation
from macrofin.errors import DataError
from macrofin.papers.habit_shared.var_estimate import estimate_var

# Appendix F, whose n = 1 is the impact.
DESIGN = VarDesign(error_correction=False, lag_data_gap=True, horizons=(0, 1, 3, 11, 19, 39))


def estimate_period_var(
    macro: pd.DataFrame, start: str, end: str | None, seed: int
) -> dict[str, Any]:
    """Estimate the VAR of Appendix F.1, and the correlations (F.19) and (F.20).

    Parameters
    ----------
    macro
        The quarterly panel: the output gap in percent, inflation and the funds rate in annual
        percent.
    start, end
        The sample. The five-year averages run past its end; with no end, the correlations leave
        out the last dates.
    seed
        Seeds the bootstrap of the responses' variances.

    Returns
    -------
    dict
        The values to store. The search reads them as `smm.VarTargets`, and Table 4 as
        `results.GapCorrelations`.
    """
    sample = select(macro, VARIABLES, start, end, name="macro")
    last = sample.index[-1] + AVERAGE_QUARTERS - 1 if end else None
    ahead = select(macro, VARIABLES, start, last, name="macro, with five years ahead")
    if len(ahead) < AVERAGE_QUARTERS + 2:
        raise DataError(
            f"The macro data, {date_range_label(ahead)}, are too short for five-year averages. "
            "Start the sample earlier."
        )
    gap = ahead["output_gap"].to_numpy()[: len(ahead) - AVERAGE_QUARTERS + 1]
    return estimate_var(macro, DESIGN, start, end, seed) | {
        "inflation_gap_correlation": float(sample["inflation"].corr(sample["output_gap"])),
        **{
            f"{name}_5y_gap_correlation": float(five_year_correlation(gap, ahead[name].to_numpy()))
            for name in ("inflation", "funds_rate")
        },
    }
