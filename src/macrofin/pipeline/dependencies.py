"""Which files of the package a job runs, so that an edit reruns exactly the jobs that use it."""

import ast
import functools
from pathlib import Path

PACKAGE = Path(__file__).parents[1]


def module_file(name: str) -> Path | None:
    """Return the file of "macrofin.module" or "macrofin.module:name", if it is one of ours."""
    package, *parts = name.partition(":")[0].split(".")
    path = PACKAGE.joinpath(*parts).with_suffix(".py")
    return path if package == "macrofin" and parts and path.is_file() else None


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
    names = []
    for node in ast.walk(ast.parse(file.read_bytes(), file)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names)]
    return [path for name in names if (path := module_file(name))]
