"""The files that the installed release copies into a project, named by their paths in it."""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeVar

PARTS = ("Snakefile", "workflow", "profiles", "config", "archive", "data_raw/README.md")
# Files that the user's folder may have already. `init` and `upgrade` add them only where missing.
STARTERS = ("README.md", ".gitignore", "requirements.txt")
SCENARIOS = "config/scenarios"
Content = TypeVar("Content", bytes, str)  # of a file, or its checksum


def shipped_files() -> dict[str, bytes]:
    """Return the content of every file of a new project, keyed by its path."""
    starter = Path(__file__).with_name("starter")
    return copied_files([*PARTS, "requirements.txt"]) | {
        "README.md": (starter / "README.md").read_bytes(),
        ".gitignore": (starter / "gitignore").read_bytes(),  # with a dot, git would obey it here
    }


def without_examples(files: Mapping[str, Content]) -> dict[str, Content]:
    """Return the files of a bare project: all but the scenarios and the archive."""
    return {x: files[x] for x in files if not x.startswith((f"{SCENARIOS}/", "archive/"))}


def copied_files(parts: Iterable[str]) -> dict[str, bytes]:
    """Return the content of each file under these `parts` of the repository, keyed by its path."""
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
