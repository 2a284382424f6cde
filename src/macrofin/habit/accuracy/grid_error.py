"""The error of the papers' grid relative to the converged solver, and the text that reports it.

`calibrations.pricing` measures the error.
"""

from collections.abc import Sequence
from dataclasses import dataclass

SWITCH_IN_SCENARIO = "Set 'numerics: converged' in the scenario for accurate prices."
SWITCH_IN_COMMAND = "Add --numerics converged for accurate prices."


@dataclass(frozen=True, kw_only=True)
class GridError:
    """The price-consumption ratio under both solvers, at zero macro states."""

    paper: float
    converged: float | None  # None if the converged solver raises an error
    refusal: str = ""  # that error's message
    surplus: float = 0.0  # the ŝ at which the ratios are compared

    @property
    def relative(self) -> float | None:
        """The relative error of the papers' grid, paper / converged − 1, or None if unknown."""
        return None if self.converged is None else self.paper / self.converged - 1

    def describe(self, parameters: str, switch: str) -> str:
        """Return a sentence that reports the error.

        `parameters` is a phrase such as "these parameters", and `switch` is a closing sentence on
        how to switch to converged numerics.
        """
        if self.relative is None:
            return (
                f"At {parameters}, the papers' grid cannot be checked: the converged solver gives "
                f"no price. {self.refusal}"
            )
        where = f"at a surplus of {self.surplus:g}" if self.surplus else "in the steady state"
        return (
            f"At {parameters}, the papers' grid gives a price-consumption ratio of "
            f"{self.paper:.1f} {where}, {_distance(self.relative)} the converged "
            f"{self.converged:.1f}. {switch}"
        )


def describe_sweep(errors: Sequence[GridError]) -> str:
    """Return a sentence that reports the range of the errors over a parameter sweep."""
    known = [error.relative for error in errors if error.relative is not None]
    if not known:
        return (
            "The papers' grid cannot be checked: the converged solver gives no price at any of "
            "the values drawn."
        )
    low, high = _distance(min(known)), _distance(max(known))
    extent = low if low == high else f"between {low} and {high}"
    refused = len(errors) - len(known)
    unchecked = f"; that solver gives no price at {refused} of the {len(errors)}" if refused else ""
    return (
        "At the values drawn, the steady-state price-consumption ratio on the papers' grid is "
        f"{extent} the converged solver's{unchecked}. {SWITCH_IN_SCENARIO}"
    )


def _distance(relative: float) -> str:
    return f"{abs(relative):.1%} {'below' if relative < 0 else 'above'}"
