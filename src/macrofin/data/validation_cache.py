"""Validate data files by reading them, and cache the results.

Reading a large file takes seconds, and every run needs to know which files are valid. A result is
therefore stored on disk, keyed by the checksums of the file and of the code that reads it.
"""

import hashlib
import os
import re
import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from macrofin.data.catalogue import Source
from macrofin.data.checks import lacks_stock_returns, read_source
from macrofin.data.failures import without_secrets
from macrofin.data.files import check_size, fingerprint
from macrofin.errors import DataError
from macrofin.imports import code_checksum

# The columns that only some panels read, in addition to `Source.columns`, by source and panel.
MORE_COLUMNS: dict[str, dict[str, tuple[str, ...]]] = {
    "gsw_nominal": {
        "comparison": ("SVENY01", "SVENY02", "SVENY03", "SVENY07", "SVENY09"),
        "cw_yields": ("SVENY01", "SVENY02", "SVENY03"),
        "at": ("SVENY03",),
        **dict.fromkeys(("futures", "events"), ("SVENY01",)),
    },
    "usmpd": dict.fromkeys(("futures", "events"), ("MP2", "FF4", "ED2", "ED3", "ED4")),
    "acm": {"comparison": ("ACMTP05",)},
}
_FILE = "<file>"  # replaces the path in a cached message, so that it applies to any copy


class ValidationCache:
    """Cached results of validating data files, stored in `folder`.

    Each check returns an error message, which is empty if the file passes.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._code = code_checksum(Path(__file__))  # of this module and the readers
        self._checksums: dict[tuple[object, ...], str] = {}
        self._messages: dict[tuple[str, ...], str] = {}
        self._download_errors: dict[tuple[object, ...], str] = {}

    def checksum(self, path: Path) -> str:
        """Return the SHA-256 of a file, or an empty string if it does not exist."""
        if (key := _file_state(path)) not in self._checksums:
            self._checksums[key] = fingerprint(path)
        return self._checksums[key]

    def read_error(self, source: Source, path: Path, panel: str = "") -> str:
        """Return the error from reading the file, including any columns that `panel` adds."""
        more = MORE_COLUMNS.get(source.key, {})
        # If all the panels' columns can be read, there is no need to read them panel by panel.
        if not self._read_error(source, path, [name for names in more.values() for name in names]):
            return ""
        return self._read_error(source, path, more.get(panel, ()))

    def download_error(self, source: Source, path: Path, panel: str = "") -> str:
        """Return what is wrong with a downloaded file, as a clause for a longer message.

        This is the first sentence of `read_error`, as the rest is advice for a user's own file. A
        file that ends in a decimal point is reported as truncated.
        """
        if (key := (source, panel, _file_state(path))) not in self._download_errors:
            self._download_errors[key] = self._download_error(source, path, panel)
        return self._download_errors[key]

    def _download_error(self, source: Source, path: Path, panel: str) -> str:
        if message := self.read_error(source, path, panel):
            message = message.replace(f"{path}: ", "").replace(f"{path}, ", "")
            return re.split(r"\.(?: (?=[A-Z])|$)", message.replace(str(path), source.name))[0]
        with path.open("rb") as file:
            file.seek(max(path.stat().st_size - 20, 0))
            is_truncated = re.search(rb",-?\d+\.\Z", file.read())
        return "the file is truncated within its last number" if is_truncated else ""

    def lost_coverage(self, source: Source, new: Path, old: Path) -> str:
        """Return which observations of the file `old` are missing from `new`. Both are valid."""
        checksums = self.checksum(new), self.checksum(old)
        if checksums[0] == checksums[1]:
            return ""
        return self._cached((source.key, *checksums), lambda: _lost_coverage(source, new, old))

    def needs_event_returns(self, source: Source, path: Path) -> bool:
        """Tell whether a file of surprises is valid, but has no stock returns."""
        if self.read_error(source, path):
            return False
        key = (source.key, self.checksum(path), "event returns")
        return bool(self._cached(key, lambda: "yes" * lacks_stock_returns(_read(source, path))))

    def _read_error(self, source: Source, path: Path, more: Iterable[str]) -> str:
        source = replace(source, columns=tuple(dict.fromkeys([*source.columns, *more])))

        def validate() -> str:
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
        message = self._cached((source.key, checksum, *source.columns), validate)
        return message.replace(_FILE, str(path))

    def _cached(self, key: tuple[str, ...], compute: Callable[[], str]) -> str:
        """Return the message stored under `key`, computing and storing it on first use."""
        if key not in self._messages:
            cache_file = self.folder / digest(self._code, *key)
            if not cache_file.is_file():
                write_atomically(cache_file, compute())
            self._messages[key] = cache_file.read_text(encoding="utf-8")
        return self._messages[key]


def digest(*parts: str) -> str:
    """Return a hash of these strings, for use as a file name."""
    return hashlib.sha256("\n".join(parts).encode(errors="replace")).hexdigest()[:32]


def write_atomically(path: Path, text: str) -> None:
    """Write a file so that a parallel job never sees it half written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    part = path.with_name(f"{path.name}.{os.getpid()}")
    part.write_text(text, encoding="utf-8")
    part.replace(path)


def _file_state(path: Path) -> tuple[object, ...]:
    """Return a key that changes whenever the file does."""
    try:
        stat = path.stat()
    except OSError:
        return (path,)
    return path, stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns


def _read(source: Source, path: Path) -> pd.DataFrame:
    with warnings.catch_warnings(action="ignore"):  # the job that builds the panel shows them
        return read_source(source, path)


def _lost_coverage(source: Source, new: Path, old: Path) -> str:
    old_data, new_data = _read(source, old), _read(source, new)
    for column in source.columns:
        old_dates, new_dates = old_data[column].dropna().index, new_data[column].dropna().index
        if len(lost := old_dates.difference(new_dates)):
            return (
                f"it covers less than the earlier download: {column} lacks {len(lost)} of its "
                f"{len(old_dates)} dates, from {lost[0]:%Y-%m-%d} to {lost[-1]:%Y-%m-%d}"
            )
    # A file truncated within its last line has all the dates, but a wrong last number.
    last_line = new.read_bytes().rpartition(b"\n")[2]
    if last_line and re.search(b"\n" + re.escape(last_line) + rb"[\d.]", old.read_bytes()):
        return "it is truncated within its last line"
    return ""
