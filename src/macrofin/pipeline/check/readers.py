"""Parse the finished LaTeX, CSV and HTML of an exhibit.

Nothing here calls the code that writes them, so a fault in that code cannot cancel out.
"""

import csv
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class PrintedRow:
    """One row of a table, as its file has it."""

    section: str
    label: str
    cells: list[str]


@dataclass(frozen=True)
class PrintedTable:
    """A table's column headers, each with its spanning header, and its rows."""

    headers: list[str]
    rows: list[PrintedRow]


@dataclass(frozen=True)
class PrintedNumber:
    """A cell that holds a number."""

    digits: str  # such as -4.44
    parentheses: bool
    stars: int


def read_csv(path: str) -> list[list[str]]:
    """Return a CSV file's lines, the header included."""
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def read_csv_table(path: str) -> PrintedTable:
    """Read a table's CSV file, whose first two columns are the section and the row's label."""
    header, *lines = read_csv(path)
    rows = [PrintedRow(section, label, cells) for section, label, *cells in lines]
    return PrintedTable(header[2:], rows)


def parse_tabular(source: str) -> PrintedTable:
    """Parse the booktabs tabular in `source`. Headers, labels and cells stay LaTeX."""
    _, head, body, _ = re.split(r"^\\(?:top|mid|bottom)rule$", source, flags=re.MULTILINE)
    header_lines = [_cells(line)[1:] for line in head.splitlines() if line.endswith("\\\\")]
    headers = [" ".join(parts) for parts in zip(*header_lines, strict=True)]
    rows, section = [], ""
    for line in body.strip("\n").splitlines():
        if line == r"\addlinespace":
            section = ""
        elif line.startswith(r"\multicolumn"):
            section = _cells(line)[0]
        else:
            label, *cells = _cells(line)
            rows.append(PrintedRow(section, label, cells))
    return PrintedTable(headers, rows)


def _cells(line: str) -> list[str]:
    """Split a line of a tabular into columns. A cell that spans several is repeated in each."""
    cells: list[str] = []
    for cell in map(str.strip, re.split(r"(?<!\\)&", line.removesuffix("\\\\"))):
        span = re.fullmatch(r"\\multicolumn\{(\d+)\}\{\w\}\{(.*)\}", cell)
        cells += [span[2]] * int(span[1]) if span else [cell]
    return cells


def parse_caption(source: str) -> str:
    """Return the caption of a LaTeX float, or an empty string."""
    found = re.search(r"\\caption\{(.*)\}\\label", source)
    return found[1] if found else ""


def parse_macros(source: str) -> list[tuple[str, str]]:
    """Return the name and the value of each definition in a macros.tex."""
    return re.findall(r"^\\macrofindefine\{(.*?)\}\{(.*?)\}", source, re.MULTILINE)


def parse_html_cells(source: str) -> dict[str, str]:
    """Return the text of an HTML table's cells, by their keys."""
    cells = re.findall(r'<td data-key="(.*?)">(.*?)</td>', source)
    return {key: re.sub("<.*?>", "", text) for key, text in cells}


def parse_number(cell: str) -> PrintedNumber | None:
    """Parse a cell of LaTeX or of plain text. Return None if it is not a number."""
    text = re.sub(r"\\rlap|[${}^]", "", cell).replace("−", "-")
    found = re.fullmatch(r"(\()?(-?\d+(?:\.\d+)?)(?(1)\))(\**)", text)
    return PrintedNumber(found[2], bool(found[1]), len(found[3])) if found else None


def same_wording(latex: str, text: str) -> bool:
    """Whether LaTeX prints `text`, judged by its letters, digits, signs and main punctuation."""
    return _essentials(re.sub(r"\\([A-Za-z]+)", _greek_letter, latex)) == _essentials(text)


def _greek_letter(command: re.Match[str]) -> str:
    """Return the Greek letter that a LaTeX command prints, or nothing for any other command."""
    case = "CAPITAL" if command[1][0].isupper() else "SMALL"
    name = command[1].removeprefix("var").upper().replace("LAMBDA", "LAMDA")  # Unicode's spelling
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name}")
    except KeyError:
        return ""


def _essentials(text: str) -> str:
    """Drop spaces, accents and markup, and write every kind of dash as one hyphen."""
    text = re.sub(r"\(U\+([0-9A-F]{4,5})\)", lambda code: chr(int(code[1], 16)), text)
    kept = re.sub(r"[^\w.,%*()=+−–—-]|_", "", unicodedata.normalize("NFKD", text))
    return re.sub("[−–—-]+", "-", kept)
