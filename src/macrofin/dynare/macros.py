"""Dynare's macro processor: expand the @# directives and the @{...} expressions.

As in Dynare, this happens before comments are removed, so a directive inside /* ... */ still runs.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from macrofin.dynare.macro_values import MacroEvaluator, as_text
from macrofin.dynare.source import (
    MAX_CHARACTERS,
    MAX_NESTING,
    Line,
    Place,
    read_lines,
    resolve_within,
)
from macrofin.dynare.syntax import Node, parse

_DIRECTIVE = re.compile(r"\s*@#\s*([A-Za-z]*)(.*)")
_COMMENT = re.compile(r'("[^"]*")|//.*')
_SUBSTITUTION = re.compile(r'@\{((?:"[^"]*"|[^}"])*+)(\}?)')
_OPTIONS = re.compile(r"\s*//\s*--\+\s*options:(.*)\+--")
_CLOSED_BY = {"if": "endif", "ifdef": "endif", "ifndef": "endif", "for": "endfor"}


@dataclass
class Directive:
    """A directive and the lines in its body. For an @#if, `otherwise` is the next branch."""

    name: str
    argument: str
    place: Place
    body: list["Line | Directive"] = field(default_factory=list)
    otherwise: "Directive | None" = None


class Expansion:
    """Expands a file's macros. `lines` is the result, and `files` has every file that was read."""

    def __init__(self, path: Path, roots: Sequence[Path]) -> None:
        self._roots = roots  # the folders within which included files may lie
        self.lines: list[Line] = []
        self.files: dict[Path, list[Line | Directive]] = {}
        self._folder = path.parent.resolve()
        self._search = [self._folder]
        self._values = MacroEvaluator()
        self._trees: dict[tuple[str, str, Place], Node] = {}
        self._characters = 0
        self._run([*_options(read_lines(path)), *self._read(path)], 0)

    def _read(self, path: Path) -> list[Line | Directive]:
        if path not in self.files:
            self.files[path] = _nest_directives(read_lines(path))
        return self.files[path]

    def _run(self, items: Sequence[Line | Directive], depth: int) -> None:
        for item in items:
            self._values.count_steps(1, item.place)
            if isinstance(item, Line):
                self._write(item)
            else:
                self._execute(item, depth + 1)

    def _write(self, line: Line) -> None:
        """Substitute the line's @{...} expressions, and append it to the result."""

        def substitute(match: re.Match[str]) -> str:
            if not match[2]:
                raise line.place.error("this @{ has no }.")
            return as_text(self._values.evaluate(self._parse(match[1], "expression", line.place)))

        self.lines.append(Line(_SUBSTITUTION.sub(substitute, line.text), line.place))
        self._characters += len(self.lines[-1].text) + 1
        if self._characters > MAX_CHARACTERS:
            raise line.place.unsupported(
                f"the macros expand to more than the limit of {MAX_CHARACTERS:,} characters."
            )

    def _execute(self, directive: Directive, depth: int) -> None:
        values, place = self._values, directive.place
        if depth > MAX_NESTING:
            problem = f"directives and includes nest deeper than the limit of {MAX_NESTING}."
            raise place.error(f"{problem} Does a file include itself?")
        match directive.name:
            case "define":
                tree = self._parse(directive.argument, "define", place)
                name, *rest = tree.parts
                if tree.kind == "define_function":
                    values.functions[name.text] = [x.text for x in rest[0].parts], rest[1]
                else:
                    values.variables[name.text] = values.evaluate(rest[0]) if rest else 1.0
            case "if" | "ifdef" | "ifndef":
                branch: Directive | None = directive
                while branch and not self._condition_holds(branch):
                    branch = branch.otherwise
                self._run(branch.body if branch else (), depth)
            case "for":
                for _ in values.loop(*self._parse(directive.argument, "loop", place).parts):
                    self._run(directive.body, depth)
            case "include":
                self._run(self._read(self._included(directive)), depth)
            case "includepath":
                self._search.append(self._resolve(self._folder, directive))
            case "error":
                raise place.error(f"stopped by @#error: {self._text(directive)}")
            case "echo" | "echomacrovars" | "line":
                pass
            case _:
                raise place.error(f"@#{directive.name} is not a directive.")

    def _condition_holds(self, branch: Directive) -> bool:
        if branch.name == "else":
            return True
        condition = self._parse(branch.argument, "expression", branch.place)
        if branch.name in ("if", "elseif"):
            return self._values.is_true(condition)
        if condition.kind != "NAME":
            raise branch.place.error(f"@#{branch.name} takes one name.")
        return self._values.is_defined(condition.text) == (branch.name == "ifdef")

    def _included(self, directive: Directive) -> Path:
        """Find the file of an @#include, in the model's folder and then along @#includepath."""
        for folder in dict.fromkeys(self._search):
            if (path := self._resolve(folder, directive)).is_file():
                return path
        raise directive.place.error(f"there is no file {self._text(directive)} to include.")

    def _resolve(self, folder: Path, directive: Directive) -> Path:
        return resolve_within(self._roots, folder, self._text(directive), directive.place)

    def _text(self, directive: Directive) -> str:
        tree = self._parse(directive.argument, "expression", directive.place)
        return as_text(self._values.evaluate(tree))

    def _parse(self, text: str, rule: str, place: Place) -> Node:
        """Parse a macro expression once, although a loop may evaluate it many times."""
        if (key := (text, rule, place)) not in self._trees:
            self._trees[key] = parse(text, [place], rule, "macro")
        return self._trees[key]


def _options(lines: Sequence[Line]) -> list[Directive]:
    """Return the directives for a first line such as `// --+ options: -Dn=4 -Iparts +--`.

    As in Dynare, this is the main file's first line that is not empty.
    """
    first = next((line for line in lines if line.text), lines[0])
    options = _OPTIONS.match(first.text)
    directives = []
    for option in re.findall(r"[^\s,]+", options[1]) if options else []:
        if option.startswith(("exclude_eqs", "include_eqs")):
            raise first.place.unsupported(
                f"the option {option.partition('=')[0]} is not supported. Remove it, and write "
                "only the equations that you mean."
            )
        if option.startswith("-D"):
            directives.append(Directive("define", option[2:], first.place))
        elif option.startswith("-I"):
            directives.append(Directive("includepath", f'"{option[2:]}"', first.place))
    return directives


def _nest_directives(lines: Sequence[Line]) -> list[Line | Directive]:
    """Arrange the lines as a tree, each in the body of the @#if or @#for that encloses it."""
    top = Directive("", "", lines[0].place)
    opened = [(top, top)]  # each open directive, with its current branch
    for item in _parse_directives(lines):
        first, branch = opened[-1]
        closer = _CLOSED_BY.get(first.name)
        if isinstance(item, Line) or item.name not in ("else", "elseif", "endif", "endfor"):
            branch.body.append(item)
            if isinstance(item, Directive) and item.name in _CLOSED_BY:
                opened.append((item, item))
        elif item.name == closer:
            opened.pop()
        elif item.name.startswith("else") and closer == "endif" and branch.name != "else":
            if item.name == "else" and item.argument.strip()[:1] not in ("", "%"):
                raise item.place.error("@#else takes no condition. Write @#elseif.")
            branch.otherwise, opened[-1] = item, (first, item)
        else:
            raise item.place.error(f"this @#{item.name} has no matching @#if or @#for.")
    if (last := opened[-1][0]) is not top:
        raise last.place.error(f"this @#{last.name} has no @#{_CLOSED_BY[last.name]}.")
    return top.body


def _parse_directives(lines: Sequence[Line]) -> Iterator[Line | Directive]:
    """Yield ordinary lines unchanged, and directives with their continuation lines joined."""
    remaining = iter(lines)
    for line in remaining:
        if not (match := _DIRECTIVE.match(line.text)):
            yield line
            continue
        pieces = [_COMMENT.sub(r"\1", match[2]).rstrip()]
        while pieces[-1].endswith("\\\\") and (following := next(remaining, None)):
            pieces[-1:] = pieces[-1][:-2], _COMMENT.sub(r"\1", following.text).rstrip()
        yield Directive(match[1].lower(), " ".join(pieces), line.place)
