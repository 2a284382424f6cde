"""LaTeX floats for a user's own paper, with a caption, a label and a note.

They need only the packages booktabs and graphicx.
"""

import re

from macrofin.exhibits.status import Status
from macrofin.exhibits.text import latex, prose_as_latex

SHRINK_TO_LINE_WIDTH = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"


def safe_name(scenario: str) -> str:
    """Encode a scenario's name for LaTeX labels and macros. Distinct names stay distinct.

    ASCII letters, digits and `_ . -` stay. Each UTF-8 byte of any other character becomes a plus
    sign and two hexadecimal digits: "a&b c" gives a+26b+20c.
    """

    def encoded(match: re.Match[str]) -> str:
        return "".join(f"+{byte:02X}" for byte in match[0].encode(errors="surrogateescape"))

    return re.sub(r"[^A-Za-z0-9_.-]", encoded, scenario)


def define_path(command: str, path: str) -> str:
    """Return LaTeX that stores a path in `command`, whatever special characters it has."""
    plain = "".join(rf"\catcode`\{character}=12 " for character in "%#^ ")
    return rf"\begingroup{plain}\relax\xdef\{command}{{\detokenize{{{path}}}}}\endgroup"


def table_float(
    scenario: str, name: str, title: str, tabular: str, note: str, status: Status
) -> str:
    """Return a table float, shrunk to the text's width if wider, labelled tab:SCENARIO:NAME."""
    lines = [
        r"\begin{table}[htbp]",
        r"\centering\small",
        rf"\caption{{{prose_as_latex(title)}}}\label{{tab:{safe_name(scenario)}:{name}}}\smallskip",
        rf"{SHRINK_TO_LINE_WIDTH}{{%",
        tabular.rstrip() + "}",
        _note(note, status),
        r"\end{table}",
    ]
    return "\n".join([*lines, ""])


def figure_float(scenario: str, name: str, title: str, note: str, status: Status) -> str:
    """Return a figure float labelled fig:SCENARIO:NAME, with a path from the project's folder."""
    path, lines = f"figures/{scenario}/{name}.pdf", [r"\begin{figure}[htbp]", r"\centering"]
    if safe_name(scenario) != scenario:
        lines.append(define_path("macrofinpicture", path))
        path = r"\macrofinpicture"
    lines += [
        rf"\caption{{{prose_as_latex(title)}}}\label{{fig:{safe_name(scenario)}:{name}}}\smallskip",
        rf"{SHRINK_TO_LINE_WIDTH}{{\includegraphics{{{path}}}}}",
        _note(note, status),
        r"\end{figure}",
    ]
    return "\n".join([*lines, ""])


def _note(note: str, status: Status) -> str:
    """Return the note below a float. The status is on separate lines, for an author to delete."""
    lines = [prose_as_latex(note), *(rf"\par {latex(line)}" for line in status.sentences())]
    return "\n".join([r"\par\smallskip\parbox{\linewidth}{\footnotesize", *lines, "}"])
