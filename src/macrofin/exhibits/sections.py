"""The report's chapters and sections: exhibits, their numbering, and sentences on them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from macrofin.exhibits.published import Coverage, Published
from macrofin.exhibits.records import Record, TableRecord

EXTRA = "E"  # as in "Figure E1", for an exhibit with no number in its paper


@dataclass(frozen=True)
class Section:
    """One scenario's exhibits, as their records by name."""

    scenario: str
    heading: str
    exhibits: Mapping[str, Record]
    has_own_data: bool = False  # if so, no published number is comparable with its own


@dataclass(frozen=True, kw_only=True)
class Chapter:
    """The part of the report on one paper, or on the model comparison.

    It has a section for each scenario. The page shows the first, and a menu selects the others.
    """

    key: str
    title: str
    short_title: str
    sections: Sequence[Section]
    findings: Sequence[str] = ()
    published: Sequence[Published] = ()
    coverage: Coverage = field(default_factory=Coverage)

    def captions(self) -> dict[str, str]:
        """Return a label such as "Table 2" for each exhibit of any of its scenarios, by name."""
        return numbered(dict.fromkeys(name for s in self.sections for name in s.exhibits))

    def having(self, name: str) -> list[Section]:
        """Return the sections that have this exhibit."""
        return [section for section in self.sections if name in section.exhibits]

    def exhibit_title(self, name: str) -> str:
        """Return an exhibit's title, which is empty if no scenario made it."""
        return next((section.exhibits[name].title for section in self.having(name)), "")

    def label(self, section: Section) -> str:
        """Return a scenario's name in the menus."""
        if section.heading != self.title:
            return section.heading.removeprefix(f"{self.title}: ")
        return "Own data" if section.has_own_data else "Baseline"

    def why_unscored(self, name: str) -> str:
        """Return the end of a sentence that says why no scenario's exhibit is scored."""
        if any(number.exhibit == name for number in self.published):
            return "only the scenarios that reproduce the paper are."
        if name.startswith("figure"):
            return "only tables are compared with the paper."
        return self.coverage.unscored.get(name, "we have no published numbers for this table.")

    def printed(self, section: Section, name: str) -> dict[str, str]:
        """Return the published numbers to add to a table, as printed, by key.

        If a key has numbers for several scenarios, that of the section's is used.
        """
        table = section.exhibits[name]
        if section.has_own_data or not isinstance(table, TableRecord) or _shows_published(table):
            return {}
        numbers = [number for number in self.published if number.exhibit == name]
        numbers.sort(key=lambda number: number.scenario == section.scenario)
        return {number.key: number.printed for number in numbers}


def _shows_published(table: TableRecord) -> bool:
    """Return whether the table has rows or columns of its own for the published numbers."""
    labels = (number.label for number in table.numbers.values() if number.given)
    return any(re.search(r"\b(Published|Paper)\b", label) for label in labels)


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
