"""Decide what an upgrade does with each file, without writing anything. See docs/upgrading.md.

Each file has three checksums: that of the old release, that of the new release, and that of the
project's copy. The user has edited the file if the last equals neither of the other two. With this
rule, an interrupted upgrade reaches the same decisions when it is run again.
"""

import itertools
import os
from collections.abc import Iterator, Mapping
from pathlib import Path, PurePosixPath

from macrofin.project.changes import Changes
from macrofin.project.shipped import STARTERS, archive_folder, checksum, is_workflow

RESTORED = ("config/config.yaml", *STARTERS)  # the settings files that every project has


def decide(folder: Path, old: Mapping[str, str], shipped: Mapping[str, bytes]) -> Changes:
    """Return the changes that upgrade the project in `folder`.

    `old` has the old release's checksums, and `shipped` the new release's contents, both by path.
    """
    upgrade = _Upgrade(folder, old, shipped)
    archives: dict[str, list[str]] = {}
    for name in sorted({*old, *shipped}):
        if archive := archive_folder(name):
            archives.setdefault(archive, []).append(name)
        elif is_workflow(name):
            upgrade.workflow_file(name)
        else:
            upgrade.settings_file(name)
    for archive, names in archives.items():
        upgrade.archive(archive, names)
    return upgrade.changes


class _Upgrade:
    """Collects the changes. There is one method for each kind of file."""

    def __init__(self, folder: Path, old: Mapping[str, str], shipped: Mapping[str, bytes]) -> None:
        self.folder, self.old, self.shipped = folder, old, shipped
        self.new = {name: checksum(content) for name, content in shipped.items()}
        self.changes = Changes()

    def workflow_file(self, name: str) -> None:
        """Replace a workflow file, as it must match the package. An edited one is kept as .mine."""
        if not self._is_edited(name):
            self._update(name)
        elif self.new.get(name) == self.old.get(name):
            self._note(name, "yours stays; this release does not change it")
        elif new_path := self._new_path(name):
            backup = self._unused_name(f"{new_path}.mine", self._current_checksum(name))
            self.changes.move[name] = backup
            if new_path == name:
                self.changes.write[name] = self.shipped[name]
            self._note(name, f"yours is now {backup}, and no longer runs")
        else:
            self._note(name, "yours stays, but this release does not use it")

    def settings_file(self, name: str) -> None:
        """Update a settings file, unless the user has edited or deleted it.

        An edited file stays in use, and the release's version is written beside it as .new.
        """
        if self._is_deleted(name) and name not in RESTORED:
            self._note(name, "stays deleted")
        elif not self._is_edited(name) and not self._is_own_scenario(name):
            self._update(name)
        elif name not in self.new:
            self._note(name, "yours stays; this release no longer has it")
        elif self.new[name] == self.old.get(name):
            self._note(name, "yours stays in force; this release does not change it")
        else:
            new_copy = self._unused_name(f"{name}.new", self.new[name])
            self.changes.new_versions[new_copy] = self.shipped[name]
            self._note(name, f"yours stays in force; the new one is {new_copy}")

    def archive(self, archive: str, names: list[str]) -> None:
        """Replace a scenario's archive whole or not at all.

        Its reference values, estimates and margins belong together, so if the user has changed any
        of them, all are kept.
        """
        stored = {
            path.relative_to(self.folder).as_posix()
            for path in (self.folder / archive).rglob("[!.]*.json")
        }
        is_edited = (
            any(self._is_edited(name) or self._is_deleted(name) for name in {*names, *stored})
            # Otherwise the user's scenario would be checked against the shipped one's numbers.
            or self._is_own_scenario(f"config/scenarios/{PurePosixPath(archive).name}.yaml")
        )
        if not is_edited:
            for name in names:
                self._update(name)
        elif not stored and any(name in self.old for name in names):
            self._note(archive, "stays deleted")
        elif not any(name in self.new for name in names):
            self._note(archive, "yours stays; this release no longer has it")
        elif all(self.old.get(name) == self.new.get(name) for name in names):
            self._note(archive, "yours stays in force; this release does not change it")
        else:
            new_copy = self._write_new_archive(
                archive, [name for name in names if name in self.new]
            )
            self._note(archive, f"yours stays in force; the new one is {new_copy}")

    def _update(self, name: str) -> None:
        """Add, replace or remove a file that the user has not edited."""
        if self._current_checksum(name) == self.new.get(name):
            return
        if name in self.new:
            self.changes.write[name] = self.shipped[name]
        else:
            self.changes.remove.append(name)

    def _current_checksum(self, name: str) -> str | None:
        """Return the checksum of the project's file, if there is one."""
        path = self.folder / name
        return checksum(path.read_bytes()) if path.is_file() else None

    def _is_edited(self, name: str) -> bool:
        return self._current_checksum(name) not in (None, self.old.get(name), self.new.get(name))

    def _is_deleted(self, name: str) -> bool:
        return name in self.old and name in self.new and self._current_checksum(name) is None

    def _is_own_scenario(self, name: str) -> bool:
        """Whether this newly shipped scenario's name is taken by a user's .yaml or .yml file."""
        path = self.folder / name
        if not name.startswith("config/scenarios/") or name in self.old or name not in self.new:
            return False
        return self._is_edited(name) or path.with_suffix(".yml").exists()

    def _new_path(self, name: str) -> str | None:
        """Return a workflow file's path in the new release, where it may be in another folder."""
        if name in self.new:
            return name
        file = PurePosixPath(name).name
        added = [x for x in self.new if is_workflow(x) and x not in self.old]
        same_name = [x for x in added if PurePosixPath(x).name == file]
        return same_name[0] if len(same_name) == 1 else None

    def _unused_name(self, name: str, content: str | None) -> str:
        """Return `name`, numbered if necessary, so that writing there overwrites nothing else.

        An existing file may be reused if its checksum is `content`.
        """
        return next(
            candidate
            for candidate in _numbered(name)
            if candidate not in self.changes.move.values()
            and (
                not os.path.lexists(self.folder / candidate)
                or self._current_checksum(candidate) == content
            )
        )

    def _write_new_archive(self, archive: str, names: list[str]) -> str:
        """Plan to write the shipped archive of a scenario under archive.new/, and return the path.

        It must lie outside archive/, since builds may use the estimates of any folder in there.
        """
        for top in _numbered("archive.new"):
            place = top + archive.removeprefix("archive")
            files = {top + name.removeprefix("archive"): name for name in names}
            existing = [
                path.relative_to(self.folder).as_posix()
                for path in (self.folder / place).rglob("[!.]*")
                if path.is_file()
            ]
            if all(
                x in files and self._current_checksum(x) == self.new[files[x]] for x in existing
            ):
                break
        self.changes.new_versions |= {copy: self.shipped[name] for copy, name in files.items()}
        return place

    def _note(self, name: str, outcome: str) -> None:
        self.changes.notes.append(f"{name}: {outcome}")


def _numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name}{number}" for number in itertools.count(2))
