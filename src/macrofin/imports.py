"""Find the source files that a script or module imports, directly or indirectly.

The workflow uses them to rerun exactly the jobs that an edit affects, and the caches of compiled
kernels and of validated data files are named after their checksum.
"""

import ast
import functools
import hashlib
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).parent


def module_file(name: str) -> Path | None:
    """Return the file of a module such as "macrofin.habit.solution", or None if it is not ours."""
    package, *parts = name.split(".")
    return _source_file(PACKAGE.joinpath(*parts)) if package == PACKAGE.name else None


def imported_files(*files: Path) -> set[Path]:
    """Return `files` and all that they import from macrofin or by a relative import."""
    found, new = set(files), set(files)
    while new := {imported for file in new for imported in _direct_imports(file)} - found:
        found |= new
    return found


def code_checksum(*files: Path) -> str:
    """Return one SHA-256 of these files and all that they import, wherever they are installed."""
    checksums = sorted(map(_file_checksum, imported_files(*files)))
    return hashlib.sha256("".join(checksums).encode()).hexdigest()


@functools.cache
def _file_checksum(file: Path) -> str:
    return hashlib.sha256(file.name.encode() + file.read_bytes()).hexdigest()


@functools.cache
def _direct_imports(file: Path) -> set[Path]:
    found: set[Path | None] = set()
    for statement in _statements(ast.parse(file.read_bytes(), file)):
        if isinstance(statement, ast.Import):
            found.update(module_file(alias.name) for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            found.update(_imported_from(statement, file))
    return {path for path in found if path}


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Yield the nested statements. An expression holds no import, and most nodes are in one."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)


def _imported_from(statement: ast.ImportFrom, file: Path) -> list[Path | None]:
    """Return the file behind each name of `from module import names`; it may be a submodule."""
    parts = statement.module.split(".") if statement.module else []
    if statement.level:
        module = file.parents[statement.level - 1].joinpath(*parts)
    elif parts[0] == PACKAGE.name:
        module = PACKAGE.parent.joinpath(*parts)
    else:
        return []
    return [_source_file(module / alias.name) or _source_file(module) for alias in statement.names]


@functools.cache
def _source_file(module: Path) -> Path | None:
    candidates = (module / "__init__.py", module.with_suffix(".py"))
    return next((file for file in candidates if file.is_file()), None)
