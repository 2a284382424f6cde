"""Execute a file's assignments up to its first command, to get the values that Dynare would use."""

import contextlib
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from macrofin.arrays import Array
from macrofin.dynare import keywords, matlab, shocks
from macrofin.dynare.commands import command_warnings
from macrofin.dynare.equations import Values, value_of
from macrofin.dynare.expressions import Dual, Evaluator
from macrofin.dynare.loaded_files import parse_load, parse_load_params
from macrofin.dynare.model_file import ModelFile
from macrofin.dynare.source import Place
from macrofin.dynare.statements import ASSIGNMENT, MATLAB, Statement
from macrofin.dynare.steady_state import evaluate_steady_state_model, steady_state
from macrofin.dynare.syntax import Node, parse
from macrofin.dynare.workspace import Workspace
from macrofin.errors import MacrofinError, SettingsError
from macrofin.validation import unknown_name

_ADVICE = "Write plain assignments such as `beta = 0.99;` in its place, one to a line."
_SET_PARAM_VALUE = re.compile(r"""set_param_value\s*\(\s*['"](\w+)['"]\s*,(.*)\)""", re.DOTALL)
_ALWAYS_ENTERED = ("for", "parfor", "try")  # MATLAB blocks whose body is taken to be reached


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
    interpreter = _Interpreter(model, changes)
    position = interpreter.run()
    return AssignedValues(
        values=interpreter.values,
        covariance=interpreter.covariance,
        check_steady_state=interpreter.check,
        notes=tuple(command_warnings(model.program, position)),
    )


class _Interpreter(Evaluator):
    """Executes statements in order, and keeps the values that they assign.

    `workspace` holds MATLAB variables, which are not declared but may appear in later assignments.
    """

    def __init__(self, model: ModelFile, changes: Mapping[str, float]) -> None:
        self.model, self.changes, self.check = model, changes, True
        self.values: dict[str, float | SettingsError] = {
            **dict.fromkeys([*model.variables, *model.shocks], 0.0),
            **changes,
        }
        self.workspace = Workspace(model.path.parent, changes)
        self.covariance = np.zeros((len(model.shocks),) * 2)
        # The MATLAB loops and conditionals that are still open, each with its keyword.
        self._branches: list[tuple[str, Place]] = []
        self._conditional_command: Statement | None = None  # a command that may not be reached
        # The `steady` commands not yet carried out: the values at each, and the names that it sets.
        self._pending_steady: list[tuple[Values, Sequence[str]]] = []

    def run(self) -> int:
        """Execute the program up to its first command, and return that command's position.

        Dynare may not reach a command inside a MATLAB conditional. Execution then goes on to the
        next command, and any change of values between the two is refused.
        """
        program = self.model.program
        commands = [i for i, statement in enumerate(program) if statement.kind in keywords.COMMANDS]
        stop = commands[-1] if commands else len(program)
        for position, statement in enumerate(program[: stop + 1]):
            if statement.kind not in keywords.COMMANDS:
                self._execute(statement)
                continue
            # As in Dynare: a model with trends need not have a steady state.
            self.check &= not statement.has_option("diffuse_filter")
            if all(keyword in _ALWAYS_ENTERED for keyword, _ in self._branches):
                stop = position
                break
            self._conditional_command = self._conditional_command or statement
        self._finish_steady()
        return stop

    def lookup(self, name: Node) -> Dual:
        if not self.model.is_declared(name.text):
            return self.workspace.lookup(name)
        if name.text in self.model.variables or name.text in self.model.calibrated:
            self._solve_steady()
        return value_of(name, self.values)

    def call(self, node: Node) -> Dual:
        name, *indices = node.parts
        if self.model.is_declared(name.text) or not self.workspace.is_indexing(node):
            return super().call(node)
        return self.workspace.element(name, [self.number(index) for index in indices])

    def _execute(self, statement: Statement) -> None:
        kind = statement.kind
        if kind in keywords.UNSUPPORTED_BEFORE_COMMAND:
            problem = keywords.UNSUPPORTED_BEFORE_COMMAND[kind]
            raise statement.place.unsupported(f"{kind}: {problem}")
        if kind == ASSIGNMENT or kind in keywords.SET_VALUES:
            self._require_unconditional(statement.place)
        if kind == ASSIGNMENT:
            self._assign(statement)
        elif kind == MATLAB:
            for code in matlab.split_statements(statement.text):
                self._follow_matlab(code, statement)
        elif kind == "shocks":
            self.covariance = shocks.apply_shocks_block(
                self.covariance, statement, self.model, self.number
            )
        elif kind in ("initval", "endval") and not statement.has_option("learnt_in"):
            self._set_guesses(statement)
        elif kind == keywords.LOAD_PARAMS:
            self._load_params(statement)
        elif kind in keywords.STEADY_STATE_COMMANDS:
            self._defer_steady(statement)

    def _require_unconditional(self, place: Place) -> None:
        """Refuse a change of values at `place` if MATLAB code decides whether it applies."""
        if command := self._conditional_command:
            raise command.place.unsupported(
                f"MATLAB code, which is not run, decides whether this {command.kind} is reached, "
                f"and line {place.line} changes values before the next command. Use @#if in its "
                "place."
            )
        if self._branches:
            raise place.unsupported(
                f"this depends on the MATLAB code of line {self._branches[-1][1].line}, which is "
                "not run. Use @#if or @#for in its place."
            )

    def _defer_steady(self, command: Statement) -> None:
        """Record a `steady`, `resid` or `check`. Few files read its results, so solving can wait.

        As in Dynare, `steady` sets the variables and the parameters of steady_state_model, `resid`
        only those parameters, and `check` neither.
        """
        self.check &= not command.has_option("nocheck")
        names = list(self.model.calibrated) if command.kind != "check" else []
        if command.kind == "steady":
            names += self.model.variables
        if names:
            self._pending_steady.append((dict(self.values), names))

    def _solve_steady(self) -> None:
        """Carry out the pending `steady` commands. Each starts from the result of the last."""
        solve = evaluate_steady_state_model if self.model.steady_state_model else steady_state
        pending, self._pending_steady = self._pending_steady, []
        results: dict[str, float | SettingsError] = {}
        for values, names in pending:
            solved = solve(self.model, {**values, **results})
            results |= {name: solved[name] for name in names}
            self.values |= results

    def _finish_steady(self) -> None:
        """Carry out the pending `steady` commands that may affect the final steady state."""
        if not self.model.steady_state_model:
            # A linear model needs no guesses, and a `steady` at the final values is repeated later.
            pending = self._pending_steady
            while pending and (self.model.linear or pending[-1][0] == self.values):
                pending.pop()
        with contextlib.suppress(MacrofinError):  # only the final steady state has to exist
            self._solve_steady()

    def _assign(self, statement: Statement) -> None:
        name, _, formula = statement.text.partition("=")
        if re.search("(?<![<>!=])=(?!=)", formula):  # a second '=' means a missing ';'
            statement.parsed("assignment")  # raises the syntax error
        formula = "\n" * name.count("\n") + formula  # keeps the line numbers
        self._set_parameter(name.strip(), _value_or_error(self.number, formula, statement))

    def _set_parameter(self, name: str, value: float | SettingsError) -> None:
        if name in self.model.calibrated:
            self._solve_steady()
        if name not in self.changes:
            self.values[name] = value
            self.workspace.update({name: value})

    def _set_guesses(self, block: Statement) -> None:
        self._solve_steady()
        for name, guess in (entry.parsed("assignment").parts for entry in block.entries):
            if name.text not in self.model.variables and name.text not in self.model.shocks:
                raise name.place.error(f"{block.kind} sets '{name.text}', which is not a variable.")
            self.values[name.text] = self.number(guess)

    def _load_params(self, statement: Statement) -> None:
        """Execute load_params_and_steady_state. As in Dynare, undeclared names are ignored."""
        self._solve_steady()
        load = parse_load_params(statement)
        for name, value in self.model.loaded[load].variables.items():
            if self.model.is_declared(name) and name not in self.changes:
                undefined = statement.place.error(
                    f"'{name}' in {load.file} is not a finite number."
                )
                self.values[name] = value if math.isfinite(value) else undefined

    def _follow_matlab(self, code: matlab.MatlabStatement, line: Statement) -> None:
        """Execute a `load` or a set_param_value. Refuse other code that may change the model."""
        if load := parse_load(code.text):
            self._require_unconditional(line.place)
            variables = self.model.loaded[load].variables
            if variables.keys() & {"M_", "oo_"}:
                raise line.place.unsupported(
                    f"{load.file} would replace Dynare's M_ or oo_. {_ADVICE}"
                )
            self.workspace.update(variables)
        elif call := _SET_PARAM_VALUE.fullmatch(code.text):
            self._require_unconditional(line.place)
            name, formula = call.groups()
            if name not in self.model.parameters:
                raise line.place.error(unknown_name("parameter", name, self.model.parameters))
            for argument in matlab.split_statements(f"value = {formula}"):
                self._require_harmless(argument, code.text, line.place)
            self._set_parameter(name, _value_or_error(self.workspace.number, formula, line))
        else:
            self._require_harmless(code, code.text, line.place)
            self._track_branches(code, line.place)
            self._assign_matlab_variables(code, line)

    def _require_harmless(self, code: matlab.MatlabStatement, quote: str, place: Place) -> None:
        if self.workspace.may_change_model(code):
            raise place.unsupported(
                f"`{quote[:40]}` is read as MATLAB code, which may set parameters and is not run. "
                f"{_ADVICE}"
            )

    def _track_branches(self, code: matlab.MatlabStatement, place: Place) -> None:
        if code.nesting < 0 or code.first == "catch":
            del self._branches[-1:]
        if code.nesting > 0 or code.first == "catch":
            self._branches.append((code.first, place))

    def _assign_matlab_variables(self, code: matlab.MatlabStatement, line: Statement) -> None:
        """Record the value of a plain assignment. Whatever else `code` assigns becomes unknown."""
        place = line.place
        if declared := [name for name in code.assigns if name in self.model.parameters]:
            raise place.unsupported(f"MATLAB code sets '{declared[0]}' here. {_ADVICE}")
        plain = re.fullmatch(r"(\w+)\s*=(.*)", code.text, re.DOTALL)
        for name in code.assigns:
            if plain and self.model.is_declared(name):
                raise place.error(f"'{name}' is not a parameter. Give it a value in initval.")
            value = None
            if plain and not self._branches:
                value = _value_or_error(self.workspace.value, plain[2], line)
            if value is None or isinstance(value, SettingsError):
                value = place.unsupported(
                    f"'{name}' comes from MATLAB code, which is not run. Give it a number."
                )
            self.workspace.update({name: value})


def _value_or_error(evaluate: Callable[[Node], Any], formula: str, statement: Statement) -> Any:
    """Evaluate a formula in `statement`. An error is returned, and raised only if it is used."""
    try:
        return evaluate(parse(formula, statement.places, "expression"))
    except SettingsError as error:
        return error
