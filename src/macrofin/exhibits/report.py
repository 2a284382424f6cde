"""The HTML report: the main finding, the scorecard, the model comparison, and each paper."""

import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

import jinja2

from macrofin.exhibits import scorecard
from macrofin.exhibits.files import exhibit_files
from macrofin.exhibits.records import Record, TableRecord
from macrofin.exhibits.report_scores import page_lines
from macrofin.exhibits.report_table import annotated
from macrofin.exhibits.sections import Chapter, Section, numbered
from macrofin.exhibits.status import MEANINGS
from macrofin.exhibits.text import prose_as_html

TITLE = "Why monetary policy moves stocks and bonds"
# The text of a download link, by file extension. Other extensions are shown in capitals.
FILE_KINDS = {"tex": "LaTeX", "body.tex": "Bare tabular", "txt": "Notes"}
SCORECARD_FILES = (
    *("tables/scorecard.csv", "tables/scorecard.md"),
    *("figures/scorecard.pdf", "figures/scorecard.png"),
)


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

    title: str = TITLE
    answer: Answer | None = None
    lines: Sequence[scorecard.Line] = ()  # of the scorecard
    comparison: Chapter | None = None
    papers: Sequence[Chapter] = ()
    manifest: Sequence[Mapping[str, str]] = ()  # a row for each data file used
    versions: Mapping[str, str] = field(default_factory=dict)

    @property
    def chapters(self) -> list[Chapter]:
        """The comparison, if there is one, and then the papers."""
        return list(filter(None, [self.comparison, *self.papers]))

    def to_html(self) -> str:
        """Return report/index.html. It links to the folder files/ beside it; see `copy_files`."""
        templates = jinja2.Environment(
            loader=jinja2.FileSystemLoader(Path(__file__).parent),
            autoescape=True,
            trim_blocks=True,
            lstrip_blocks=True,
            undefined=jinja2.StrictUndefined,
        )
        lines = page_lines(self.lines, self.papers)
        return templates.get_template("report.html").render(
            vars(self),
            chapters=self.chapters,
            has_own_title=self.title != TITLE,
            lines=lines,
            by_exhibit=[rows for rows, _ in scorecard.by_exhibit(lines).values()],
            scorecard=scorecard,
            meanings=MEANINGS,
            numbered=numbered,
            prose=prose_as_html,
            downloads=_downloads,
            annotated=annotated,
            content=_content,
        )

    def copy_files(self, folder: Path) -> None:
        """Copy every file that the page links to, from the working directory into `folder`.

        A browser ignores a download's suggested name if the page is a local file. So each copy
        has its scenario in its own name.
        """
        folder.mkdir(parents=True, exist_ok=True)
        paths = list(SCORECARD_FILES if self.lines else ())
        for section in (section for chapter in self.chapters for section in chapter.sections):
            paths += [x for name in section.exhibits for x in exhibit_files(section.scenario, name)]
        for path in paths:
            shutil.copyfile(path, folder / _copy_name(path))


def _copy_name(path: str) -> str:
    """Turn figures/pr2020/figure_5.pdf into pr2020-figure_5.pdf."""
    return "-".join(path.split("/")[1:])


def _downloads(scenario: str, name: str) -> dict[str, str]:
    """Return a link to each of an exhibit's files, by the kind of file."""
    links = {}
    for path in exhibit_files(scenario, name):
        kind = path.rpartition(f"{name}.")[2]
        link = quote(f"files/{_copy_name(path)}", errors="surrogateescape")
        links[FILE_KINDS.get(kind, kind.upper())] = link
    return links


def _content(record: Record) -> object:
    """Return what an exhibit shows, without its note, to tell whether a scenario changes it."""
    return record.html if isinstance(record, TableRecord) else record.plotted
