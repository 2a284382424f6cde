"""Find the user's own scripts and rule files, and the modules that they import."""

import ast
from collections.abc import Iterable
from pathlib import Path

from macrofin.errors import SettingsError

CUSTOM = Path("custom")
CODE_SUFFIXES = (".smk", ".py", ".r", ".jl", ".m", ".do", ".sh")


def custom_code() -> list[Path]:
    """Return the rule files and scripts in custom/ and its subfolders."""
    return sorted(x for x in CUSTOM.rglob("[!.]*") if x.suffix.lower() in CODE_SUFFIXES)


def with_local_imports(script: Path) -> list[Path]:
    """Return a script, and the modules that it imports from its folder, however indirectly."""
    found, new = {script}, {script}
    while new := {x for file in new for x in _local_imports(file, script.parent)} - found:
        found |= new
    return sorted(found)


def _local_imports(file: Path, folder: Path) -> Iterable[Path]:
    """Yield the modules of `folder` that `file` imports. A package counts with all its modules."""
    try:
        tree = ast.parse(file.read_bytes())
    except (SyntaxError, ValueError) as error:
        line = f", line {error.lineno}" if isinstance(error, SyntaxError) and error.lineno else ""
        raise SettingsError(f"{file}{line} is not valid Python: {error.args[0]}.") from None
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            names = [node.module]
        else:
            continue
        for module in (folder / name.partition(".")[0] for name in names):
            yield from filter(Path.is_file, (module.with_suffix(".py"), *module.rglob("[!.]*.py")))
