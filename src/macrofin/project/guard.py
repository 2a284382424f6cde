"""Check that a project's copy of the workflow matches the installed release of the package."""

import os
import shlex
import sys
from pathlib import Path
from typing import NoReturn

from macrofin.errors import MacrofinError
from macrofin.project.record import RECORD, Record, installed_release, read_record
from macrofin.project.shipped import checksum, copied_files, is_workflow


def require_release(folder: str | os.PathLike[str]) -> None:
    """Exit with one message and status 2 unless the project in `folder` matches this release.

    A folder with no macrofin.json passes, as a clone has none. The project's own files are
    not read, so the user is free to edit them.
    """
    project = Path(str(folder))
    if not (project / RECORD).exists():
        return
    try:
        record = read_record(project / RECORD)
    except MacrofinError as error:
        _stop(str(error))
    if record.unfinished is not None:
        _stop(f"This project is only partly written. Run `{_command(project)}` to complete it.")
    if record.release != installed_release():
        stop_for_upgrade(project, record.release)
    if _workflow_has_changed(record):
        stop_for_upgrade(project, f"{record.release} at another commit")


def _workflow_has_changed(record: Record) -> bool:
    """Two installations from git can share a version number, and differ in their workflow."""
    files = copied_files(["Snakefile", "workflow"])
    now = {name: checksum(content) for name, content in files.items() if is_workflow(name)}
    then = {name: found for name, found in record.files.items() if is_workflow(name)}
    return bool(now) and now != then  # a bare copy of the package has nothing to compare


def _command(project: Path) -> str:
    here = project.resolve() == Path.cwd().resolve()
    return "macrofin upgrade" if here else f"macrofin upgrade {shlex.quote(str(project))}"


def stop_for_upgrade(project: Path, release: str) -> NoReturn:
    """Exit with status 2, and tell the user how to upgrade a project made by `release`."""
    _stop(
        f"This project is from macrofin {release}, but {installed_release()} is installed. Run "
        f"`{_command(project)}`, which keeps your settings, data and edits."
    )


def _stop(message: str) -> NoReturn:
    print(f"Error: {message}", file=sys.stderr)
    sys.exit(2)
