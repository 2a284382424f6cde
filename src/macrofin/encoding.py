"""Decode the bytes of a data file, a YAML file or a Dynare file into text."""

import math
from collections.abc import Sequence

import charset_normalizer

# Left to choose among all code pages, the library takes short Western European text for another.
# Latin-1 decodes any bytes, so that a file in an unlisted code page keeps its ASCII characters.
ENCODINGS = ("ascii", "utf_8", "utf_16", "utf_32", "cp1252", "latin_1")


def decode_text(data: bytes, encodings: Sequence[str] = ENCODINGS) -> str:
    """Return `data` as text, in the most plausible of `encodings`, which must include Latin-1.

    "utf_16" and "utf_32" need a byte-order mark. Names, numbers and dates are ASCII, so a wrong
    code page can garble only comments and labels.
    """
    matches = charset_normalizer.from_bytes(
        data,
        cp_isolation=list(encodings),
        threshold=math.inf,  # never reject a file because it does not look like prose
        preemptive_behaviour=False,  # a comment such as "coding: latin-1" may be out of date
    )
    return str(matches.best())
