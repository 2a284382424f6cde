"""Open a text file, an Excel workbook or a Stata file as sheets of text cells.

The type is detected from the content and not from the extension, because files get renamed.
"""

import csv
import gzip
import hashlib
import io
import itertools
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from macrofin.data.file_types import SUPPORTED_TYPES, is_stata, is_web_page
from macrofin.encoding import ENCODINGS, decode_text
from macrofin.errors import DataError

MAX_BYTES = 250 * 10**6  # on disk and unpacked; the largest published file has about 16 MB
MAX_CELLS = 25 * 10**6  # in one sheet; a cell costs far more memory than its few bytes on disk
MAX_COLUMNS = 50_000  # Excel has 16,384
MAX_ROWS = 2 * 10**6  # Excel has 1,048,576
MAX_MEMBERS = 20  # data files in a zip archive; FRED's has one for each frequency
BEFORE_1900 = "00:00:00"  # all that calamine keeps of a date cell before 1900

Row = tuple[int, list[str]]  # line number, cells

_ZIP, _GZIP, _XLS = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_MEMBER_EXTENSIONS = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".dta", ".gz")
_USUAL_WIDTH = 64
_DELIMITERS = ";\t|,"
# Some programs export UTF-16 with no byte-order mark. A data file is long enough to detect it.
_ENCODINGS = (*ENCODINGS, "utf_16_le", "utf_16_be")


@dataclass(frozen=True)
class Sheet:
    """A sheet of a workbook, or a text file split at one delimiter.

    `rows` is an iterator over the rows that are not empty, so it can be read only once.
    """

    rows: Iterator[Row]
    name: str = ""
    delimiter: str | None = None  # None in a workbook or Stata file; " " for any run of blanks
    member: str = ""  # the file's name within a zip archive, if that holds several

    @property
    def label(self) -> str:
        """Where in its file the sheet lies, such as "sheet 'Data'". It is "" for a plain file."""
        parts = {"member": self.member, "sheet": self.name}
        return ", ".join(f"{kind} '{name}'" for kind, name in parts.items() if name)


def sheets(path: Path) -> list[Sheet]:
    """Return the candidate tables in a file, unpacking it first if it is a gzip or zip file.

    A workbook gives one for each worksheet. A text file gives one for each possible delimiter,
    the most likely first. A zip archive gives those of all its data files.
    """
    check_size(path)
    with _as_data_error(path, "the file cannot be read"):
        data = path.read_bytes()
    members, size = _unzip(path, _gunzip(path, data)), 0
    found = []
    for member, packed in members.items():
        # Messages name a member as archive.zip/member.csv, unless it is the only one.
        name = member.lstrip("/") if len(members) > 1 else ""
        content = _gunzip(path / name, packed)
        size += len(content)
        _check_byte_count(path, "unpacked, it has at least", size)
        # The member may be a workbook, whose unpacked size must be checked too.
        for data in _unzip(path / name, content).values():
            found += [replace(sheet, member=name) for sheet in _sheets_by_type(path / name, data)]
    return found


def _sheets_by_type(path: Path, data: bytes) -> list[Sheet]:
    if data.startswith((_ZIP, _XLS)):
        return _workbook_sheets(path, data)
    if is_stata(data):
        return [_stata_sheet(path, data)]
    return _text_sheets(path, data)


def check_size(path: Path) -> None:
    """Raise DataError if the file is missing or larger than MAX_BYTES, without opening it."""
    if not path.is_file():
        raise DataError(f"{path}: there is no such file.")
    _check_byte_count(path, "the file has", path.stat().st_size)


def origin_file(path: Path) -> Path:
    """Return the path of the file that records a download's origin: "mirror" or "publisher"."""
    return path.with_name(f"{path.name}.origin")


def fingerprint(path: Path | str) -> str:
    """Return a file's SHA-256 checksum in hexadecimal, or "" if there is no such file."""
    if not Path(path).is_file():
        return ""
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _check_byte_count(path: Path, what: str, size: int) -> None:
    if size > MAX_BYTES:
        raise DataError(
            f"{path}: {what} {size / 10**6:.0f} MB, over the limit of {MAX_BYTES // 10**6} MB. "
            "Keep only the columns that are needed."
        )


def check_table_size(path: Path, *, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    """Raise DataError if a table has more than MAX_ROWS, MAX_COLUMNS or MAX_CELLS."""
    if rows > MAX_ROWS:
        limit = f"{MAX_ROWS:,} rows"
    elif columns > MAX_COLUMNS:
        limit = f"{MAX_COLUMNS:,} columns"
    elif cells > MAX_CELLS:
        limit = f"{MAX_CELLS:,} cells"
    else:
        return
    raise DataError(
        f"{path}: the table is over the limit of {limit}. Delete the rows and columns that are "
        "not needed."
    )


@contextmanager
def _as_data_error(path: Path, problem: str) -> Iterator[None]:
    """Re-raise any exception as DataError: on a damaged file, libraries raise many kinds."""
    try:
        yield
    except DataError:
        raise
    except Exception as error:
        raise DataError(f"{path}: {problem} ({error}). Download or save it again.") from error


def _clean_rows(path: Path, rows: Iterable[Row]) -> Iterator[Row]:
    """Strip blanks from the cells, skip empty rows, and enforce the limits on a table's size."""
    cells = 0
    with _as_data_error(path, "the file is damaged or too large"):
        for line, row in rows:
            cells += len(row) or 1
            check_table_size(path, rows=line, columns=len(row), cells=cells)
            if any(row) and any(row := list(map(str.strip, row))):
                yield line, row


def _gunzip(path: Path, data: bytes) -> bytes:
    if not data.startswith(_GZIP):
        return data
    with (
        _as_data_error(path, "the gzip file is incomplete or damaged"),
        gzip.open(io.BytesIO(data)) as file,
    ):
        data = file.read(MAX_BYTES + 1)
    _check_byte_count(path, "unpacked, it has at least", len(data))
    return data


def _unzip(path: Path, data: bytes) -> dict[str, bytes]:
    """Return the data files in a zip archive, by name. A workbook or other file is its own one."""
    if not data.startswith(_ZIP):
        return {"": data}
    with (
        _as_data_error(path, "the zip file or workbook is incomplete or damaged"),
        zipfile.ZipFile(io.BytesIO(data)) as archive,
    ):
        _check_byte_count(
            path, "unpacked, it has", sum(entry.file_size for entry in archive.filelist)
        )
        if "[Content_Types].xml" in archive.namelist():
            return {"": data}
        names = [
            name
            for name in archive.namelist()
            if not name.endswith("/")
            and not PurePosixPath(name).name.lower().startswith((".", "readme"))
        ]
        if len(names) > 1:
            names = [name for name in names if name.lower().endswith(_MEMBER_EXTENSIONS)]
        if not names:
            raise DataError(f"{path}: this zip archive holds no data file. {SUPPORTED_TYPES}")
        if len(names) > MAX_MEMBERS:
            raise DataError(
                f"{path}: this zip archive holds {len(names):,} data files, over the limit of "
                f"{MAX_MEMBERS}. Unpack the one that is needed."
            )
        members = {}
        for name in names:
            with archive.open(name) as member:
                members[name] = member.read(archive.getinfo(name).file_size)
    return members


def _workbook_sheets(path: Path, data: bytes) -> list[Sheet]:
    """Return the worksheets of an Excel workbook. Each is loaded only when its rows are read.

    calamine returns an error cell, such as #N/A or #DIV/0!, as an empty one: a missing value.
    """

    def rows(name: str) -> Iterator[Row]:
        try:
            sheet = book.get_sheet_by_name(name)
        except CalamineError as error:
            if "limit" not in str(error):
                raise
            raise DataError(
                f"{path}, sheet '{name}': {error}. Every cell up to the last row and column in use "
                "counts. Delete any stray cell far from the table, or save the sheet as CSV."
            ) from None
        # calamine gives the empty rows above the first cell, but not the empty columns before it.
        indent = [""] * (sheet.start or (0, 0))[1]
        for line, row in enumerate(sheet.iter_rows(), start=1):
            if cells := _trim_row(row):
                yield line, [*indent, *map(_cell_text, cells)]

    with _as_data_error(path, "the workbook is damaged or has a password"):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return [Sheet(_clean_rows(path, rows(name)), name) for name in names]


def _trim_row(row: Sequence[object]) -> Sequence[object]:
    """Drop the empty cells that end a row, of which one stray cell can give every row thousands.

    The first _USUAL_WIDTH cells are kept, so that the rows of an ordinary table have one length.
    """
    if not (count := len(row) - row.count("")):
        return []
    filled = (i for i, cell in enumerate(row) if cell != "")
    last = next(itertools.islice(filled, count - 1, None))
    return row[: max(last + 1, _USUAL_WIDTH)]


def _stata_sheet(path: Path, data: bytes) -> Sheet:
    """Return a Stata data set as a sheet, with the variable names in row 0."""
    with (
        _as_data_error(path, "the Stata file is damaged"),
        warnings.catch_warnings(action="ignore"),
    ):
        frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
    check_table_size(path, rows=len(frame), cells=frame.size)
    # As numpy's own scalars, single-precision values print as typed: 9.3, not 9.30000019.
    columns = (column.to_numpy() for _, column in frame.items())
    cells = (
        ["" if pd.isna(x) else _cell_text(x) for x in row] for row in zip(*columns, strict=True)
    )
    return Sheet(_clean_rows(path, itertools.chain([(0, list(frame))], enumerate(cells, start=1))))


def _cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))  # so that 192607.0 is still a date
    return str(cell)


def _text_sheets(path: Path, data: bytes) -> list[Sheet]:
    """Return a text file as one sheet for each possible delimiter."""
    # Files that were joined have byte-order marks inside, and old programs pad the end of a file.
    data = decode_text(data, _ENCODINGS).replace("\ufeff", "").rstrip("\x1a\x00").encode()
    if not data or data.isspace():
        raise DataError(f"{path}: the file is empty.")
    if is_web_page(data):
        raise DataError(
            f"{path}: this is a web page or XML, not data. Download or save it again. "
            f"{SUPPORTED_TYPES}"
        )
    if b"\x00" in data:
        raise DataError(f"{path}: this file is damaged or of another type. {SUPPORTED_TYPES}")
    # Counting takes a moment, whereas parsing a file up to these limits would take a minute.
    line_count = max(data.count(b"\n"), data.count(b"\r"))
    separators = max(data.count(delimiter.encode()) for delimiter in _DELIMITERS)
    check_table_size(path, rows=line_count, cells=line_count + separators)

    def rows(delimiter: str) -> Iterator[Row]:
        lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
        if delimiter == " ":
            yield from enumerate((line.split(maxsplit=MAX_COLUMNS) for line in lines), start=1)
        else:
            reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
            yield from ((reader.line_num, row) for row in reader)

    # The right delimiter is the one that yields a header. Trying the commonest first saves time.
    last_lines = data[-100_000:].splitlines()
    delimiters = sorted(
        _DELIMITERS, key=lambda delimiter: -sum(delimiter.encode() in line for line in last_lines)
    )
    return [
        Sheet(_clean_rows(path, rows(delimiter)), delimiter=delimiter)
        for delimiter in (*delimiters, " ")
    ]
