"""Judge a data file once, and remember the verdict by its checksum and the readers' code."""

import functools
import hashlib
import os
import re
import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from macrofin.data.catalogue import Source
from macrofin.data.checks import read_source
from macrofin.data.faults import without_secrets
from macrofin.data.files import check_size, fingerprint
from macrofin.errors import DataError

# What a panel reads of a shared file beyond the catalogue's columns, by source and panel.
MORE_COLUMNS: dict[str, dict[str, tuple[str, ...]]] = {
    "gsw_nominal": {
        "comparison": ("SVENY01", "SVENY02", "SVENY03", "SVENY07", "SVENY09"),
        "cw_yields": ("SVENY01", "SVENY02", "SVENY03"),
        "at": ("SVENY03",),
        "futures": ("SVENY01",),
    },
    "usmpd": {"futures": ("MP2", "FF4", "ED2", "ED3", "ED4")},
    "acm": {"comparison": ("ACMTP05",)},
}
_FILE = "<file>"  # stands for the path in a stored verdict, which holds for any copy


class Verdicts:
    """A folder of verdicts. Each is a message, which is empty if nothing is wrong."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._checksums: dict[tuple[object, ...], str] = {}
        self._verdicts: dict[tuple[str, ...], str] = {}
        self._faults: dict[tuple[object, ...], str] = {}

    def checksum(self, path: Path) -> str:
        """SHA-256 of a file, or nothing if there is no such file."""
        if (key := _version(path)) not in self._checksums:
            self._checksums[key] = fingerprint(path)
        return self._checksums[key]

    def refusal(self, source: Source, path: Path, panel: str = "") -> str:
        """Return the readers' message if they refuse the file, at all or for this panel."""
        more = MORE_COLUMNS.get(source.key, {})
        # One reading of all the columns usually answers for every panel.
        if not self._refusal(source, path, [name for names in more.values() for name in names]):
            return ""
        return self._refusal(source, path, more.get(panel, ()))

    def fault(self, source: Source, path: Path, panel: str = "") -> str:
        """Say what is wrong with a download, without the advice meant for a user's own file."""
        if (key := (source, panel, _version(path))) not in self._faults:
            self._faults[key] = self._fault(source, path, panel)
        return self._faults[key]

    def _fault(self, source: Source, path: Path, panel: str) -> str:
        if message := self.refusal(source, path, panel):
            message = message.replace(f"{path}: ", "").replace(f"{path}, ", "")
            return re.split(r"\.(?: (?=[A-Z])|$)", message.replace(str(path), source.name))[0]
        with path.open("rb") as file:
            file.seek(max(path.stat().st_size - 20, 0))
            is_cut = re.search(rb",-?\d+\.\Z", file.read())
        return "the file is cut short within its last number" if is_cut else ""

    def shortfall(self, source: Source, new: Path, old: Path) -> str:
        """Say what a good file lacks that another good one has."""
        checksums = self.checksum(new), self.checksum(old)
        if checksums[0] == checksums[1]:
            return ""
        return self._remembered((source.key, *checksums), lambda: _shortfall(source, new, old))

    def _refusal(self, source: Source, path: Path, more: Iterable[str]) -> str:
        source = replace(source, columns=tuple(dict.fromkeys([*source.columns, *more])))

        def judge() -> str:
            try:
                _read(source, path)
            except DataError as error:
                return without_secrets(str(error).replace(str(path), _FILE))
            return ""

        try:
            check_size(path)
            checksum = self.checksum(path)
        except DataError as error:
            return str(error)
        except OSError as error:
            return f"{path}: the file cannot be read ({error.strerror})."
        verdict = self._remembered((source.key, checksum, *source.columns), judge)
        return verdict.replace(_FILE, str(path))

    def _remembered(self, subject: tuple[str, ...], judge: Callable[[], str]) -> str:
        if subject not in self._verdicts:
            record = self.folder / digest(_readers_code(), *subject)
            if not record.is_file():
                write_whole(record, judge())
            self._verdicts[subject] = record.read_text(encoding="utf-8")
        return self._verdicts[subject]


def digest(*parts: str) -> str:
    """Return a file name that stands for these texts."""
    return hashlib.sha256("\n".join(parts).encode(errors="replace")).hexdigest()[:32]


def write_whole(path: Path, text: str) -> None:
    """Write a file so that a parallel job sees all of it or none."""
    path.parent.mkdir(parents=True, exist_ok=True)
    part = path.with_name(f"{path.name}.{os.getpid()}")
    part.write_text(text, encoding="utf-8")
    part.replace(path)


def _version(path: Path) -> tuple[object, ...]:
    """Return a key that changes whenever the file does."""
    try:
        stat = path.stat()
    except OSError:
        return (path,)
    return path, stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns


@functools.cache
def _readers_code() -> str:
    return digest(*map(fingerprint, sorted(Path(__file__).parent.glob("*.py"))))


def _read(source: Source, path: Path) -> pd.DataFrame:
    with warnings.catch_warnings(action="ignore"):  # the job that builds the panel gives them
        return read_source(source, path)


def _shortfall(source: Source, new: Path, old: Path) -> str:
    ours, theirs = _read(source, old), _read(source, new)
    for column in source.columns:
        had, has = ours[column].dropna().index, theirs[column].dropna().index
        if len(lost := had.difference(has)):
            return (
                f"it covers less than the earlier download: {column} lacks {len(lost)} of its "
                f"{len(had)} dates, from {lost[0]:%Y-%m-%d} to {lost[-1]:%Y-%m-%d}"
            )
    # A file cut within its last line has all the dates, and a wrong last number.
    last_line = new.read_bytes().rpartition(b"\n")[2]
    if last_line and re.search(b"\n" + re.escape(last_line) + rb"[\d.]", old.read_bytes()):
        return "it is cut short within its last line"
    return ""
