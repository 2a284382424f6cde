"""Apply changes to a project's files, in an order that loses nothing if the run is interrupted."""

import os
from dataclasses import dataclass, field, replace
from pathlib import Path

from macrofin.errors import SettingsError
from macrofin.project.record import RECORD, Record


@dataclass
class Changes:
    """The changes to make to a project's files. Paths are relative to the project's folder."""

    write: dict[str, bytes] = field(default_factory=dict)  # shipped files to add or replace
    new_versions: dict[str, bytes] = field(default_factory=dict)  # written beside edited files
    move: dict[str, str] = field(default_factory=dict)  # edited files to rename: old path to new
    remove: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # a line for each edited file or folder

    def paths(self) -> list[str]:
        """Return every path that changes."""
        return [*self.write, *self.new_versions, *self.move, *self.move.values(), *self.remove]


def apply(changes: Changes, folder: Path, before: Record, after: Record) -> None:
    """Make the changes, and replace the project's record `before` with `after`.

    Until the last step, the record marks the upgrade as unfinished. The Snakefile is replaced
    first, because the new one sees that mark and refuses to run a half-upgraded project.
    """
    _require_writable(folder, [RECORD, *changes.paths()])
    unfinished = replace(after, files=before.files, unfinished=changes.notes)
    try:
        _write(folder / RECORD, unfinished.to_bytes())
        for name in sorted({*changes.move, *changes.write}, key=lambda x: (x != "Snakefile", x)):
            if name in changes.move:
                (folder / changes.move[name]).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).replace(folder / changes.move[name])
            if name in changes.write:
                _write(folder / name, changes.write[name])
        for name, content in changes.new_versions.items():
            _write(folder / name, content)
        for name in changes.remove:
            (folder / name).unlink()
        _remove_empty_folders(folder, before.files.keys() - after.files.keys())
        _write(folder / RECORD, after.to_bytes())
    except OSError as error:
        raise SettingsError(
            f"Cannot write to {error.filename2 or error.filename or folder}: {error.strerror}. "
            "Nothing is lost. Fix that, then run `macrofin upgrade` to complete the project."
        ) from None


def _require_writable(folder: Path, names: list[str]) -> None:
    """Check, before anything is changed, that the folder of each file can be written to."""
    for directory in sorted({(folder / name).parent for name in names}):
        nearest = next(path for path in (directory, *directory.parents) if os.path.lexists(path))
        if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
            reason = "it is read-only" if nearest.is_dir() else "it is not a folder"
            raise SettingsError(f"Cannot write to {nearest}: {reason}. Nothing was changed.")


def _write(path: Path, content: bytes) -> None:
    """Replace a file atomically, so that it is never left half written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.macrofin-part")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _remove_empty_folders(folder: Path, names: set[str]) -> None:
    """Remove the folders of these files that are now empty, the deepest first."""
    parents = {folder / parent for name in names for parent in Path(name).parents[:-1]}
    for directory in sorted(parents, reverse=True):
        if directory.is_dir() and not directory.is_symlink() and not any(directory.iterdir()):
            directory.rmdir()
