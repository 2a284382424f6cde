"""Workarounds for bugs in Snakemake 9.20 to 9.27. Nothing else in macrofin changes its state."""

import contextlib
import re
import shlex
import sys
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
