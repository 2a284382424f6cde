"""Run the user's own function for a table or a figure, and convert what it returns."""

import inspect
import re
import runpy
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from macrofin.errors import SettingsError
from macrofin.exhibits.figure import Chart, use_style
from macrofin.exhibits.table import Cell, Number, Table
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.pipeline.job import Job
from macrofin.pipeline.own_exhibit import CALIBRATION, OwnExhibit
from macrofin.pipeline.plan import RECORD


def make(
    job: Job, name: str, files: Mapping[str, str], settings: Mapping[str, Any]
) -> Table | Chart:
    """Call the function `name` of the user's script on its input `files`."""
    own = OwnExhibit.model_validate(settings["own"])
    use_style()
    function = runpy.run_path(own.script).get(name)
    if not callable(function):
        raise SettingsError(f"{own.script} has no function called {name}.")
    arguments = {key: _load(job, own.inputs[key], path) for key, path in files.items()}
    try:
        inspect.signature(function).bind(**arguments)
    except TypeError as error:
        raise SettingsError(f"{own.script}: {name} does not fit its 'inputs': {error}.") from None
    made = function(**arguments)
    kind = Figure if name.startswith("figure_") else pd.DataFrame
    if not isinstance(made, kind):
        raise SettingsError(
            f"{own.script}: {name} must return a {kind.__name__}, not {type(made).__name__}."
        )
    return Chart(own.title, own.note, made) if isinstance(made, Figure) else as_table(made, own)


def as_table(frame: pd.DataFrame, own: OwnExhibit) -> Table:
    """Convert a data frame. Two levels of rows give sections, and of columns, spanning headers."""
    if frame.empty:
        raise SettingsError(f"{own.script}: the table '{own.title}' is empty.")
    heads = [": ".join(map(str, x)) if isinstance(x, tuple) else str(x) for x in frame.columns]
    table = Table(own.title, dict(zip(_keys(heads), heads, strict=True)), own.note)
    labels = [tuple(map(_text, x)) if isinstance(x, tuple) else ("", _text(x)) for x in frame.index]
    rows = frame.itertuples(index=False)
    for key, (*sections, label), row in zip(
        _keys(map("_".join, labels)), labels, rows, strict=True
    ):
        table.section("", ", ".join(sections))
        table.add(key, label, *(_cell(value, own.digits) for value in row))
    return table


def _load(job: Job, source: str, path: str) -> Any:
    """Return an input as the user's function gets it, and inherit its provenance."""
    if source == CALIBRATION:
        return load_calibration(job, path)
    if Path(source).suffix:
        return Path(path)
    job.inherit(RECORD.format(scenario=Path(path).parent.name, name=source))
    frame = pd.read_csv(path)
    if source.startswith("figure_"):
        return frame
    return frame.fillna({"section": ""}).set_index(["section", "row"])


def _keys(labels: Any) -> list[str]:
    """Return a distinct key for each label, which stays the same if others are added."""
    keys: list[str] = []
    for label in labels:
        key = re.sub("[^a-z0-9]+", "_", label.lower()).strip("_") or "row"
        while key in keys:
            key += "_"
        keys.append(key)
    return keys


def _text(value: Any) -> str:
    return "" if pd.isna(value) else str(value)


def _cell(value: Any, digits: int) -> Cell:
    if isinstance(value, bool | np.bool_) or not isinstance(value, int | float | np.number):
        return _text(value)
    if np.isnan(value):
        return None
    return Number(float(value), 0 if isinstance(value, int | np.integer) else digits)
