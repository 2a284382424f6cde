"""Cells and rows that the papers' tables have in common."""

import math
from collections.abc import Mapping, Sequence

from macrofin.empirics.results import Regression
from macrofin.exhibits.table import STAR_LEVELS, Number, Symbol, Table

STARS_NOTE = "*, ** and *** mark p-values below {:.0%}, {:.0%} and {:.0%}.".format(*STAR_LEVELS)


def in_words(count: float) -> str:
    """Write a whole number below ten as a word, and any other number in digits."""
    words = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    return words[int(count)] if count in range(len(words)) else f"{count:,g}"


def significant(value: float, *, scale: float | None = None, given: bool = False) -> Number:
    """Return a cell with at least two decimals, and three significant digits of `scale`.

    The scale is by default the value itself, which then gets at least three decimals.
    """
    size = abs(value if scale is None else scale) or 1
    digits = max(3 if scale is None else 2, 2 - math.floor(math.log10(size)))
    return Number(value, min(digits, 8), given=given)


def symbol_or_name(tex: str, name: str) -> Symbol | str:
    """Return the cell of a parameter's TeX name if that is plain mathematics, or else its name."""
    from macrofin.exhibits.mathematics import plain_mathematics  # few tables need matplotlib

    return Symbol(mathematics) if (mathematics := plain_mathematics(tex)) else name


def coefficient(fit: Regression, term: str, digits: int = 2) -> tuple[Number, Number]:
    """Return two cells: a coefficient with its significance stars, and its standard error."""
    found = fit.terms[term]
    return (
        Number(found.estimate, digits, p_value=found.p_value, standard_error=found.se),
        Number(found.se, digits, parentheses=True),
    )


def add_regressions(
    table: Table, fits: Sequence[Regression | None], terms: Mapping[str, str]
) -> None:
    """Add the rows of a regression table, with one column for each regression in `fits`.

    `terms` maps each regressor's name to its label. Each gets a row of coefficients and a row of
    standard errors. The constant, the number of observations, R² and adjusted R² follow. A
    regression that is None leaves its column empty.
    """
    for term, label in {**terms, "constant": "Constant"}.items():
        pairs = [
            coefficient(fit, term, 3 if fit.terms[term].se < 0.01 else 2)
            if fit and term in fit.terms
            else (None, None)
            for fit in fits
        ]
        table.add(term, label, *(estimate for estimate, _ in pairs))
        table.add(f"{term}_se", f"{label}, s.e.", *(error for _, error in pairs), show_label=False)
    counts = (Number(fit.observations, 0) if fit else None for fit in fits)
    table.add("observations", "Observations", *counts)
    table.add("r2", "R²", *(fit.r2 if fit else None for fit in fits))
    table.add("adjusted_r2", "Adjusted R²", *(fit.adjusted_r2 if fit else None for fit in fits))
