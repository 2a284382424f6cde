"""Write changes to a project, in an order that loses nothing if the run is cut short."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from macrofin.errors import SettingsError
from macrofin.project.record import RECORD, Record


@dataclass
class Changes:
    """What to do to a project's files. Paths are relative to its folder."""

    write: dict[str, bytes] = field(default_factory=dict)  # shipped files, into their places
    beside: dict[str, bytes] = field(default_factory=dict)  # those whose place a user's file keeps
    move: dict[str, str] = field(default_factory=dict)  # the user's files, out of the way
    remove: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # a line for each file or folder of the user's

    def paths(self) -> list[str]:
        """Return every path that changes."""
        return [*self.write, *self.beside, *self.move, *self.move.values(), *self.remove]


def apply(changes: Changes, folder: Path, before: Record, after: Record) -> None:
    """Make the changes, and replace the project's record `before` with `after`.

    The record says that the work is unfinished until the last step. The Snakefile, which reads
    that and refuses to run, is replaced first.
    """
    _require_writable(folder, [RECORD, *changes.paths()])
    try:
        _write(folder / RECORD, Record(after.release, before.files, changes.notes).to_bytes())
        for name in sorted({*changes.move, *changes.write}, key=lambda x: (x != "Snakefile", x)):
            if name in changes.move:
                (folder / changes.move[name]).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).replace(folder / changes.move[name])
            if name in changes.write:
                _write(folder / name, changes.write[name])
        for name, content in changes.beside.items():
            _write(folder / name, content)
        for name in changes.remove:
            (folder / name).unlink()
        _remove_empty_folders(folder, before.files.keys() - after.files.keys())
        _write(folder / RECORD, after.to_bytes())
    except OSError as error:
        raise SettingsError(
            f"Cannot write to {error.filename2 or error.filename or folder}: {error.strerror}. "
            "Nothing is lost. Put that right, and `macrofin upgrade` completes the project."
        ) from None


def _require_writable(folder: Path, names: list[str]) -> None:
    for place in sorted({(folder / name).parent for name in names}):
        nearest = next(path for path in (place, *place.parents) if os.path.lexists(path))
        if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
            fault = "it is read-only" if nearest.is_dir() else "it is not a folder"
            raise SettingsError(f"Cannot write to {nearest}: {fault}. Nothing was changed.")


def _write(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that it is never seen half written."""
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
    for place in sorted(parents, reverse=True):
        if place.is_dir() and not place.is_symlink() and not any(place.iterdir()):
            place.rmdir()
