"""Settings of a Horvath-Kaszab-Marsal scenario, and the estimates that they call for."""

from typing import ClassVar

from pydantic import Field, field_validator

from macrofin.papers.hkm2021.parameters import DEBT_CASES, PARAMETERS
from macrofin.papers.overrides import check_overrides
from macrofin.pipeline.scenario import Compared, Estimate, Overrides, Sample, Scenario


class HorvathKaszabMarsalScenario(Scenario):
    """The keys of a scenario file for this paper. The default sample is the paper's."""

    title: ClassVar[str] = "Horvath, Kaszab and Marsal (2021)"

    sample: Sample = Sample(start="1960Q1", end="2007Q4")
    overrides: Overrides = Field(default_factory=dict)  # held fixed, and not estimated

    @field_validator("overrides")
    @classmethod
    def _check_overrides(cls, overrides: dict[str, float]) -> dict[str, float]:
        check_overrides(overrides, {name: entry.allowed for name, entry in PARAMETERS.items()})
        if overrides.get("sigma") == 1 or overrides.get("ez") == 1:
            raise ValueError("utility is not defined where sigma or ez is 1. Use 1.001.")
        return overrides

    def may_jump(self) -> tuple[str, ...]:
        return ("*",)  # the objective has neighbouring minima

    def compared(self) -> tuple[Compared, ...]:
        """Return the extended model, with a row for each debt case."""
        model = Compared(
            name=self.title,
            initials="HKM",
            results={label: f"{case}/comparison" for case, label in DEBT_CASES.items()},
            **self.sample.model_dump(),
        )
        return (model,)

    def headlines(self) -> dict[str, tuple[str, str]]:
        """Return the macros for the mean premia, in the data and under varying debt."""
        return {
            "HkmEquityPremiumData": ("table_a1", "mean_equity/data_ours"),
            "HkmEquityPremiumModel": ("table_a1", "mean_equity/varying_debt_ours"),
            "HkmTermPremiumData": ("table_a1", "mean_term_premium/data_ours"),
            "HkmTermPremiumModel": ("table_a1", "mean_term_premium/varying_debt_ours"),
        }

    def estimates(self) -> dict[str, Estimate]:
        """Return the moments of Table A1 and the monetary VAR, both over the scenario's sample."""
        estimate = Estimate(
            panels=("hkm",), settings=self.sample.model_dump() | {"seed": self.seed}
        )
        return {"moments": estimate, "policy_var": estimate}
