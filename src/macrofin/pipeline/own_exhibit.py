"""The setting `exhibits`: tables and figures that the user's own scripts make."""

import re
from collections.abc import Mapping
from pathlib import Path

from pydantic import Field, field_validator

from macrofin.errors import SettingsError
from macrofin.pipeline.graph import Exhibit
from macrofin.pipeline.own_scripts import with_local_imports
from macrofin.pipeline.settings import Settings
from macrofin.validation import unknown_name

CALIBRATION = "calibration"  # the input that stands for the scenario's calibration
PARAMETERS = "baseline/parameters"  # the result that holds it


class OwnExhibit(Settings):
    """A table or figure from the function of its name in `script`. See docs/own-project.md."""

    script: str
    title: str
    note: str = ""
    inputs: dict[str, str] = Field(default_factory=dict)  # by the function's argument
    digits: int = Field(default=2, ge=0, le=10)  # the decimals of a table's numbers

    @field_validator("inputs")
    @classmethod
    def _refuse_wildcards(cls, inputs: dict[str, str]) -> dict[str, str]:
        for source in inputs.values():
            if re.search("[{}]", source.replace("{scenario}", "")):
                raise ValueError(f"'{source}' may have {{scenario}}, but no other braces.")
        return inputs

    def code(self) -> list[Path]:
        """Return the script and the user's modules that it imports."""
        return with_local_imports(Path(self.script))

    def paths(self, scenario: str) -> dict[str, str]:
        """Return the inputs that are files, by the function's argument."""
        return {
            argument: Path(source.replace("{scenario}", scenario)).as_posix()
            for argument, source in self.inputs.items()
            if is_path(source)
        }


def is_path(source: str) -> bool:
    """Whether an input names a file, and not the calibration or an exhibit."""
    return "." in source or "/" in source


def with_own_exhibits(
    scenario: str, shipped: Mapping[str, Exhibit], own: Mapping[str, OwnExhibit]
) -> dict[str, Exhibit]:
    """Return a scenario's exhibits, followed by the user's.

    One of the user's depends on the results behind its inputs. So it is skipped, marked and checked
    as those are when data are missing or revised.
    """
    exhibits = dict(shipped)
    has_calibration = any(PARAMETERS in exhibit.results for exhibit in shipped.values())
    calibration = {CALIBRATION: Exhibit(parameters=PARAMETERS)} if has_calibration else {}
    for name, settings in own.items():
        where, known = f"Scenario {scenario}, exhibits, {name}", calibration | exhibits
        if name in shipped:
            raise SettingsError(f"{where}: the scenario already has one of that name.")
        if not Path(settings.script).is_file():
            raise SettingsError(f"{where}: there is no script {settings.script}.")
        sources = [source for source in settings.inputs.values() if not is_path(source)]
        for source in sources:
            if source in own and source not in known:
                raise SettingsError(f"{where}: its input {source} must be listed above it.")
            if source not in known:
                raise SettingsError(f"{where}: {unknown_name('input', source, known)}")
        exhibits[name] = Exhibit(
            results=[result for source in sources for result in known[source].results],
            open_ended=any(known[source].open_ended for source in sources),
        )
    return exhibits
