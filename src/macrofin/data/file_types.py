"""Recognise Stata files and web pages by their first bytes, and list the types that are read."""

import re

SUPPORTED_TYPES = (
    "The types that are read are delimited text (such as CSV), Excel workbooks and Stata's .dta, "
    "also in a gzip file or a zip archive."
)


def is_stata(start: bytes) -> bool:
    """Tell whether a file is a Stata data set.

    Files of Stata 13 and later begin with a tag, and older ones with a version number.
    """
    return bool(re.match(rb"<stata_dta>|[\x6e-\x73][\x01\x02]\x01", start))


def is_web_page(start: bytes) -> bool:
    """Tell whether a file is HTML, such as an error or log-in page."""
    # Exports of Stooq and MetaStock are not HTML, though they begin like "<DATE>,<OPEN>".
    markup = re.match(rb"(\xef\xbb\xbf)?\s*<(?!\w+>[,;\t]<)[!?a-zA-Z]", start[:1000])
    return bool(markup) and not is_stata(start)
