"""The lines of a Dynare file, where each came from, and the limits on what is read."""

import re
from pathlib import Path
from typing import NamedTuple

from macrofin.encoding import decode_text
from macrofin.errors import SettingsError

MOST_CHARACTERS = 2_000_000  # in a file, and in all of them once the macros are expanded
MOST_MACRO_STEPS = 1_000_000  # lines, operations and elements of arrays
MOST_NESTING = 100  # of directives and includes, and of the macros' calls and values
MOST_OPERATIONS = 200  # one inside another
MOST_VARIABLES = 2_000  # with one for each quarter of a longer lead or lag


class Place(NamedTuple):
    """A line of a file, or with line 0 a setting."""

    file: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}" if self.line else self.file

    def error(self, message: str) -> SettingsError:
        return SettingsError(f"{self}: {message}")


class Line(NamedTuple):
    text: str
    place: Place


def read_lines(path: Path) -> list[Line]:
    """Read a file in any usual encoding. Only comments and labels can be other than ASCII."""
    try:
        if not path.is_file():
            raise SettingsError(f"Cannot read {path}: there is no such file.")
        if path.stat().st_size > MOST_CHARACTERS:
            raise SettingsError(f"{path} is over the limit of {MOST_CHARACTERS:,} bytes.")
        text = decode_text(path.read_bytes())
    except OSError as error:
        raise SettingsError(f"Cannot read {path}: {error.strerror}.") from None
    if "\0" in text:
        raise SettingsError(f"{path} is not a text file. Save it again as UTF-8.")
    lines = re.split(r"\r*\n|\r", text.rstrip("\x1a").replace("\xa0", " "))
    return [Line(line, Place(path.name, number)) for number, line in enumerate(lines, 1)]
