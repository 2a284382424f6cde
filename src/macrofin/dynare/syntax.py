"""Lark grammars for Dynare's model and macro languages, and the syntax trees that they produce."""

import contextlib
import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import lark
import platformdirs

from macrofin.dynare.source import MAX_OPERATIONS, Place

_SHARED = r"""
?sum: product (ADD product)*
?product: signed (MULTIPLY signed)*
ADD: "+" | "-"
EQUAL: "==" | "!="
ORDER: "<=" | ">=" | "<" | ">"
NAME: /[A-Za-z_][A-Za-z0-9_]*/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?/
%ignore /\s+/
"""
# As in Dynare, a^b^c needs parentheses. MATLAB's .*, ./ and .^ are accepted for MATLAB variables,
# and so is a struct's field.
_MODEL = r"""
declaration: (declared ","?)*
declared: NAME TEX? ("(" tag ("," tag)* ")")?
equation: tags expression ("=" expression)?
        | "#" NAME "=" expression -> local
tags: ("[" tag ("," tag)* "]")*
tag: NAME ("=" STRING)?
assignment: NAME "=" expression
?expression: sum ((EQUAL | ORDER) sum)*
?signed: power | ADD signed
?power: atom (_POWER exponent)?
?exponent: atom | ADD exponent -> signed
?atom: NUMBER | NAME | FIELD | "(" expression ")"
     | NAME "(" expression ("," expression)* ")" ("(" expression ")") -> twice_called
     | (NAME | FIELD) "(" expression ("," expression)* ")" -> call
MULTIPLY: /\.?[*\/]/
_POWER: /\.?\^/
STRING: /'[^']*'|"[^"]*"/
FIELD.2: /[A-Za-z_][A-Za-z0-9_]*(\.[A-Za-z_][A-Za-z0-9_]*)+/
TEX: /\$[^$]*\$/
"""
_MACRO = r"""
define: NAME ("=" expression)?
      | NAME "(" names ")" "=" expression -> define_function
names: (NAME ("," NAME)*)?
loop: expression ("when" expression)?
?expression: both ("||" both)*
?both: equality ("&&" equality)*
?equality: order (EQUAL order)*
?order: member (ORDER member)*
?member: range ("in" range)?
?range: union (":" union (":" union)?)?
?union: intersection ("|" intersection)*
?intersection: sum ("&" sum)*
?signed: power | ADD signed | "!" signed -> negation | CAST signed -> cast
?power: indexed ("^" signed)?
?indexed: atom | indexed "[" expression ("," expression)* "]"
?atom: NUMBER | STRING | NAME | "(" expression ")"
     | NAME "(" (expression ("," expression)*)? ")" -> call
     | "(" expression "," (expression ("," expression)*)? ")" -> tuple
     | "[" (expression ("," expression)*)? "]" -> array
     | "[" expression "for" loop "]" -> comprehension
     | "[" expression "when" expression "]" -> selection
MULTIPLY: "*" | "/"
CAST.2: /\((bool|real|string|tuple|array)\)/
STRING: /"[^"]*"/
"""
_GRAMMARS = {
    "model": (_MODEL, ["declaration", "equation", "assignment", "expression"]),
    "macro": (_MACRO, ["define", "loop", "expression"]),
}


class Node(NamedTuple):
    """A node of a syntax tree.

    `kind` is either a rule of the grammar, whose children are `parts`, or a token in capitals,
    whose characters are `text`.
    """

    kind: str
    text: str
    parts: tuple["Node", ...]
    place: Place

    def walk(self) -> Iterator["Node"]:
        """Yield this node and all its descendants."""
        stack = [self]
        while stack:
            yield (node := stack.pop())
            stack += node.parts

    def chain(self) -> Iterator[tuple[str, "Node"]]:
        """For a chain such as a + b − c, yield ("+", b) and then ("-", c)."""
        return zip((part.text for part in self.parts[1::2]), self.parts[2::2], strict=True)

    def number(self) -> float:
        """Return the value of a NUMBER token. Dynare also accepts 1d-3 for 1e-3."""
        return float(self.text.lower().replace("d", "e"))


def parse(text: str, places: Sequence[Place], rule: str, grammar: str = "model") -> Node:
    """Parse `text` as one `rule` of the "model" or the "macro" grammar.

    `places` has the location of each line of the text, for error messages.
    """

    def place_of(line: int | None) -> Place:
        return places[min(max(line or 1, 1), len(places)) - 1]

    def convert(item: "lark.Tree[lark.Token] | lark.Token", depth: int) -> Node:
        if isinstance(item, lark.Token):
            return Node(item.type, str(item), (), place_of(item.line))
        if depth > MAX_OPERATIONS:
            raise places[0].error(f"this is nested deeper than the limit of {MAX_OPERATIONS}.")
        parts = tuple([convert(child, depth + 1) for child in item.children])
        return Node(str(item.data), "", parts, parts[0].place if parts else places[0])

    try:
        return convert(_parser(grammar).parse(text, start=rule), 0)
    except lark.UnexpectedCharacters as error:
        raise place_of(error.line).error(f"the character {error.char!r} is out of place.") from None
    except lark.UnexpectedToken as error:
        problem = (
            f"'{error.token[:40]}' is out of place. Is a ';' or an operator missing before it?"
        )
        if error.token.type == "$END":
            problem = "this ends too soon. Is a ')' or a value missing?"
        elif error.token == "^":
            problem = "'^' is out of place. A power of a power needs parentheses."
        raise place_of(error.line).error(problem) from None


@functools.cache
def _parser(grammar: str) -> lark.Lark:
    rules, starts = _GRAMMARS[grammar]
    # Building the parser's tables takes longer than reading a model, so Lark caches them. It
    # rebuilds them if the grammar has changed or the cache cannot be read.
    cache = platformdirs.user_cache_path("macrofin") / f"{grammar}.lark"
    with contextlib.suppress(OSError):
        cache.parent.mkdir(parents=True, exist_ok=True)
    options = {"parser": "lalr", "start": starts, "maybe_placeholders": False}
    return lark.Lark(rules + _SHARED, cache=str(cache), **options)
