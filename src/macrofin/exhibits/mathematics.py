"""Accept a user's TeX name only if it is plain mathematics, which runs no command and compiles."""

import functools
import re

from matplotlib.mathtext import MathTextParser

_ACCENTS = "bar|hat|tilde|dot|ddot|check|breve|vec|overline|widehat|widetilde"
_FONTS = "mathrm|mathit|mathbf|mathcal|mathsf"
_SYMBOLS = (
    "alpha|beta|gamma|delta|epsilon|varepsilon|zeta|eta|theta|vartheta|iota|kappa|lambda|mu|nu|xi|"
    "pi|varpi|rho|varrho|sigma|varsigma|tau|upsilon|phi|varphi|chi|psi|omega|"
    "Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega|ast|star|prime|ell|infty|cdot|times"
)
_COMMANDS = frozenset(f"{_ACCENTS}|{_FONTS}|{_SYMBOLS}|log|ln|exp|frac".split("|"))
MAX_CHARACTERS = 100
# A script, an accent or a font must be followed by a group or by one plain symbol. That also rules
# out ^^5c, which TeX reads as a backslash.
_INCOMPLETE = re.compile(
    rf"([_^]|\\({_ACCENTS}|{_FONTS})(?![A-Za-z]))"
    rf"(?! *([{{A-Za-z0-9*+-]|\\({_SYMBOLS}|{_FONTS})(?![A-Za-z])))"
)


@functools.cache
def plain_mathematics(tex: str) -> str:
    r"""Return `tex` in a form that needs no LaTeX package, or "" if it is not plain mathematics.

    Plain mathematics has letters, digits, arithmetic signs, scripts, and the commands listed above.
    `\text` becomes `\mathrm`.
    """
    tex = re.sub(r"\\text(rm)?(?![A-Za-z])", r"\\mathrm", tex.strip())
    commands = set(re.findall(r"\\([A-Za-z]*)", tex))
    if (
        not re.fullmatch(rf"[A-Za-z0-9\\_^{{}}*+,.=()/ -]{{1,{MAX_CHARACTERS}}}", tex)
        or not commands <= _COMMANDS
        or _INCOMPLETE.search(tex)
    ):
        return ""
    try:
        MathTextParser("path").parse(f"${tex}$")  # catches unbalanced braces and double scripts
    except (ValueError, RecursionError):
        return ""
    return tex
