"""Tell from its first bytes what a file is, so that one that is not read is refused by name."""

import re

_UNPACK, _EXPORT = "Unpack it first", "Export it as CSV"
_NOT_READ = (
    (rb"%PDF", "a PDF document", "Get the data as CSV"),
    (rb"PAR1.{0,40}\x00", "a Parquet file", _EXPORT),
    (rb"ARROW1\x00|FEA1\x00", "a Feather file", _EXPORT),
    (rb"RD[XA][23]\n|X\n\x00\x00\x00[\x02\x03]", "an R data file", _EXPORT),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", _EXPORT),
    (rb"\x00{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}", "a SAS file", _EXPORT),
    (rb"\$FL[23]@", "an SPSS file", _EXPORT),
    (rb"New MicroTSP Workfile|EViews File", "an EViews workfile", _EXPORT),
    (rb"\x89HDF", "an HDF5 file", _EXPORT),
    (rb"\x80[\x02-\x05]", "a Python pickle", _EXPORT),
    (rb"SQLite format 3", "an SQLite database", _EXPORT),
    (rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", "a compressed archive", _UNPACK),
    (rb".{257}ustar[ \x00]", "a tar archive", _UNPACK),
    (rb"\s*<\?xml.{0,400}office:spreadsheet", "an XML spreadsheet", "Save it as CSV or .xlsx"),
    (rb"\s*<html.{0,400}office:excel", "a spreadsheet saved as HTML", "Save it as CSV or .xlsx"),
    (rb'\s*(\[\s*)?\{\s*"', "JSON", "Get the data as CSV"),
    (rb"\{\\rtf", "rich text", "Save it as plain text"),
    (rb"version https://git-lfs", "a Git LFS pointer", "Run `git lfs pull` to get the data"),
)


def is_stata(start: bytes) -> bool:
    """Tell whether a file is a Stata data set. Those of Stata 13 and later open with a tag."""
    return bool(re.match(rb"<stata_dta>|[\x6e-\x73][\x01\x02]\x01", start))


def is_web_page(start: bytes) -> bool:
    """Tell whether a file is HTML, such as an error or log-in page."""
    # Stooq and MetaStock put each column's name in angle brackets.
    markup = re.match(rb"(\xef\xbb\xbf)?\s*<(?!\w+>[,;\t]<)[!?a-zA-Z]", start[:1000])
    return bool(markup) and not is_stata(start)


def other_type(start: bytes) -> str | None:
    """If the file is of a known type that is not read, say which, and what to do."""
    for pattern, name, advice in _NOT_READ:
        if re.match(pattern, start[:1000], re.DOTALL):
            return f"this is {name}, which is not read. {advice}."
    return None
