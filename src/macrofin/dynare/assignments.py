"""Follow a file's assignments up to its first command, for the values then in force."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.dynare import keywords, matlab, shocks
from macrofin.dynare.equations import Values, value_of
from macrofin.dynare.expressions import Linear, Scope
from macrofin.dynare.model_file import ModelFile
from macrofin.dynare.source import Place
from macrofin.dynare.statements import ASSIGNMENT, MATLAB, Statement
from macrofin.dynare.steady_state import from_formulas, steady_state
from macrofin.dynare.syntax import Node, parse
from macrofin.errors import SettingsError
from macrofin.validation import unknown_name

_WAY_ROUND = "Write plain assignments such as `beta = 0.99;` in its place, one to a line."
_ESTIMATORS = ("estimation", "method_of_moments")
_SETS_STATE = (ASSIGNMENT, "shocks", "initval", "endval")


@dataclass(frozen=True, kw_only=True, eq=False)
class InForce:
    """What holds at the first command."""

    values: Values  # of the parameters, the shocks' means, and the guesses at the variables
    covariance: Array  # of the shocks
    check_steady_state: bool
    notes: tuple[str, ...]  # on what was left out, for the user


def values_in_force(model: ModelFile, changes: Mapping[str, float]) -> InForce:
    """Run the assignments. `changes` replace parameters, and what rests on them follows."""
    for name in changes:
        if name not in model.parameters:
            raise SettingsError(unknown_name("parameter", name, model.parameters))
        if name in model.calibrated:
            problem = f"'{name}' cannot be set, as steady_state_model computes it here."
            raise model.calibrated[name].error(f"{problem} Set what it is computed from.")
    run, notes = _Run(model, changes), []
    for position, statement in enumerate(model.program):
        if statement.kind in keywords.COMMANDS:
            notes = _notes(statement, model.program[position + 1 :])
            run.check &= not statement.has_option("diffuse_filter")  # for trends, as in Dynare
            break
        run.obey(statement)
    return InForce(
        values=run.values, covariance=run.covariance, check_steady_state=run.check, notes=(*notes,)
    )


class _Run(Scope):
    def __init__(self, model: ModelFile, changes: Mapping[str, float]) -> None:
        self.model, self.changes, self.check = model, changes, True
        self.values: dict[str, float | SettingsError] = {
            **dict.fromkeys([*model.variables, *model.shocks], 0.0),
            **changes,
        }
        self.helpers: dict[str, float | SettingsError] = {"pi": math.pi}
        self.covariance = np.zeros((len(model.shocks),) * 2)
        self._branches: list[Place] = []  # MATLAB's loops and conditions that are open
        self._at_steady: Values | None = None  # the values at a `steady` that is not yet solved

    def obey(self, statement: Statement) -> None:
        kind = statement.kind
        if kind in keywords.REFUSED_VALUES:
            raise statement.place.error(f"{kind}: {keywords.REFUSED_VALUES[kind]}")
        if kind in _SETS_STATE and self._branches:
            raise statement.place.error(
                f"this depends on the MATLAB code of line {self._branches[-1].line}, which is not "
                "run. Use @#if or @#for in its place."
            )
        if kind == ASSIGNMENT:
            self._assign(statement)
        elif kind == MATLAB:
            self._pass_over(statement)
        elif kind == "shocks":
            self.covariance = shocks.after_block(
                self.covariance, statement, self.model, self.number
            )
        elif kind in ("initval", "endval") and not statement.has_option("learnt_in"):
            self._set_guesses(statement)
        elif kind in keywords.STEADY_STATE_COMMANDS:
            self.check &= not statement.has_option("nocheck")
            if kind == "steady" or self.model.steady_state_model:
                self._at_steady = dict(self.values)

    def read(self, name: Node) -> Linear:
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
        """`steady` changes variables and calibrated parameters, but few files then read them."""
        if self._at_steady is not None:
            solve = from_formulas if self.model.steady_state_model else steady_state
            solved, self._at_steady = solve(self.model, self._at_steady), None
            for name in (*self.model.variables, *self.model.calibrated):
                self.values[name] = solved[name]

    def _value_or_fault(self, text: str, statement: Statement) -> float | SettingsError:
        """A value that cannot be had matters only if the model needs it."""
        try:
            return self.number(parse(text, statement.places, "assignment").parts[1])
        except SettingsError as fault:
            return fault

    def _assign(self, statement: Statement) -> None:
        name, _, formula = (part.strip() for part in statement.text.partition("="))
        if re.search("(?<![<>!=])=(?!=)", formula):  # so it has swallowed the next assignment
            statement.parsed("assignment")
        if name in self.model.calibrated:
            self._solve_steady()
        if name not in self.changes:
            self.values[name] = self._value_or_fault(statement.text, statement)

    def _set_guesses(self, block: Statement) -> None:
        self._solve_steady()
        for name, guess in (entry.parsed("assignment").parts for entry in block.entries):
            if name.text not in self.model.variables and name.text not in self.model.shocks:
                raise name.place.error(f"{block.kind} sets '{name.text}', which is no variable.")
            self.values[name.text] = self.number(guess)

    def _pass_over(self, statement: Statement) -> None:
        """Take helper variables from MATLAB code, and refuse code that may do more than print."""
        place = statement.place
        for piece in matlab.pieces(statement.text, self.model.path.parent):
            if piece.may_set_values:
                raise place.error(
                    f"`{piece.text[:40]}` is taken for MATLAB code, which may set parameters and "
                    f"is not run. {_WAY_ROUND}"
                )
            if declared := [name for name in piece.assigns if name in self.model.parameters]:
                raise place.error(f"MATLAB code sets '{declared[0]}' here. {_WAY_ROUND}")
            plain = re.match(r"(\w+)\s*=", piece.text)
            if plain and self.model.is_declared(plain[1]):
                raise place.error(f"'{plain[1]}' is no parameter. Give it a value in initval.")
            if piece.nesting:
                self._branches = (
                    [*self._branches, place] if piece.nesting > 0 else self._branches[:-1]
                )
            for name in piece.assigns:
                value = (
                    self._value_or_fault(piece.text, statement)
                    if plain and not self._branches
                    else None
                )
                unknown = f"'{name}' comes from MATLAB code, which is not run. Give it a number."
                self.helpers[name] = value if isinstance(value, float) else place.error(unknown)


def _notes(command: Statement, later: list[Statement]) -> list[str]:
    if command.has_option("partial_information"):
        raise command.place.error("partial information is not supported. Remove that option.")
    notes = []
    if command.kind in _ESTIMATORS:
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
    if statement.kind == ASSIGNMENT:
        return [statement.text.partition("=")[0].strip()]
    if statement.kind == MATLAB:
        names = re.findall(r"set_param_value\s*\(\s*['\"]?(\w*)", statement.text)
        return names + re.findall(r"^(M_\.(?:params|Sigma_e))\b[^=]*=", statement.text)
    changes = (*_SETS_STATE, *_ESTIMATORS, *keywords.REFUSED_VALUES)
    return [statement.kind] if statement.kind in changes else []
