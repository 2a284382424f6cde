"""Which files of the package a job runs, so that an edit reruns exactly the jobs that use it."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
# Every start of Snakemake reads the whole package, and a pattern is far quicker than parsing it.
_IMPORT = re.compile(r"[\n:;][ \t]*(?:from +([\w.]+) +)?import +(\([^)]*|(?:\\\n|[^\n#;])*)")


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
    found, new = set(files), set(files)
    while new := set[Path]().union(*map(_direct_imports, new)) - found:
        found |= new
    return sorted(found, key=str)


@functools.cache
def source_of(file: Path) -> bytes:
    """Return a file's content, read once for its imports and for its checksum."""
    return file.read_bytes()


@functools.cache
def _direct_imports(file: Path) -> set[Path]:
    found: list[Path | None] = []
    for module, listed in _import_statements(file):
        if not module.startswith(".") and "macrofin" not in (module or listed):
            continue
        names = re.findall(r"(?:^|,)[\s(\\]*([\w.]*\w)", re.sub("#.*", "", listed))
        if not module:
            found += map(module_file, names)
            continue
        if (level := len(module) - len(module.lstrip("."))) and file.is_relative_to(PACKAGE):
            above = file.parents[level - 1].relative_to(PACKAGE.parent).parts
            module = ".".join([*above, module[level:]]).rstrip(".")
        found += _named_in(module, names)
    return {path for path in found if path}


def _import_statements(file: Path) -> Iterator[tuple[str, ...]]:
    """Yield the module, if there is one, and the text after `import`."""
    source = "\n" + source_of(file).decode(errors="replace").replace("\r\n", "\n")
    last = source.rfind("import ")
    for statement in _IMPORT.finditer(source):
        yield statement.groups("")
        if statement.end() > last:  # which is mostly near the top
            return


def _named_in(module: str, names: list[str]) -> list[Path | None]:
    """Return the files behind `from module import names`. Only a package has submodules."""
    file = module_file(module)
    if not names or (file and file.name != "__init__.py"):
        return [file]
    return [module_file(f"{module}.{name}") or file for name in names]
