"""Write the archive from a build. Each function yields the files that it wrote."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from macrofin.pipeline.archive import (
    ARCHIVE,
    REFERENCE_FORMAT,
    load_references,
    margins_file,
    reference_file,
)
from macrofin.pipeline.check.margins import across_seeds
from macrofin.pipeline.check.quantities import quantities
from macrofin.pipeline.check.subjects import Subject
from macrofin.pipeline.results import Result


def refresh(subjects: Sequence[Subject], effort: str) -> Iterator[Path]:
    """Store all estimates and reference values. An estimate that is shared is stored once."""
    stored = []
    for fresh in (Path(subject.file) for subject in subjects if subject.is_estimate):
        result, path = Result.load(fresh), ARCHIVE.joinpath(*fresh.parts[-3:])
        if (fresh.name, result.settings) in stored:
            path.unlink(missing_ok=True)
            continue
        stored.append((fresh.name, result.settings))
        yield _store_estimate(replace(result, archived=True), path)
    blank = Result(
        format=REFERENCE_FORMAT,
        values={},
        settings={} if effort == "standard" else {"effort": effort},
        archived=True,
    )
    for scenario, exhibits in _exhibits_by_scenario(subjects).items():
        yield _store_reference(scenario, blank, exhibits)


def extend(subjects: Sequence[Subject]) -> Iterator[Path]:
    """Add new exhibits and estimates, and leave all else as it is."""
    for fresh in (Path(subject.file) for subject in subjects if subject.is_estimate):
        path = ARCHIVE.joinpath(*fresh.parts[-3:])
        if not path.exists():  # one with other settings is replaced only by a full refresh
            yield _store_estimate(replace(Result.load(fresh), archived=True), path)
    references = load_references()
    for scenario, exhibits in _exhibits_by_scenario(subjects).items():
        yield _store_reference(scenario, references[scenario], exhibits)


def store_long_runs(estimates: Iterable[str]) -> Iterator[Path]:
    """Archive the summaries of long runs."""
    for fresh in map(Path, estimates):
        path = ARCHIVE.joinpath(*fresh.parts[-3:])
        yield _store_estimate(replace(Result.load(fresh), long_run=True), path)


def store_margins(repeats: Mapping[Subject, Sequence[str]]) -> Iterator[Path]:
    """Measure and store the margins of each subject, from its files under all the seeds."""
    margins: dict[str, dict[str, Any]] = {}
    for subject, files in repeats.items():
        runs = [quantities(subject, file) for file in files]
        margins.setdefault(subject.scenario, {})[subject.name] = across_seeds(runs)
    for scenario, values in margins.items():
        result = Result(values=_rounded(values, 3), archived=True)
        yield _store(result, margins_file(scenario))


def _exhibits_by_scenario(subjects: Iterable[Subject]) -> dict[str, list[Subject]]:
    grouped: dict[str, list[Subject]] = {}
    for subject in subjects:
        if not subject.is_estimate:
            grouped.setdefault(subject.scenario, []).append(subject)
    return grouped


def _store_reference(scenario: str, earlier: Result, exhibits: Sequence[Subject]) -> Path:
    """Store `earlier` with these exhibits added."""
    values = dict(earlier.values)
    inputs: dict[str, str] = {}
    for exhibit in exhibits:
        values[exhibit.name] = {
            name: quantity.values.tolist() if len(quantity.values) > 1 else quantity.values[0]
            for name, quantity in quantities(exhibit, exhibit.file, earlier.format).items()
        }
        for basis in exhibit.bases:
            if basis.is_fresh:
                inputs |= Result.load(basis.file).inputs
    inputs = dict(sorted((inputs | earlier.inputs).items()))
    reference = replace(earlier, values=_rounded(values, 6), inputs=inputs)
    return _store(reference, reference_file(scenario))


def _store_estimate(result: Result, path: Path) -> Path:
    """Keep every digit, so that what is computed from the copy is what the build computed."""
    _store(result, path)
    # An older copy, such as that of a deleted scenario, could be found before this one.
    for other in ARCHIVE.glob(f"*/estimates/{path.name}"):
        if other != path and Result.load(other).settings == result.settings:
            other.unlink()
    return path


def _rounded(values: dict[str, Any], digits: int) -> dict[str, Any]:
    return json.loads(json.dumps(values), parse_float=lambda x: float(f"{float(x):.{digits}g}"))


def _store(result: Result, path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".part")
    result.save(partial)
    return partial.replace(path)
