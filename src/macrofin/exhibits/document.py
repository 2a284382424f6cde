"""The LaTeX source of one document with all exhibits."""

from macrofin.exhibits import scorecard
from macrofin.exhibits.floats import define_path
from macrofin.exhibits.report import Report
from macrofin.exhibits.sections import EXTRA
from macrofin.exhibits.text import latex

# The text is a little wider than a figure, so that nothing in one shrinks. Exhibits do not float,
# which keeps them in order.
PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,hmargin=1.3cm,vmargin=1.8cm]{geometry}
\usepackage[T1]{fontenc}
\usepackage{lmodern,booktabs,graphicx}
\begin{document}
"""
IN_PLACE = r"""\makeatletter
\setcounter{secnumdepth}{0}\setlength{\tabcolsep}{4.5pt}
\newcommand{\inplace}[1]{\par\addvspace{2em}\noindent\minipage{\linewidth}\def\@captype{#1}}
\renewenvironment{table}[1][]{\inplace{table}}{\endminipage\par}
\renewenvironment{figure}[1][]{\inplace{figure}}{\endminipage\par}
\makeatother
"""
OPENING = rf"""\begin{{center}}\Large Why monetary policy moves stocks and bonds\end{{center}}
\noindent Tables and figures have the numbers that they have in the papers. Those that a paper
lacks, or whose number we do not know, are numbered {EXTRA}1, {EXTRA}2 and so on within each paper.
\tableofcontents"""


def to_latex(report: Report) -> str:
    """Return a document to compile from the project's folder. The scorecard's figure opens it."""
    parts = [PREAMBLE, IN_PLACE, OPENING]
    if report.lines:
        size = r"width=\linewidth,height=0.9\textheight,keepaspectratio"
        parts.append(rf"\clearpage\section{{{latex(scorecard.TITLE)}}}")
        parts.append(rf"\noindent\includegraphics[{size}]{{figures/scorecard.pdf}}")
    for chapter in filter(None, [report.comparison, *report.papers]):
        captions = chapter.captions()
        for section in chapter.sections:
            parts.append(rf"\clearpage\section{{{latex(section.heading)}}}")
            parts.append(define_path("folder", section.scenario))
            for name in (name for name in captions if name in section.exhibits):
                kind = name.partition("_")[0]
                # \fnum@table is a caption's label.
                parts.append(rf"\expandafter\def\csname fnum@{kind}\endcsname{{{captions[name]}}}")
                parts.append(rf"\input{{{kind}s/\folder/{name}.tex}}")
    return "\n".join([*parts, r"\end{document}", ""])
