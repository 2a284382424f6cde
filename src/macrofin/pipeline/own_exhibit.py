"""The setting `exhibits`: tables and figures that the user's own scripts make."""

from collections.abc import Mapping
from pathlib import Path

from pydantic import Field

from macrofin.errors import SettingsError
from macrofin.pipeline.graph import Exhibit
from macrofin.pipeline.settings import Settings
from macrofin.validation import unknown_name

CALIBRATION = "calibration"  # the input that stands for the scenario's calibration
PARAMETERS = "baseline/parameters"


class OwnExhibit(Settings):
    """A table or figure from the function of its name in `script`. See docs/own-project.md."""

    script: str
    title: str
    note: str = ""
    inputs: dict[str, str] = Field(default_factory=dict)  # by the function's argument
    digits: int = Field(default=2, ge=0, le=10)  # the decimals of a table's numbers


def with_own_exhibits(
    shipped: Mapping[str, Exhibit], own: Mapping[str, OwnExhibit]
) -> dict[str, Exhibit]:
    """Return a scenario's exhibits, followed by the user's.

    One of the user's depends on the results behind its inputs. So it is skipped, marked and checked
    as those are when data are missing or revised.
    """
    exhibits = dict(shipped)
    for name, settings in own.items():
        if name in shipped:
            raise SettingsError(f"exhibits, {name}: the scenario already has one of that name.")
        if not Path(settings.script).is_file():
            raise SettingsError(f"exhibits, {name}: there is no script {settings.script}.")
        results = []
        for source in settings.inputs.values():
            if source == CALIBRATION:
                results.append(PARAMETERS)
            elif source in exhibits:
                results += exhibits[source].results
            elif not Path(source).suffix:
                known = unknown_name("input", source, [CALIBRATION, *exhibits])
                raise SettingsError(f"exhibits, {name}: {known}")
        exhibits[name] = Exhibit(results=results)
    return exhibits


def input_files(scenario: str, settings: OwnExhibit) -> dict[str, str]:
    """Return the file of each input: the parameters, another exhibit's CSV, or the user's path."""

    def file(source: str) -> str:
        if source == CALIBRATION:
            return f"data_processed/{scenario}/{PARAMETERS}.json"
        if Path(source).suffix:
            return source.replace("{scenario}", scenario)
        return f"{source.partition('_')[0]}s/{scenario}/{source}.csv"

    return {argument: file(source) for argument, source in settings.inputs.items()}
