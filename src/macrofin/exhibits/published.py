"""The numbers that the papers print. Only the scorecard, tests and "published" columns read them.

Each paper's published.yaml is a list of blocks. A block names an `exhibit` (and a `scenario`, if
not the paper's own), its `columns`, and `rows` of printed values, with "." for an empty cell.
`causes` and `not_comparable` give notes for the quantities that match a regular expression.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from macrofin.validation import read_yaml


@dataclass(frozen=True, kw_only=True)
class Published:
    """One printed number."""

    scenario: str
    exhibit: str  # our file's name, such as table_2
    quantity: str  # "Section: row | column" in our table
    printed: str
    cause: str  # why ours differs, if it does
    not_comparable: str  # why there is nothing to compare it with, if so

    @property
    def rounding(self) -> float:
        """Half a unit of the last printed digit."""
        mantissa, _, exponent = self.printed.partition("e")
        return 0.5 * 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))


def published_file(paper: str) -> Path:
    return Path(__file__).parents[1] / "papers" / paper / "published.yaml"


def published_numbers(paper: str) -> Iterator[Published]:
    """Yield all of a paper's printed numbers."""
    for block in read_yaml(published_file(paper))["blocks"]:
        for row, cells in block["rows"].items():
            for column, printed in zip(block["columns"], cells.split(), strict=True):
                quantity = f"{row} | {column}"
                if printed != ".":
                    yield Published(
                        scenario=block.get("scenario", paper),
                        exhibit=block["exhibit"],
                        quantity=quantity,
                        printed=printed,
                        cause=_note(block.get("causes", {}), quantity),
                        not_comparable=_note(block.get("not_comparable", {}), quantity),
                    )


def _note(notes: dict[str, str], quantity: str) -> str:
    return next((note for pattern, note in notes.items() if re.search(pattern, quantity)), "")
