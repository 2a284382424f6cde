"""The VECM of Appendix E.1, whose impulse responses the SMM matches and Figure 2 draws."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from macrofin.empirics.macro_var import VECM
from macrofin.papers.habit_shared.var_estimate import estimate_var


def estimate_vecm(
    macro: pd.DataFrame,
    start: str | None,
    end: str | None,
    seed: int,
    leave_out: Sequence[str] = (),
) -> dict[str, Any]:
    """Fit a VAR(1) in the output gap, the change in inflation and the funds rate less inflation.

    Parameters
    ----------
    macro
        By quarter, `output_gap` in percent, and `inflation` and `funds_rate` in annual percent.
    start, end
        The sample's first and last quarter. With no `end` it runs as far as the data do.
    seed
        Seed of the bootstrap.
    leave_out
        Years and quarters, such as "2020" and "2008Q4", that are not used, not even as lags.

    Returns
    -------
    The fields of `habit_shared.var_fit.VarEstimate`: the coefficients, and the targeted responses
    with their bootstrap variances, each (51,).
    """
    return estimate_var(macro, VECM, start, end, seed, leave_out)
