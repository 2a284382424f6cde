"""Arrange the scenarios' exhibits by paper, with what each scenario says of its own results."""

import re
from collections.abc import Mapping, Sequence

from macrofin.exhibits.published import published_numbers
from macrofin.exhibits.report import Answer, Chapter, Report
from macrofin.exhibits.scorecard import Line
from macrofin.exhibits.sections import Section, fill_in
from macrofin.papers import published_file
from macrofin.pipeline.scenario import COMPARISON, Outline


def assemble(
    sections: Sequence[Section],
    outlines: Mapping[str, Outline],
    lines: Sequence[Line],
    manifest: Sequence[Mapping[str, str]],
    versions: Mapping[str, str],
) -> Report:
    """Return the report. A paper's findings are those of its own scenario, or else of its first."""
    by_paper: dict[str, list[Section]] = {}
    for section in sections:
        by_paper.setdefault(outlines[section.scenario]["paper"], []).append(section)
    chapters, answer = {}, None
    for paper, own in by_paper.items():
        own.sort(key=lambda section: section.scenario != paper)
        outline, exhibits = outlines[own[0].scenario], own[0].exhibits
        printed = published_file(paper)
        chapters[paper] = Chapter(
            key=paper,
            title=outline["title"],
            short_title="Side by side" if paper == COMPARISON else _surnames(outline["title"]),
            sections=own,
            findings=fill_in(outline["findings"], exhibits),
            published=list(published_numbers(printed)) if printed.exists() else [],
        )
        if not answer and (opening := outline["opening"]):
            sentences = fill_in(opening["sentences"], exhibits)
            question, figure = opening["question"], opening["figure"]
            answer = Answer(question=question, sentences=sentences, section=own[0], figure=figure)
    return Report(
        answer=answer,
        lines=lines,
        comparison=chapters.pop(COMPARISON, None),
        papers=list(chapters.values()),
        manifest=manifest,
        versions=versions,
    )


def _surnames(title: str) -> str:
    """Shorten "Creal and Wu (2020)" to "Creal–Wu 2020"."""
    return re.sub(", | and ", "–", re.sub("[()]", "", title))
