"""Parse columns of numbers, with a decimal point or comma and any usual thousands separator."""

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
_MISSING |= {"#n/d", "#n/b", "#i/t", "#saknas", "#puuttuu!", "#н/д"}  # #N/A in other languages
_MISSING |= {f".{letter}" for letter in "abcdefghijklmnopqrstuvwxyz_"}  # Stata's and SAS's
_MISSING_PREFIXES = ("#n/a ", "$$er")  # Bloomberg's "#N/A N/A" and Datastream's "$$ER: E100"
_FLAGS = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0, "y": 1.0, "n": 0.0}
_FLAGS |= {"t": 1.0, "f": 0.0, "wahr": 1.0, "falsch": 0.0}
_PLAIN_SYMBOLS = str.maketrans("−–’", "--'", "$%")


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{thousands} ']\d{{3}})+|\d+"
    return re.compile(
        rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?", re.ASCII
    )


_PATTERNS = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def is_missing(text: str) -> bool:
    """Tell whether a cell is empty or holds a missing-value code, such as NA or #N/A."""
    return (text := text.lower()) in _MISSING or text.startswith(_MISSING_PREFIXES)


def parse_number(text: str, decimal: str) -> float | None:
    """Return a cell's value: NaN if it is missing, and None if it is not a number.

    `decimal` is the decimal mark, "." or ",". The signs $ and % are dropped without rescaling.
    """
    if is_missing(text):
        return math.nan
    if not _PATTERNS[decimal].fullmatch(text):
        text = unicodedata.normalize("NFKC", text).translate(_PLAIN_SYMBOLS).strip("' ")
        if text.startswith("(") and text.endswith(")"):  # accounting format for a negative number
            text = f"-{text[1:-1].strip()}"
        if not _PATTERNS[decimal].fullmatch(text):
            return None
    value = float(text.translate(_TO_PLAIN[decimal]))
    return value if math.isfinite(value) else None


def is_number(text: str) -> bool:
    """Tell whether a cell holds a number under either decimal mark."""
    return not is_missing(text) and any(parse_number(text, mark) is not None for mark in ".,")


def flag_to_digit(text: str) -> str:
    """Convert yes/no and true/false to "1" and "0". Other text is returned unchanged."""
    return str(int(_FLAGS[text.lower()])) if text.lower() in _FLAGS else text


def parse_columns(
    columns: Mapping[str, np.ndarray], delimiter: str | None, where: Callable[[str, int], str]
) -> dict[str, np.ndarray]:
    """Convert a file's columns of text to arrays of floats, with NaN for missing values.

    One decimal mark applies to the whole file. `delimiter` is the file's, or None for a workbook.
    `where(column, i)` describes a cell, for the DataError raised if it is not a number.
    """
    plain = {name: _parse_plain_column(cells.tolist()) for name, cells in columns.items()}
    has_commas = any("," in "".join(columns[name]) for name in plain if plain[name] is None)
    decimal = _detect_decimal_mark(columns, delimiter, where) if has_commas else "."
    converted = {}
    for name, cells in columns.items():
        values = plain[name] if decimal == "." else None
        if values is None:
            parsed = [parse_number(cell, decimal) for cell in cells]
            if None in parsed:
                mark = "point" if decimal == "." else "comma"
                raise DataError(
                    f"{where(name, parsed.index(None))} is not a number (this file has a decimal "
                    f"{mark}). Correct it, or leave the cell empty if the value is missing."
                )
            values = np.array(parsed, dtype=float)
        converted[name] = values
    return converted


def _parse_plain_column(cells: Sequence[str]) -> np.ndarray | None:
    """Parse a column quickly with `float`, or return None if it needs `parse_number`."""
    try:
        values = np.array([math.nan if cell in ("", ".", "NA") else float(cell) for cell in cells])
    except ValueError:
        return None
    return None if np.isinf(values).any() or "_" in "".join(cells) else values


def _detect_decimal_mark(
    columns: Mapping[str, np.ndarray], delimiter: str | None, where: Callable[[str, int], str]
) -> str:
    """Return "." or ",", whichever more of the cells use as their decimal mark.

    A majority decides, so that one mistyped cell is reported and does not rescale the others.
    A cell such as 1,234 fits either mark, and raises DataError if too few other cells decide it.
    """
    votes: Counter[str] = Counter()
    first_ambiguous = None
    for name, cells in columns.items():
        for i, cell in enumerate(cells):
            if "," not in cell:
                votes["."] += "." in cell and is_number(cell)
                continue
            marks = [mark for mark in ".," if parse_number(cell, mark) is not None]
            if len(marks) == 1:
                votes[marks[0]] += 1
            elif marks:
                first_ambiguous = first_ambiguous or (name, i)
                votes["either"] += 1
        if max(votes["."], votes[","]) > 1000:
            break
    # Spreadsheets separate with semicolons exactly where the comma is the decimal mark.
    comma_votes = votes[","] + votes["either"] * (delimiter == ";" or votes[","] > votes["."])
    if first_ambiguous and not comma_votes and votes["."] * 10 < votes["either"]:
        raise DataError(
            f"{where(*first_ambiguous)} is ambiguous: the comma could mark decimals or thousands. "
            "Save the file with decimal points and no thousands separators."
        )
    return "," if comma_votes > votes["."] else "."
