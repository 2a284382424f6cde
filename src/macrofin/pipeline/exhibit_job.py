"""Make an exhibit from stored results, and load the records that exhibits leave."""

import csv
import importlib
import inspect
import itertools
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from macrofin.errors import SettingsError
from macrofin.exhibits.records import FigureRecord, Record, TableRecord
from macrofin.exhibits.status import ARCHIVED, LONG_RUN, TEST_RUN, Status
from macrofin.pipeline.graph import Inputs, leaves, map_leaves
from macrofin.pipeline.job import Job
from macrofin.pipeline.typed import as_type


def make_exhibit(
    job: Job,
    module: str,
    name: str,
    files: Mapping[str, Inputs],
    settings: Mapping[str, Any],
    description: str,
    test_run: bool = False,
    terms: Mapping[str, str] = {},
) -> Any:
    """Call the function `name` of `module`, and return its table or chart.

    `files` maps the function's parameters to stored results, and each is loaded as the type with
    which its parameter is annotated. `settings` are passed on as they are. The exhibit's note ends
    with the scenario's `description`, any warnings, and labels such as ARCHIVED ESTIMATES.
    `terms` are replaced in its text. For one of the user's own exhibits, `settings` has the key
    "own", and the `module` runs the user's script.
    """
    maker = importlib.import_module(module)
    if "own" in settings:
        exhibit = maker.make(job, name, files, settings)
    else:
        exhibit = _call(job, maker, name, files, settings)
        exhibit.reword(terms)
    marks = {TEST_RUN: test_run, ARCHIVED: job.archived, LONG_RUN: job.long_run}
    exhibit.status = Status(description, tuple(filter(marks.get, marks)), tuple(job.warnings))
    return exhibit


def _call(
    job: Job,
    module: ModuleType,
    name: str,
    files: Mapping[str, Inputs],
    settings: Mapping[str, Any],
) -> Any:
    if (function := getattr(module, name, None)) is None:
        raise SettingsError(
            f"A rule file lists {name}, but {module.__name__} has no function of that name."
        )
    kinds = inspect.get_annotations(function)
    if unknown := sorted((files.keys() | settings.keys()) - kinds.keys()):
        raise SettingsError(
            f"{module.__name__}.{name} has no annotated parameter called {unknown[0]}."
        )
    arguments = {key: _load(job, paths, kinds[key]) for key, paths in files.items()}
    return function(**arguments, **settings)


def _load(job: Job, paths: Inputs, kind: type) -> Any:
    if isinstance(paths, str) and paths.endswith(".csv"):
        return job.load_panel(paths)
    return as_type(kind, map_leaves(job.inherit, paths), ", ".join(leaves(paths)))


def load_records(job: Job, paths: Iterable[str]) -> dict[str, Record]:
    """Load one scenario's data_processed/SCENARIO/exhibits/NAME.json, by name."""
    records: dict[str, Record] = {}
    for path in map(Path, paths):
        if path.name.startswith("table_"):
            records[path.stem] = job.load(path, TableRecord)
        else:
            records[path.stem] = job.load(path, FigureRecord)
    return records


def by_scenario(job: Job, paths: Sequence[str]) -> dict[str, dict[str, Record]]:
    """Load the records of several scenarios, by scenario and name."""
    groups = itertools.groupby(paths, key=lambda path: Path(path).parts[-3])
    return {scenario: load_records(job, group) for scenario, group in groups}


def read_rows(path: str) -> list[dict[str, str]]:
    """Read a CSV file that the workflow wrote, as one dictionary for each row."""
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
