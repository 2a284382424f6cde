"""Work out whether a line of MATLAB code could change the model, without running it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

_STRING = re.compile(r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*\"""")
_ASSIGNMENT = re.compile(r"([^=]*+)(?<![<>~!])=(?!=)")
_NAME = re.compile(r"(?<![\w.])[A-Za-z_]\w*")  # but not a struct's field
_OPENS = ("if", "for", "parfor", "while", "switch", "try")
_CLOSES = ("end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch")
_CONTINUES = ("else", "elseif", "case", "otherwise", "catch")
_SETS_VALUES = {"set_param_value", "eval", "evalc", "evalin", "assignin", "feval", "load", "run"}
_HARMLESS = """
    addpath rmpath path clc close clear clearvars global format warning error assert disp display
    fprintf sprintf printf tic toc figure plot subplot title legend xlabel ylabel hold grid axis
    set save mkdir delete diary more pause rng randn rand set_dynare_seed pkg skipline
"""


@dataclass(frozen=True)
class MatlabStatement:
    """One MATLAB statement, and what it may do."""

    text: str
    assigns: tuple[str, ...]  # the variables that it assigns, such as x in x(2).a = 1
    nesting: int  # 1 if it opens a branch or a loop, and −1 if it closes one
    may_set_values: bool  # it may change the parameters, the shocks or the steady state


def split_statements(code: str, folder: Path) -> Iterator[MatlabStatement]:
    """Yield the statements in one line of MATLAB code.

    A statement may set values if it calls one of the .m files in the model's `folder` or a function
    such as eval, assigns to M_ or oo_, or is a command that is not known to be harmless.
    """
    scripts = {path.stem for path in folder.glob("*.m")}
    without_strings = _STRING.sub(lambda string: "'" * len(string[0]), code)
    for span in _statement_spans(without_strings):
        first, *others = _NAME.findall(without_strings[span]) or [""]
        assignment = _ASSIGNMENT.match(_outside_brackets(without_strings[span]))
        assigns = tuple(_NAME.findall(assignment[1])) if assignment else ()
        known = assigns or first in ("", *_OPENS, *_CLOSES, *_CONTINUES, *_HARMLESS.split())
        risky = {first, *others} & (_SETS_VALUES | scripts) or {"M_", "oo_"} & set(assigns)
        nesting = (first in _OPENS) - (first in _CLOSES)
        yield MatlabStatement(code[span].strip(), assigns, nesting, bool(risky or not known))


def _statement_spans(code: str) -> Iterator[slice]:
    """Split the code at the commas and semicolons that lie outside brackets."""
    start = depth = 0
    for mark in re.finditer(r"[][(){};,]|\Z", code):
        depth += (mark[0] in tuple("([{")) - (mark[0] in tuple(")]}"))
        if not mark[0] or (depth <= 0 and mark[0] in ";,"):
            yield slice(start, mark.start())
            start = mark.end()


def _outside_brackets(code: str) -> str:
    """Drop arguments and indices, so that f(a=1) assigns nothing and x(i)=1 assigns x."""
    kept, depth = [], 0
    for part in re.split(r"([(){}])", code):
        depth += (part in ("(", "{")) - (part in (")", "}"))
        kept += [part] * (depth <= 0)
    return "".join(kept)
