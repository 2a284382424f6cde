"""Upgrade a project to the installed release."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from macrofin.errors import SettingsError
from macrofin.project.changes import Changes, apply
from macrofin.project.decide import decide
from macrofin.project.record import FIRST_RECORD, RECORD, Record, installed_release, read_record
from macrofin.project.shipped import checksum, shipped_files, without_examples


def upgrade_project(folder: Path) -> str:
    """Upgrade the project in `folder`, and return a summary of what was done."""
    shipped = shipped_files()
    try:
        before = _record_of(folder, shipped)
        shipped = without_examples(shipped) if before.bare else shipped
        changes = decide(folder, before.files, shipped)
        replaced = sum((folder / name).exists() for name in changes.write)
    except OSError as error:
        raise SettingsError(
            f"Cannot read {error.filename or folder}: {error.strerror}. Nothing was changed."
        ) from None
    checksums = {name: checksum(content) for name, content in shipped.items()}
    after = Record(installed_release(), checksums, bare=before.bare)
    if before == after and not changes.paths():
        return f"{folder.resolve()} is up to date with macrofin {after.release}. Nothing to do."
    changes.notes = sorted({*changes.notes, *(before.unfinished or [])})
    apply(changes, folder, before, after)
    return _summary(folder, after.release, changes, replaced)


def _record_of(folder: Path, shipped: Mapping[str, bytes]) -> Record:
    """Return the project's record, or release 0.1.0's if it has none."""
    if (folder / "src/macrofin/__init__.py").is_file():
        raise SettingsError(
            f"{folder.resolve()} is a checkout of macrofin itself. Update it with `git pull` and "
            "`make setup`. Nothing was changed."
        )
    if (folder / RECORD).exists():
        return read_record(folder / RECORD)
    common = folder / "workflow/rules/common.smk"
    if common.is_file() and b"macrofin.pipeline" in common.read_bytes():
        first = read_record(FIRST_RECORD)
        if _looks_bare(folder, shipped):
            return replace(first, files=without_examples(first.files), bare=True)
        return first
    raise SettingsError(
        f"{folder.resolve()} is not a project made by `macrofin init`. Name the folder that has "
        "the project's Snakefile. Nothing was changed."
    )


def _looks_bare(folder: Path, shipped: Mapping[str, bytes]) -> bool:
    """Whether a project that has lost its record is later than 0.2.0, and has no example."""
    examples = shipped.keys() - without_examples(shipped).keys()
    is_recent = (folder / "workflow/rules/hooks.smk").exists()
    return is_recent and not any((folder / name).exists() for name in examples)


def _summary(folder: Path, release: str, changes: Changes, replaced: int) -> str:
    lines = [
        f"Upgraded {folder.resolve()} to macrofin {release}.",
        f"Shipped files: {replaced} replaced, {len(changes.write) - replaced} added, "
        f"{len(changes.remove)} removed.",
    ]
    if changes.notes:
        lines += ["What you had changed:", *(f"  {note}" for note in changes.notes)]
        lines.append("To carry your edits over, see docs/upgrading.md in macrofin's repository.")
    return "\n".join(lines)
