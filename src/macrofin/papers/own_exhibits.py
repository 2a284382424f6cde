"""Run the user's own function for a table or a figure, and convert what it returns."""

import contextlib
import inspect
import runpy
import sys
import traceback
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrofin.errors import SettingsError, user_message
from macrofin.exhibits.figure import Chart, use_style
from macrofin.exhibits.frames import as_frame, as_table
from macrofin.exhibits.records import TableRecord
from macrofin.exhibits.table import Table
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.pipeline.job import Job
from macrofin.pipeline.own_exhibit import CALIBRATION, OwnExhibit, is_path
from macrofin.pipeline.plan import RECORD


def make(
    job: Job, name: str, files: Mapping[str, str], settings: Mapping[str, Any]
) -> Table | Chart:
    """Call the function `name` of the user's script on its input `files`."""
    own = OwnExhibit.model_validate(settings["own"])
    job.inputs |= settings["data_checksums"]
    loaded = {key: _load(job, own.inputs[key], path) for key, path in files.items()}
    tables = {key: value for key, value in loaded.items() if isinstance(value, TableRecord)}
    made = _call(own, name, loaded | {key: as_frame(table) for key, table in tables.items()})
    is_table = name.startswith("table_")
    if is_table and isinstance(made, pd.DataFrame | pd.Series):
        if made.empty:
            raise SettingsError(f"{own.script}: {name} returned an empty table.")
        return as_table(pd.DataFrame(made), own.title, own.note, own.digits, tables.values())
    figure = made.figure if isinstance(made, Axes) else made
    if not is_table and isinstance(figure, Figure):
        return Chart(own.title, own.note, figure)
    kind = "pandas DataFrame" if is_table else "matplotlib Figure"
    raise SettingsError(f"{own.script}: {name} must return a {kind}, not {type(made).__name__}.")


def _load(job: Job, source: str, path: str) -> Any:
    """Load an input, and inherit its provenance."""
    if source == CALIBRATION:
        return load_calibration(job, path)
    if is_path(source):
        return Path(path)
    if source.startswith("table_"):
        return job.load(path, TableRecord)
    job.inherit(RECORD.format(scenario=Path(path).parent.name, name=source))
    return pd.read_csv(path)


def _call(own: OwnExhibit, name: str, arguments: Mapping[str, Any]) -> Any:
    use_style()
    sys.path.insert(0, str(Path(own.script).parent))  # as `python SCRIPT` would
    with _plain_errors(own):
        function = runpy.run_path(own.script).get(name)
    if not callable(function):
        raise SettingsError(f"{own.script} has no function called {name}.")
    try:
        inspect.signature(function).bind(**arguments)
    except TypeError as error:
        raise SettingsError(f"{own.script}: {name} does not fit its 'inputs': {error}.") from None
    with _plain_errors(own):
        return function(**arguments)


@contextlib.contextmanager
def _plain_errors(own: OwnExhibit) -> Iterator[None]:
    """Turn an error in the user's code into one message, and leave the traceback in the log."""
    try:
        yield
    except Exception as error:
        traceback.print_exception(error)
        code = {file.resolve(): file for file in own.code()}
        places = [
            f"{code[file]}, line {frame.lineno}"
            for frame in traceback.extract_tb(error.__traceback__)
            if (file := Path(frame.filename).resolve()) in code
        ]
        problem = user_message(error) or f"{type(error).__name__}: {error}"
        raise SettingsError(f"{places[-1] if places else own.script}: {problem}") from None
