"""Execute a file's assignments up to its first command, to get the values that Dynare would use."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.dynare import keywords, matlab, shocks
from macrofin.dynare.equations import Values, value_of
from macrofin.dynare.expressions import Dual, Evaluator
from macrofin.dynare.model_file import ModelFile
from macrofin.dynare.source import Place
from macrofin.dynare.statements import ASSIGNMENT, MATLAB, Statement
from macrofin.dynare.steady_state import evaluate_steady_state_model, steady_state
from macrofin.dynare.syntax import Node, parse
from macrofin.errors import SettingsError
from macrofin.validation import unknown_name

_ADVICE = "Write plain assignments such as `beta = 0.99;` in its place, one to a line."
_ESTIMATION_COMMANDS = ("estimation", "method_of_moments")
_SETS_VALUES = (ASSIGNMENT, "shocks", "initval", "endval")


@dataclass(frozen=True, kw_only=True, eq=False)
class AssignedValues:
    """The values at the first command that simulates or estimates the model."""

    values: Values  # the parameters, the shocks' means, and initial guesses for the variables
    covariance: Array  # of the shocks, (n_shocks, n_shocks), in the file's units
    check_steady_state: bool  # False after the option nocheck or diffuse_filter
    notes: tuple[str, ...]  # warnings about statements that were ignored


def run_assignments(model: ModelFile, changes: Mapping[str, float]) -> AssignedValues:
    """Execute the assignments and the shocks, initval and endval blocks, up to the first command.

    `changes` override parameters by name, and parameters that the file computes from those are
    recomputed.
    """
    for name in changes:
        if name not in model.parameters:
            raise SettingsError(unknown_name("parameter", name, model.parameters))
        if name in model.calibrated:
            problem = f"'{name}' cannot be set, as steady_state_model computes it here."
            raise model.calibrated[name].error(f"{problem} Set what it is computed from.")
    interpreter, notes = _Interpreter(model, changes), []
    for position, statement in enumerate(model.program):
        if statement.kind in keywords.COMMANDS:
            notes = _warnings_at(statement, model.program[position + 1 :])
            # As in Dynare: a model with trends need not have a steady state.
            interpreter.check &= not statement.has_option("diffuse_filter")
            break
        interpreter.execute(statement)
    return AssignedValues(
        values=interpreter.values,
        covariance=interpreter.covariance,
        check_steady_state=interpreter.check,
        notes=(*notes,),
    )


class _Interpreter(Evaluator):
    """Executes statements in order, and keeps the values that they assign.

    `helpers` holds MATLAB variables, which are not declared but may appear in later assignments.
    """

    def __init__(self, model: ModelFile, changes: Mapping[str, float]) -> None:
        self.model, self.changes, self.check = model, changes, True
        self.values: dict[str, float | SettingsError] = {
            **dict.fromkeys([*model.variables, *model.shocks], 0.0),
            **changes,
        }
        self.helpers: dict[str, float | SettingsError] = {"pi": math.pi}
        self.covariance = np.zeros((len(model.shocks),) * 2)
        self._branches: list[Place] = []  # the MATLAB loops and conditionals that are still open
        self._pending_steady: Values | None = None  # the values at a `steady` not yet carried out

    def execute(self, statement: Statement) -> None:
        kind = statement.kind
        if kind in keywords.UNSUPPORTED_BEFORE_COMMAND:
            raise statement.place.error(f"{kind}: {keywords.UNSUPPORTED_BEFORE_COMMAND[kind]}")
        if kind in _SETS_VALUES and self._branches:
            raise statement.place.error(
                f"this depends on the MATLAB code of line {self._branches[-1].line}, which is not "
                "run. Use @#if or @#for in its place."
            )
        if kind == ASSIGNMENT:
            self._assign(statement)
        elif kind == MATLAB:
            self._skip_matlab(statement)
        elif kind == "shocks":
            self.covariance = shocks.apply_shocks_block(
                self.covariance, statement, self.model, self.number
            )
        elif kind in ("initval", "endval") and not statement.has_option("learnt_in"):
            self._set_guesses(statement)
        elif kind in keywords.STEADY_STATE_COMMANDS:
            self.check &= not statement.has_option("nocheck")
            if kind == "steady" or self.model.steady_state_model:
                self._pending_steady = dict(self.values)

    def lookup(self, name: Node) -> Dual:
        if not self.model.is_declared(name.text):
            return value_of(name, self.helpers)
        if name.text in self.model.variables or name.text in self.model.calibrated:
            self._solve_steady()
        return value_of(name, self.values)

    def number(self, expression: Node) -> float:
        if not math.isfinite(value := float(self.evaluate(expression).value)):
            raise expression.place.error("this is not a finite number.")
        return value

    def _solve_steady(self) -> None:
        """Carry out a pending `steady` command.

        It changes the variables and the parameters that steady_state_model sets. Few files read
        those afterwards, so it is deferred until one does.
        """
        if self._pending_steady is not None:
            solve = evaluate_steady_state_model if self.model.steady_state_model else steady_state
            solved, self._pending_steady = solve(self.model, self._pending_steady), None
            for name in (*self.model.variables, *self.model.calibrated):
                self.values[name] = solved[name]

    def _value_or_error(self, text: str, statement: Statement) -> float | SettingsError:
        """Evaluate an assignment. An error is returned, and raised only if the value is used."""
        try:
            return self.number(parse(text, statement.places, "assignment").parts[1])
        except SettingsError as error:
            return error

    def _assign(self, statement: Statement) -> None:
        name, _, formula = (part.strip() for part in statement.text.partition("="))
        if re.search("(?<![<>!=])=(?!=)", formula):  # a second '=' means a missing ';'
            statement.parsed("assignment")  # raises the syntax error
        if name in self.model.calibrated:
            self._solve_steady()
        if name not in self.changes:
            self.values[name] = self._value_or_error(statement.text, statement)

    def _set_guesses(self, block: Statement) -> None:
        self._solve_steady()
        for name, guess in (entry.parsed("assignment").parts for entry in block.entries):
            if name.text not in self.model.variables and name.text not in self.model.shocks:
                raise name.place.error(f"{block.kind} sets '{name.text}', which is not a variable.")
            self.values[name.text] = self.number(guess)

    def _skip_matlab(self, statement: Statement) -> None:
        """Record the MATLAB variables that a line assigns, and reject code that may set values."""
        place = statement.place
        for code in matlab.split_statements(statement.text, self.model.path.parent):
            if code.may_set_values:
                raise place.error(
                    f"`{code.text[:40]}` is read as MATLAB code, which may set parameters and "
                    f"is not run. {_ADVICE}"
                )
            if declared := [name for name in code.assigns if name in self.model.parameters]:
                raise place.error(f"MATLAB code sets '{declared[0]}' here. {_ADVICE}")
            simple_assignment = re.match(r"(\w+)\s*=", code.text)
            if simple_assignment and self.model.is_declared(simple_assignment[1]):
                name = simple_assignment[1]
                raise place.error(f"'{name}' is not a parameter. Give it a value in initval.")
            if code.nesting:
                self._branches = (
                    [*self._branches, place] if code.nesting > 0 else self._branches[:-1]
                )
            for name in code.assigns:
                value = (
                    self._value_or_error(code.text, statement)
                    if simple_assignment and not self._branches
                    else None
                )
                unknown = f"'{name}' comes from MATLAB code, which is not run. Give it a number."
                self.helpers[name] = value if isinstance(value, float) else place.error(unknown)


def _warnings_at(command: Statement, later: list[Statement]) -> list[str]:
    """Return warnings that `command` estimates nothing here, and that later changes are ignored."""
    if command.has_option("partial_information"):
        raise command.place.error("partial information is not supported. Remove that option.")
    notes = []
    if command.kind in _ESTIMATION_COMMANDS:
        notes.append(
            f"{command.place}: {command.kind} is not run, so the parameters and shocks are those "
            "assigned before it, not estimates."
        )
    named = (f"{name} (line {x.place.line})" for x in later for name in _changed_by(x))
    changes = list(dict.fromkeys(named))
    if changes:
        more = f", and {len(changes) - 10} more" if len(changes) > 10 else ""
        notes.append(
            f"{command.place}: the values in force at this {command.kind} are used. Later changes "
            f"are not: {', '.join(changes[:10])}{more}."
        )
    return notes


def _changed_by(statement: Statement) -> list[str]:
    """Return the names of the parameters that a statement changes, or else the kind of block."""
    if statement.kind == ASSIGNMENT:
        return [statement.text.partition("=")[0].strip()]
    if statement.kind == MATLAB:
        names = re.findall(r"set_param_value\s*\(\s*['\"]?(\w*)", statement.text)
        return names + re.findall(r"^(M_\.(?:params|Sigma_e))\b[^=]*=", statement.text)
    changes = (*_SETS_VALUES, *_ESTIMATION_COMMANDS, *keywords.UNSUPPORTED_BEFORE_COMMAND)
    return [statement.kind] if statement.kind in changes else []
