"""Clear away what a killed build leaves behind, so that the same command resumes it.

Snakemake cannot tell a dead build's lock from a live one's. Each build therefore also holds a lock
of the operating system, which ends with its process.
"""

import base64
import contextlib
import json
import os
import sys
from pathlib import Path

STATE = Path(".snakemake")


def recover() -> bool:
    """Mark this build as alive until it exits. Return whether a dead one was cleared away."""
    if sys.platform == "win32":
        return False
    import fcntl

    STATE.mkdir(exist_ok=True)
    alive = os.open(STATE / "alive", os.O_RDWR | os.O_CREAT, 0o666)
    cleared = False
    # Another build is running, or the file system has no locks: Snakemake's own message applies.
    with contextlib.suppress(OSError):
        fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
        _remove_unfinished_outputs()
        for lock in STATE.glob("locks/*.lock"):
            lock.unlink()
            cleared = True
    with contextlib.suppress(OSError):
        fcntl.flock(alive, fcntl.LOCK_SH)
    return cleared


def _remove_unfinished_outputs() -> None:
    """A marker's name is its output's path in base 64, cut into folders that start with @."""
    folder = STATE / "incomplete"
    for marker in [path for path in folder.rglob("*") if path.is_file()]:
        with contextlib.suppress(ValueError):
            if json.loads(marker.read_bytes()).get("external_jobid"):
                continue  # it may still be running on a cluster
        name = "".join(marker.relative_to(folder).parts).replace("@", "")
        with contextlib.suppress(ValueError):  # a marker that was itself half written
            output = Path(base64.urlsafe_b64decode(name).decode())
            # A download is moved into place whole, and may be the only copy.
            if output.parts[:1] in (("data_processed",), ("figures",), ("tables",), ("report",)):
                output.unlink(missing_ok=True)
        marker.unlink()
