"""LaTeX floats for a user's own paper, with a caption, a label and a note.

They need only the packages booktabs and graphicx.
"""

import re

from macrofin.exhibits.status import Status
from macrofin.exhibits.text import latex, prose_as_latex

AT_MOST_THE_LINE = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"


def safe_name(scenario: str) -> str:
    """Spell a scenario's name for labels and macros, so that no two names come out the same.

    ASCII letters, digits and `_ . -` stay. Each UTF-8 byte of any other character becomes a plus
    sign and two hexadecimal digits: "a&b c" gives a+26b+20c.
    """

    def spelled(match: re.Match[str]) -> str:
        return "".join(f"+{byte:02X}" for byte in match[0].encode(errors="surrogateescape"))

    return re.sub(r"[^A-Za-z0-9_.-]", spelled, scenario)


def define_path(command: str, path: str) -> str:
    """Return LaTeX that stores a path in `command`, whatever special characters it has."""
    plain = "".join(rf"\catcode`\{character}=12 " for character in "%#^ ")
    return rf"\begingroup{plain}\relax\xdef\{command}{{\detokenize{{{path}}}}}\endgroup"


def table_float(
    scenario: str, name: str, title: str, tabular: str, note: str, status: Status
) -> str:
    """Return a table that fits the text's width, with the label tab:SCENARIO:NAME."""
    lines = [
        r"\begin{table}[htbp]",
        r"\centering\small",
        rf"\caption{{{prose_as_latex(title)}}}\label{{tab:{safe_name(scenario)}:{name}}}\smallskip",
        rf"{AT_MOST_THE_LINE}{{%",
        tabular.rstrip() + "}",
        _note(note, status),
        r"\end{table}",
    ]
    return "\n".join([*lines, ""])


def figure_float(scenario: str, name: str, title: str, note: str, status: Status) -> str:
    """Return a figure with the label fig:SCENARIO:NAME. Its path starts at the project's folder."""
    path, lines = f"figures/{scenario}/{name}.pdf", [r"\begin{figure}[htbp]", r"\centering"]
    if safe_name(scenario) != scenario:
        lines.append(define_path("macrofinpicture", path))
        path = r"\macrofinpicture"
    lines += [
        rf"\caption{{{prose_as_latex(title)}}}\label{{fig:{safe_name(scenario)}:{name}}}\smallskip",
        rf"{AT_MOST_THE_LINE}{{\includegraphics{{{path}}}}}",
        _note(note, status),
        r"\end{figure}",
    ]
    return "\n".join([*lines, ""])


def _note(note: str, status: Status) -> str:
    """The status has lines of its own in the source too, so that an author can delete them."""
    lines = [prose_as_latex(note), *(rf"\par {latex(line)}" for line in status.sentences())]
    return "\n".join([r"\par\smallskip\parbox{\linewidth}{\footnotesize", *lines, "}"])
