"""Decide what an upgrade does with each file. Nothing here writes. See docs/upgrading.md.

A file has three checksums: as it was shipped, as it is shipped now, and as it is in the project. It
is the user's if the last is neither of the others. So the decisions stay the same when some of them
have already been carried out.
"""

import itertools
import os
from collections.abc import Iterator, Mapping
from pathlib import Path, PurePosixPath

from macrofin.project.changes import Changes
from macrofin.project.shipped import archive_folder, checksum, is_workflow


def decide(folder: Path, old: Mapping[str, str], shipped: Mapping[str, bytes]) -> Changes:
    """Return the changes that bring a project from the checksums `old` to the files `shipped`."""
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
        """The workflow must match the package, so a new version displaces the user's."""
        if not self._is_users(name):
            self._update(name)
        elif self.new.get(name) == self.old.get(name):
            self._note(name, "yours stays; this release does not change it")
        elif successor := self._successor(name):
            kept = self._free_name(f"{successor}.mine", self._found(name))
            self.changes.move[name] = kept
            if successor == name:
                self.changes.write[name] = self.shipped[name]
            self._note(name, f"yours is now {kept}, and no longer runs")
        else:
            self._note(name, "yours stays, but this release does not use it")

    def settings_file(self, name: str) -> None:
        """The user's settings stay in force, and what they deleted stays deleted."""
        if self._is_deleted(name) and name != "config/config.yaml":  # no run starts without it
            self._note(name, "stays deleted")
        elif not self._is_users(name) and not self._is_own_scenario(name):
            self._update(name)
        elif name not in self.new:
            self._note(name, "yours stays; this release no longer has it")
        elif self.new[name] == self.old.get(name):
            self._note(name, "yours stays in force; this release does not change it")
        else:
            beside = self._free_name(f"{name}.new", self.new[name])
            self.changes.beside[beside] = self.shipped[name]
            self._note(name, f"yours stays in force; the new one is {beside}")

    def archive(self, archive: str, names: list[str]) -> None:
        """A scenario's reference values, estimates and margins are all ours or all the user's."""
        stored = {
            path.relative_to(self.folder).as_posix()
            for path in (self.folder / archive).rglob("[!.]*.json")
        }
        is_users = (
            any(self._is_users(name) or self._is_deleted(name) for name in {*names, *stored})
            # Our numbers would be checked against their scenario.
            or self._is_own_scenario(f"config/scenarios/{PurePosixPath(archive).name}.yaml")
        )
        if not is_users:
            for name in names:
                self._update(name)
        elif not stored and any(name in self.old for name in names):
            self._note(archive, "stays deleted")
        elif not any(name in self.new for name in names):
            self._note(archive, "yours stays; this release no longer has it")
        elif all(self.old.get(name) == self.new.get(name) for name in names):
            self._note(archive, "yours stays in force; this release does not change it")
        else:
            beside = self._archive_beside(archive, [name for name in names if name in self.new])
            self._note(archive, f"yours stays in force; the new one is {beside}")

    def _update(self, name: str) -> None:
        """Add, replace or remove a file that is not the user's."""
        if self._found(name) == self.new.get(name):
            return
        if name in self.new:
            self.changes.write[name] = self.shipped[name]
        else:
            self.changes.remove.append(name)

    def _found(self, name: str) -> str | None:
        """Return the checksum of the project's file, if there is one."""
        path = self.folder / name
        return checksum(path.read_bytes()) if path.is_file() else None

    def _is_users(self, name: str) -> bool:
        return self._found(name) not in (None, self.old.get(name), self.new.get(name))

    def _is_deleted(self, name: str) -> bool:
        return name in self.old and name in self.new and self._found(name) is None

    def _is_own_scenario(self, name: str) -> bool:
        """Has the user already given a scenario the name of this new one, as .yaml or .yml?"""
        path = self.folder / name
        if not name.startswith("config/scenarios/") or name in self.old or name not in self.new:
            return False
        return self._is_users(name) or path.with_suffix(".yml").exists()

    def _successor(self, name: str) -> str | None:
        """Return where a workflow file is in this release: a script may have changed folders."""
        if name in self.new:
            return name
        file = PurePosixPath(name).name
        arrivals = [x for x in self.new if is_workflow(x) and x not in self.old]
        namesakes = [x for x in arrivals if PurePosixPath(x).name == file]
        return namesakes[0] if len(namesakes) == 1 else None

    def _free_name(self, name: str, content: str | None) -> str:
        """Return `name`, with a number after it if need be, so that no other content is lost."""
        return next(
            candidate
            for candidate in _numbered(name)
            if candidate not in self.changes.move.values()
            and (not os.path.lexists(self.folder / candidate) or self._found(candidate) == content)
        )

    def _archive_beside(self, archive: str, names: list[str]) -> str:
        """Put our files outside archive/, where any folder's estimates can stand in for data."""
        for top in _numbered("archive.new"):
            place = top + archive.removeprefix("archive")
            files = {top + name.removeprefix("archive"): name for name in names}
            there = [
                path.relative_to(self.folder).as_posix()
                for path in (self.folder / place).rglob("[!.]*")
                if path.is_file()
            ]
            if all(x in files and self._found(x) == self.new[files[x]] for x in there):
                break
        self.changes.beside |= {copy: self.shipped[name] for copy, name in files.items()}
        return place

    def _note(self, name: str, outcome: str) -> None:
        self.changes.notes.append(f"{name}: {outcome}")


def _numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name}{number}" for number in itertools.count(2))
