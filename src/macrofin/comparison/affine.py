"""Creal and Wu's side of the comparison, from their model's fitted term structure."""

from typing import Any

from macrofin.comparison.contract import CURVE, KEYS, entry

VARIANT = "four_factor"  # with the preference shock
TOO_LONG = "The model is fitted to yields of up to five years."
NO_STOCKS = "The model has no stock market: its consumption claim serves only to value utility."
REMARK = (
    "Four factors with the preference shock; averages over the sample's months at the smoothed "
    "states, with term premia over the one-month rate."
)


def compare(term_structure: dict[str, Any]) -> dict[str, Any]:
    """Pick the numbers out of the estimate `term_structure`, with their Monte Carlo errors."""
    months = term_structure["months"]

    def at(name: str, maturity: int) -> tuple[float, float]:
        i = months.index(maturity)
        error = term_structure["monte_carlo_errors"].get(f"{VARIANT}/{name}[{i}]", 0.0)
        return term_structure[VARIANT][name][i], error

    short, short_error = at("mean_yield", 3)
    found = {
        "short_rate": (short, short_error),
        "term_premium_5y": at("mean_term_premium", 60),
        "term_premium_sd_5y": at("term_premium_volatility", 60),
    }
    for years in (n for n in CURVE if 12 * n in months):
        long, long_error = at("mean_yield", 12 * years)
        # The sum bounds a difference's error, however the two are correlated.
        found[f"slope_{years}y"] = long - short, long_error + short_error
    return entry(
        {key: value for key, (value, _) in found.items()},
        undefined={
            key: TOO_LONG if key.startswith(("slope", "term_premium")) else NO_STOCKS
            for key in KEYS
            if key not in found
        },
        errors={key: error for key, (_, error) in found.items()},
        remark=REMARK,
    )
