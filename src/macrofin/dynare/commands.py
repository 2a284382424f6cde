"""Warn of what a file's commands ask for, and a first-order solution does not give."""

import re
from collections.abc import Iterator, Sequence

from macrofin.dynare import keywords
from macrofin.dynare.statements import ASSIGNMENT, MATLAB, Statement

NOT_ESTIMATED = (
    "is not run, so the parameters and shocks are those assigned before it, not estimates. To use "
    "the estimates, name Dynare's mode or results file under 'values' in the calibration file."
)
_ESTIMATION_COMMANDS = ("estimation", "method_of_moments")
_HIGHER_ORDER = re.compile(r"\border\s*=\s*0*([2-9]|[1-9]\d+)\b", re.IGNORECASE)
_LOGLINEAR = re.compile(r"\bloglinear\b(?!\s*=\s*(0|false))", re.IGNORECASE)


def command_warnings(program: Sequence[Statement], position: int) -> Iterator[str]:
    """Yield the warnings for a model that is solved at the command `program[position]`.

    If the file has no command, `position` is the length of `program`.
    """
    commands = [x for x in program[: position + 1] if x.kind in keywords.COMMANDS]
    for command in commands:
        if command.has_option("partial_information"):
            raise command.place.error("partial information is not supported. Remove that option.")
        if command.kind in _ESTIMATION_COMMANDS:
            yield f"{command.place}: {command.kind} {NOT_ESTIMATED}"
    later = program[position + 1 :]
    named = (f"{name} (line {x.place.line})" for x in later for name in _changed_by(x))
    if changes := list(dict.fromkeys(named)):
        more = f", and {len(changes) - 10} more" if len(changes) > 10 else ""
        yield (
            f"{commands[-1].place}: the values in force at this {commands[-1].kind} are used. "
            f"Later changes are not: {', '.join(changes[:10])}{more}."
        )
    yield from _option_warnings(program)


def _option_warnings(program: Sequence[Statement]) -> Iterator[str]:
    """Warn once if any command asks for a higher order, and once if any asks for logs."""
    for statement in program:
        if order := _HIGHER_ORDER.search(_options(statement)):
            yield (
                f"{statement.place}: the file asks for order={order[1]}, but is solved to first "
                "order. Its own preferences price nothing: every risk premium comes from the habit "
                "under 'preferences:' in the calibration file."
            )
            break
    for statement in program:
        if _LOGLINEAR.search(_options(statement)):
            yield (
                f"{statement.place}: the option loglinear has no effect here. The calibration's "
                "expressions are in the variables as the model block has them, not in their logs. "
                "For a level C, write log(C / C(-1)), not C - C(-1)."
            )
            break


def _options(statement: Statement) -> str:
    """Return the text of a command's options, or of a MATLAB line's assignments to options_."""
    if statement.kind == MATLAB:
        return " ".join(re.findall(r"(?:^|[;,])\s*options_\.(\w+\s*=\s*\w+)", statement.text))
    return statement.options if statement.kind in keywords.COMMANDS else ""


def _changed_by(statement: Statement) -> list[str]:
    """Return the names of the parameters that a statement changes, or else the kind of block."""
    if statement.kind == ASSIGNMENT:
        return [statement.text.partition("=")[0].strip()]
    if statement.kind == MATLAB:
        names = re.findall(r"set_param_value\s*\(\s*['\"]?(\w*)", statement.text)
        return names + re.findall(r"^(M_\.(?:params|Sigma_e))\b[^=]*=", statement.text)
    changes = (*keywords.SET_VALUES, *_ESTIMATION_COMMANDS, *keywords.UNSUPPORTED_BEFORE_COMMAND)
    return [statement.kind] if statement.kind in changes else []
