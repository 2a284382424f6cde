"""Run `snakemake --unlock` after a build was killed, so that the same command resumes it.

Snakemake cannot tell a killed build's lock from a running one's. Each build therefore keeps a
marker file with an operating-system lock on it. A build that ends deletes its marker. One that is
killed leaves the marker behind, but the operating system releases the lock.

The unfinished jobs themselves are rerun by Snakemake: see `rerun-incomplete` in the profile.
"""

import atexit
import contextlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

if sys.platform != "win32":
    import fcntl

MARKERS = Path(".snakemake/running")


def unlock_if_killed() -> bool:
    """Mark this build as running. Return whether the locks of killed builds were removed."""
    if sys.platform == "win32":
        return False
    MARKERS.mkdir(parents=True, exist_ok=True)
    ours = _mark_as_running()
    others = [marker for marker in MARKERS.iterdir() if marker.name != ours.name]
    # --unlock removes every lock, so it must not run while another build does.
    if not others or any(map(_may_be_running, others)):
        return False
    # An empty Snakefile, since the real one would come back here.
    unlock = ["--unlock", "--snakefile", os.devnull, "--quiet", "all"]
    subprocess.run([sys.executable, "-m", "snakemake", *unlock], capture_output=True, check=False)
    for marker in others:
        marker.unlink(missing_ok=True)
    return True


def _mark_as_running() -> Path:
    descriptor, name = tempfile.mkstemp(dir=MARKERS)  # it stays open until the process ends
    marker = Path(name).absolute()
    atexit.register(marker.unlink, missing_ok=True)
    with contextlib.suppress(OSError):  # some network file systems have no locks
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    return marker


def _may_be_running(marker: Path) -> bool:
    """False only if the marker can be locked, which proves that its build has ended."""
    try:
        with marker.open("r+") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return True
    return False
