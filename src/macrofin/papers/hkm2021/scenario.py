"""Settings of a Horvath-Kaszab-Marsal scenario, and the estimates that they call for."""

from typing import ClassVar

from pydantic import Field, field_validator

from macrofin.papers.hkm2021.parameters import DEBT_CASES, PARAMETERS
from macrofin.pipeline.scenario import Compared, Estimate, Overrides, Sample, Scenario
from macrofin.validation import unknown_name, within

_HERE = "macrofin.papers.hkm2021"


class HorvathKaszabMarsalScenario(Scenario):
    """The default sample is the paper's."""

    title: ClassVar[str] = "Horvath, Kaszab and Marsal (2021)"

    sample: Sample = Sample(start="1960Q1", end="2007Q4")
    overrides: Overrides = Field(default_factory=dict)  # held fixed, and not estimated

    @field_validator("overrides")
    @classmethod
    def _check_overrides(cls, overrides: dict[str, float]) -> dict[str, float]:
        for name, value in overrides.items():
            if name not in PARAMETERS:
                raise ValueError(unknown_name("parameter", name, PARAMETERS))
            if not within(PARAMETERS[name].allowed, value):
                raise ValueError(f"{name} must lie in {PARAMETERS[name].allowed}, not {value:g}.")
        if overrides.get("sigma") == 1 or overrides.get("ez") == 1:
            raise ValueError("utility is not defined where sigma or ez is 1. Use 1.001.")
        return overrides

    def compared(self) -> tuple[Compared, ...]:
        model = Compared(
            name=self.title,
            initials="HKM",
            results={label: f"{case}/comparison" for case, label in DEBT_CASES.items()},
            **self.sample.model_dump(),
        )
        return (model,)

    def headlines(self) -> dict[str, tuple[str, str]]:
        rows = {"EquityPremium": "Mean equity premium", "TermPremium": "Mean term premium"}
        return {
            f"Hkm{name}{source}": ("table_a1", f"{row} | {column}: Ours")
            for name, row in rows.items()
            for source, column in (("Data", "US data"), ("Model", "Varying debt"))
        }

    def estimates(self) -> dict[str, Estimate]:
        settings = self.sample.model_dump() | {"seed": self.seed}
        return {
            name: Estimate(f"{_HERE}.estimates:{name}", ("hkm",), settings)
            for name in ("moments", "policy_var")
        }
