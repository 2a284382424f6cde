"""What the scenarios of the habit papers have in common."""

import itertools
import math
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from macrofin.calibrations.calibration import Calibration, shipped_files
from macrofin.calibrations.load import load_calibration
from macrofin.empirics.moment_names import MOMENTS, Moment, fomc_moments, persistence_moments
from macrofin.errors import MacrofinWarning, SettingsError
from macrofin.habit.news import EventStudy
from macrofin.habit.numerics import DEFAULT_TOLERANCE, Numerics
from macrofin.pipeline.scenario import Compared, Sample, Scenario
from macrofin.pipeline.settings import Settings
from macrofin.validation import unknown_name

MAX_SWEEP_POINTS = 1000


class Sweep(Settings):
    """Moments against one parameter, or against two, in the papers' units."""

    parameter: tuple[str, ...] = Field(min_length=1, max_length=2)
    values: tuple[Annotated[tuple[float, ...], Field(min_length=2)], ...]  # for each parameter
    moments: tuple[str, ...] = Field(
        default=("price_consumption", "equity_premium", "equity_volatility", "breakeven_beta"),
        min_length=1,
        max_length=12,
    )

    @model_validator(mode="before")
    @classmethod
    def _read_one_parameter(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and not isinstance(given.get("parameter"), list | tuple):
            single = {key: [given[key]] for key in ("parameter", "values") if key in given}
            return {**given, **single}
        return given

    @model_validator(mode="after")
    def _check_points(self) -> Self:
        if len(self.values) != len(set(self.parameter)) or len(self.values) != len(self.parameter):
            raise ValueError("two parameters must differ, and need a list of values for each.")
        if math.prod(map(len, self.values)) > MAX_SWEEP_POINTS:
            raise ValueError(f"the values give more than the limit of {MAX_SWEEP_POINTS} points.")
        return self

    def points(self) -> list[dict[str, float]]:
        """Return the parameters' values at each point. The last parameter changes fastest."""
        return [dict(zip(self.parameter, x, strict=True)) for x in itertools.product(*self.values)]


class HabitScenario(Scenario):
    """A scenario has one or more cases, such as periods, each with its own calibration."""

    model: ClassVar[str]
    bond_quarters: ClassVar[int]

    overrides: dict[str, Any] = Field(default_factory=dict)
    """[Parameters](models.md#parameters) to change, by name, in the paper's units."""
    parameters: Literal["published", "estimated"] = "published"
    """`estimated` runs the SMM, whose estimates replace the calibration's and the overrides'."""
    numerics: Numerics = "paper"
    """The papers' grid, or [a solver that states its error](numerics.md)."""
    tolerance: float = Field(default=DEFAULT_TOLERANCE, ge=1e-6, le=0.1)
    """The converged solver's error in log prices, from `1e-6` to `0.1`."""
    compare_numerics: bool = False
    """Adds a table and a figure that compare the two solvers."""
    sweep: Sweep | None = None
    """`parameter`, `values` and `moments` of [a sweep](scenarios.md#a-sweep)."""

    def calibrations(self) -> dict[str, Calibration]:
        """Return each case's calibration before any estimation."""
        raise NotImplementedError

    def variant(self, case: str) -> tuple[str, dict[str, Any]]:
        """Return a variant's name and its changes. Other cases have neither."""
        return "", {}

    def estimated_case(self, case: str) -> str | None:
        """Return the case whose estimates replace this one's parameters, if there is any."""
        return case if self.parameters == "estimated" else None

    def event_study(self) -> EventStudy | None:
        """Return the model's announcements and their regressors, if it has any."""
        return None

    def known_moments(self) -> dict[str, Moment]:
        """Return the moments of the model by name, apart from the VAR's responses."""
        series = self._first_calibration().series_names()
        moments = {
            name: moment
            for name, moment in MOMENTS.items()
            if "output_gap" in series or "output_gap" not in moment.columns
        }
        for name in series:
            if name != "output_gap":
                moments |= persistence_moments(name, name.replace("_", " "), name)
        study = self.event_study()
        return moments | fomc_moments(study.regressors if study else ())

    def model_files(self) -> list[Path]:
        names = [getattr(self, key) for key in type(self).model_fields if "calibration" in key]
        own = [Path(name) for name in names if name not in shipped_files()]
        return [*own, *self._first_calibration().files()]

    def var_estimate(self, case: str) -> str:
        """Return the name of the estimate that holds a case's VAR on the data."""
        raise NotImplementedError

    def load(self, name: str, overrides: dict[str, Any]) -> Calibration:
        """Load a calibration of the paper's model, and change the parameters in `overrides`."""
        calibration = load_calibration(name)
        if calibration.model != self.model:
            raise SettingsError(f"{name} is a {calibration.model} model, not a {self.model} one.")
        return calibration.with_values(**{str(key): value for key, value in overrides.items()})

    def validate_files(self) -> None:
        first = next(iter(self.calibrations().values()))
        if self.sweep is None:
            return
        with warnings.catch_warnings(action="ignore", category=MacrofinWarning):
            for name, values in zip(self.sweep.parameter, self.sweep.values, strict=True):
                for value in values:
                    first.with_values(**{name: value})
        known = ["price_consumption", *self.known_moments()]
        for name in self.sweep.moments:
            if name not in known:
                raise SettingsError(unknown_name("moment", name, known))

    def sweep_labels(self) -> dict[str, Any]:
        """Return each swept parameter's label, name, symbol and unit, and the moments' labels."""
        assert self.sweep
        definitions = {
            name: self._first_calibration().parameter(name) for name in self.sweep.parameter
        }
        labels = {name: moment.label for name, moment in self.known_moments().items()}
        labels["price_consumption"] = "Price-consumption ratio"
        own = self.own_labels()
        return {
            "parameters": [
                (own.get(name, x.label), name, x.symbol, x.unit.name)
                for name, x in definitions.items()
            ],
            "moments": {name: own.get(name, labels[name]) for name in self.sweep.moments},
        }

    def own_labels(self) -> Mapping[str, str]:
        """Return the labels that the user has chosen, by name."""
        return {}

    def _first_calibration(self) -> Calibration:
        with warnings.catch_warnings(action="ignore", category=MacrofinWarning):
            return next(iter(self.calibrations().values()))

    def resolved(self) -> dict[str, Any]:
        with warnings.catch_warnings(action="ignore", category=MacrofinWarning):
            cases = {case: dict(start.values) for case, start in self.calibrations().items()}
        return super().resolved() | {"calibrations_before_estimation": cases}

    def compared_case(self, case: str, name: str, initials: str, sample: Sample) -> Compared:
        """Describe one case for the comparison across papers."""
        return Compared(
            name=name,
            initials=initials,
            results={"Model": f"{case}/comparison"},
            **sample.model_dump(),
        )
