"""Standard errors of the moments of returns. Tables import this module, so it needs no pandas."""

import math
from collections.abc import Mapping
from typing import Any

from macrofin.empirics.constants import NO_VARIATION


def return_standard_errors(moments: Mapping[str, Any], sample: str) -> dict[str, float]:
    """Standard errors of the `return_moments` of a sample such as "2001Q2 to 2019Q2".

    They take returns to be independent and normal, so that the moments are all that they need.
    Fat tails make the true errors larger, above all those of the volatilities.
    """
    quarters = _length(sample)
    errors = {}
    for name in ("equity", "nominal_bond", "real_bond", "breakeven"):
        volatility = moments.get(f"{name}_volatility", 0.0)
        if volatility <= NO_VARIATION or quarters < 3:
            continue
        of_mean = 2 * volatility / math.sqrt(quarters)
        errors[f"{name}_volatility"] = of_volatility = volatility / math.sqrt(2 * (quarters - 1))
        # By the delta method: Jensen's term makes the premium depend on the volatility too.
        errors[f"{name}_premium"] = math.hypot(of_mean, volatility / 100 * of_volatility)
        slope = volatility / 100 - moments[f"{name}_sharpe"]
        errors[f"{name}_sharpe"] = math.hypot(of_mean, slope * of_volatility) / volatility
        if correlation := moments.get(f"{name}_correlation"):
            # The ratio of the two volatilities in this sample; the stocks' own may be longer.
            ratio = moments[f"{name}_beta"] / correlation
            unexplained = max(1 - correlation**2, 0.0)
            errors[f"{name}_beta"] = ratio * math.sqrt(unexplained / (quarters - 2))
            errors[f"{name}_correlation"] = unexplained / math.sqrt(quarters - 1)
    return errors


def _length(sample: str) -> int:
    """Count the quarters of "2001Q2 to 2019Q2", or of "2001Q2 to 2024Q4 without 2008Q4, 2020"."""
    dates, _, gaps = sample.partition(" without ")
    first, last = (_quarter_number(quarter) for quarter in dates.split(" to "))
    return last - first + 1 - sum(1 if "Q" in gap else 4 for gap in gaps.split(", ") if gap)


def _quarter_number(quarter: str) -> int:
    year, within_year = quarter.split("Q")
    return 4 * int(year) + int(within_year)
