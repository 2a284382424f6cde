"""Read a Dynare file as numbered lines, and set the limits on a model's size."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from macrofin.encoding import decode_text
from macrofin.errors import SettingsError

MAX_CHARACTERS = 2_000_000  # in a file, and in all of them once the macros are expanded
MAX_MACRO_STEPS = 1_000_000  # lines, operations and array elements that macros process
MAX_NESTING = 100  # depth of directives and includes, and of macro calls and values
MAX_OPERATIONS = 200  # depth of nested operations in one expression
MAX_VARIABLES = 2_000  # counting the auxiliary variables of leads and lags beyond one quarter
MAX_STATES = 750  # variables with a lag, and also those with a lead, counting auxiliary ones
MAX_LEAD = 500  # quarters in one lead or lag

USE_RESULTS = (
    "Or run the file in Dynare, and name its results file under 'results:' in the calibration file."
)


class Place(NamedTuple):
    """A location for error messages: a file and line, or a setting's name with line 0."""

    file: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}" if self.line else self.file

    def error(self, message: str) -> SettingsError:
        """Return a SettingsError whose message begins with this location."""
        return SettingsError(f"{self}: {message}")

    def unsupported(self, message: str) -> SettingsError:
        """Return the `error` for input that Dynare accepts, pointing to Dynare's results file."""
        return self.error(f"{message} {USE_RESULTS}")


class Line(NamedTuple):
    """A line of Dynare source, and where it came from."""

    text: str
    place: Place


def resolve_within(roots: Sequence[Path], folder: Path, name: str, place: Place) -> Path:
    """Resolve the file name `name` against `folder`. The result must lie in one of `roots`."""
    try:
        path = (folder / name.replace("\\", "/")).resolve()
        path.exists()
    except (OSError, RuntimeError, ValueError):
        raise place.error(f"{name[:80]!r} is not a valid file name.") from None
    if not any(path.is_relative_to(root) for root in roots):
        raise place.unsupported(
            f"{name} lies outside the model's folder and the calibration file's. Copy it in, or "
            "move the calibration file to a folder that holds both."
        )
    return path


def read_bytes(path: Path, limit: int) -> bytes:
    """Read a file of at most `limit` bytes."""
    try:
        if not path.is_file():
            raise SettingsError(f"Cannot read {path}: there is no such file.")
        if path.stat().st_size > limit:
            raise SettingsError(f"{path} is over the limit of {limit:,} bytes.")
        return path.read_bytes()
    except OSError as error:
        raise SettingsError(f"Cannot read {path}: {error.strerror}.") from None


def read_lines(path: Path) -> list[Line]:
    """Read a file's lines, in any usual encoding. Only comments and labels may be non-ASCII."""
    text = decode_text(read_bytes(path, MAX_CHARACTERS))
    if "\0" in text:
        raise SettingsError(f"{path} is not a text file. Save it again as UTF-8.")
    lines = re.split(r"\r*\n|\r", text.rstrip("\x1a").replace("\xa0", " "))
    return [Line(line, Place(path.name, number)) for number, line in enumerate(lines, 1)]
