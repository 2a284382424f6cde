"""Read columns of numbers, with a decimal point or comma and any usual thousands separator."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from macrofin.errors import DataError

_MISSING = {"", ".", "..", "-", "–", "—", "na", "n/a", "n.a.", "#n/a", "#na", "#nv", "nan", "nd"}
_MISSING |= {"null", "none", "<na>", "nat", "missing", "n.a", "(na)", "@na", "\\n", "#null!", "nil"}
_MISSING |= {"--", "---", "...", "…", ":", "n/d", "n.d.", "nc", "n.v.", "k.a."}
_MISSING |= {"#n/d", "#n/b", "#i/t", "#saknas", "#puuttuu!", "#н/д"}  # #N/A in other Excels
_MISSING |= {f".{letter}" for letter in "abcdefghijklmnopqrstuvwxyz_"}  # Stata's and SAS's
_WITH_REASON = ("#n/a ", "$$er")  # Bloomberg's "#N/A N/A" and Datastream's "$$ER: E100"
_FLAGS = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0, "y": 1.0, "n": 0.0}
_FLAGS |= {"t": 1.0, "f": 0.0, "wahr": 1.0, "falsch": 0.0}
_TYPOGRAPHY = str.maketrans("−–’", "--'", "$%")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{thousands} ']\d{{3}})+|\d+"
    return re.compile(
        rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?", re.ASCII
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def is_missing(text: str) -> bool:
    """Tell whether a cell is empty, or has some program's or vendor's mark for no value."""
    return (text := text.lower()) in _MISSING or text.startswith(_WITH_REASON)


def number(text: str, decimal: str) -> float | None:
    """Return a cell's value: NaN if it is marked as missing, None if it is not a number."""
    if is_missing(text):
        return math.nan
    if not _PATTERNS[decimal].fullmatch(text):
        text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY).strip("' ")
        if text.startswith("(") and text.endswith(")"):  # an accountant's minus sign
            text = f"-{text[1:-1].strip()}"
        if not _PATTERNS[decimal].fullmatch(text):
            return None
    value = float(text.translate(_TO_PLAIN[decimal]))
    return value if math.isfinite(value) else None


def is_number(text: str) -> bool:
    """Tell whether a cell holds a number under either decimal mark."""
    return not is_missing(text) and any(number(text, mark) is not None for mark in ".,")


def flag(text: str) -> str:
    """Write yes, no, true and false as 1 and 0."""
    return str(int(_FLAGS[text.lower()])) if text.lower() in _FLAGS else text


def numbers(
    columns: Mapping[str, np.ndarray], delimiter: str | None, where: Callable[[str, int], str]
) -> dict[str, np.ndarray]:
    """Convert a file's columns of text. `where(column, i)` names a cell in a message."""
    plain = {name: _plain_numbers(cells.tolist()) for name, cells in columns.items()}
    has_commas = any("," in "".join(columns[name]) for name in plain if plain[name] is None)
    decimal = _decimal_mark(columns, delimiter, where) if has_commas else "."
    converted = {}
    for name, cells in columns.items():
        values = plain[name] if decimal == "." else None
        if values is None:
            read = [number(cell, decimal) for cell in cells]
            if None in read:
                mark = "point" if decimal == "." else "comma"
                raise DataError(
                    f"{where(name, read.index(None))} is not a number (this file has a decimal "
                    f"{mark}). Correct it, or leave the cell empty if the value is missing."
                )
            values = np.array(read, dtype=float)
        converted[name] = values
    return converted


def _plain_numbers(cells: Sequence[str]) -> np.ndarray | None:
    """The quick way, for columns as the publishers write them."""
    try:
        values = np.array([math.nan if cell in ("", ".", "NA") else float(cell) for cell in cells])
    except ValueError:
        return None
    return None if np.isinf(values).any() or "_" in "".join(cells) else values


def _decimal_mark(
    columns: Mapping[str, np.ndarray], delimiter: str | None, where: Callable[[str, int], str]
) -> str:
    """Let the cells vote, so that one mistyped cell is reported and does not rescale the rest."""
    votes: Counter[str] = Counter()
    doubtful = None
    for name, cells in columns.items():
        for i, cell in enumerate(cells):
            if "," not in cell:
                votes["."] += "." in cell and is_number(cell)
                continue
            marks = [mark for mark in ".," if number(cell, mark) is not None]
            if len(marks) == 1:
                votes[marks[0]] += 1
            elif marks:
                doubtful = doubtful or (name, i)
                votes["either"] += 1
        if max(votes["."], votes[","]) > 1000:
            break
    # Spreadsheets separate with semicolons exactly where the comma is the decimal mark.
    for_comma = votes[","] + votes["either"] * (delimiter == ";" or votes[","] > votes["."])
    if doubtful and not for_comma and votes["."] * 10 < votes["either"]:
        raise DataError(
            f"{where(*doubtful)} is ambiguous: the comma could mark decimals or thousands. "
            "Save the file with decimal points and no thousands separators."
        )
    return "," if for_comma > votes["."] else "."
