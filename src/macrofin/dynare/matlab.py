"""Work out what a line of MATLAB code may do to the model, without running it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from macrofin.dynare.keywords import words

_STRING = re.compile(r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*\"""")
_ASSIGNMENT = re.compile(r"([^=]*+)(?<![<>~!])=(?!=)")
_NAME = re.compile(r"(?<![\w.])[A-Za-z_]\w*")  # but not a struct's field
_HANDLE_ARGUMENTS = re.compile(r"@\s*\(([\w\s,]*)\)")  # the x in @(x) x^2
_COMMAND_SYNTAX = re.compile(r"\s*\w+\s+[\w.-]")  # as in `close all`, whose argument is text
_INCREMENT = re.compile(r"\+\+|--")  # Octave's h++ assigns without an '='
_OPENS = ("if", "for", "parfor", "while", "switch", "try")
_CLOSES = ("end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch")
_CONTINUES = ("else", "elseif", "case", "otherwise", "catch")
_CONTROL_FLOW = frozenset((*_OPENS, *_CLOSES, *_CONTINUES))
_HARMLESS_COMMANDS = words("""
    addpath rmpath path clc close clear clearvars global format warning error assert disp display
    fprintf sprintf printf tic toc figure plot subplot title legend xlabel ylabel hold grid axis
    set save mkdir delete diary more pause rng randn rand set_dynare_seed pkg skipline
""")
# Functions and structures of MATLAB and Dynare that can be read without changing anything.
_BUILT_INS = words("""
    exp log log10 log2 sqrt abs sign sin cos tan asin acos atan sinh cosh tanh erf erfc gamma round
    floor ceil mod max min sum prod cumsum mean median std var real imag normcdf normpdf norminv
    logncdf lognpdf logninv zeros ones eye diag inv det eig roots chol linspace repmat reshape size
    length numel find sort any all isempty isnan isfield exist fzero fsolve fminsearch optimset
    num2str int2str char deblank strcat strcmp strmatch cell struct pwd genpath fullfile filesep
    Inf inf NaN nan eps get_param_by_name isoctave M_ oo_ options_
""")
KNOWN_NAMES = _CONTROL_FLOW | _HARMLESS_COMMANDS | _BUILT_INS
SETS_VALUES = words("set_param_value eval evalc evalin assignin feval load run")


@dataclass(frozen=True)
class MatlabStatement:
    """One MATLAB statement, and the names in it."""

    text: str
    first: str  # its first name, such as `if` or `disp`; empty if it has none
    assigns: tuple[str, ...]  # the variables that it assigns, such as x in x(2).a = 1
    uses: frozenset[str]  # the other variables and functions in it

    @property
    def nesting(self) -> int:
        """1 if it opens a conditional or a loop, −1 if it closes one, and otherwise 0."""
        return (self.first in _OPENS) - (self.first in _CLOSES)

    @property
    def is_bare(self) -> bool:
        """Whether it is a lone expression or call: no assignment, keyword or harmless command."""
        return not self.assigns and self.first not in _CONTROL_FLOW | _HARMLESS_COMMANDS


def split_statements(code: str) -> Iterator[MatlabStatement]:
    """Yield the statements in one line of MATLAB code."""
    without_strings = _STRING.sub(lambda string: "'" * len(string[0]), code)
    for span in _statement_spans(without_strings):
        text = without_strings[span]
        names = _NAME.findall(text)
        first = names[0] if names else ""
        assignment = _ASSIGNMENT.match(_outside_brackets(text))
        assigns = _NAME.findall(assignment[1]) if assignment else []
        if first in _HARMLESS_COMMANDS and _COMMAND_SYNTAX.match(text):
            names = [first]
        elif not assignment and _INCREMENT.search(text) and len(names) == 1:
            assigns = names
        arguments = _NAME.findall(" ".join(_HANDLE_ARGUMENTS.findall(text)))
        uses = frozenset(Counter(names) - Counter(assigns)).difference(arguments)
        yield MatlabStatement(code[span].strip(), first, tuple(assigns), uses)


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
