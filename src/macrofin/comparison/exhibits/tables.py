"""The comparison's table."""

from collections.abc import Mapping
from string import ascii_lowercase

from macrofin.comparison.layout import Layout
from macrofin.comparison.results import ModelAndData, Quantities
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


def table_models(results: dict[str, ModelAndData], layout: Mapping[str, Layout]) -> Table:
    """Give each model a section, with a row for each of its variants and one for the data."""
    exhibit = Table("Yields, risk premia and betas: models and data", COLUMNS, NOTE)
    footnotes: dict[str, str] = {}  # maps the reason for an empty cell to "(a)", "(b)", ...
    remarks = []

    def cell(result: Quantities, key: str) -> Cell:
        if reason := result.undefined.get(key):
            return footnotes.setdefault(reason, f"({ascii_lowercase[len(footnotes)]})")
        return Number(result.numbers[key], DIGITS.get(key, 2), given=key == "leverage")

    for model, naming in layout.items():
        variants, data = results[model].variants, results[model].data
        exhibit.section(model, f"{naming['name']}, {naming['sample']}")
        for variant, label in naming["labels"].items():
            exhibit.add(variant, label, *(cell(variants[variant], key) for key in COLUMNS))
        exhibit.add("data", "Data", *(cell(data, key) for key in COLUMNS))
        sentences = list(dict.fromkeys(x.remark for x in variants.values() if x.remark))
        if data.sample != naming["sample"]:
            sentences.append(f"The data cover {data.sample}.")
        if sentences:
            remarks += [f"{naming['name']}:", *sentences]
    reasons = [f"{mark} {reason}" for reason, mark in footnotes.items()]
    exhibit.note = " ".join([NOTE, *reasons, *remarks])
    return exhibit
