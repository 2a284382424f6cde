"""Read the committed archive.

archive/SCENARIO/estimates/ holds the estimates that are used when data are missing. reference.json
has the numbers of every exhibit, margins.json the tolerances for those with Monte Carlo error, and
labels.json the labels that the numbers stand under.
"""

from pathlib import Path

from macrofin.errors import SettingsError
from macrofin.pipeline.results import Result

ARCHIVE = Path("archive")
# Format 1 stores only the root mean square of a plotted line, and has no separate margins.json.
REFERENCE_FORMAT = 2
LABELS_FORMAT = 1


def reference_file(scenario: str) -> Path:
    return ARCHIVE / scenario / "reference.json"


def margins_file(scenario: str) -> Path:
    return ARCHIVE / scenario / "margins.json"


def labels_file(scenario: str) -> Path:
    return ARCHIVE / scenario / "labels.json"


def load_references() -> dict[str, Result]:
    """Return the reference values of each scenario that has some."""
    paths = sorted(ARCHIVE.glob("*/reference.json"))
    return {path.parent.name: Result.load(path, REFERENCE_FORMAT) for path in paths}


def require_effort(effort: str) -> None:
    """Raise unless the archive was written with this value of the setting `effort`."""
    for scenario, reference in load_references().items():
        if (stored := reference.settings.get("effort", "standard")) != effort:
            raise SettingsError(
                f"{reference_file(scenario)} holds results at effort={stored}, but this run has "
                f"effort={effort}. Use --config effort={stored}."
            )
