"""A Snakemake logger plugin that keeps the terminal quiet. profiles/default selects it.

During a build it shows a progress bar, each warning once, any failure, and a summary. Snakemake's
full output still goes to its log file. Snakemake imports every installed plugin whenever it starts,
for any workflow, so this one imports nothing from macrofin.

The workflow can add two fields to a log record, with `extra`:

- `for_user=True` shows a message of level INFO;
- `milestones={file: text}` shows the text once that file is made, if the build goes on.
"""

import logging
import os
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

# An environment variable, set while the terminal is quiet. Jobs then write warnings and errors only
# to their logs. The workflow unsets it to ask for Snakemake's full output.
QUIET = "MACROFIN_QUIET_JOBS"
WARNING_PREFIX = "Warning: "  # of the lines in a job's log that the user should see
CLEAR_LINE = "\r\x1b[K"
BAR_WIDTH = 30  # characters
PROGRESS_LINES = 20  # in a whole build, where the output is not a terminal


class LogHandler(LogHandlerBase):
    """Receives Snakemake's events as log records, in a thread of its own."""

    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    @property
    def writes_to_stream(self) -> bool:
        """False if a flag asks for Snakemake's own output, which it then prints as usual."""
        flags = self.common_settings
        return not (
            flags.verbose or flags.quiet or flags.printshellcmds or flags.debug_dag or flags.dryrun
        )

    def __post_init__(self) -> None:
        self.started, self.is_terminal = time.monotonic(), sys.stderr.isatty()
        self.building = False  # commands such as --list-rules and --report build nothing
        self.running: dict[int, Any] = {}  # the record with which each job started, by its id
        self.milestones: dict[str, str] = {}
        self.warnings: set[str] = set()
        self.outputs: list[str] = []
        self.done = self.total = self.lines_shown = 0
        if self.writes_to_stream:
            os.environ[QUIET] = "1"

    def emit(self, record: logging.LogRecord) -> None:
        if not self.writes_to_stream or record.getMessage().startswith("Assuming unrestricted"):
            return
        if getattr(record, "event", None) == LogEvent.WORKFLOW_STARTED:
            self.building = True
        if self.building and QUIET in os.environ:
            self._follow_build(record)
        elif (text := self.format(record)) != "None":  # an event without a message
            self._show(text)

    def _follow_build(self, record: Any) -> None:
        match getattr(record, "event", None):
            case LogEvent.RUN_INFO if hasattr(record, "stats"):
                self.total = record.stats["total"]
                self._show(f"Running {_counted(self.total, 'job')}.")
            case LogEvent.JOB_INFO:
                self.running[record.jobid] = record
                self._show_progress()
            case LogEvent.JOB_FINISHED if record.job_id in self.running:
                self._finish(self.running.pop(record.job_id))
            case LogEvent.PROGRESS:
                if record.total > self.total:  # a checkpoint has added jobs
                    self.lines_shown = PROGRESS_LINES * record.done // record.total
                self.done, self.total = record.done, record.total
                self._show_progress()
                if self.done == self.total:
                    self._show(self._summary())
            case LogEvent.JOB_ERROR:
                self._show(f"FAILED: {record.rule_name}. See {', '.join(record.log) or 'above'}.")
                if record.rule_msg:  # a cluster's reason, such as TIMEOUT, which no job can log
                    self._show(f"  {record.rule_msg}")
            case _:
                self.milestones |= getattr(record, "milestones", {})
                if record.levelno >= logging.WARNING or getattr(record, "for_user", False):
                    self._show(self.format(record))

    def _finish(self, job: Any) -> None:
        self.outputs += job.output
        # The check repeats a scenario in a hidden folder. The scenario itself has already warned.
        for warning in _logged_warnings([log for log in job.log if "/." not in log]):
            if warning not in self.warnings:
                self.warnings.add(warning)
                self._show(warning)
        # `done` does not count this job yet, and the last job of a build is its target rule.
        if self.total - self.done > 2:
            for file in self.milestones.keys() & set(job.output):
                self._show(self.milestones[file])

    def _show(self, message: str) -> None:
        """Print a message in place of the progress bar, which is then drawn again below it."""
        if message:
            print(CLEAR_LINE * self.is_terminal + message, file=sys.stderr, flush=True)

    def _show_progress(self) -> None:
        share = self.done / max(self.total, 1)
        line = f"{self.done} of {self.total} jobs ({share:.0%}) done, {self._elapsed()}"
        if self.is_terminal:
            bar = ("#" * int(BAR_WIDTH * share)).ljust(BAR_WIDTH, ".")
            print(f"{CLEAR_LINE}[{bar}] {line}", end="", file=sys.stderr, flush=True)
        elif (lines_due := int(PROGRESS_LINES * share)) > self.lines_shown:
            self.lines_shown = lines_due
            self._show(line)

    def _summary(self) -> str:
        """Say how long the build took, and where its tables and figures are."""
        kinds = {("tables", ".csv"): "table", ("figures", ".pdf"): "figure"}
        counts = Counter(
            (path.parent.as_posix(), kinds[path.parts[0], path.suffix])
            for path in map(Path, self.outputs)
            if (path.parts[0], path.suffix) in kinds
            if not path.parent.name.startswith(".")  # the check's repeats
        )
        lines = [f"Finished {_counted(self.done, 'job')} in {self._elapsed()}."]
        lines += [f"  {_counted(n, kind)} in {to}/" for (to, kind), n in sorted(counts.items())]
        return "\n".join(lines)

    def _elapsed(self) -> str:
        minutes, seconds = divmod(round(time.monotonic() - self.started), 60)
        return f"{minutes} min {seconds} s" if minutes else f"{seconds} s"


def _logged_warnings(logs: list[str]) -> list[str]:
    files = [file for file in map(Path, logs) if file.is_file()]
    texts = [file.read_text(encoding="utf-8", errors="replace") for file in files]
    return [line for text in texts for line in text.splitlines() if line.startswith(WARNING_PREFIX)]


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
