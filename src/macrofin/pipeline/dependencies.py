"""Tell a project made by release 0.1.0 to upgrade.

Its Snakefile has no version check, but its common.smk imports PACKAGE from this module, and no
later workflow does. Before that it imports `with_comparison` from macrofin.comparison.scenario and
`fingerprint` from macrofin.data.files, which must therefore keep their names.
"""

from pathlib import Path
from typing import NoReturn

from macrofin.project.guard import stop_for_upgrade


def __getattr__(name: str) -> NoReturn:
    if name == "PACKAGE":
        stop_for_upgrade(Path.cwd(), "0.1.0")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
