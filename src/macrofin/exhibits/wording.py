"""Replace terms in an exhibit's text, such as FOMC by the name of the user's central bank."""

import re
from collections.abc import Mapping


def replace_terms(text: str, terms: Mapping[str, str]) -> str:
    """Return `text` with each key of `terms`, where it stands as whole words, replaced."""
    if not terms:
        return text
    pattern = "|".join(rf"\b{re.escape(term)}\b" for term in terms)
    return re.sub(pattern, lambda match: terms[match[0]], text)
