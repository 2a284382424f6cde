"""A named set of parameter values in the papers' units, and the files that hold them."""

import functools
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
import yaml

from macrofin.calibrations.parameters import PARAMETERS, Parameter
from macrofin.errors import SettingsError
from macrofin.formats import FORMAT
from macrofin.habit.dynamics import MacroDynamics, iid_growth_dynamics
from macrofin.habit.economy import Economy, Preferences
from macrofin.habit.macro import bond_preference, new_keynesian, policy_shock, reduced_form
from macrofin.habit.macro.bond_preference import BondPreference
from macrofin.habit.macro.new_keynesian import NewKeynesian
from macrofin.habit.macro.policy_shock import PolicyShock
from macrofin.habit.macro.reduced_form import ReducedForm
from macrofin.habit.numerics import PAPER_GRID_STATES, Numerics
from macrofin.validation import read_yaml, unknown_name

SHIPPED = Path(__file__).parent
DYNARE = "dynare"  # the value of `model` in a calibration file that names a Dynare file
ORIGINS = ("published", "recovered", "substitute", "our estimate", "user")


@dataclass(frozen=True, kw_only=True)
class IidGrowth:
    """Campbell and Cochrane's (1999) economy, in which consumption growth is i.i.d."""

    preferences: Preferences
    sigma_c: float  # standard deviation of quarterly log consumption growth, in decimals

    def implied(self) -> dict[str, float]:
        return {}

    def dynamics(self) -> MacroDynamics:
        return iid_growth_dynamics(self.sigma_c)


MacroBlock = NewKeynesian | PolicyShock | BondPreference | ReducedForm | IidGrowth
Block = TypeVar("Block", bound=MacroBlock)
MODELS: dict[str, type[MacroBlock]] = {
    "new_keynesian": NewKeynesian,
    "policy_shock": PolicyShock,
    "bond_preference": BondPreference,
    "reduced_form": ReducedForm,
    "iid_growth": IidGrowth,
}
_SHOCKS = {
    "new_keynesian": new_keynesian.SHOCKS,
    "policy_shock": policy_shock.SHOCKS,
    "bond_preference": bond_preference.SHOCKS,
    "reduced_form": reduced_form.SHOCKS,
    "iid_growth": ("consumption",),
}


@dataclass(frozen=True, kw_only=True, repr=False)
class Calibration:
    """Parameter values in the papers' units, each with its origin.

    `values` and `origins` are dictionaries keyed by parameter name. An origin says where a value
    comes from, such as "published" or "user".
    """

    model: str
    values: Mapping[str, float]
    origins: Mapping[str, str]

    def with_values(self, origin: str = "user", /, **changes: float | str) -> "Calibration":
        """Return a copy with some parameters changed, as in `with_values(theta0=0.9)`."""
        names = _parameter_names(self.model)
        for name in changes:
            if name == "theta1" and name not in names and "theta2" in names:
                raise SettingsError("theta1 cannot be set here: it equals phi − 1 − theta2.")
            if name not in names:
                raise SettingsError(unknown_name("parameter", name, names))
        checked = {name: PARAMETERS[name].checked(name, value) for name, value in changes.items()}
        return replace(
            self,
            values={**self.values, **checked},
            origins={**self.origins, **dict.fromkeys(checked, origin)},
        )

    def parameter(self, name: str) -> Parameter:
        """Return the meaning and the unit of a parameter in `values` or in `implied()`."""
        return PARAMETERS[name]

    def value(self, name: str) -> float:
        """Return the value of a parameter that `with_values` can set."""
        if name not in self.values:
            raise SettingsError(unknown_name("parameter", name, self.values))
        return self.values[name]

    def shock_labels(self) -> dict[str, str]:
        """Return each shock's label by its name, without solving the model."""
        return {name: name.replace("_", " ").capitalize() for name in _SHOCKS[self.model]}

    def shock_sizes(self) -> dict[str, float]:
        """Return the shocks' standard deviations by name, if they are not among the parameters."""
        return {}

    def policy_shock(self) -> str | None:
        """Return the name of the shock to the policy rate, if the model has one."""
        policy = {"short_term_policy", "policy", "funds_rate"}.intersection(_SHOCKS[self.model])
        return min(policy, default=None)

    def series_names(self) -> tuple[str, ...]:
        """Return `MacroDynamics.series_names`, without solving the model."""
        return () if self.model == "iid_growth" else ("output_gap",)

    def files(self) -> list[Path]:
        """Return the files of the macro model, if it is not a built-in one."""
        return []

    def is_shipped(self) -> bool:
        """Whether the values equal those of a shipped calibration. Origins are not compared."""
        shipped = map(shipped_calibration, shipped_files())
        return any(dict(self.values) == other.values for other in shipped)

    def macro_block(self) -> MacroBlock:
        """Return the macro model, with its parameters converted to quarterly decimals."""
        natural = {name: PARAMETERS[name].unit.to_natural(v) for name, v in self.values.items()}
        preferences = Preferences(**{f.name: natural.pop(f.name) for f in fields(Preferences)})
        return MODELS[self.model](preferences=preferences, **natural)

    def economy(self) -> Economy:
        """Solve the macro block, and return the `Economy` that `solve` prices."""
        block = self.macro_block()
        dynamics = block.dynamics()
        numerics: Numerics = "paper" if len(dynamics.states) <= PAPER_GRID_STATES else "converged"
        return Economy(block.preferences, dynamics, default_numerics=numerics)

    def implied(self) -> dict[str, float]:
        """Return the derived parameters, such as the discount factor, in the papers' units."""
        economy = self.economy()
        natural = {
            "beta": economy.preferences.beta,
            "surplus_ratio": economy.steady_surplus_ratio,
            "max_surplus_ratio": economy.max_surplus_ratio,
            **self._implied_by_model(economy),
        }
        return {name: PARAMETERS[name].unit.to_printed(value) for name, value in natural.items()}

    def _implied_by_model(self, economy: Economy) -> dict[str, float]:
        return self.macro_block().implied()

    def save(self, path: str | Path) -> None:
        """Write a YAML file that `load_calibration` reads back exactly."""
        content = {
            "format": FORMAT,
            "model": self.model,
            "parameters": dict(self.values),
            "origins": dict(self.origins),
        }
        Path(path).write_text(yaml.safe_dump(content, sort_keys=False), encoding="utf-8")

    def __repr__(self) -> str:
        values = (f"{name}={value:.6g}" for name, value in self.values.items())
        return (
            textwrap.fill(f"<Calibration of {self.model}: {', '.join(values)}", 100, max_lines=8)
            + ">"
        )

    def _repr_html_(self) -> str:
        parameters = {name: self.parameter(name) for name in self.values}
        rows = {
            name: (parameter.label, self.values[name], parameter.unit.name, self.origins[name])
            for name, parameter in parameters.items()
        }
        return pd.DataFrame(rows, index=["meaning", "value", "unit", "origin"]).T.to_html()


def macro_block_of(calibration: Calibration, kind: type[Block]) -> Block:
    """Return the macro block, or raise a SettingsError if it is not of this `kind`."""
    block = calibration.macro_block()
    if not isinstance(block, kind):
        needed = next(name for name, model in MODELS.items() if model is kind)
        raise SettingsError(f"This needs a {needed} calibration, not a {calibration.model} one.")
    return block


def shipped_calibration(name: str) -> Calibration:
    """Load one of the calibrations that come with the package, such as "pr2020"."""
    return from_content(read_yaml(shipped_files()[name]))


@functools.cache
def shipped_files() -> dict[str, Path]:
    """Return the file of each shipped calibration, by name."""
    return {path.stem: path for path in sorted(SHIPPED.glob("*.yaml"))}


def from_content(content: dict[str, Any]) -> Calibration:
    """Build a calibration of a built-in model from the parsed content of its YAML file."""
    shipped = shipped_files()
    keys = ("base", "model", "parameters", "origins")
    if "file" in content:
        raise SettingsError(f"A calibration that names a file needs the line 'model: {DYNARE}'.")
    for key in content:
        if key in PARAMETERS:
            raise SettingsError(f"'{key}' belongs, indented, under 'parameters:'.")
        if key not in keys:
            raise SettingsError(unknown_name("key", key, keys))
    if ("base" in content) == ("model" in content):
        raise SettingsError("Give either 'base', a shipped calibration to change, or 'model'.")
    if "base" in content:
        if str(content["base"]) not in shipped:
            raise SettingsError(unknown_name("base", content["base"], shipped))
        calibration = shipped_calibration(str(content["base"]))
    elif str(content["model"]) in MODELS:
        calibration = Calibration(model=content["model"], values={}, origins={})
    else:
        raise SettingsError(unknown_name("model", content["model"], [*MODELS, DYNARE]))

    values, origins = (content.get(key) or {} for key in ("parameters", "origins"))
    if not isinstance(values, dict) or not isinstance(origins, dict):
        raise SettingsError("'parameters' and 'origins' hold indented lines 'name: value'.")
    for name, origin in origin_of_each(values, origins).items():
        calibration = calibration.with_values(origin, **{str(name): values[name]})
    missing = [
        name for name in _parameter_names(calibration.model) if name not in calibration.values
    ]
    if missing:
        raise SettingsError(f"These parameters are missing: {', '.join(missing)}.")
    return calibration


def origin_of_each(values: Mapping[str, Any], origins: Mapping[str, str]) -> dict[str, str]:
    """Validate a file's `origins`, and return the origin of each parameter in `values`.

    A parameter that is not listed gets the origin under "default", or else "user".
    """
    for name, origin in origins.items():
        if name != "default" and name not in values:
            raise SettingsError(unknown_name("parameter in origins", name, map(str, values)))
        if origin not in ORIGINS:
            raise SettingsError(unknown_name("origin", origin, ORIGINS))
    return {name: origins.get(name, origins.get("default", "user")) for name in values}


@functools.cache
def _parameter_names(model: str) -> list[str]:
    every_field = fields(Preferences) + fields(MODELS[model])
    return [field.name for field in every_field if field.name != "preferences"]
