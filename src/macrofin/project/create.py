"""Start a working project from the workflow that ships with the package."""

from pathlib import Path

from macrofin.errors import SettingsError
from macrofin.project.changes import apply
from macrofin.project.decide import decide
from macrofin.project.record import RECORD, Record, installed_release
from macrofin.project.shipped import PARTS, SCENARIOS, checksum, shipped_files, without_examples


def create_project(folder: Path, bare: bool = False) -> str:
    """Write the workflow, its settings, the archive and macrofin.json into `folder`.

    A `bare` project gets no scenario and no archive. Returns a summary of what was done.
    """
    try:
        taken = [part for part in (*PARTS, RECORD) if (folder / part).exists()]
    except OSError as error:
        raise SettingsError(f"Cannot write to {folder}: {error.strerror}.") from None
    if taken:
        raise SettingsError(
            f"{folder} already has {', '.join(taken)}. Nothing was changed. "
            "To bring a project up to this release, use `macrofin upgrade`."
        )
    files = without_examples(shipped_files()) if bare else shipped_files()
    record = Record(installed_release(), {x: checksum(files[x]) for x in files}, bare=bare)
    changes = decide(folder, {}, files)
    apply(changes, folder, before=Record(record.release, {}), after=record)
    (folder / SCENARIOS).mkdir(exist_ok=True)
    first_step = f"Put a scenario in {SCENARIOS}/, then run" if bare else "Run"
    summary = f"Wrote a project to {folder}. {first_step} `snakemake --cores 8` there."
    return "\n  ".join([summary, *changes.notes])
