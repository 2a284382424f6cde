"""The committed estimates and reference values: refresh them, or check a build against them.

archive/SCENARIO/estimates/ holds what stands in for missing data, and reference.json beside it
every number of every exhibit. A result may state, under "monte_carlo_errors", how much some of its
numbers (named by their paths, as `flatten` gives them) vary from one random stream to another.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from macrofin.errors import SettingsError
from macrofin.nested import flatten
from macrofin.pipeline.results import Result

ARCHIVE = Path("archive")
RELATIVE, ABSOLUTE = 1e-4, 1e-6  # room for another processor's rounding
MONTE_CARLO_ERRORS = 6  # room for a chain that such rounding sends down another path
LISTED = 12  # moved numbers that are named for each file


@dataclass
class Verdict:
    """What a comparison found."""

    compared: int = 0
    lines: list[str] = field(default_factory=list)
    failed: bool = False

    def compare(self, name: str, fresh: Result, stored: Result) -> None:
        """Add the numbers that moved, and say whether the data or the code is to blame."""
        ours, theirs = (dict(flatten(result.values)) for result in (fresh, stored))
        room = stored.values.get("monte_carlo_errors", {})
        moved = []
        for key in (key for key in theirs | ours if not key.startswith("monte_carlo_errors/")):
            self.compared += 1
            if key not in ours or key not in theirs:
                moved.append(f"{key}: {'gone' if key in theirs else 'new'}")
                continue
            allowed = ABSOLUTE + RELATIVE * abs(theirs[key]) + MONTE_CARLO_ERRORS * room.get(key, 0)
            if abs(ours[key] - theirs[key]) > allowed:
                moved.append(f"{key}: {theirs[key]:.6g} -> {ours[key]:.6g}")

        other_data = [file for file, sha in fresh.inputs.items() if stored.inputs.get(file) != sha]
        data = f"the data changed (other checksums: {', '.join(other_data)})"
        if moved:
            self.failed = True
            cause = data if other_data else "the code or settings changed (the data are the same)"
            self.lines.append(f"{name}: {len(moved)} numbers moved, and {cause}")
            self.lines += [f"    {line}" for line in moved[:LISTED]]
            if len(moved) > LISTED:
                self.lines.append(f"    and {len(moved) - LISTED} more")
        elif other_data:
            self.lines.append(f"{name}: no number moved, although {data}")


def require_effort(effort: str) -> None:
    """Refuse to compare, or to mix, results of different efforts."""
    for path in sorted(ARCHIVE.glob("*/reference.json")):
        if (stored := Result.load(path).settings.get("effort", "standard")) != effort:
            raise SettingsError(
                f"{path} holds results at effort={stored}, but this run has effort={effort}. "
                f"Use --config effort={stored}."
            )


def check_build(
    exhibits: Mapping[str, Mapping[str, Result]], estimates: Mapping[str, str | None]
) -> Verdict:
    """Compare each scenario's exhibits, and each fresh estimate, with its archived counterpart.

    A scenario with no reference, such as a user's new one, is named and passed over.
    """
    verdict, checked = Verdict(), set()
    for scenario, records in exhibits.items():
        if not (path := ARCHIVE / scenario / "reference.json").exists():
            verdict.lines.append(f"{scenario}: not checked, as it has no {path}")
            continue
        checked.add(scenario)
        stored, drawn = Result.load(path), [*records, "monte_carlo_errors"]
        values = {name: numbers for name, numbers in stored.values.items() if name in drawn}
        verdict.compare(scenario, _reference(records), replace(stored, values=values))
    for fresh, archived in estimates.items():
        if archived:
            verdict.compare(archived, Result.load(fresh), Result.load(archived))
        elif Path(fresh).parts[-3] in checked:
            verdict.failed = True
            verdict.lines.append(f"{fresh}: no archived estimate has its settings")
    if not checked:
        verdict.failed = True
        verdict.lines.append("No scenario has reference values, so nothing was checked.")
    return verdict


def refresh(
    exhibits: Mapping[str, Mapping[str, Result]], estimates: Iterable[str], effort: str
) -> Iterator[Path]:
    """Write the archive, and yield each file. Scenarios that share an estimate store it once."""
    stored = []
    for fresh in map(Path, estimates):
        result, path = Result.load(fresh), ARCHIVE.joinpath(*fresh.parts[-3:])
        if (fresh.name, result.settings) in stored:
            path.unlink(missing_ok=True)
            continue
        stored.append((fresh.name, result.settings))
        yield _store_estimate(replace(result, archived=True), path)
    for scenario, records in exhibits.items():
        settings = {} if effort == "standard" else {"effort": effort}
        reference = replace(_reference(records), settings=settings, archived=True)
        yield _store(reference, ARCHIVE / scenario / "reference.json", digits=6)


def store_long_runs(estimates: Iterable[str]) -> Iterator[Path]:
    """Archive the summaries of long runs, and yield each file."""
    for fresh in map(Path, estimates):
        path = ARCHIVE.joinpath(*fresh.parts[-3:])
        yield _store_estimate(replace(Result.load(fresh), long_run=True), path)


def _store_estimate(result: Result, path: Path) -> Path:
    _store(result, path, digits=11)
    # An older copy, such as that of a deleted scenario, could be found before this one.
    for other in ARCHIVE.glob(f"*/estimates/{path.name}"):
        if other != path and Result.load(other).settings == result.settings:
            other.unlink()
    return path


def _reference(records: Mapping[str, Result]) -> Result:
    """Gather the numbers of a scenario's exhibits."""
    values: dict[str, Any] = {name: record.values["numbers"] for name, record in records.items()}
    values["monte_carlo_errors"] = {
        f"{name}/{quantity}": error
        for name, record in records.items()
        for quantity, error in record.values["monte_carlo_errors"].items()
    }
    inputs = {file: sha for record in records.values() for file, sha in record.inputs.items()}
    return Result(values=values, inputs=dict(sorted(inputs.items())))


def _store(result: Result, path: Path, digits: int) -> Path:
    def rounded(number: str) -> float:
        return float(f"{float(number):.{digits}g}")

    values = json.loads(json.dumps(result.values), parse_float=rounded)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".part")
    replace(result, values=values).save(partial)
    return partial.replace(path)
