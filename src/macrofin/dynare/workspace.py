"""MATLAB's workspace: the variables that the MATLAB lines of a file can read.

Dynare copies a parameter there whenever the file assigns it. The model's variables are never
there, so in a MATLAB line `pi` is 3.14159 even if inflation has that name.
"""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from macrofin.dynare import matlab
from macrofin.dynare.equations import no_value
from macrofin.dynare.expressions import Dual, Evaluator, constant
from macrofin.dynare.syntax import Node
from macrofin.errors import SettingsError


class Workspace(Evaluator):
    """Holds MATLAB variables, and evaluates expressions in them.

    Each of `variables` is a number, a loaded array or struct, or the error to raise if it is used.
    The parameters in `overrides` keep those values, whatever the file assigns or loads.
    """

    is_matlab = True

    def __init__(self, folder: Path, overrides: Mapping[str, float]) -> None:
        self.variables: dict[str, Any] = {"pi": math.pi, "true": 1.0, "false": 0.0, **overrides}
        self._overrides = overrides
        self._scripts = {path.stem for path in folder.glob("*.m")}
        self._path_extended = False

    def update(self, variables: Mapping[str, Any]) -> None:
        self.variables |= {name: x for name, x in variables.items() if name not in self._overrides}

    def may_change_model(self, code: matlab.MatlabStatement) -> bool:
        """Return whether the next MATLAB statement may set parameters, shocks or the steady state.

        It may if it assigns to M_ or oo_, or calls a function such as eval or an .m file in the
        model's folder. An unknown name may be such a file too, if the statement is a lone call, or
        if addpath has put other folders on MATLAB's path.
        """
        if code.uses & (matlab.SETS_VALUES | self._scripts) or {"M_", "oo_"} & set(code.assigns):
            return True
        if code.first in ("addpath", "path") and not code.assigns:
            self._path_extended = True
        unknown = any(x not in matlab.KNOWN_NAMES and x not in self.variables for x in code.uses)
        return unknown and (code.is_bare or self._path_extended)

    def value(self, expression: Node) -> Any:
        """Return the array or struct that a name stands for, or else the expression's number."""
        if expression.kind in ("NAME", "FIELD"):
            return self._variable(expression)
        return self.number(expression)

    def lookup(self, name: Node) -> Dual:
        numbers = self._numbers(name)
        if numbers.size != 1:
            raise name.place.unsupported(
                f"'{name.text}' holds {numbers.size} numbers. Choose one, as in {name.text}(1)."
            )
        return constant(numbers.item())

    def call(self, node: Node) -> Dual:
        if not self.is_indexing(node):
            return super().call(node)
        return self.element(node.parts[0], [self.number(index) for index in node.parts[1:]])

    def is_indexing(self, call: Node) -> bool:
        """Return whether name(...) takes an element of a variable, and does not call a function."""
        return call.kind == "call" and call.parts[0].text.partition(".")[0] in self.variables

    def element(self, name: Node, indices: Sequence[float]) -> Dual:
        """Return name(i) or name(i, j). Indices start at 1, and a lone one counts down columns."""
        numbers = self._numbers(name)
        if len(indices) == 1:
            numbers = numbers.ravel(order="F")
        elif numbers.ndim < 2:  # a vector from a .mat file has lost its orientation
            numbers = numbers.reshape((1, -1) if indices[0] == 1 else (-1, 1))
        if len(indices) != numbers.ndim or not all(
            index == int(index) and 1 <= index <= size
            for index, size in zip(indices, numbers.shape, strict=True)
        ):
            listed = ", ".join(f"{index:g}" for index in indices)
            raise name.place.error(f"'{name.text}' has no element ({listed}).")
        return constant(numbers[tuple(int(index) - 1 for index in indices)])

    def _variable(self, name: Node) -> Any:
        """Return the value of a name, or of a struct's field such as p.rho."""
        value: Any = self.variables
        for key in name.text.split("."):
            if not isinstance(value, dict) or key not in value:
                raise no_value(name)
            if isinstance(value := value[key], SettingsError):
                raise value
        return value

    def _numbers(self, name: Node) -> np.ndarray:
        value = self._variable(name)
        if not isinstance(value, list) and (numbers := np.asarray(value)).dtype.kind in "biuf":
            return numbers
        raise name.place.unsupported(f"'{name.text}' does not hold plain numbers. Assign a number.")
