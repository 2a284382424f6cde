"""A calibration whose macro model is a Dynare file. docs/dynare.md gives the format."""

import functools
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, NoReturn

import yaml

from macrofin.calibrations.calibration import (
    DYNARE,
    Calibration,
    origin_of_each,
    shipped_calibration,
)
from macrofin.calibrations.parameters import PARAMETERS, Parameter, Unit
from macrofin.dynare.assignments import AssignedValues, run_assignments
from macrofin.dynare.decision_rule import solve_first_order
from macrofin.dynare.dynamics import macro_dynamics
from macrofin.dynare.model_file import ModelFile, read_model_file
from macrofin.dynare.source import Place
from macrofin.dynare.syntax import Node, parse
from macrofin.errors import MacrofinWarning, SettingsError
from macrofin.formats import FORMAT
from macrofin.habit.economy import Economy, Preferences
from macrofin.validation import unknown_name

EXPRESSIONS = ("consumption_growth", "inflation", "nominal_rate")
PREFERENCES = {f"preferences.{field.name}": field.name for field in fields(Preferences)}
FROM_FILE = "model file"  # the origin of a value that the calibration does not override
FILE_UNITS = Unit("the model's units")
_KEYS = ("model", "file", *EXPRESSIONS, "policy_shock", "parameters", "preferences", "origins")


@dataclass(frozen=True, kw_only=True)
class DynareCalibration(Calibration):
    """A Dynare file with its parameter values, and the habit preferences used to price assets.

    `values` has the file's parameters, in the file's units, and the `PREFERENCES`, in the papers'
    units. `source` has the path of the `file`, its `checksum`, the text of the `EXPRESSIONS`, and
    the name of the `policy_shock` if there is one.
    """

    source: Mapping[str, str]

    def with_values(self, origin: str = "user", /, **changes: Any) -> "DynareCalibration":
        """Return a copy with some parameters changed, and those that depend on them recomputed."""
        model, values, origins = self._model, dict(self.values), dict(self.origins)
        if isinstance(changes.get("preferences"), Mapping):
            changes |= {f"preferences.{name}": x for name, x in changes.pop("preferences").items()}
        for name, value in changes.items():
            if name not in model.parameters and f"preferences.{name}" in PREFERENCES:
                raise SettingsError(f"The file has no '{name}'. Did you mean 'preferences.{name}'?")
            if name not in model.parameters and name not in PREFERENCES:
                raise SettingsError(
                    unknown_name("parameter", name, [*model.parameters, *PREFERENCES])
                )
            values[name], origins[name] = self.parameter(name).checked(name, value), origin
        assigned = replace(self, values=values, origins=origins)._assigned(model).values
        from_file = {
            name: float(value)
            for name in model.parameters
            if isinstance(value := assigned.get(name), float) and name not in model.calibrated
        }
        values = from_file | {name: values[name] for name in PREFERENCES}
        return replace(self, values=values, origins={x: origins.get(x, FROM_FILE) for x in values})

    def parameter(self, name: str) -> Parameter:
        if name in PREFERENCES or name not in (from_file := self._model.parameters):
            return PARAMETERS[name.removeprefix("preferences.")]
        return Parameter(from_file[name] or name, "", FILE_UNITS)

    def is_shipped(self) -> bool:
        return False

    def macro_block(self) -> NoReturn:
        raise SettingsError("This needs one of the papers' models, not a Dynare file.")

    def economy(self) -> Economy:
        """Solve the file to first order, and return the `Economy` that `solve` prices."""
        model = self._model
        assigned = self._assigned(model)
        for note in assigned.notes:
            warnings.warn(note, MacrofinWarning, stacklevel=2)
        rule = solve_first_order(model, assigned, self._expressions())
        dynamics = macro_dynamics(rule, announced=[self.source.get("policy_shock", "")])
        natural = {
            field: PARAMETERS[field].unit.to_natural(self.values[name])
            for name, field in PREFERENCES.items()
        }
        preferences = Preferences(**natural)
        return Economy(preferences, dynamics, default_numerics="converged", default_partial=True)

    def implied(self) -> dict[str, float]:
        return {f"preferences.{name}": value for name, value in super().implied().items()}

    def _implied_by_model(self, economy: Economy) -> dict[str, float]:
        return {"sigma_c": economy.dynamics.sigma_c}

    def save(self, path: str | Path) -> None:
        """Write a calibration file, which names the Dynare file but does not copy it."""
        file = os.path.relpath(Path(self.source["file"]).resolve(), Path(path).resolve().parent)
        content = {
            "format": FORMAT,
            "model": DYNARE,
            **{key: text for key, text in self.source.items() if key != "checksum"},
            "file": Path(file).as_posix(),
            "parameters": self._changes(),
            "preferences": {field: self.values[name] for name, field in PREFERENCES.items()},
            "origins": {name: x for name, x in self.origins.items() if x != FROM_FILE},
        }
        Path(path).write_text(yaml.safe_dump(content, sort_keys=False), encoding="utf-8")

    @functools.cached_property
    def _model(self) -> ModelFile:
        model = read_model_file(Path(self.source["file"]))
        if model.checksum != self.source["checksum"]:
            raise SettingsError(f"{model.path} has changed since it was loaded. Load it again.")
        return model

    def _changes(self) -> dict[str, float]:
        """Return the file's parameters that this calibration overrides."""
        changed = (name for name, origin in self.origins.items() if origin != FROM_FILE)
        return {name: self.values[name] for name in changed if name not in PREFERENCES}

    def _assigned(self, model: ModelFile) -> AssignedValues:
        return run_assignments(model, self._changes())

    def _expressions(self) -> dict[str, Node]:
        """Parse the `EXPRESSIONS`, keyed by the variable names that `macro_dynamics` expects."""
        return {
            f"[{key}]": parse(self.source[key], [Place(f"The calibration's {key}")], "expression")
            for key in EXPRESSIONS
        }


def load_dynare(path: Path, content: Mapping[str, Any]) -> DynareCalibration:
    """Build a calibration from the parsed `content` of the YAML file at `path`.

    Preferences that the file does not give are those of the shipped calibration pr2020.
    """
    try:
        source, changes, origins = _settings(content)
    except SettingsError as error:
        raise SettingsError(f"{path}: {error}") from None
    model = read_model_file(path.parent / source["file"])
    if "policy_shock" in source and source["policy_shock"] not in model.shocks:
        raise SettingsError(
            f"{path}: {unknown_name('shock', source['policy_shock'], model.shocks)}"
        )
    published = shipped_calibration("pr2020").values
    calibration = DynareCalibration(
        model=DYNARE,
        values={name: published[field] for name, field in PREFERENCES.items()},
        origins=dict.fromkeys(PREFERENCES, "published"),
        source=source | {"file": str(model.path), "checksum": model.checksum},
    ).with_values(**changes)
    calibration._expressions()  # report a syntax error in them now, not at the first solve
    return replace(calibration, origins={**calibration.origins, **origins})


def _settings(content: Mapping[str, Any]) -> tuple[dict[str, str], dict[str, Any], dict[str, str]]:
    """Validate the YAML content. Return `source`, the overridden parameters, and their origins."""
    for key in content:
        if key not in _KEYS:
            raise SettingsError(unknown_name("key", key, _KEYS))
    required = ("file", *EXPRESSIONS)
    if missing := [key for key in required if content.get(key) is None]:
        raise SettingsError(f"These keys are missing: {', '.join(missing)}. See docs/dynare.md.")
    source = {
        key: content[key] for key in (*required, "policy_shock") if content.get(key) is not None
    }
    for key, text in source.items():
        if isinstance(text, list | dict | bool) or "\0" in str(text):
            raise SettingsError(f"'{key}' must be one line of text. Put it in quotes.")
    groups = [content.get(key) or {} for key in ("parameters", "preferences", "origins")]
    if not all(isinstance(group, dict) for group in groups):
        raise SettingsError("'parameters', 'preferences' and 'origins' hold lines 'name: value'.")
    parameters, preferences, origins = groups
    for name in preferences:
        if name not in PREFERENCES.values():
            raise SettingsError(unknown_name("preference", name, PREFERENCES.values()))
    changes = {str(name): value for name, value in parameters.items()}
    changes |= {f"preferences.{name}": value for name, value in preferences.items()}
    texts = {key: str(text) for key, text in source.items()}
    return texts, changes, origin_of_each(changes, origins)
