"""Which files of the package a job runs, so that an edit reruns exactly the jobs that use it."""

import ast
import functools
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).parents[1]


@functools.cache
def module_file(name: str) -> Path | None:
    """Return the file of a module such as "macrofin.habit.solution", if it is one of ours."""
    package, *parts = name.split(".")
    if package != "macrofin":
        return None
    place = PACKAGE.joinpath(*parts)
    return next((p for p in (place / "__init__.py", place.with_suffix(".py")) if p.is_file()), None)


def imported_files(*files: Path) -> list[Path]:
    """Return `files` and every module of the package that they import, however indirectly."""
    found, waiting = set(), list(files)
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            waiting += _direct_imports(file)
    return sorted(found)


@functools.cache
def _direct_imports(file: Path) -> list[Path]:
    found = []
    for node in _statements(ast.parse(file.read_bytes(), file)):
        if isinstance(node, ast.Import):
            found += [module_file(alias.name) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            above = file.parents[node.level - 1].relative_to(PACKAGE.parent) if node.level else None
            module = ".".join(filter(None, [*(above.parts if above else ()), node.module]))
            found += [module_file(f"{module}.{a.name}") or module_file(module) for a in node.names]
    return [path for path in found if path]


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Like `ast.walk`, but much faster for leaving out expressions, which hold no import."""
    yield node
    for part in ("body", "orelse", "finalbody", "handlers", "cases"):
        for child in getattr(node, part, ()):
            yield from _statements(child)
