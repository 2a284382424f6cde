"""Split a file into statements, and remove its comments.

In Dynare, a statement that starts with a keyword or assigns a parameter runs to the next ';'.
Anything else is MATLAB code, and runs to the end of the line.
"""

import bisect
import itertools
import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace

from macrofin.dynare.keywords import BLOCKS, KEYWORDS
from macrofin.dynare.source import Line, Place
from macrofin.dynare.syntax import Node, parse

MATLAB, ASSIGNMENT = "MATLAB code", "assignment"  # the two kinds of statement without a keyword
_COMMENT = r"(?P<comment>(?://|%)[^\n]*|/\*(?s:.*?)\*/)|(?P<unclosed>/\*)"
_WHITESPACE_OR_COMMENT = re.compile(rf"[\s;]+|{_COMMENT}")
_IN_DYNARE = re.compile(rf"""{_COMMENT}|'[^'\n]*'|"[^"\n]*"|\$[^$]*\$|(?P<end>;)""")
# A quote that follows a value is MATLAB's transpose. Three dots continue the line.
_CONTINUATION = r"(?P<dots>\.\.\.(?:/\*(?s:.*?)\*/|.)*+\n)"
_IN_MATLAB = re.compile(
    rf"""{_COMMENT}|{_CONTINUATION}|(?<![\w)\]}}.'])'(?:[^'\n]|'')*'|"[^"\n]*"|(?P<end>\n)"""
)
_WORD = re.compile(r"(\w*)\s*(=(?!=))?", re.ASCII)
_OPTIONS = re.compile(r"""\s*\((?:'[^']*'|"[^"]*"|[^()]|\([^()]*\))*+\)""")
_END_OF_VERBATIM = re.compile(r"end\s*;", re.IGNORECASE)


@dataclass(frozen=True)
class Statement:
    """One statement, or a block with its `entries`.

    `text` is what follows the keyword and its `options`. `places` has the location of each line.
    """

    kind: str  # a keyword in lower case, MATLAB or ASSIGNMENT; empty for an entry of a block
    text: str
    places: Sequence[Place]
    options: str = ""
    entries: tuple["Statement", ...] = ()

    @property
    def place(self) -> Place:
        return self.places[0]

    def parsed(self, rule: str) -> Node:
        """Parse the text with this rule of the grammar in `syntax`."""
        return parse(self.text, self.places, rule)

    def has_option(self, name: str) -> bool:
        return name in re.findall(r"\w+", self.options.lower())


class Scanner:
    """Reads statements one after another from the macro-expanded lines."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self._text = "".join(f"{line.text}\n" for line in lines)
        self._starts = [0, *itertools.accumulate(len(line.text) + 1 for line in lines)]
        self._places = [line.place for line in lines]
        self._position = 0

    def statements(self, parameters: Container[str]) -> Iterator[Statement]:
        """Yield the statements. The caller adds to `parameters` as they are declared."""
        while self._skip_whitespace():
            word, equals = next(_WORD.finditer(self._text, self._position)).groups()
            keyword = word.lower()
            if word in parameters and equals:
                yield self._read_statement(ASSIGNMENT, _IN_DYNARE)
            elif keyword == "verbatim":
                yield from self._verbatim(self._read_statement(keyword, _IN_DYNARE))
            elif keyword in KEYWORDS and (not equals or word == "Sigma_e"):
                self._position += len(word)
                yield self._with_entries(_with_options(self._read_statement(keyword, _IN_DYNARE)))
            else:
                yield self._read_statement(MATLAB, _IN_MATLAB)

    def _with_entries(self, statement: Statement) -> Statement:
        """If the statement opens a block, read the block's entries up to its `end;`."""
        if statement.kind not in BLOCKS:
            return statement
        if statement.text.strip():
            raise statement.place.error(f"a ';' is missing after '{statement.kind}'.")
        entries: list[Statement] = []
        while self._skip_whitespace():
            entry = self._read_statement("", _IN_DYNARE)
            if entry.text.strip().lower() == "end":
                return replace(statement, entries=tuple(entries))
            entries.append(entry)
        raise statement.place.error(
            f"this {statement.kind} block has no 'end;', or no ';' before it."
        )

    def _verbatim(self, opening: Statement) -> Iterator[Statement]:
        while self._skip_whitespace():
            if closing := _END_OF_VERBATIM.match(self._text, self._position):
                self._position = closing.end()
                return
            yield self._read_statement(MATLAB, _IN_MATLAB)
        raise opening.place.error("this verbatim block has no 'end;'.")

    def _skip_whitespace(self) -> bool:
        """Move past spaces and comments, and return whether any text is left."""
        while gap := _WHITESPACE_OR_COMMENT.match(self._text, self._position):
            self._require_closed(gap)
            self._position = gap.end()
        return self._position < len(self._text)

    def _read_statement(self, kind: str, pattern: re.Pattern[str]) -> Statement:
        """Read up to the pattern's "end" group, replacing comments by blanks but keeping lines."""
        first, pieces = self._line(self._position), []
        for match in pattern.finditer(self._text, self._position):
            self._require_closed(match)
            pieces.append(self._text[self._position : match.start()])
            self._position = match.end()
            if match.lastgroup == "end":
                places = self._places[first : self._line(match.start()) + 1]
                return Statement(kind, "".join(pieces), places)
            pieces.append(" " + "\n" * match[0].count("\n") if match.lastgroup else match[0])
        raise self._places[first].error("this statement has no ';' at its end.")

    def _require_closed(self, match: re.Match[str]) -> None:
        if match.lastgroup == "unclosed":
            raise self._places[self._line(match.start())].error("this /* has no */.")

    def _line(self, position: int) -> int:
        return bisect.bisect_right(self._starts, position) - 1


def _with_options(statement: Statement) -> Statement:
    """Move the options in parentheses, if any, from the start of `text` to `options`."""
    if not (options := _OPTIONS.match(statement.text)):
        return statement
    text = "\n" * options[0].count("\n") + statement.text[options.end() :]
    return replace(statement, text=text, options=options[0])
