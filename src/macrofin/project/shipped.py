"""The files that the installed release copies into a project, named by their paths in it."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

PARTS = ("Snakefile", "workflow", "profiles", "config", "archive", "data_raw/README.md")


def shipped_files(parts: Iterable[str] = PARTS) -> dict[str, bytes]:
    """Return the content of each shipped file under `parts`, keyed by its path."""
    package = Path(__file__).parents[1]
    # A wheel carries the parts inside the package; in a checkout they are at the top level.
    source = package / "_project" if (package / "_project").is_dir() else package.parents[1]
    return {
        file.relative_to(source).as_posix(): file.read_bytes()
        for part in map(source.joinpath, parts)
        for file in (part, *sorted(part.rglob("*")))
        if file.is_file() and "__pycache__" not in file.parts
    }


def checksum(content: bytes) -> str:
    """Return the SHA-256 of a text file, ignoring the difference between LF and CRLF line ends."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def is_workflow(name: str) -> bool:
    """Whether this file is code that must match the package. A profile's YAML file is a setting."""
    is_profile = name.startswith("workflow/profiles/") and name.endswith(".yaml")
    return name == "Snakefile" or (name.startswith("workflow/") and not is_profile)


def archive_folder(name: str) -> str | None:
    """Return archive/SCENARIO if the file lies in such a folder, or else None."""
    top, *rest = name.split("/")
    return f"archive/{rest[0]}" if top == "archive" and len(rest) > 1 else None
