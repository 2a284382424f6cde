"""The context in which every script runs: it keeps the log, and tracks provenance."""

import contextlib
import os
import re
import sys
import time
import traceback
import warnings
from pathlib import Path
from types import TracebackType
from typing import Any

import pandas as pd

from macrofin.data.panel_files import load_panel
from macrofin.errors import MacrofinWarning, user_message
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import Typed, as_type
from snakemake_logger_plugin_macrofin import CLEAR_LINE, QUIET, WARNING_PREFIX

ERROR_PREFIX = "Error: "  # of the message about a user's mistake


class Job:
    """A context manager for one job, given the path of its log file.

    Each result that the job saves inherits the provenance of all that it has loaded: the checksums
    of the data files, whether archived estimates were used, and the warnings. A user's mistake
    ends the job with one message and status 2. While the terminal is quiet, warnings and errors go
    only to the log, where the logger plugin and `failures` find them.
    """

    def __init__(self, log: str) -> None:
        self.log = Path(log)
        self.inputs: dict[str, str] = {}
        self.archived = self.long_run = False
        self.warnings: list[str] = []

    def __enter__(self) -> "Job":
        self._start = time.perf_counter()
        self.log.write_text("", encoding="utf-8")
        self._terminal, self._quiet = sys.stderr, QUIET in os.environ
        if self._quiet:
            sys.stderr = self.log.open("a", encoding="utf-8", buffering=1)
        warnings.simplefilter("always", MacrofinWarning)
        warnings.showwarning = self._record_warning
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self._quiet:
            sys.stderr.close()
            sys.stderr = self._terminal
        if message := user_message(error):
            self._report(f"{ERROR_PREFIX}{message}")
            sys.exit(2)
        outcome = "".join(traceback.format_exception(error)) if error else "Finished"
        self._write(f"{outcome} after {time.perf_counter() - self._start:.1f} s")

    def say(self, message: str) -> None:
        """Print a message on the terminal, and write it to the log."""
        start = CLEAR_LINE if self._quiet and self._terminal.isatty() else ""
        print(start + message, file=self._terminal)
        self._write(message)

    def load(self, path: str | Path, kind: type[Typed]) -> Typed:
        """Load a stored result into the dataclass `kind`, which may omit some of its keys."""
        return as_type(kind, self.inherit(path), path)

    def load_panel(self, path: str | Path) -> pd.DataFrame:
        """Load a panel from its CSV file, and its provenance from the JSON file of that name."""
        self.inherit(Path(path).with_suffix(".json"))
        return load_panel(path)

    def inherit(self, path: str | Path) -> dict[str, Any]:
        """Add a stored result's provenance to the job's, and return its values as parsed JSON."""
        result = Result.load(path)
        self.inputs |= result.inputs
        self.archived |= result.archived
        self.long_run |= result.long_run
        self.warnings += [message for message in result.warnings if message not in self.warnings]
        return result.values

    def save(self, path: str | Path, values: Any, **settings: Any) -> None:
        """Store a dictionary or dataclass. `settings` identify an estimate in the archive."""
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
            self._report(f"{WARNING_PREFIX}{message}")

    def _report(self, message: str) -> None:
        (self._write if self._quiet else self.say)(message)

    def _write(self, line: str) -> None:
        # On a full disk the log is lost, and the workflow reports the disk.
        with contextlib.suppress(OSError), self.log.open("a", encoding="utf-8") as log:
            print(line, file=log)


def failures(logs: Path, since: float) -> str:
    """Return the users' mistakes that jobs have logged since the Unix time `since`, each once."""
    messages: dict[str, Path] = {}
    for log in sorted(logs.rglob("*.log")):
        if log.stat().st_mtime >= since - 1:  # files are dated by a coarser clock
            text = log.read_text(encoding="utf-8", errors="replace")
            if found := re.search(f"^{ERROR_PREFIX}.*", text, re.MULTILINE | re.DOTALL):
                messages.setdefault(found[0].rstrip(), log)
    return "\n".join(f"In {log}:\n{message}" for message, log in messages.items())
