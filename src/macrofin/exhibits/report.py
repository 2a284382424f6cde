"""The HTML report: the main finding, the scorecard, the model comparison, and each paper."""

import html
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

import jinja2

from macrofin.exhibits import scorecard
from macrofin.exhibits.files import exhibit_files
from macrofin.exhibits.published import Published
from macrofin.exhibits.records import TableRecord
from macrofin.exhibits.sections import Section, numbered
from macrofin.exhibits.status import MEANINGS
from macrofin.exhibits.text import prose_as_html

# The text of a download link, by file extension. Other extensions are shown in capitals.
FILE_KINDS = {"tex": "LaTeX", "body.tex": "Bare tabular", "txt": "Notes"}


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

    def captions(self) -> dict[str, str]:
        """Return a label such as "Table 2" for each exhibit of any of its scenarios, by name."""
        return numbered(dict.fromkeys(name for s in self.sections for name in s.exhibits))

    def printed(self, scenario: str, exhibit: str) -> dict[str, str]:
        """Return a table's published numbers, as printed, by key.

        If a key has numbers for several scenarios, that of `scenario` is used.
        """
        numbers = [number for number in self.published if number.exhibit == exhibit]
        numbers.sort(key=lambda number: number.scenario == scenario)
        return {number.key: number.printed for number in numbers}


@dataclass(frozen=True, kw_only=True)
class Answer:
    """The report's opening: a question, the sentences that answer it, and a figure's name."""

    question: str
    sentences: Sequence[str]
    section: Section
    figure: str


@dataclass(frozen=True, kw_only=True)
class Report:
    """The contents of the report."""

    answer: Answer | None = None
    lines: Sequence[scorecard.Line] = ()  # of the scorecard
    comparison: Chapter | None = None
    papers: Sequence[Chapter] = ()
    manifest: Sequence[Mapping[str, str]] = ()  # a row for each data file used
    versions: Mapping[str, str] = field(default_factory=dict)

    def to_html(self) -> str:
        """Return report/index.html. It links to the files in figures/ and tables/ beside it."""
        templates = jinja2.Environment(
            loader=jinja2.FileSystemLoader(Path(__file__).parent),
            autoescape=True,
            trim_blocks=True,
            lstrip_blocks=True,
            undefined=jinja2.StrictUndefined,
        )
        titles = {paper.key: paper.title for paper in self.papers}
        return templates.get_template("report.html").render(
            **vars(self),
            titled_lines=[x | {"paper": titles.get(x["paper"], x["paper"])} for x in self.lines],
            scorecard=scorecard,
            meanings=MEANINGS,
            numbered=numbered,
            prose=prose_as_html,
            downloads=_downloads,
            picture=lambda scenario, name: _link(f"figures/{scenario}/{name}.png"),
            beside_published=_beside_published,
        )


def _link(path: str) -> str:
    return quote(f"../{path}", errors="surrogateescape")


def _downloads(scenario: str, name: str) -> dict[str, str]:
    """Return a link to each of an exhibit's files, by the kind of file."""
    files = {path.rpartition(f"{name}.")[2]: path for path in exhibit_files(scenario, name)}
    return {FILE_KINDS.get(kind, kind.upper()): _link(path) for kind, path in files.items()}


def _beside_published(table: TableRecord, printed: Mapping[str, str]) -> str:
    """Return the table's HTML, with the published number added to each cell that has one."""

    def cell(match: re.Match[str]) -> str:
        number = html.escape(printed.get(html.unescape(match[1]), "")).replace("-", "−")
        published = f'<span class="published">{number}</span>' if number else ""
        return f"<td>{match[2]}{published}</td>"

    return re.sub(r'<td data-key="([^"]*)">(.*?)</td>', cell, table.html)
