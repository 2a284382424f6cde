"""The comparison's table."""

from collections.abc import Mapping, Sequence
from string import ascii_lowercase
from typing import Any

from macrofin.comparison.exhibits.groups import Values, groups
from macrofin.exhibits.table import Cell, Number, Table

COLUMNS = {
    "short_rate": "Yield: 3m",
    "slope_1y": "Slope: 1y",
    "slope_5y": "Slope: 5y",
    "slope_10y": "Slope: 10y",
    "term_premium_5y": "Term premium: 5y",
    "term_premium_10y": "Term premium: 10y",
    "term_premium_sd_5y": "Its s.d.: 5y",
    "term_premium_sd_10y": "Its s.d.: 10y",
    "equity_premium": "Stocks: Premium",
    "equity_volatility": "Stocks: s.d.",
    "equity_sharpe": "Stocks: Sharpe",
    "leverage": "Stocks: Leverage",
    "beta_5y": "Bond beta: 5y",
    "beta_10y": "Bond beta: 10y",
}
DIGITS = {"equity_volatility": 1, "leverage": 1}
NOTE = (
    "Means and standard deviations (s.d.) are in percent a year. Yields are nominal and "
    "continuously compounded, and a slope is a yield less the three-month one. The term premium is "
    "the yield less the average short rate expected over the bond's life; the data's is Adrian, "
    "Crump and Moench's estimate. Returns are quarterly, nominal, in logs and over the short rate, "
    "and the equity premium includes Jensen's term. Stocks have each model's own leverage. The "
    "beta is the slope of a bond's return on theirs. The data are at the ends of the quarters of "
    "each model's sample."
)


def table(*results: Values, layout: Sequence[Mapping[str, Any]]) -> Table:
    exhibit = Table("Yields, risk premia and betas: models and data", list(COLUMNS.values()), NOTE)
    marks: dict[str, str] = {}  # of the reasons for empty cells
    remarks = []

    def cell(result: Values, key: str) -> Cell:
        if reason := result["undefined"].get(key):
            return marks.setdefault(reason, f"({ascii_lowercase[len(marks)]})")
        return Number(result["numbers"][key], DIGITS.get(key, 2), given=key == "leverage")

    for group in groups(results, layout):
        exhibit.section(f"{group.name}, {group.sample}")
        for label, result in (group.variants | {"Data": group.data}).items():
            exhibit.add(label, *(cell(result, key) for key in COLUMNS))
        said = list(dict.fromkeys(r["remark"] for r in group.variants.values() if r["remark"]))
        if group.data["sample"] != group.sample:
            said.append(f"The data cover {group.data['sample']}.")
        remarks += [f"{group.name}:", *said] if said else []
    reasons = [f"{mark} {reason}" for reason, mark in marks.items()]
    exhibit.note = " ".join([NOTE, *reasons, *remarks])
    return exhibit
