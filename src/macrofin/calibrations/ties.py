"""Tie a Dynare file's parameters to the preferences, as in `theta0: preferences.theta0^0.25`."""

import functools
import math
from collections.abc import Mapping
from dataclasses import fields

from macrofin.calibrations.parameters import PARAMETERS
from macrofin.dynare.expressions import Dual, Evaluator, constant
from macrofin.dynare.source import Place
from macrofin.dynare.syntax import Node, parse
from macrofin.habit.economy import Preferences
from macrofin.validation import unknown_name

PREFIX = "preferences."
PREFERENCES = {f"{PREFIX}{field.name}": field.name for field in fields(Preferences)}
_PARSED_PREFIX = "preferences__"  # Dynare's grammar has no dots in names


def is_tie(value: object) -> bool:
    """Whether a parameter's setting is an expression in the preferences, and not a number."""
    return isinstance(value, str) and PREFIX in value


def tied_value(name: str, tie: str, values: Mapping[str, float]) -> float:
    """Evaluate the `tie` of the parameter `name` at the `PREFERENCES` in `values`."""
    expression = _parsed(name, tie)
    if not math.isfinite(value := float(_TieEvaluator(values).evaluate(expression).value)):
        raise expression.place.error(f"{tie} is not a finite number.")
    return value


def quarterly_tie(preference: str) -> str:
    """Return the tie that converts a preference, such as "theta0", to quarterly decimals."""
    unit = PARAMETERS[preference].unit
    divided = f" / {unit.scale:g}" if unit.scale != 1 else ""
    root = f"^{1 / unit.power:g}" if unit.power != 1 else ""
    return f"{PREFIX}{preference}{divided}{root}"


@functools.lru_cache(maxsize=256)  # an estimator evaluates the same ties thousands of times
def _parsed(name: str, tie: str) -> Node:
    text = tie.replace(PREFIX, _PARSED_PREFIX)
    return parse(text, [Place(f"The calibration's {name}")], "expression")


class _TieEvaluator(Evaluator):
    def __init__(self, values: Mapping[str, float]) -> None:
        self.values = values

    def lookup(self, name: Node) -> Dual:
        written = name.text.replace(_PARSED_PREFIX, PREFIX)
        if written not in PREFERENCES:
            raise name.place.error(unknown_name("preference", written, PREFERENCES))
        return constant(self.values[written])
