"""Make, read, edit and run the projects of these tests."""

import os
from pathlib import Path

from tests.workflow.harness import Project

ROOT = Path(__file__).parents[2]
FIRST_RELEASE, SECOND_RELEASE = "fc00225", "40d48e3"  # 0.1.0 and 0.2.0
FIRST_PARTS = ("Snakefile", "workflow", "config", "archive", "data_raw/README.md")


def contents(folder: Path) -> dict[str, bytes]:
    """Every file below a folder, by its path there."""
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def write(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def edit(folder: Path, name: str) -> bytes:
    """Change a file without changing its meaning, and return its new content."""
    content = (folder / name).read_bytes() + b"\n\n"
    (folder / name).write_bytes(content)
    return content


def offline(folder: Path) -> Project:
    """The project, to be run with no data and no network."""
    project = Project(folder, dict(os.environ))
    return project.setting(MACROFIN_OFFLINE=1, MACROFIN_MIRROR="")
