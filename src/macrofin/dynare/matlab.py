"""Judge what a line of MATLAB code could do to the model, without running it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

_STRING = re.compile(r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*\"""")
_ASSIGNMENT = re.compile(r"([^=]*+)(?<![<>~!])=(?!=)")
_NAME = re.compile(r"(?<![\w.])[A-Za-z_]\w*")  # and not a field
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
class Piece:
    """One MATLAB statement."""

    text: str
    assigns: tuple[str, ...]  # names, such as x in x(2).a = 1
    nesting: int  # 1 if it opens a branch or a loop, and −1 if it closes one
    may_set_values: bool  # of the parameters, the shocks or the steady state


def pieces(code: str, folder: Path) -> Iterator[Piece]:
    """Yield the statements of one line. `folder` has the model's own MATLAB files."""
    scripts = {path.stem for path in folder.glob("*.m")}
    bare = _STRING.sub(lambda string: "'" * len(string[0]), code)
    for span in _split(bare):
        first, *others = _NAME.findall(bare[span]) or [""]
        assignment = _ASSIGNMENT.match(_outside_brackets(bare[span]))
        assigns = tuple(_NAME.findall(assignment[1])) if assignment else ()
        known = assigns or first in ("", *_OPENS, *_CLOSES, *_CONTINUES, *_HARMLESS.split())
        risky = {first, *others} & (_SETS_VALUES | scripts) or {"M_", "oo_"} & set(assigns)
        nesting = (first in _OPENS) - (first in _CLOSES)
        yield Piece(code[span].strip(), assigns, nesting, bool(risky or not known))


def _split(code: str) -> Iterator[slice]:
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
