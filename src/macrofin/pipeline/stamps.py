"""Stamps: small files that hold a checksum, and are rewritten only when it changes.

Snakemake compares paths and modification times. It would miss a module replaced by a copy with an
older date, and would rerun everything when the package is installed elsewhere. A rule therefore
takes a stamp of its code as an input, in place of the code itself.

The stamps lie in .snakemake/, beside Snakemake's records of the parameters behind each output. If
those records are lost, so are the stamps, and every job runs again.
"""

import hashlib
import os
from pathlib import Path

from macrofin.imports import code_checksum

STAMPS = Path(".snakemake/stamps")


def stamp(name: str, content: str | None) -> str:
    """Write `content` to a stamp unless it is there already, and return the stamp's path.

    None keeps whatever the stamp holds.
    """
    path = STAMPS / name
    if not path.exists() or content not in (None, path.read_text(encoding="utf-8")):
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f"{path.name}.{os.getpid()}")
        partial.write_text(content or "", encoding="utf-8")
        partial.replace(path)
    return path.as_posix()


def code_stamp(name: str, *modules: Path) -> str:
    """Return a stamp of these Python files and of all the modules that they import."""
    return stamp(f"code/{name}", code_checksum(*modules))


def file_stamp(name: str, *files: Path) -> str:
    """Return a stamp of these files' contents."""
    checksums = (hashlib.sha256(file.read_bytes()).hexdigest() for file in files)
    return stamp(f"files/{name}", "\n".join(checksums))


def touch_if_changed(file: Path) -> None:
    """Give a file today's date if its content has changed, for rules that read it directly."""
    checksum, path = hashlib.sha256(file.read_bytes()).hexdigest(), STAMPS / file
    if path.exists() and path.read_text(encoding="utf-8") != checksum:
        file.touch()
    stamp(file.as_posix(), checksum)


def mirror_stamp(name: str, new: str | None, copy: Path) -> str:
    """Return a stamp that changes whenever a file with the checksum `new` is to replace `copy`."""
    if new is None:
        return stamp(f"mirror/{name}", None)
    copied = copy.stat().st_mtime_ns if copy.exists() else None
    return stamp(f"mirror/{name}", f"{new} replaces the copy of {copied}")
