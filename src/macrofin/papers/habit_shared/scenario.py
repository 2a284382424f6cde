"""What the scenarios of the habit papers have in common."""

import warnings
from typing import Any, ClassVar, Literal

from pydantic import Field

from macrofin.calibrations.calibration import Calibration
from macrofin.calibrations.load import load_calibration
from macrofin.errors import MacrofinWarning, SettingsError
from macrofin.habit.numerics import DEFAULT_TOLERANCE, Numerics
from macrofin.pipeline.scenario import Compared, Sample, Scenario
from macrofin.pipeline.settings import Settings
from macrofin.validation import unknown_name

SWEEP_MOMENTS = (
    "price_consumption",
    *(f"equity_{name}" for name in ("volatility", "premium", "sharpe")),
    *(
        f"{asset}_{name}"
        for asset in ("nominal_bond", "real_bond", "breakeven")
        for name in ("volatility", "premium", "sharpe", "beta", "correlation")
    ),
    "forward_breakeven_volatility",
)


class Sweep(Settings):
    """Moments against one parameter, in the papers' units."""

    parameter: str
    values: tuple[float, ...] = Field(min_length=2, max_length=1000)
    moments: tuple[str, ...] = Field(
        default=("price_consumption", "equity_premium", "equity_volatility", "breakeven_beta"),
        min_length=1,
        max_length=12,
    )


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
    """`parameter`, `values` and `moments` of [a sweep](scenarios.md#a-sweep-over-one-parameter)."""

    def calibrations(self) -> dict[str, Calibration]:
        """Return each case's calibration before any estimation."""
        raise NotImplementedError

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
            for value in self.sweep.values:
                first.with_values(**{self.sweep.parameter: value})
        for name in self.sweep.moments:
            if name not in SWEEP_MOMENTS:
                raise SettingsError(unknown_name("moment", name, SWEEP_MOMENTS))

    def sweep_labels(self, parameter: str) -> dict[str, str]:
        """Return the title and the axis label of the figure that sweeps over `parameter`."""
        with warnings.catch_warnings(action="ignore", category=MacrofinWarning):
            definition = next(iter(self.calibrations().values())).parameter(parameter)
        symbol = f"${definition.symbol}$" if definition.symbol else parameter
        title = definition.label if definition.label == parameter else definition.label.lower()
        return {"title": title, "axis": f"{symbol} ({definition.unit.name})"}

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
