"""Key results as LaTeX macros. A document can load the macro files of several scenarios."""

import re
from collections.abc import Mapping

from macrofin.exhibits.floats import safe_name
from macrofin.exhibits.records import Record, TableRecord

# A name that two files define with different numbers becomes an error where it is used.
DEFINITIONS = r"""\providecommand{\macrofinerror}[1]{\PackageError{macrofin}{#1}{}\textbf{??}}%
\providecommand{\macrofin}[2]{\ifcsname macrofin/\detokenize{#1/#2}\endcsname
  \csname macrofin/\detokenize{#1/#2}\endcsname\else
  \macrofinerror{No macros.tex that is loaded has \detokenize{#2 of #1}}\fi}%
\providecommand{\macrofindefine}[2]{\def\macrofinvalue{\ensuremath{#2}}%
  \ifcsname\detokenize{#1}\endcsname\else
    \global\expandafter\let\csname\detokenize{#1}\endcsname\macrofinvalue\fi
  \expandafter\ifx\csname\detokenize{#1}\endcsname\macrofinvalue\else
    \expandafter\gdef\csname\detokenize{#1}\endcsname{\macrofinerror{\detokenize{#1} is defined
    twice, with different values. Write \string\macrofin{SCENARIO}{NAME}}}\fi}%
"""


def to_macros(
    scenario: str, headlines: Mapping[str, tuple[str, str]], records: Mapping[str, Record]
) -> str:
    r"""Return the LaTeX that defines a scenario's macros, each as a number with two decimals.

    `headlines` maps a macro's name to a table's name and the key of a number in it. A macro whose
    table is not in `records`, or whose cell is empty, is skipped. One with a dot in its name, such
    as an estimate, has the decimals of its cell.

    The name PrEquityPremium gives \PrEquityPremium and \macrofin{SCENARIO}{EquityPremium}.
    """
    lines, safe = [], safe_name(scenario)
    for macro, (name, key) in headlines.items():
        if not isinstance(table := records.get(name), TableRecord) or key not in table.numbers:
            continue
        number = table.numbers[key]
        value = f"{number.value:z.{number.digits if '.' in macro else 2}f}"
        short = re.sub("^[A-Z][a-z]+(?=[A-Z])", "", macro)  # without the paper's initials
        lines += [
            rf"% \macrofin{{{safe}}}{{{short}}}",
            rf"\macrofindefine{{macrofin/{safe}/{short}}}{{{value}}}%",
            rf"\macrofindefine{{{macro}}}{{{value}}}%",
        ]
    return DEFINITIONS + "".join(f"{line}\n" for line in lines)
