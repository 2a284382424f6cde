"""Start a working project from the workflow that ships with the package."""

from pathlib import Path

from macrofin.errors import SettingsError
from macrofin.project.changes import Changes, apply
from macrofin.project.record import RECORD, Record, installed_release
from macrofin.project.shipped import PARTS, checksum, shipped_files


def create_project(folder: Path) -> None:
    """Write the workflow, its settings, the archive and macrofin.json into `folder`."""
    try:
        taken = [part for part in (*PARTS, RECORD) if (folder / part).exists()]
    except OSError as error:
        raise SettingsError(f"Cannot write to {folder}: {error.strerror}.") from None
    if taken:
        raise SettingsError(
            f"{folder} already has {', '.join(taken)}. Nothing was changed. "
            "To bring a project up to this release, use `macrofin upgrade`."
        )
    files, release = shipped_files(), installed_release()
    record = Record(release, {name: checksum(content) for name, content in files.items()})
    apply(Changes(write=files), folder, before=Record(release, {}), after=record)
