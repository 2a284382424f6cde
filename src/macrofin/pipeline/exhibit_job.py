"""Make an exhibit from stored results, and read back what the exhibits have recorded."""

import csv
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from macrofin.pipeline.job import Job, imported
from macrofin.pipeline.results import Result

ARCHIVED = "ARCHIVED ESTIMATES stand in for data that this build could not get."
LONG_RUN = "ARCHIVED LONG RUN: a stored summary of long chains stands in for running them."


def make_exhibit(
    job: Job, needs: Iterable[str], function: str, arguments: dict[str, Any], description: str
) -> Any:
    """Return a table or a chart, whose note ends with whatever its reader must know of the run."""
    inputs = [job.load_panel(path) if path.endswith(".csv") else job.load(path) for path in needs]
    exhibit = imported(function)(*inputs, **arguments)
    cautions = [ARCHIVED] * job.archived + [LONG_RUN] * job.long_run
    cautions += [f"Warning: {message}" for message in job.warnings]
    exhibit.note = " ".join([exhibit.note, description, *cautions])
    return exhibit


def by_scenario(records: Iterable[str]) -> dict[str, dict[str, Result]]:
    """Load data_processed/SCENARIO/exhibits/NAME.json by scenario and name."""
    grouped: dict[str, dict[str, Result]] = {}
    for path in map(Path, records):
        grouped.setdefault(path.parts[-3], {})[path.stem] = Result.load(path)
    return grouped


def read_rows(path: str) -> list[dict[str, str]]:
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
