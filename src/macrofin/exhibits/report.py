"""All exhibits in one place: a self-contained HTML page, and the source of a PDF."""

import base64
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import jinja2

from macrofin.exhibits import scorecard, scorecard_figure
from macrofin.exhibits.records import Record
from macrofin.exhibits.text import latex

PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage[T1]{fontenc}
\usepackage{lmodern,booktabs,graphicx}
\begin{document}
"""


@dataclass(frozen=True)
class Section:
    """One scenario's exhibits, as their records by name."""

    scenario: str
    heading: str
    exhibits: Mapping[str, Record]


def caption(name: str) -> tuple[str, str]:
    """Split table_a1 into ("Table", "A1"), and figure_sweep into ("Figure", "")."""
    kind, _, number = name.partition("_")
    return kind.title(), number.upper() if number[-1].isdigit() else ""


def to_html(
    opening: Sequence[Section],
    sections: Sequence[Section],
    lines: Sequence[scorecard.Line],
    manifest: Sequence[Mapping[str, str]],
    versions: Mapping[str, str],
) -> str:
    """Return the page, with the PNG files from figures/ inside it. `opening` precedes the rest."""

    def image(name: str, scenario: str = "") -> str:
        content = Path("figures", scenario, f"{name}.png").read_bytes()
        return f"data:image/png;base64,{base64.b64encode(content).decode()}"

    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    template = jinja2.Template(
        source, autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    return template.render(
        opening=opening,
        sections=sections,
        caption=lambda name: " ".join(caption(name)).strip(),
        image=image,
        scorecard=scorecard,
        lines=lines,
        figure_title=scorecard_figure.TITLE,
        manifest=manifest,
        versions=versions,
    )


def to_latex(sections: Sequence[Section], lines: Sequence[scorecard.Line] = ()) -> str:
    """Return a document to compile from the project's folder. The scorecard's figure opens it."""
    parts = [PREAMBLE]
    if lines:
        size = r"width=\linewidth,height=0.9\textheight,keepaspectratio"
        parts.append(rf"\section*{{{latex(scorecard_figure.TITLE)}}}")
        parts.append(rf"\noindent\includegraphics[{size}]{{figures/scorecard.pdf}}")
    for section in sections:
        parts.append(rf"\clearpage\section*{{{latex(section.heading)}}}")
        # Inside this group a folder's name may hold characters that TeX treats specially.
        parts.append(r"\begingroup\catcode`\%=12 \catcode`\#=12 \catcode`\ =12\relax")
        parts[-1] += rf"\xdef\folder{{\detokenize{{{section.scenario}}}}}\endgroup"
        for position, (name, record) in enumerate(section.exhibits.items(), 1):
            kind, number = caption(name)
            # \fnum@table is a caption's label. An exhibit that its paper lacks has no number.
            label = f"{kind} {number}".strip()
            parts.append(rf"\expandafter\def\csname fnum@{kind.lower()}\endcsname{{{label}}}")
            if kind == "Table":
                parts.append(rf"\input{{tables/\folder/{name}.tex}}")
            else:
                picture = rf"\includegraphics[width=\linewidth]{{figures/\folder/{name}.pdf}}"
                title = rf"\caption{{{latex(record.title)}}}\smallskip"
                parts.append(rf"\begin{{figure}}[htbp]{title}{picture}\end{{figure}}")
            if position % 12 == 0:  # LaTeX holds only so many floats
                parts.append(r"\clearpage")
    return "\n".join([*parts, r"\end{document}", ""])
