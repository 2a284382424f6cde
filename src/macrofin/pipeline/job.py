"""What every script of the workflow runs in: a log, plain errors, and provenance."""

import gc
import os
import re
import sys
import time
import traceback
import warnings
from collections.abc import Iterable
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Any

from macrofin.errors import MacrofinError, MacrofinWarning
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import Typed, as_type

if TYPE_CHECKING:
    import pandas as pd

ERROR_MARK, WARNING_MARK = "Error: ", "Warning: "
# Set while the terminal shows a progress bar. Warnings and errors then reach it by way of the logs.
QUIET_JOBS = "MACROFIN_QUIET_JOBS"
CLEAR_LINE = "\r\x1b[K"


class Job:
    """A context for one job. Whatever it saves inherits the provenance of whatever it loaded."""

    def __init__(self, log: str) -> None:
        self.log = Path(log)
        self.inputs: dict[str, str] = {}
        self.archived = self.long_run = False
        self.warnings: list[str] = []

    def __enter__(self) -> "Job":
        self._start = time.perf_counter()
        self.log.write_text("", encoding="utf-8")
        self._terminal, self._quiet = sys.stderr, QUIET_JOBS in os.environ
        if self._quiet:
            sys.stderr = self.log.open("a", encoding="utf-8", buffering=1)
        warnings.simplefilter("always", MacrofinWarning)
        warnings.showwarning = self._record_warning
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        gc.freeze()  # or Python spends a tenth of a short job collecting garbage on its way out
        if self._quiet:
            sys.stderr.close()
            sys.stderr = self._terminal
        if isinstance(error, MacrofinError):
            self._report(f"{ERROR_MARK}{error}")
            sys.exit(2)
        outcome = "".join(traceback.format_exception(error)) if error else "Finished"
        self._write(f"{outcome} after {time.perf_counter() - self._start:.1f} s")

    def say(self, message: str) -> None:
        """Tell the user, and the log."""
        start = CLEAR_LINE if self._quiet and self._terminal.isatty() else ""
        print(start + message, file=self._terminal)
        self._write(message)

    def load(self, path: str | Path, kind: type[Typed]) -> Typed:
        """Return a stored result as a `kind`, which is a dataclass with some of its keys."""
        return as_type(kind, self.inherit(path), path)

    def load_panel(self, path: str | Path) -> "pd.DataFrame":
        """Return a stored panel, whose provenance lies beside it."""
        from macrofin.data.panel_files import load_panel  # here, as most jobs need no pandas

        self.inherit(Path(path).with_suffix(".json"))
        return load_panel(path)

    def inherit(self, path: str | Path) -> dict[str, Any]:
        """Take on a stored result's checksums, marks and warnings. Return its raw values."""
        result = Result.load(path)
        self.inputs |= result.inputs
        self.archived |= result.archived
        self.long_run |= result.long_run
        self.warnings += [message for message in result.warnings if message not in self.warnings]
        return result.values

    def save(self, path: str | Path, values: Any, **settings: Any) -> None:
        """Store a dictionary or a dataclass. An archived copy must match `settings`."""
        inputs = dict(sorted(self.inputs.items()))
        Result(
            values=values,
            settings=settings,
            inputs=inputs,
            archived=self.archived,
            long_run=self.long_run,
            warnings=self.warnings,
        ).save(path)

    def _record_warning(self, message: Warning | str, category: type, *_: Any, **__: Any) -> None:
        if not issubclass(category, MacrofinWarning):
            self._write(f"{category.__name__}: {message}")
        elif str(message) not in self.warnings:
            self.warnings.append(str(message))
            self._report(f"{WARNING_MARK}{message}")

    def _report(self, message: str) -> None:
        (self._write if self._quiet else self.say)(message)

    def _write(self, line: str) -> None:
        with self.log.open("a", encoding="utf-8") as log:
            print(line, file=log)


def logged_warnings(logs: Iterable[str]) -> list[str]:
    """Return the lines of a finished job's logs that warn the user."""
    texts = [
        p.read_text(encoding="utf-8", errors="replace") for p in map(Path, logs) if p.is_file()
    ]
    return [line for text in texts for line in text.splitlines() if line.startswith(WARNING_MARK)]


def failures(logs: Path, since: float) -> str:
    """Return the plain messages of the jobs that have failed, each once and with a job's log."""
    messages: dict[str, Path] = {}
    for log in sorted(logs.rglob("*.log")):
        if log.stat().st_mtime >= since - 1:  # files are dated by a coarser clock
            text = log.read_text(encoding="utf-8", errors="replace")
            if found := re.search(f"^{ERROR_MARK}.*", text, re.MULTILINE | re.DOTALL):
                messages.setdefault(found[0].rstrip(), log)
    return "\n".join(f"In {log}:\n{message}" for message, log in messages.items())
