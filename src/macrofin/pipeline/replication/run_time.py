"""The time that each job took, from the last line of its log."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

SHARED_RULES = ("download_source", "build_panel")  # their jobs belong to no one scenario


@dataclass(frozen=True)
class JobTime:
    """One finished job. `scenario` is empty for a job that prepares data for all of them."""

    rule: str
    scenario: str
    seconds: float


def job_times(logs: Path, scenarios: Collection[str]) -> list[JobTime]:
    """Return the latest run of each job of these scenarios, which is logged under RULE/SCENARIO.

    That leaves out the check and its repeats, the report, and scenarios that have been removed.
    """
    times = []
    for log in sorted(logs.glob("*/**/*.log")):
        rule, scenario, *_ = log.relative_to(logs).with_suffix("").parts
        text = log.read_text(encoding="utf-8", errors="replace")
        finished = re.search(r"^Finished after ([\d.]+) s\s*\Z", text, re.MULTILINE)
        if finished and (rule in SHARED_RULES or scenario in scenarios):
            owner = "" if rule in SHARED_RULES else scenario
            times.append(JobTime(rule, owner, float(finished[1])))
    return times


def duration(seconds: float) -> str:
    """Return a time in seconds, minutes or hours."""
    if seconds < 120:
        return f"{seconds:.1f} s"
    return f"{seconds / 60:.1f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
