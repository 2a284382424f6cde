"""Write the archive from a build. Each public function yields the paths that it wrote."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from macrofin.pipeline.archive import (
    ARCHIVE,
    LABELS_FORMAT,
    REFERENCE_FORMAT,
    labels_file,
    load_references,
    margins_file,
    reference_file,
)
from macrofin.pipeline.check.items import CheckItem
from macrofin.pipeline.check.labels import Labels, archived_labels, built_labels, label_changes
from macrofin.pipeline.check.quantities import quantities
from macrofin.pipeline.check.tolerances import monte_carlo_margins
from macrofin.pipeline.results import Result


def refresh(items: Sequence[CheckItem], effort: str) -> Iterator[Path]:
    """Archive all estimates, and the numbers and labels of all exhibits.

    An estimate that several scenarios share, with the same settings, is stored once.
    """
    stored = []
    for fresh in (Path(item.file) for item in items if item.is_estimate):
        result, path = Result.load(fresh), ARCHIVE.joinpath(*fresh.parts[-3:])
        if (fresh.name, result.settings) in stored:
            path.unlink(missing_ok=True)
            continue
        stored.append((fresh.name, result.settings))
        yield _store_estimate(replace(result, archived=True), path)
    for scenario, exhibits in _exhibits_by_scenario(items).items():
        yield _store_reference(scenario, _blank_reference(effort), exhibits)
        yield _store_labels(scenario, {x.name: built_labels(x) for x in exhibits})


def extend(items: Sequence[CheckItem], effort: str) -> Iterator[Path]:
    """Add these exhibits and estimates to the archive, without changing what it already holds."""
    for fresh in (Path(item.file) for item in items if item.is_estimate):
        path = ARCHIVE.joinpath(*fresh.parts[-3:])
        if not path.exists():  # only `refresh` replaces an estimate that has other settings
            yield _store_estimate(replace(Result.load(fresh), archived=True), path)
    references = load_references()
    for scenario, exhibits in _exhibits_by_scenario(items).items():
        earlier = references.get(scenario, _blank_reference(effort))
        yield _store_reference(scenario, earlier, exhibits)
        labels = {exhibit.name: built_labels(exhibit) for exhibit in exhibits}
        yield _store_labels(scenario, archived_labels(scenario) | labels)


def accept_labels(items: Sequence[CheckItem]) -> Iterator[Path]:
    """Archive these exhibits' labels where they are new or have changed, and no number.

    The labels of other exhibits, such as those whose data are missing, stay as they are.
    """
    for scenario, exhibits in _exhibits_by_scenario(items).items():
        archived, changed = archived_labels(scenario), {}
        for exhibit in exhibits:
            old, new = archived.get(exhibit.name), built_labels(exhibit)
            if (
                old is None
                or new.by_place.keys() - old.by_place.keys()
                or any(label_changes(exhibit, old, new))
            ):
                changed[exhibit.name] = new
        if changed:
            yield _store_labels(scenario, archived | changed)


def store_long_runs(estimates: Iterable[str]) -> Iterator[Path]:
    """Archive these estimates from effort=paper, which builds at the standard effort then use."""
    for fresh in map(Path, estimates):
        path = ARCHIVE.joinpath(*fresh.parts[-3:])
        yield _store_estimate(replace(Result.load(fresh), long_run=True), path)


def store_margins(repeats: Mapping[CheckItem, Sequence[str]]) -> Iterator[Path]:
    """Compute and archive the Monte Carlo margins. `repeats` has each item's file for each seed."""
    margins: dict[str, dict[str, Any]] = {}
    for item, files in repeats.items():
        runs = [quantities(item, file) for file in files]
        margins.setdefault(item.scenario, {})[item.name] = monte_carlo_margins(runs)
    for scenario, values in margins.items():
        result = Result(values=_rounded(values, 3), archived=True)
        yield _store(result, margins_file(scenario))


def _exhibits_by_scenario(items: Iterable[CheckItem]) -> dict[str, list[CheckItem]]:
    grouped: dict[str, list[CheckItem]] = {}
    for item in items:
        if not item.is_estimate:
            grouped.setdefault(item.scenario, []).append(item)
    return grouped


def _blank_reference(effort: str) -> Result:
    settings = {} if effort == "standard" else {"effort": effort}
    return Result(format=REFERENCE_FORMAT, values={}, settings=settings, archived=True)


def _store_labels(scenario: str, labels: dict[str, Labels]) -> Path:
    return _store(Result(format=LABELS_FORMAT, values=labels, archived=True), labels_file(scenario))


def _store_reference(scenario: str, earlier: Result, exhibits: Sequence[CheckItem]) -> Path:
    """Write a scenario's reference.json: `earlier`, plus these exhibits to six digits."""
    values = dict(earlier.values)
    inputs: dict[str, str] = {}
    for exhibit in exhibits:
        values[exhibit.name] = {
            name: quantity.values.tolist() if len(quantity.values) > 1 else quantity.values[0]
            for name, quantity in quantities(exhibit, exhibit.file, earlier.format).items()
        }
        for dependency in exhibit.dependencies:
            checksums = Result.load(dependency.file).inputs
            inputs = inputs | checksums if dependency.is_fresh else checksums | inputs
    inputs = dict(sorted((inputs | earlier.inputs).items()))
    reference = replace(earlier, values=_rounded(values, 6), inputs=inputs)
    return _store(reference, reference_file(scenario))


def _store_estimate(result: Result, path: Path) -> Path:
    """Write an estimate at full precision, so that results rebuilt from it match this build's."""
    _store(result, path)
    # Remove older copies, such as a deleted scenario's, which a lookup could find first.
    for other in ARCHIVE.glob(f"*/estimates/{path.name}"):
        if other != path and Result.load(other).settings == result.settings:
            other.unlink()
    return path


def _rounded(values: dict[str, Any], digits: int) -> dict[str, Any]:
    """Round every float in the nested `values` to this many significant digits."""
    return json.loads(json.dumps(values), parse_float=lambda x: float(f"{float(x):.{digits}g}"))


def _store(result: Result, path: Path) -> Path:
    """Write the file atomically, so that an interrupted run leaves the old one intact."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".part")
    result.save(partial)
    return partial.replace(path)
