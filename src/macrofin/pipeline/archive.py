"""Read the committed archive.

archive/SCENARIO/estimates/ holds what stands in for missing data. reference.json beside it has the
numbers of every exhibit, and margins.json the Monte Carlo margins of those that come from chains.
"""

from pathlib import Path

from macrofin.errors import SettingsError
from macrofin.pipeline.results import Result

ARCHIVE = Path("archive")
# Format 1 knows a figure's line by its root mean square, and has its margins inside each file.
REFERENCE_FORMAT = 2


def reference_file(scenario: str) -> Path:
    return ARCHIVE / scenario / "reference.json"


def margins_file(scenario: str) -> Path:
    return ARCHIVE / scenario / "margins.json"


def load_references() -> dict[str, Result]:
    """Return the reference values of each scenario that has some."""
    paths = sorted(ARCHIVE.glob("*/reference.json"))
    return {path.parent.name: Result.load(path, REFERENCE_FORMAT) for path in paths}


def require_effort(effort: str) -> None:
    """Refuse to compare, or to mix, results of different efforts."""
    for scenario, reference in load_references().items():
        if (stored := reference.settings.get("effort", "standard")) != effort:
            raise SettingsError(
                f"{reference_file(scenario)} holds results at effort={stored}, but this run has "
                f"effort={effort}. Use --config effort={stored}."
            )
