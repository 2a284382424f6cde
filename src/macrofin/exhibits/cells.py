"""Cells and rows that the papers' tables have in common."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from macrofin.exhibits.table import STAR_LEVELS, Number, Table

PUBLISHED_RUNS = 2  # both habit papers average two runs of 10,000 quarters
STARS_NOTE = "*, ** and *** mark p-values below {:.0%}, {:.0%} and {:.0%}.".format(*STAR_LEVELS)


def simulated(moments: Mapping[str, Any], name: str, digits: int = 2) -> Number:
    """A mean over runs, with the sampling error of its difference from a published mean."""
    error = moments["run_sd"][name] * math.sqrt(1 / PUBLISHED_RUNS + 1 / moments["runs"])
    return Number(moments["mean"][name], digits, sampling_error=error)


def simulation_note(moments: Mapping[str, Any]) -> str:
    """Say how simulated moments were computed."""
    grid = "the paper's grid" if moments["numerics"] == "paper" else "converged numerics"
    return (
        f"Model values average {moments['runs']} runs of {moments['quarters']:,} quarters, priced "
        f"with {grid}."
    )


def in_words(count: float) -> str:
    """Spell out a whole number below ten, as a sentence would."""
    words = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    return words[int(count)] if count in range(len(words)) else f"{count:,g}"


def measured(data: Mapping[str, Any], errors: Mapping[str, float], name: str) -> Number | None:
    """A moment of the data, if they have it, with its standard error if that is known."""
    return Number(data[name], standard_error=errors.get(name, 0.0)) if name in data else None


def coefficient(fit: Mapping[str, Any], term: str, digits: int = 2) -> tuple[Number, Number]:
    """A regression coefficient with its stars, and its standard error."""
    estimate = fit["terms"][term]
    return (
        Number(
            estimate["estimate"], digits, p_value=estimate["p_value"], standard_error=estimate["se"]
        ),
        Number(estimate["se"], digits, parentheses=True),
    )


def add_regressions(
    table: Table, fits: Sequence[Mapping[str, Any]], terms: Mapping[str, str]
) -> None:
    """Add one column for each regression: `terms`, by name and label, then size and fit."""
    for term, label in {**terms, "constant": "Constant"}.items():
        pairs = [
            coefficient(fit, term, 3 if fit["terms"][term]["se"] < 0.01 else 2)
            if term in fit["terms"]
            else (None, None)
            for fit in fits
        ]
        table.add(label, *(estimate for estimate, _ in pairs))
        table.add(f"{label}, s.e.", *(error for _, error in pairs), show_label=False)
    table.add("Observations", *(Number(fit["observations"], 0) for fit in fits))
    table.add("R²", *(fit["r2"] for fit in fits))
    table.add("Adjusted R²", *(fit["adjusted_r2"] for fit in fits))
