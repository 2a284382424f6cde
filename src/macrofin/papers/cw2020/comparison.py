"""Creal and Wu's entry in the comparison across papers, from the fitted term structure."""

from typing import Any

from macrofin.comparison.quantities import CURVE, KEYS, entry
from macrofin.papers.cw2020.results import TermStructure

NO_STOCKS = "The model has no stock market: its consumption claim serves only to value utility."
REMARK = (
    "Four factors with the preference shock; averages over the sample's months at the smoothed "
    "states, with term premia over the one-month rate."
)


def compare(term_structure: TermStructure) -> dict[str, Any]:
    """Return the comparison's quantities for the four-factor model with the preference shock."""
    months, model = term_structure.months, term_structure.four_factor
    yields, five_years = dict(zip(months, model.mean_yield, strict=True)), months.index(60)
    too_long = f"The model is fitted to yields of up to {max(months) / 12:g} years."
    found = {
        "short_rate": yields[3],
        "term_premium_5y": model.mean_term_premium[five_years],
        "term_premium_sd_5y": model.term_premium_volatility[five_years],
        **{f"slope_{n}y": yields[12 * n] - yields[3] for n in CURVE if 12 * n in months},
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
