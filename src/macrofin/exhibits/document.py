"""The LaTeX source of one document with all exhibits."""

from macrofin.exhibits import scorecard
from macrofin.exhibits.floats import define_path
from macrofin.exhibits.report import Report
from macrofin.exhibits.sections import EXTRA
from macrofin.exhibits.text import latex

# The text is a little wider than a figure, so that no figure is scaled down.
PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,hmargin=1.3cm,vmargin=1.8cm]{geometry}
\usepackage[T1]{fontenc}
\usepackage{lmodern,booktabs,graphicx}
\begin{document}
"""
# Redefine the table and figure environments not to float, which keeps the exhibits in order.
NO_FLOATS = r"""\makeatletter
\setcounter{secnumdepth}{0}\setlength{\tabcolsep}{4.5pt}
\newcommand{\inplace}[1]{\par\addvspace{2em}\noindent\minipage{\linewidth}\def\@captype{#1}}
\renewenvironment{table}[1][]{\inplace{table}}{\endminipage\par}
\renewenvironment{figure}[1][]{\inplace{figure}}{\endminipage\par}
\makeatother
"""
NUMBERING = rf"""\noindent Tables and figures have the numbers that they have in the papers. Those
that a paper lacks, or whose number we do not know, are numbered {EXTRA}1, {EXTRA}2 and so on within
each paper."""


def to_latex(report: Report) -> str:
    """Return the LaTeX source: the scorecard's figure, then each scenario's exhibits.

    Its paths are relative to the project's folder, from which it must be compiled.
    """
    title = rf"\begin{{center}}\Large {latex(report.title)}\end{{center}}"
    parts = [PREAMBLE, NO_FLOATS, title, NUMBERING if report.lines else "", r"\tableofcontents"]
    if report.lines:
        size = r"width=\linewidth,height=0.9\textheight,keepaspectratio"
        parts.append(rf"\clearpage\section{{{latex(scorecard.TITLE)}}}")
        parts.append(rf"\noindent\includegraphics[{size}]{{figures/scorecard.pdf}}")
    for chapter in report.chapters:
        captions = chapter.captions()
        for section in chapter.sections:
            parts.append(rf"\clearpage\section{{{latex(section.heading)}}}")
            parts.append(define_path("folder", section.scenario))
            for name in (name for name in captions if name in section.exhibits):
                kind = name.partition("_")[0]
                # \fnum@table is the label of a caption, such as "Table 2".
                parts.append(rf"\expandafter\def\csname fnum@{kind}\endcsname{{{captions[name]}}}")
                parts.append(rf"\input{{{kind}s/\folder/{name}.tex}}")
    return "\n".join([*parts, r"\end{document}", ""])
