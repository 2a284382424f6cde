"""A section of the report: one scenario's exhibits, their numbering, and sentences on them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from macrofin.exhibits.records import Record, TableRecord

EXTRA = "E"  # as in "Figure E1", for an exhibit with no number in its paper


@dataclass(frozen=True)
class Section:
    """One scenario's exhibits, as their records by name."""

    scenario: str
    heading: str
    exhibits: Mapping[str, Record]


def numbered(names: Iterable[str]) -> dict[str, str]:
    """Return each exhibit's label by name: "Table A1" for table_a1.

    Names without a number, such as figure_sweep, become "Figure E1", "Figure E2" and so on.
    """
    extras: Counter[str] = Counter()
    captions = {}
    for name in names:
        kind, _, number = name.partition("_")
        if not re.fullmatch(r"[a-z]?\d+", number):
            extras[kind] += 1
            number = f"{EXTRA}{extras[kind]}"
        captions[name] = f"{kind.title()} {number.upper()}"
    return captions


def fill_in(sentences: Sequence[str], exhibits: Mapping[str, Record]) -> list[str]:
    """Format sentences with the exhibits' numbers. Drop those that refer to a missing number.

    A table's number is written {table_2[equity/premium/model]:.1f}, and a point of a figure
    {figure_5[panel 1, line 1][0]:.1f}.
    """
    numbers = {
        name: {key: number.value for key, number in record.numbers.items()}
        if isinstance(record, TableRecord)
        else {key: series.y for key, series in record.plotted.items()}
        for name, record in exhibits.items()
    }
    filled = []
    for sentence in sentences:
        try:
            filled.append(re.sub(r"(?<!\w)-(?=\d)", "−", sentence.format_map(numbers)))
        except KeyError:  # the exhibit was not made, or has no such row with these settings
            continue
    return filled
