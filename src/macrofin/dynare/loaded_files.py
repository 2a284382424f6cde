"""Read the files of numbers that a model names in `load` and load_params_and_steady_state."""

import functools
import hashlib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.dynare import matlab
from macrofin.dynare.keywords import COMMANDS, LOAD_PARAMS
from macrofin.dynare.mat_files import MAX_MAT_BYTES, load_mat
from macrofin.dynare.source import MAX_CHARACTERS, Place, read_bytes, read_lines, resolve_within
from macrofin.dynare.statements import MATLAB, Statement
from macrofin.errors import SettingsError

_QUOTED = r"""(?:'[^']*'|"[^"]*")"""
_FUNCTION_SYNTAX = re.compile(
    rf"(?:(?P<target>\w+)\s*=\s*)?load\s*\((?P<arguments>\s*{_QUOTED}(?:\s*,\s*{_QUOTED})*)\s*\)"
)
_COMMAND_SYNTAX = re.compile(r"load\s+(?P<arguments>[^(=]+)")
_ARGUMENT = re.compile(rf"{_QUOTED}|[^\s,]+")


class Load(NamedTuple):
    """A statement that loads a file."""

    file: str
    form: str  # "mat", "text", or LOAD_PARAMS for pairs of a name and a value
    names: tuple[str, ...] = ()  # the variables to take from a .mat file; by default all
    target: str = ""  # the x in x = load(...)


class LoadedFile(NamedTuple):
    """The variables that a `Load` defines, by name, and the SHA-256 of its file."""

    variables: dict[str, Any]
    checksum: str


def parse_load(code: str) -> Load | None:
    """Parse a MATLAB statement such as `load values.txt` or `p = load('values', 'rho')`.

    Returns None for any other statement, and for a `load` whose arguments are computed.
    """
    if not (match := _FUNCTION_SYNTAX.fullmatch(code) or _COMMAND_SYNTAX.fullmatch(code)):
        return None
    arguments = [argument.strip("'\"") for argument in _ARGUMENT.findall(match["arguments"])]
    file, *names = [x for x in arguments if x not in ("-mat", "-ascii")] or [""]
    if not file or file.startswith("-") or not all(name.isidentifier() for name in names):
        return None
    suffix = Path(file).suffix.lower()
    is_mat = "-mat" in arguments or (suffix in ("", ".mat") and "-ascii" not in arguments)
    return Load(
        file=f"{file}.mat" if is_mat and not suffix else file,
        form="mat" if is_mat else "text",
        names=tuple(names),
        target=match.groupdict().get("target") or "",
    )


def parse_load_params(statement: Statement) -> Load:
    """Parse the statement load_params_and_steady_state('file')."""
    return Load(statement.options.strip("() \t\n'\""), LOAD_PARAMS)


def read_loaded_files(
    program: Sequence[Statement], folder: Path, roots: Sequence[Path]
) -> dict[Load, LoadedFile]:
    """Read the files that `program` loads before its first command.

    Their names are relative to `folder`, and they must lie within one of `roots`.
    """
    files = {}
    for load, place in _loads(program):
        path = resolve_within(roots, folder, load.file, place)
        try:
            content = read_bytes(path, MAX_MAT_BYTES if load.form == "mat" else MAX_CHARACTERS)
            files[load] = _read(load, path, hashlib.sha256(content).hexdigest())
        except SettingsError as error:
            raise place.unsupported(str(error)) from None
    return files


def _loads(program: Sequence[Statement]) -> Iterator[tuple[Load, Place]]:
    for statement in program:
        if statement.kind in COMMANDS:
            return
        if statement.kind == LOAD_PARAMS:
            yield parse_load_params(statement), statement.place
        elif statement.kind == MATLAB and "load" in statement.text:
            for code in matlab.split_statements(statement.text):
                if load := parse_load(code.text):
                    yield load, statement.place


@functools.lru_cache(maxsize=8)  # a sweep reads the same file again for each parameter value
def _read(load: Load, path: Path, checksum: str) -> LoadedFile:
    if load.form == LOAD_PARAMS:
        return LoadedFile(_named_values(path), checksum)
    if load.form == "text":  # as in MATLAB, the matrix is named after the file
        name = re.sub(r"^(?=[^A-Za-z])", "X", re.sub(r"\W", "_", Path(load.file).stem))
        return LoadedFile({load.target or name: _matrix(path)}, checksum)
    variables = load_mat(path, list(load.names) or None)
    return LoadedFile({load.target: variables} if load.target else variables, checksum)


def _named_values(path: Path) -> dict[str, float]:
    """Read the pairs of a name and a value that save_params_and_steady_state writes."""
    words = [word for line in read_lines(path) for word in line.text.split()]
    try:
        return dict(zip(words[::2], map(float, words[1::2]), strict=True))
    except ValueError:
        raise SettingsError(f"{path} must have a name and a number on each line.") from None


def _matrix(path: Path) -> Array:
    """Read rows of numbers, separated by spaces, commas or semicolons. % and # begin comments."""
    lines = (re.split("[%#]", line.text)[0] for line in read_lines(path))
    rows = [row for line in lines if (row := re.findall(r"[^\s,;]+", line))]
    try:
        return np.array(rows, dtype=float)
    except ValueError:
        raise SettingsError(f"{path} must hold only numbers, as many on each line.") from None
