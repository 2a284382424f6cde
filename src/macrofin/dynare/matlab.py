"""Judge what a line of MATLAB code could do to the model, without running it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

_STRING = re.compile(r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*\"""")
_ASSIGNMENT = re.compile(r"(?P<target>[^=]*?)(?<![<>~!=])=(?!=)")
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
    """One MATLAB statement, with its strings emptied."""

    text: str
    assigns: tuple[str, ...]  # names, such as x in x(2).a = 1
    nesting: int  # 1 if it opens a branch or a loop, and −1 if it closes one
    may_set_values: bool  # of the parameters, the shocks or the steady state


def pieces(code: str, folder: Path) -> Iterator[Piece]:
    """Yield the statements of one line. `folder` has the model's own MATLAB files."""
    scripts = {path.stem for path in folder.glob("*.m")}
    for text in _split(_STRING.sub("''", code)):
        first, *others = re.findall(r"[A-Za-z_]\w*", text) or [""]
        control = first in (*_OPENS, *_CLOSES, *_CONTINUES)
        assignment = _ASSIGNMENT.match(text)
        targets = re.sub(r"\([^()]*\)|\.\w+", "", assignment["target"]) if assignment else ""
        assigns = tuple(re.findall(r"[A-Za-z_]\w*", targets))
        known = control or assigns or not first or first in _HARMLESS.split()
        risky = {first, *others} & (_SETS_VALUES | scripts) or {"M_", "oo_"} & set(assigns)
        nesting = (first in _OPENS) - (first in _CLOSES)
        yield Piece(text, assigns, nesting, bool(risky or not known))


def _split(code: str) -> Iterator[str]:
    start = depth = 0
    for mark in re.finditer(r"[][(){};,]|$", code):
        depth += (mark[0] in tuple("([{")) - (mark[0] in tuple(")]}"))
        if not mark[0] or (depth <= 0 and mark[0] in ";,"):
            if text := code[start : mark.start()].strip():
                yield text
            start = mark.end()
