"""Small files that change when, and only when, something else does. Rules take them as inputs.

Snakemake goes by paths and dates. It would miss a module replaced by an older-dated one, and rerun
everything when the package is installed elsewhere. The stamps lie beside Snakemake's records of
which settings made each result: if those are lost, so are the stamps, and every job runs again.
"""

import functools
import hashlib
import os
from pathlib import Path

from macrofin.pipeline.dependencies import source_of

STAMPS = Path(".snakemake/stamps")


def stamp(name: str, content: str | None) -> str:
    """Return the path of a stamp that holds `content`; None leaves it as it is."""
    path = STAMPS / name
    if not path.exists() or content not in (None, path.read_text(encoding="utf-8")):
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f"{path.name}.{os.getpid()}")
        partial.write_text(content or "", encoding="utf-8")
        partial.replace(path)
    return path.as_posix()


def code_stamp(name: str, *files: Path) -> str:
    """Return a stamp of these files of the package or the workflow, wherever they lie."""
    return stamp(f"code/{name}", "".join(sorted(map(_checksum_line, files))))


@functools.cache
def _checksum_line(file: Path) -> str:
    return f"{'/'.join(file.parts[-2:])} {hashlib.sha256(source_of(file)).hexdigest()}\n"


def mirror_stamp(name: str, new: str | None, copy: Path) -> str:
    """Return a stamp that changes whenever a file with the checksum `new` is to replace `copy`."""
    if new is None:
        return stamp(f"mirror/{name}", None)
    copied = copy.stat().st_mtime_ns if copy.exists() else None
    return stamp(f"mirror/{name}", f"{new} replaces the copy of {copied}")
