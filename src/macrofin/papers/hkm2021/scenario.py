"""Settings of a Horvath-Kaszab-Marsal scenario, and the exhibits that they call for."""

from typing import ClassVar

from pydantic import Field, field_validator

from macrofin.comparison.quantities import Compared
from macrofin.papers.hkm2021.parameters import DEBT_CASES, PARAMETERS
from macrofin.pipeline.scenario import Estimate, Exhibit, Overrides, Sample, Scenario
from macrofin.validation import unknown_name, within

_HERE = "macrofin.papers.hkm2021"


class PaperScenario(Scenario):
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
            rests_on=("estimates/moments",),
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

    def exhibits(self) -> dict[str, Exhibit]:
        def of_model(function: str, *needs: str, published: bool = False) -> Exhibit:
            each = dict.fromkeys(need.format(case) for need in needs for case in DEBT_CASES)
            return Exhibit(
                f"{_HERE}.{function}",
                tuple(each),
                rests_on=("estimates/moments",),
                shows_published=published,
            )

        return {
            "table_a1": of_model(
                "tables:table_a1", "estimates/moments", "{}/model", published=True
            ),
            "table_parameters": of_model("tables:parameter_table", "{}/fit"),
            "figure_responses": of_model(
                "figures:responses", "estimates/policy_var", "{}/policy_responses"
            ),
            "figure_premia": of_model("figures:premia", "{}/model"),
            "figure_simple_model": Exhibit(f"{_HERE}.figures:simple_model", ("simple_model",)),
            "figure_determinacy": Exhibit(f"{_HERE}.figures:determinacy", ("simple_model",)),
        }
