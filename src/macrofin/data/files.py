"""Open a file as sheets of text cells, whatever it was saved as.

The content decides, not the extension: people rename files, and spreadsheets convert them.
"""

import codecs
import csv
import gzip
import hashlib
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from macrofin.data.file_types import is_stata, is_web_page, other_type
from macrofin.errors import DataError

MAX_BYTES = 250 * 10**6  # on disk and unpacked; the largest published file has about 16 MB
MAX_CELLS = 25 * 10**6  # in one sheet; a cell costs far more memory than its few bytes on disk

Row = tuple[int, list[str]]  # line number, cells

_ZIP, _GZIP, _XLS = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument)/")
_MARKS = {  # UTF-32 comes first because its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@dataclass(frozen=True)
class Sheet:
    """A sheet of a workbook, or a text file split at one delimiter. Rows can be read once."""

    rows: Iterator[Row]
    name: str = ""
    delimiter: str | None = None  # None in a workbook or Stata file; " " for any run of blanks


def sheets(path: Path) -> list[Sheet]:
    """Return every way to see the file as a table, the likeliest first."""
    check_size(path)
    with _failing_as(path, "the file cannot be read"):
        data = path.read_bytes()
    data = _gunzip(path, data)
    if data.startswith(_ZIP):
        data = _gunzip(path, _unzip(path, data))
    if data.startswith(_ZIP):
        return _xlsx_sheets(path, data)
    if is_stata(data):
        return [_stata_sheet(path, data)]
    if fault := other_type(data):
        raise DataError(f"{path}: {fault}")
    if data.startswith(_XLS):
        return _xls_sheets(path, data)
    return _text_sheets(path, data)


def check_size(path: Path) -> None:
    """Refuse a file that is absent or too large, without opening it."""
    if not path.is_file():
        raise DataError(f"{path}: there is no such file.")
    _check_limit(path, "the file has", path.stat().st_size)


def origin_file(path: Path) -> Path:
    """Return the file beside a download that says "mirror" or "publisher"."""
    return path.with_name(f"{path.name}.origin")


def fingerprint(path: Path | str) -> str:
    """SHA-256 of a file, or nothing if there is no such file."""
    if not Path(path).is_file():
        return ""
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _check_limit(path: Path, what: str, size: int) -> None:
    if size > MAX_BYTES:
        raise DataError(
            f"{path}: {what} {size / 10**6:.0f} MB, over the limit of {MAX_BYTES // 10**6} MB. "
            "Keep only the columns that are needed."
        )


@contextmanager
def _failing_as(path: Path, fault: str) -> Iterator[None]:
    """Turn a library's failure into ours: a damaged file can make it raise almost anything."""
    try:
        yield
    except DataError:
        raise
    except Exception as error:
        raise DataError(f"{path}: {fault} ({error}). Download or save it again.") from error


def _rows(path: Path, rows: Iterable[Row]) -> Iterator[Row]:
    """Trim the cells, leave out empty rows, and stop at the limit."""
    cells = 0
    with _failing_as(path, "the file is damaged"):
        for line, row in rows:
            cells += len(row) or 1
            if cells > MAX_CELLS:
                raise DataError(f"{path}: the table is over the limit of {MAX_CELLS:,} cells.")
            if any(row := list(map(str.strip, row))):
                yield line, row


def _gunzip(path: Path, data: bytes) -> bytes:
    if not data.startswith(_GZIP):
        return data
    with (
        _failing_as(path, "the gzip file is incomplete or damaged"),
        gzip.open(io.BytesIO(data)) as file,
    ):
        data = file.read(MAX_BYTES + 1)
    _check_limit(path, "unpacked, it has at least", len(data))
    return data


def _unzip(path: Path, data: bytes) -> bytes:
    """Return the one data file in an archive. An .xlsx workbook, itself a zip, stays as it is."""
    with (
        _failing_as(path, "the zip file or workbook is incomplete or damaged"),
        zipfile.ZipFile(io.BytesIO(data)) as archive,
    ):
        _check_limit(path, "unpacked, it has", sum(entry.file_size for entry in archive.filelist))
        if "xl/workbook.bin" in archive.namelist():
            raise DataError(f"{path}: binary workbooks (.xlsb) are not read. Save it as .xlsx.")
        if "Index/Document.iwa" in archive.namelist():
            raise DataError(f"{path}: Numbers files are not read. Export it as CSV or .xlsx.")
        if "[Content_Types].xml" in archive.namelist():
            return data
        names = [
            name
            for name in archive.namelist()
            if not name.endswith("/")
            and not PurePosixPath(name).name.lower().startswith((".", "readme"))
        ]
        if "content.xml" in names:
            raise DataError(f"{path}: OpenDocument files are not read. Save it as CSV or .xlsx.")
        if len(names) != 1:
            raise DataError(f"{path}: the archive holds {len(names)} data files, not one.")
        with archive.open(names[0]) as member:
            data = member.read(MAX_BYTES)
    return data


def _as_ordinary_workbook(path: Path, data: bytes) -> io.BytesIO:
    """Give Strict Open XML the ordinary namespaces, without which openpyxl sees no sheet."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_limit(path, "unpacked, it has", sum(entry.file_size for entry in archive.filelist))
        names = archive.namelist()
        if "xl/workbook.xml" not in names or not _STRICT.search(archive.read("xl/workbook.xml")):
            return io.BytesIO(data)
        with zipfile.ZipFile(ordinary := io.BytesIO(), "w") as copy:
            for name in names:
                part = _STRICT.sub(
                    rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(name)
                )
                copy.writestr(name, part)
    return ordinary


def _xlsx_sheets(path: Path, data: bytes) -> list[Sheet]:
    import openpyxl  # slow to import, and most files are text

    def rows(name: str) -> Iterator[Row]:
        book[name].reset_dimensions()  # the size that a sheet declares is often wrong
        cells = book[name].iter_rows(values_only=True)
        for line in range(1, MAX_CELLS + 2):
            with warnings.catch_warnings(action="ignore"):  # about print layout and styles
                row = next(cells, None)
            if row is None:
                return
            yield line, [_text(cell) for cell in row]

    with _failing_as(path, "the workbook is damaged"), warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(
            _as_ordinary_workbook(path, data), read_only=True, data_only=True
        )
    return [Sheet(_rows(path, rows(sheet.title)), sheet.title) for sheet in book.worksheets]


def _xls_sheets(path: Path, data: bytes) -> list[Sheet]:
    import xlrd

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:  # stored as a number: #N/A would be read as 42
            return xlrd.error_text_from_code[cell.value]
        return cell.value

    def rows(sheet: xlrd.sheet.Sheet) -> Iterator[Row]:
        for line, row in enumerate(sheet.get_rows(), start=1):
            yield line, [_text(value(cell)) for cell in row]

    with _failing_as(path, "the workbook is damaged or has a password"):
        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())
    return [Sheet(_rows(path, rows(sheet)), sheet.name) for sheet in book.sheets()]


def _stata_sheet(path: Path, data: bytes) -> Sheet:
    import pandas as pd

    with _failing_as(path, "the Stata file is damaged"), warnings.catch_warnings(action="ignore"):
        frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
    # As numpy's own scalars, single-precision values print as typed: 9.3, not 9.30000019.
    columns = (column.to_numpy() for _, column in frame.items())
    cells = (["" if pd.isna(x) else _text(x) for x in row] for row in zip(*columns, strict=True))
    return Sheet(_rows(path, itertools.chain([(0, list(frame))], enumerate(cells, start=1))))


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))  # so that 192607.0 is still a date
    return "" if cell is None else str(cell)


def _text_sheets(path: Path, data: bytes) -> list[Sheet]:
    with _failing_as(path, "the text is cut short or damaged"):
        data = _as_utf8(data).rstrip(b"\x1a\x00")  # old programs pad the end of a file
    if not data or data.isspace():
        raise DataError(f"{path}: the file is empty.")
    if is_web_page(data):
        raise DataError(f"{path}: this is a web page, not data. Download the file again.")
    if b"\x00" in data:
        raise DataError(f"{path}: this is not a text file, an Excel workbook or a Stata file.")

    def rows(delimiter: str) -> Iterator[Row]:
        lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
        if delimiter == " ":
            yield from enumerate((line.split() for line in lines), start=1)
        else:
            reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
            yield from ((reader.line_num, row) for row in reader)

    # The header settles the delimiter; trying the likeliest first only saves time.
    tail = data[-100_000:].splitlines()
    delimiters = sorted(";\t|,", key=lambda mark: -sum(mark.encode() in line for line in tail))
    return [Sheet(_rows(path, rows(mark)), delimiter=mark) for mark in (*delimiters, " ")]


def _as_utf8(data: bytes) -> bytes:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding).encode()
    if re.match(rb"([^\x00]\x00){4}|(\x00[^\x00]){4}", data):  # UTF-16 without its mark
        return data.decode("utf-16-le" if data[0] else "utf-16-be").encode()
    data = data.replace(codecs.BOM_UTF8, b"")
    try:
        data.decode()
    except UnicodeDecodeError:
        # Dates, numbers and column names are ASCII, so the wrong code page cannot alter them.
        return data.decode("cp1252", errors="replace").encode()
    return data
