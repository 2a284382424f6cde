"""Creal and Wu's side of the comparison, from their model's fitted term structure."""

from typing import Any

from macrofin.comparison.quantities import CURVE, KEYS, entry

VARIANT = "four_factor"  # with the preference shock
NO_STOCKS = "The model has no stock market: its consumption claim serves only to value utility."
REMARK = (
    "Four factors with the preference shock; averages over the sample's months at the smoothed "
    "states, with term premia over the one-month rate."
)


def compare(term_structure: dict[str, Any]) -> dict[str, Any]:
    """Pick the numbers out of the estimate `term_structure`."""
    months = term_structure["months"]

    def at(name: str, maturity: int) -> float:
        return term_structure[VARIANT][name][months.index(maturity)]

    too_long = f"The model is fitted to yields of up to {max(months) / 12:g} years."
    short = at("mean_yield", 3)
    found = {
        "short_rate": short,
        "term_premium_5y": at("mean_term_premium", 60),
        "term_premium_sd_5y": at("term_premium_volatility", 60),
        **{f"slope_{n}y": at("mean_yield", 12 * n) - short for n in CURVE if 12 * n in months},
    }
    return entry(
        found,
        undefined={
            key: too_long if key.startswith(("slope", "term_premium")) else NO_STOCKS
            for key in KEYS
            if key not in found
        },
        remark=REMARK,
    )
