"""Escape text for LaTeX, CSV and Markdown, and convert LaTeX symbols to Unicode and HTML."""

import html
import re
import unicodedata

_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",  # after a line break \\, LaTeX would read [ or * as its option
    '"': "''",
    "−": "$-$",
    "±": r"$\pm$",
    "×": r"$\times$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "²": "$^2$",
    "ŝ": r"$\hat s$",
    "–": "--",
    "—": "---",
    "’": "'",
}
_GREEK_CAPITALS = "ΓΔΘΛΞΠΣΦΨΩ"  # the others look like Latin letters, and have no command
_ACCENTS = {"bar|overline": "\u0304", "hat|widehat": "\u0302", "tilde|widetilde": "\u0303"}
_SCRIPTED = re.compile(r"([α-ω][_^][A-Za-z0-9α-ω]+)")  # such as σ_ST or ρ^a


def latex(text: str) -> str:
    """Escape text for pdfLaTeX. A character that it cannot typeset appears as its code point."""
    return _escaped(_normalised(text))


def _escaped(text: str) -> str:
    parts = re.split("(?<=-)(?=-)", text)  # or LaTeX would join the hyphens of --config
    return "{}".join("".join(map(_latex_character, part)) for part in parts)


def _normalised(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if character in _GREEK_CAPITALS or ("α" <= character <= "ω" and character not in "οςϊ"):
        name = unicodedata.name(character).split()[-1].lower().replace("lamda", "lambda")
        return f"$\\{name.title() if character.isupper() else name}$"
    if " " <= character <= "~" or character in "ßøØæÆłŁ£§°":
        return character
    parts = unicodedata.normalize("NFD", character)  # a letter and its accent
    if "À" <= character <= "ž" and parts[0].isascii() and "\N{COMBINING OGONEK}" not in parts:
        return character
    return f"(U+{ord(character):04X})"


def csv_text(text: str) -> str:
    """Stop a spreadsheet from running text as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def markdown(text: str) -> str:
    """Escape text for a cell of a Markdown table."""
    return re.sub(r"([\\`*_|\[\]])", r"\\\1", html.escape(" ".join(text.split()), quote=False))


def symbol_as_text(source: str) -> str:
    r"""Convert a LaTeX symbol to Unicode: \sigma_{ST} becomes σ_ST."""

    def greek(match: re.Match[str]) -> str:
        case = "CAPITAL" if match[1][0].isupper() else "SMALL"
        name = match[1].removeprefix("var").upper().replace("LAMBDA", "LAMDA")  # Unicode's spelling
        try:
            return unicodedata.lookup(f"GREEK {case} LETTER {name}")
        except KeyError:
            return ""

    for command, accent in _ACCENTS.items():
        source = re.sub(rf"\\(?:{command})[ {{]*(\\[A-Za-z]+|\w)", rf"{{\1}}{accent}", source)
    return re.sub(r"[{}]", "", re.sub(r"\\([A-Za-z]+) ?", greek, source))


def symbol_as_html(source: str) -> str:
    """Convert a LaTeX symbol to HTML, with subscripts and superscripts."""
    base, *scripts = re.split(r"(?=[_^])", symbol_as_text(source))
    tags = [("sub" if script[0] == "_" else "sup", html.escape(script[1:])) for script in scripts]
    return f"<i>{html.escape(base)}</i>" + "".join(f"<{tag}>{x}</{tag}>" for tag, x in tags)


def prose_as_latex(text: str) -> str:
    """Escape text for LaTeX, but typeset symbols such as σ_ST and ρ^a as mathematics."""

    def symbol(source: str) -> str:
        base, script = (latex(part).replace("$", " ").strip() for part in (source[0], source[2:]))
        return f"${base}{source[1]}{{{script}}}$"

    parts = enumerate(_SCRIPTED.split(_normalised(text)))
    return "".join(symbol(x) if i % 2 else _escaped(x) for i, x in parts)


def prose_as_html(text: str) -> str:
    """Escape text for HTML, but give symbols such as σ_ST and ρ^a their sub- or superscript."""
    return _SCRIPTED.sub(lambda match: symbol_as_html(match[0]), html.escape(text))
