"""A calibration whose macro model comes from Dynare. docs/dynare.md gives the format."""

import functools
import math
import os
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
import yaml

from macrofin.calibrations.calibration import (
    DYNARE,
    Calibration,
    origin_of_each,
    shipped_calibration,
)
from macrofin.calibrations.dynare_source import (
    PATHS,
    STDERR,
    TIE,
    MacroModel,
    parsed_expressions,
    source_and_changes,
)
from macrofin.calibrations.parameters import PARAMETERS, Parameter, Unit
from macrofin.calibrations.ties import PREFERENCES, PREFIX, is_tie, quarterly_tie, tied_value
from macrofin.dynare.assignments import AssignedValues
from macrofin.dynare.derived_variables import with_expressions
from macrofin.dynare.dynamics import RESIDUAL, SERIES, macro_dynamics
from macrofin.errors import MacrofinWarning, SettingsError
from macrofin.formats import FORMAT
from macrofin.habit.economy import Economy, Preferences
from macrofin.validation import unknown_name

# The origins of values that the calibration does not give as numbers.
FROM_FILE, FROM_VALUES, TIED = "model file", "values file", "preferences"
COMPUTED = (FROM_FILE, FROM_VALUES, TIED)
FILE_UNITS = Unit("the model's units")
LARGEST_STDERR = 1e50  # so that variances and their products stay finite


@dataclass(frozen=True, kw_only=True, repr=False)
class DynareCalibration(Calibration):
    """A Dynare model with its parameter values, and the habit preferences used to price assets.

    `values` has the model's parameters and each shock's `stderr.NAME`, in the model's units, and
    the `PREFERENCES`, in the papers' units. `source` is described in `dynare_source`.
    """

    source: Mapping[str, str]

    def with_values(self, origin: str = "user", /, **changes: Any) -> "DynareCalibration":
        """Return a copy with some settings changed, and the parameters that depend on them.

        A setting is one of the model's parameters, `stderr.NAME`, `preferences.NAME` or
        `bond_wedge`. A parameter takes a number, or an expression that ties it to the preferences.
        """
        parameters = self._model.file.parameters
        values, origins, source = dict(self.values), dict(self.origins), dict(self.source)
        for name, value in _flattened(changes):
            if name == "bond_wedge" and name not in parameters:
                source.pop(name, None)
                source |= _wedge_setting(value)
            elif name in parameters and is_tie(value):
                source[TIE + name], origins[name] = value, TIED
            else:
                self._check_name(name)
                values[name], origins[name] = self.parameter(name).checked(name, value), origin
                source.pop(TIE + name, None)
        parsed_expressions(source)  # report a syntax error now, not at the first solve
        for name, tie in _group(source, TIE).items():
            values[name] = tied_value(name, tie, values)
        for name, tie in _group(self.source, TIE).items():
            if origins[name] != TIED and values[name] != tied_value(name, tie, values):
                message = (
                    f"{name} was tied to {tie}, and is now {values[name]:g} in the macro model "
                    "alone. To change it in prices too, set the preference instead."
                )
                warnings.warn(message, MacrofinWarning, stacklevel=2)
        return self._recomputed(values, origins, source)

    def parameter(self, name: str) -> Parameter:
        file = self._model.file
        if name in file.parameters:
            return Parameter(
                file.parameters[name] or name, file.tex_names.get(name, ""), FILE_UNITS
            )
        if (shock := name.removeprefix(STDERR)) != name:
            long_name = file.shocks.get(shock)
            label = f"{long_name} (std.)" if long_name else f"Std. of the shock {shock}"
            symbol = rf"\sigma_{{{file.tex_names[shock]}}}" if shock in file.tex_names else ""
            return Parameter(label, symbol, FILE_UNITS, 0, LARGEST_STDERR)
        if name.removeprefix(PREFIX) not in PARAMETERS:
            raise SettingsError(unknown_name("parameter", name, self.values))
        return PARAMETERS[name.removeprefix(PREFIX)]

    def value(self, name: str) -> float:
        self._check_name(name)
        if name.startswith(STDERR):
            return self.shock_sizes().get(name.removeprefix(STDERR), 0.0)
        if name not in self.values:
            raise SettingsError(f"{name} has no value, or steady_state_model computes it.")
        return self.values[name]

    def shock_labels(self) -> dict[str, str]:
        return {name: label or name for name, label in self._model.file.shocks.items()}

    def shock_sizes(self) -> dict[str, float]:
        sizes = np.sqrt(np.diag(self._assigned.covariance)).tolist()
        return {name: x for name, x in zip(self._model.file.shocks, sizes, strict=True) if x}

    def policy_shock(self) -> str | None:
        return self.source.get("policy_shock")

    def series_names(self) -> tuple[str, ...]:
        return tuple(_group(self.source, SERIES))

    def files(self) -> list[Path]:
        named = [Path(self.source[key]) for key in PATHS if key in self.source]
        return list(dict.fromkeys([*named, *self._model.file.other_files]))

    def is_shipped(self) -> bool:
        return False

    def macro_block(self) -> NoReturn:
        raise SettingsError("This needs one of the papers' models, not a Dynare file.")

    def economy(self) -> Economy:
        """Solve the model to first order, and return the `Economy` that `solve` prices."""
        for note in (*self._assigned.notes, *self._untied_namesakes()):
            warnings.warn(note, MacrofinWarning, stacklevel=2)
        rule = self._model.decision_rule(self._assigned)
        rule = with_expressions(rule, self._model.file, parsed_expressions(self.source))
        dynamics = macro_dynamics(rule, announced=[self.source.get("policy_shock", "")])
        natural = {
            field: PARAMETERS[field].unit.to_natural(self.values[name])
            for name, field in PREFERENCES.items()
        }
        preferences = Preferences(**natural)
        if self.source.get("bond_wedge") == RESIDUAL:
            dynamics = dynamics.with_residual_wedge(preferences.gamma)
        return Economy(preferences, dynamics, default_numerics="converged", default_partial=True)

    def implied(self) -> dict[str, float]:
        """Return the derived preferences, as `preferences.NAME`, and the Euler residual's size."""
        return {
            name if name == "euler_residual_volatility" else PREFIX + name: value
            for name, value in super().implied().items()
        }

    def _implied_by_model(self, economy: Economy) -> dict[str, float]:
        return {
            "sigma_c": economy.dynamics.sigma_c,
            "euler_residual_volatility": economy.euler_residual_volatility,
        }

    def save(self, path: str | Path) -> None:
        """Write a calibration file, which names the model's files but does not copy them."""
        folder = Path(path).resolve().parent
        texts = {
            key: Path(os.path.relpath(Path(text).resolve(), folder)).as_posix()
            if key in PATHS
            else text
            for key, text in self.source.items()
            if key not in ("root", "checksum") and not key.startswith((SERIES, TIE))
        }
        given = {name: x for name, x in self.values.items() if self.origins[name] not in COMPUTED}
        parameters = {name: x for name, x in given.items() if name in self._model.file.parameters}
        optional = {"series": _group(self.source, SERIES), "stderr": _group(given, STDERR)}
        content = {
            "format": FORMAT,
            "model": DYNARE,
            **texts,
            **{key: group for key, group in optional.items() if group},
            "parameters": parameters | _group(self.source, TIE),
            "preferences": _group(given, PREFIX),
            "origins": {name: self.origins[name] for name in given},
        }
        Path(path).write_text(yaml.safe_dump(content, sort_keys=False), encoding="utf-8")

    @functools.cached_property
    def _model(self) -> MacroModel:
        """The model's files. Only a calibration that was rebuilt from its fields reads them."""
        model = MacroModel.read(self.source)
        if model.checksum != self.source["checksum"]:
            files = " or ".join(self.source[key] for key in PATHS if key in self.source)
            raise SettingsError(f"{files} has changed since it was loaded. Load it again.")
        return model

    @functools.cached_property
    def _assigned(self) -> AssignedValues:
        return self._model.assign(_overrides(self.values, self.origins))

    def _check_name(self, name: str) -> None:
        file = self._model.file
        known = [*file.parameters, *PREFERENCES, *(STDERR + shock for shock in file.shocks)]
        if name in known:
            return
        if name.startswith(STDERR):
            raise SettingsError(unknown_name("shock", name.removeprefix(STDERR), file.shocks))
        for meant in (PREFIX + name, STDERR + name):
            if meant in known:
                raise SettingsError(f"The file has no parameter '{name}'. Did you mean '{meant}'?")
        raise SettingsError(unknown_name("parameter", name, [*known, "bond_wedge"]))

    def _recomputed(
        self, values: Mapping[str, float], origins: Mapping[str, str], source: Mapping[str, str]
    ) -> "DynareCalibration":
        """Return the calibration with these overrides, and with the rest as the model gives it."""
        model, overrides = self._model, _overrides(values, origins)
        assigned = model.assign(overrides)
        computed = {
            name: float(value)
            for name in model.file.parameters
            if isinstance(value := assigned.values.get(name), float)
            and name not in model.file.calibrated
        }
        sizes = zip(model.file.shocks, np.sqrt(np.diag(assigned.covariance)).tolist(), strict=True)
        computed |= {STDERR + shock: size for shock, size in sizes if STDERR + shock in overrides}
        values = computed | overrides | {name: values[name] for name in PREFERENCES}
        stored = {*model.stored.parameters, *(STDERR + shock for shock in model.stored.stderr)}
        origins = {x: origins.get(x, FROM_VALUES if x in stored else FROM_FILE) for x in values}
        result = replace(self, values=values, origins=origins, source=source)
        vars(result).update(_model=model, _assigned=assigned)  # fill the cached properties
        return result

    def _untied_namesakes(self) -> Iterator[str]:
        """Yield a warning for each changed preference that a parameter of its name ignores."""
        for name, field in PREFERENCES.items():
            value, own = self.values[name], self.values.get(field)
            if own is None or value == _default_preferences()[name]:
                continue
            natural = PARAMETERS[field].unit.to_natural(value)
            agrees = any(math.isclose(own, x, rel_tol=1e-4) for x in (value, natural))
            if agrees or self.origins[field] not in (FROM_FILE, FROM_VALUES):
                continue
            remedy = (
                "change it there too, and run Dynare again."
                if self._model.results
                else f"tie them under 'parameters', as in '{field}: {quarterly_tie(field)}'. If "
                f"not, write '{field}: {own:g}' there."
            )
            yield (
                f"{name} is {value:g}, but {self._model.file.path.name} has its own {field}, which "
                f"stays at {own:g}. If they mean the same, {remedy}"
            )


def load_dynare(path: Path, content: Mapping[str, Any]) -> DynareCalibration:
    """Build a calibration from the parsed `content` of the YAML file at `path`.

    Preferences that the file does not give are those of the shipped calibration pr2020.
    """
    try:
        source, changes = source_and_changes(content)
        origins = origin_of_each(changes, content.get("origins") or {})
    except SettingsError as error:
        raise SettingsError(f"{path}: {error}") from None
    source |= {key: str(path.parent / source[key]) for key in PATHS if key in source}
    source["root"] = str(path.parent)
    model = MacroModel.read(source)
    if "policy_shock" in source and source["policy_shock"] not in model.file.shocks:
        raise SettingsError(
            f"{path}: {unknown_name('shock', source['policy_shock'], model.file.shocks)}"
        )
    wedge = _wedge_setting(source.pop("bond_wedge", None))
    calibration = DynareCalibration(
        model=DYNARE,
        values=_default_preferences(),
        origins=dict.fromkeys(PREFERENCES, "published"),
        source=source | wedge | {"checksum": model.checksum},
    )
    vars(calibration)["_model"] = model
    calibration = calibration.with_values(**changes)
    origins = {name: x for name, x in origins.items() if calibration.origins.get(name) == "user"}
    return calibration._recomputed(
        calibration.values, {**calibration.origins, **origins}, calibration.source
    )


@functools.cache
def _default_preferences() -> Mapping[str, float]:
    published = shipped_calibration("pr2020").values
    return {name: published[field] for name, field in PREFERENCES.items()}


def _overrides(values: Mapping[str, float], origins: Mapping[str, str]) -> dict[str, float]:
    """Return the parameters and shock sizes that the calibration sets, by a number or a tie."""
    return {
        name: value
        for name, value in values.items()
        if name not in PREFERENCES and origins[name] not in (FROM_FILE, FROM_VALUES)
    }


def _flattened(changes: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """Yield the changes by name, with `stderr={"e": 1}` as `stderr.e`, and likewise preferences."""
    for name, value in changes.items():
        if name in ("stderr", "preferences") and isinstance(value, Mapping):
            yield from ((f"{name}.{member}", x) for member, x in value.items())
        else:
            yield name, value


def _group(items: Mapping[str, Any], prefix: str) -> dict[str, Any]:
    """Return the items whose names begin with `prefix`, without it."""
    return {name.removeprefix(prefix): x for name, x in items.items() if name.startswith(prefix)}


def _wedge_setting(value: object) -> dict[str, str]:
    """Return the entry of `source` for a `bond_wedge`, which is empty for no wedge."""
    if value is None or str(value).strip().lower() in ("none", "0"):
        return {}
    if not isinstance(value, str):
        raise SettingsError(f"bond_wedge is none, {RESIDUAL} or an expression, not {value!r}.")
    return {"bond_wedge": value.strip()}
