"""Assemble the HTML report: one chapter for each paper, with its exhibits and findings."""

import re
from collections.abc import Mapping, Sequence

from macrofin.exhibits.published import Coverage, coverage, published_numbers
from macrofin.exhibits.report import TITLE, Answer, Report
from macrofin.exhibits.scorecard import Line
from macrofin.exhibits.sections import Chapter, Section, fill_in
from macrofin.papers import published_file
from macrofin.pipeline.scenario import COMPARISON, Outline


def assemble(
    sections: Sequence[Section],
    outlines: Mapping[str, Outline],
    lines: Sequence[Line],
    manifest: Sequence[Mapping[str, str]],
    versions: Mapping[str, str],
    title: str = "",
) -> Report:
    """Return the report.

    `sections` has each scenario's exhibits, `outlines` its title and sentences, `lines` the
    scorecard's rows, and `manifest` the data files. A chapter's findings come from the scenario
    that is named after the paper, or else from the paper's first scenario. One with its own data
    comes last, and never gives the opening. Without a `title`, a report that scores no paper is
    named after its first scenario.
    """
    by_paper: dict[str, list[Section]] = {}
    for section in sections:
        by_paper.setdefault(outlines[section.scenario]["paper"], []).append(section)
    chapters, answer = {}, None
    for paper, paper_sections in by_paper.items():
        paper_sections.sort(key=lambda section: (section.has_own_data, section.scenario != paper))
        outline, exhibits = outlines[paper_sections[0].scenario], paper_sections[0].exhibits
        published = published_file(paper)
        chapters[paper] = Chapter(
            key=paper,
            title=outline["title"],
            short_title="Side by side" if paper == COMPARISON else _surnames(outline["title"]),
            sections=paper_sections,
            findings=fill_in(outline["findings"], exhibits),
            published=list(published_numbers(published)) if published.exists() else [],
            coverage=coverage(published) if published.exists() else Coverage(),
        )
        if not (answer or paper_sections[0].has_own_data) and (opening := outline["opening"]):
            sentences = fill_in(opening["sentences"], exhibits)
            question, figure = opening["question"], opening["figure"]
            answer = Answer(
                question=question, sentences=sentences, section=paper_sections[0], figure=figure
            )
    comparison, papers = chapters.pop(COMPARISON, None), list(chapters.values())
    if not (title or lines) and papers:
        first = papers[0].sections[0]
        title = first.heading.removeprefix(f"{papers[0].title}: ")
    return Report(
        title=title or TITLE,
        answer=answer,
        lines=lines,
        comparison=comparison,
        papers=papers,
        manifest=manifest,
        versions=versions,
    )


def _surnames(title: str) -> str:
    """Shorten "Creal and Wu (2020)" to "Creal–Wu 2020"."""
    return re.sub(", | and ", "–", re.sub("[()]", "", title))
