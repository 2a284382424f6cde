"""`macrofin.estimate`: run a scenario's estimation in this process, without the workflow."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrofin.calibrations.calibration import Calibration, shipped_files
from macrofin.calibrations.load import load_calibration
from macrofin.data.panels import build_panel
from macrofin.data.recipes.own import own_panel
from macrofin.empirics.constants import LEAD_IN
from macrofin.errors import DataError, MacrofinWarning, SettingsError
from macrofin.papers.habit_shared.results import MeetingRegressions
from macrofin.papers.own_model.data_moments import (
    measure_targets,
    quarterly_rows,
    regress_events,
)
from macrofin.papers.own_model.estimation.estimator import Estimator
from macrofin.papers.own_model.estimation.result import EstimationResult
from macrofin.papers.own_model.results import QuarterlyMoments
from macrofin.papers.own_model.scenario import OwnModelScenario
from macrofin.pipeline.own_data import REPLACES
from macrofin.pipeline.plan import Plan
from macrofin.pipeline.results import Result
from macrofin.pipeline.settings import load_config, validated
from macrofin.pipeline.typed import Typed, as_type
from macrofin.validation import read_yaml

NAME = "the estimation"  # of the scenario, in messages


def estimate(
    model: str | Path | Calibration,
    parameters: Mapping[str, Any] | None = None,
    moments: Mapping[str, Any] | Sequence[str] | None = None,
    *,
    starts: int | None = None,
    samples: int | None = None,
    data: pd.DataFrame | None = None,
    **settings: Any,
) -> EstimationResult:
    """Estimate a model's parameters by [the simulated method of moments](estimate.md).

    Targets from the data are measured as a build in the current folder would measure them. If the
    data cannot be had, archived targets are used, with a warning.

    Parameters
    ----------
    model
        The path of a scenario file, whose `estimate` block the next four arguments may change. Or
        a calibration: an object, a shipped one's name, or the path of its file.
    parameters
        By name, `{"bounds": [lower, upper], "start": value}`, or the bounds alone.
    moments
        By name, "data" or `{"value": 6.6, "se": 2.0}`. Under a name of your own, a moment may be
        any function from a sample, as a data frame, to a number: give the function alone to measure
        it on the data, or as `"function"` beside `"value"` and `"se"`.
    starts, samples
        The number of local searches (8 by default), and of simulated samples in each (100).
    data
        Quarterly data in place of the scenario's: consecutive rows, with the columns and units of
        `simulate`. All its rows are used.
    **settings
        Any other [key of an own model's scenario](keys.md#your-own-model-own_model), such as
        `sample`, `news`, `own_data` or `seed`.

    Returns
    -------
    EstimationResult
        The estimates, their standard errors, the fit, and the calibration at the estimates.
    """
    block = {"parameters": parameters, "moments": moments, "starts": starts, "samples": samples}
    if data is not None:
        settings = {
            "sample": {"start": 2000, "end": 2099}
        } | settings  # only `data` sets the length
    scenario = _scenario(model, {key: x for key, x in block.items() if x is not None}, settings)
    source, needed = _DataSource(scenario), scenario.estimation_data()
    estimator = Estimator(
        calibration=scenario.baseline,
        specification=scenario.specification(),
        quarterly=source.quarterly(data) if "quarterly" in needed or data is not None else None,
        meetings=source.meetings() if "meetings" in needed else None,
    )
    searches = [estimator.search(number) for number in range(estimator.specification.starts)]
    record = estimator.finish(searches)
    calibration = scenario.baseline.with_values("our estimate", **record.estimates)
    return EstimationResult(record, calibration)


def _scenario(
    model: str | Path | Calibration, block: Mapping[str, Any], settings: Mapping[str, Any]
) -> OwnModelScenario:
    """Return the validated scenario, from a file or from the arguments alone."""
    content: dict[str, Any] = {}
    where = "macrofin.estimate"
    if not isinstance(model, Calibration):
        is_file = str(model) not in shipped_files() and Path(model).suffix in (".yaml", ".yml")
        content = read_yaml(Path(model)) if is_file else {}
        if is_file and not {"base", "model"} & content.keys():
            where = str(model)
            if content.get("paper") != "own_model" and not OwnModelScenario.matches_file(content):
                raise SettingsError(f"{model} needs the line 'paper: own_model' to be estimated.")
        else:
            content, model = {}, load_calibration(model)
    own_block = content.get("estimate")
    if block:
        content["estimate"] = {**own_block, **block} if isinstance(own_block, Mapping) else block
    scenario = validated(OwnModelScenario, {**content, **settings, "paper": "own_model"}, where)
    if scenario.estimate is None:
        raise SettingsError(
            f"{where}: there is no 'estimate' block with parameters and moments. See "
            "docs/estimate.md."
        )
    if isinstance(model, Calibration):
        scenario = scenario.with_calibration(model)
    try:
        scenario.validate_files()
    except SettingsError as error:
        raise SettingsError(f"{where}: {error}") from None
    return scenario


class _DataSource:
    """A scenario's estimates from the data, computed as its rules would compute them."""

    def __init__(self, scenario: OwnModelScenario) -> None:
        file = Path("config/config.yaml")
        self.scenario = scenario
        self.plan = Plan(load_config(file if file.exists() else None, {}), {NAME: scenario})

    def quarterly(self, data: pd.DataFrame | None) -> QuarterlyMoments:
        scenario = self.scenario
        targets = scenario.specification().moments
        functions = {name: x.function for name, x in targets.items() if x.function and not x.se}
        if data is not None:
            return measure_targets(_as_rows(data), (), scenario.baseline.series_names(), functions)
        if not self.plan.has_data(NAME, "quarterly") and not functions:
            return self._archived("targets", QuarterlyMoments)
        start, end, leave_out = scenario.sample.start, scenario.sample.end, scenario.leave_out
        rows = quarterly_rows(self._panel("quarterly"), start, end, leave_out)
        return measure_targets(rows, leave_out, (), functions)

    def meetings(self) -> MeetingRegressions:
        if not self.plan.has_data(NAME, "events"):
            return self._archived("surprises", MeetingRegressions)
        settings = self.plan.estimate_settings(NAME, "surprises")
        return regress_events(self._panel("events"), settings, self.plan.own_surprises(NAME))

    def _panel(self, name: str) -> pd.DataFrame:
        self.plan.file(NAME, f"panels/{name}")  # raises an error that names what is missing
        if own := self.scenario.own_files():
            return own_panel(own.files(), REPLACES[name][0])
        options: dict[str, Any] = self.plan.panel_options(NAME)
        locations = self.plan.sources(name, **options)
        return build_panel(name, {x: at.found or at.path for x, at in locations.items()}, **options)

    def _archived(self, name: str, kind: type[Typed]) -> Typed:
        path = self.plan.file(NAME, f"estimates/{name}")
        message = f"Some data are missing, so the targets are the archived ones in {path}."
        warnings.warn(message, MacrofinWarning, stacklevel=4)
        return as_type(kind, Result.load(path).values, path)


def _as_rows(data: pd.DataFrame) -> pd.DataFrame:
    """Return the user's data frame as `quarterly_rows` would, with an empty presample."""
    if not isinstance(data, pd.DataFrame):
        raise DataError(f"data must be a data frame, not {type(data).__name__}.")
    rows = data.select_dtypes("number").astype(float)
    if np.isinf(rows.to_numpy()).any():
        raise DataError("data has an infinite value. Mark a missing one with NaN.")
    if "consumption_growth" in rows and "consumption" not in rows:
        rows = rows.assign(consumption=rows["consumption_growth"].cumsum())
    if {"nominal_yield", "funds_rate"} <= set(rows) and "yield_spread" not in rows:
        rows = rows.assign(yield_spread=rows["nominal_yield"] - rows["funds_rate"])
    rows = rows.reset_index(drop=True).reindex(range(-LEAD_IN, len(rows)))
    return rows.set_axis(pd.RangeIndex(1 - LEAD_IN, len(data) + 1))
