"""End a build on Ctrl-C with one line, in place of a traceback from every running job.

The terminal sends SIGINT to the jobs too. They are started with that signal ignored, and the
handler here terminates them. Snakemake then marks their outputs as unfinished.
"""

import contextlib
import logging
import signal
import sys
import threading

import psutil

# Snakemake's own prefix for shell commands, and then the trap.
SHELL_PREFIX = "set -euo pipefail; trap '' INT; "
INTERRUPTED = 130  # the shell's exit status for SIGINT

interrupted = threading.Event()


def exit_on_interrupt() -> None:
    """Install the handler of Ctrl-C. Python allows that only in the main thread."""
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, _handle)


def _handle(*_: object) -> None:
    if not interrupted.is_set():
        interrupted.set()
        logging.disable()  # the terminated jobs would be reported as failures
        new_line = "\n" if sys.stderr.isatty() else ""
        print(f"{new_line}Interrupted. The same command resumes the build.", file=sys.stderr)
    for job in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.Error):
            job.terminate()
    sys.exit(INTERRUPTED)
