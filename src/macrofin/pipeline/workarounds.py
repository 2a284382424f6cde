"""Workarounds for bugs in Snakemake 9.20 to 9.27. Nothing else in macrofin changes its state."""

import contextlib
import os
import re
import shlex
import sys
import tempfile
from pathlib import Path
from typing import Any


def quote_interpreter() -> None:
    """Bug: `script:` puts sys.executable into a shell command without quotes.

    Every job then fails if the path of the environment has a space. Other paths are not changed.
    """
    if Path(sys.executable).exists():  # it no longer does once it is quoted
        sys.executable = shell_quoted(sys.executable)


def shell_quoted(path: str, platform: str = sys.platform) -> str:
    """Return `path` as one word for the platform's shell, with quotes only if it needs them."""
    if platform != "win32":
        return shlex.quote(path)
    # cmd.exe takes only double quotes, and no path on Windows can contain one.
    return path if re.fullmatch(r"[\w.:\\/-]+", path) else f'"{path}"'


def stop_timer_leak(workflow: Any) -> None:
    """Bug: the scheduler starts a timer whenever it wakes, and each timer wakes it again.

    So every finished job adds an endless chain of timers, and late in a build they keep half a core
    busy. They serve --max-jobs-per-timespan, which cannot be switched off and which local jobs do
    not need. If Snakemake renames these attributes, the build is only slower.
    """
    with contextlib.suppress(AttributeError):
        if workflow.local_exec:
            workflow.scheduler.job_rate_limiter = None


def redate_future_files(*folders: Path) -> None:
    """Bug (Snakemake's issue 3254): an input dated in the future fails its job as clock skew.

    Files unpacked from an archive made in an eastern time zone have such dates. They get the
    present time instead, in the same order, so that an output older than its input stays so.
    """
    with tempfile.TemporaryFile(dir=".") as probe:  # a file server has a clock of its own
        now = os.fstat(probe.fileno()).st_mtime_ns
    files = [file for folder in folders for file in folder.rglob("*") if file.is_file()]
    dates = {file: date for file in files if (date := file.stat().st_mtime_ns) > now + 10**9}
    microseconds_ago = {date: n for n, date in enumerate(sorted({*dates.values()}, reverse=True))}
    for file, date in dates.items():
        with contextlib.suppress(PermissionError):  # another user's file: Snakemake will name it
            os.utime(file, ns=(now, now - 1000 * microseconds_ago[date]))
