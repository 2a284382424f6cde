"""The inputs and settings of the user's own tables and figures. See docs/own-project.md."""

from macrofin.errors import DataError
from macrofin.imports import code_checksum
from macrofin.pipeline.own_exhibit import CALIBRATION, PARAMETERS
from macrofin.pipeline.own_scripts import custom_code
from macrofin.pipeline.plan import DATA_RAW, RECORD
from macrofin.pipeline.repeats import Repeat


def own_exhibit(wildcards):
    """The settings of an exhibit that the user's own script makes, or None."""
    return SCENARIOS[wildcards.scenario].exhibits.get(wildcards.name)


def own_paths(wildcards):
    """The exhibit's inputs that are files. The check's repeats read those of their scenario."""
    repeat = Repeat.named(wildcards.scenario)
    return own_exhibit(wildcards).paths(repeat.scenario if repeat else wildcards.scenario)


def raw_files(paths):
    return sorted({Path(path) for path in paths if Path(path).is_relative_to(DATA_RAW)})


def checksums(files):
    return {Path(os.path.relpath(file)).as_posix(): fingerprint(file) for file in files}


def own_exhibit_inputs(wildcards):
    """The file behind each argument of the user's function."""
    scenario, paths = wildcards.scenario, own_paths(wildcards)
    for result in PLAN.exhibit(scenario, wildcards.name).results:
        PLAN.file(scenario, result)  # stops with the reason if its data are missing
    for file in raw_files(paths.values()):
        if not file.exists():
            raise DataError(f"{wildcards.name} of the scenario {scenario} needs the file {file}.")

    def file(source):
        if source == CALIBRATION:
            return PLAN.file(scenario, PARAMETERS)
        if source.startswith("table_"):
            return RECORD.format(scenario=scenario, name=source)
        return f"figures/{scenario}/{source}.csv"

    return {key: paths.get(key) or file(x) for key, x in own_exhibit(wildcards).inputs.items()}


def own_exhibit_settings(wildcards):
    """As a parameter, the checksums rerun the job after an edit, whatever the file's date."""
    own = own_exhibit(wildcards)
    return {
        "own": own.model_dump(),
        "code_checksum": code_checksum(*(file.resolve() for file in own.code())),
        "data_checksums": checksums(raw_files(own_paths(wildcards).values())),
    }


@with_plain_errors
def script_checksums(wildcards):
    """The scripts of the scenario's own exhibits, and the code in custom/ if it has any rule."""
    PLAN.exhibits(wildcards.scenario)  # stops if a script is missing
    scripts = [x for own in SCENARIOS[wildcards.scenario].exhibits.values() for x in own.code()]
    return checksums(sorted({*scripts, *(custom_code() if OWN_RULES else ())}))
