"""Start a working project from the workflow that ships with the package."""

import shutil
from pathlib import Path

from macrofin.errors import SettingsError

PARTS = ("Snakefile", "workflow", "config", "archive", "data_raw/README.md")


def create_project(folder: Path) -> None:
    """Copy the workflow, its settings and the archived estimates into `folder`."""
    package = Path(__file__).parent
    # A wheel carries the parts inside the package; in a checkout they are at the top level.
    source = package / "_project" if (package / "_project").is_dir() else package.parents[1]
    if taken := [part for part in PARTS if (folder / part).exists()]:
        raise SettingsError(f"{folder} already has {', '.join(taken)}. Nothing was changed.")
    try:
        for part in map(source.joinpath, PARTS):
            for file in [part] if part.is_file() else sorted(part.rglob("*")):
                if file.is_file() and "__pycache__" not in file.parts:
                    target = folder / file.relative_to(source)
                    target.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(file, target)  # not its mode: the installation may be read-only
    except OSError as error:
        raise SettingsError(f"Cannot write to {folder}: {error.strerror}.") from None
