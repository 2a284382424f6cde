"""What a build shows in the terminal: progress, each warning once, failures, and a summary.

Snakemake reports its events as log records. Its own account of them stays in its log file.
"""

import logging
import sys
import time
from collections import Counter
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from macrofin.pipeline.job import CLEAR_LINE, logged_warnings

BAR = 30  # characters
STEPS = 20  # lines of progress, where the output is a file


class Progress(logging.Handler):
    """Takes the place of Snakemake's handler for the terminal, which still prints its errors.

    `milestones` gives, by rule, what to say once it has run. `nothing_to_do` ends an idle run.
    """

    def __init__(
        self,
        snakemakes_own: logging.Handler,
        milestones: Mapping[str, str],
        nothing_to_do: Callable[[], None],
    ) -> None:
        super().__init__()
        self.snakemakes_own, self.milestones = snakemakes_own, milestones
        self.nothing_to_do = nothing_to_do
        self.started, self.live = time.monotonic(), sys.stderr.isatty()
        self.running: dict[int, Any] = {}  # the record with which each job started
        self.warnings: set[str] = set()
        self.made: list[str] = []
        self.done = self.total = self.step = 0

    def emit(self, record: Any) -> None:
        event = str(getattr(record, "event", "")).lower().removeprefix("logevent.")
        if event == "job_info":
            self.running[record.jobid] = record
        elif event == "job_finished" and record.job_id in self.running:
            self._finish(self.running.pop(record.job_id))
        elif event == "progress":
            if record.total > self.total:  # the check has found exhibits to replay
                self.step = STEPS * record.done // record.total
            self.done, self.total = record.done, record.total
        elif event == "run_info" and hasattr(record, "stats"):
            self.total = record.stats["total"]
            self.say(f"Running {_counted(self.total, 'job')}.")
        elif event == "job_error":
            self.running.pop(record.jobid, None)
            self.say(f"FAILED: {record.rule_name}. See {', '.join(record.log) or 'above'}.")
            if record.rule_msg:  # a cluster's reason, such as TIMEOUT, which the job cannot log
                self.say(f"  {record.rule_msg}")
        elif record.levelno >= logging.WARNING:
            self.say("")
            self.snakemakes_own.handle(record)
        elif str(record.msg).startswith("Nothing to be done"):
            self.say(record.msg)
            self.nothing_to_do()
        if event in ("job_info", "progress"):
            self._show_progress()

    def say(self, message: str) -> None:
        """Print a line above the progress bar. An empty one only takes the bar away."""
        start = CLEAR_LINE if self.live else ""
        print(start + message, end="\n" if message else "", file=sys.stderr, flush=True)

    def summary(self) -> str:
        """Say how long the build took, and where its tables and figures are."""
        kinds = {("tables", ".csv"): "table", ("figures", ".pdf"): "figure"}
        counts = Counter(
            (path.parent.as_posix(), kinds[path.parts[0], path.suffix])
            for path in map(Path, self.made)
            if (path.parts[0], path.suffix) in kinds
            if not path.parent.name.startswith(".")  # the check's repeats
        )
        lines = [f"Finished {_counted(self.done, 'job')} in {self._elapsed()}."]
        lines += [f"  {_counted(n, kind)} in {to}/" for (to, kind), n in sorted(counts.items())]
        return "\n".join(lines)

    def _finish(self, job: Any) -> None:
        self.made += job.output
        is_repeat = any("/." in log for log in job.log)  # its scenario has given these warnings
        for warning in [] if is_repeat else logged_warnings(job.log):
            if warning not in self.warnings:
                self.warnings.add(warning)
                self.say(warning)
        if job.rule_name in self.milestones and self.running:
            self.say(self.milestones[job.rule_name])

    def _show_progress(self) -> None:
        share = self.done / max(self.total, 1)
        line = f"{self.done} of {self.total} jobs ({share:.0%}) done, {self._elapsed()}"
        if self.live:
            bar = ("#" * int(BAR * share)).ljust(BAR, ".")
            print(f"{CLEAR_LINE}[{bar}] {line}", end="", file=sys.stderr, flush=True)
        elif (step := int(STEPS * share)) > self.step:
            self.step = step
            self.say(line)

    def _elapsed(self) -> str:
        minutes, seconds = divmod(round(time.monotonic() - self.started), 60)
        return f"{minutes} min {seconds} s" if minutes else f"{seconds} s"


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
