"""Asymptotic standard errors of the moments of returns."""

import math
from collections.abc import Mapping
from typing import Any

from macrofin.empirics.constants import NO_VARIATION


def return_standard_errors(moments: Mapping[str, Any], sample: str) -> dict[str, float]:
    """Return the standard errors of `moments`, a result of `return_moments`, in the same units.

    `sample` gives the dates, such as "2001Q2 to 2019Q2". The formulas assume i.i.d. normal returns,
    so they need only the moments and the number of quarters. Fat tails make the true errors larger,
    especially those of the volatilities.
    """
    quarters = _count_quarters(sample)
    errors = {}
    for name in ("equity", "nominal_bond", "real_bond", "breakeven"):
        volatility = moments.get(f"{name}_volatility", 0.0)
        if volatility <= NO_VARIATION or quarters < 3:
            continue
        mean_se = 2 * volatility / math.sqrt(quarters)
        errors[f"{name}_volatility"] = volatility_se = volatility / math.sqrt(2 * (quarters - 1))
        # By the delta method: Jensen's term makes the premium depend on the volatility too.
        errors[f"{name}_premium"] = math.hypot(mean_se, volatility / 100 * volatility_se)
        slope = volatility / 100 - moments[f"{name}_sharpe"]
        errors[f"{name}_sharpe"] = math.hypot(mean_se, slope * volatility_se) / volatility
        if correlation := moments.get(f"{name}_correlation"):
            # Bond over stock volatility in the bond's sample; the stocks' sample may be longer.
            ratio = moments[f"{name}_beta"] / correlation
            unexplained = max(1 - correlation**2, 0.0)
            errors[f"{name}_beta"] = ratio * math.sqrt(unexplained / (quarters - 2))
            errors[f"{name}_correlation"] = unexplained / math.sqrt(quarters - 1)
    return errors


def _count_quarters(sample: str) -> int:
    """Count the quarters of "2001Q2 to 2019Q2", or of "2001Q2 to 2024Q4 without 2008Q4, 2020"."""
    dates, _, gaps = sample.partition(" without ")
    first, last = (_quarter_number(quarter) for quarter in dates.split(" to "))
    return last - first + 1 - sum(1 if "Q" in gap else 4 for gap in gaps.split(", ") if gap)


def _quarter_number(quarter: str) -> int:
    year, within_year = quarter.split("Q")
    return 4 * int(year) + int(within_year)
