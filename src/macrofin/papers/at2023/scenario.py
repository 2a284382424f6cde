"""Settings of an Amisano-Tristani scenario, and the estimates that they call for."""

from typing import Any, ClassVar

from pydantic import Field, field_validator

from macrofin.papers.at2023.parameters import HORIZONS, PARAMETERS, check_overrides
from macrofin.pipeline.scenario import Compared, Estimate, Overrides, Sample, Scenario


class AmisanoTristaniScenario(Scenario):
    """The default sample is that of the paper's 2017 version; the appendix gives none."""

    title: ClassVar[str] = "Amisano and Tristani (2023)"

    sample: Sample = Sample(start="1966Q1", end="2008Q4")
    overrides: Overrides = Field(default_factory=dict)  # held fixed, in the table's units

    @field_validator("overrides")
    @classmethod
    def _check_overrides(cls, overrides: dict[str, float]) -> dict[str, float]:
        check_overrides(overrides)
        return overrides

    def compared(self) -> tuple[Compared, ...]:
        model = Compared(
            name=self.title,
            initials="AT",
            results={"Model": "comparison"},
            **self.sample.model_dump(),
        )
        return (model,)

    def headlines(self) -> dict[str, tuple[str, str]]:
        premium = "Baseline: Term premium, 10-year bond"
        return {
            "AtTermPremium": ("table_premia", f"{premium} | Mean"),
            "AtTermPremiumVolatility": ("table_premia", f"{premium} | s.d."),
            "AtEquityPremium": ("table_premia", "Baseline: Equity premium | Mean"),
        }

    def estimates(self) -> dict[str, Estimate]:
        # With the priors among the settings, no stored run outlives an edit of parameters.py.
        given = {name: str(entry.given) for name, entry in PARAMETERS.items()}
        settings: dict[str, Any] = {
            "seed": self.seed,
            **self.sample.model_dump(),
            "overrides": self.overrides,
        }
        settings["parameters"] = given
        return {
            "posterior": Estimate(
                panels=("at",), settings=settings, long_run=True, monte_carlo=True
            ),
            "fit": Estimate(panels=("at",), settings=settings),
            "likelihoods": Estimate(panels=("at",), settings=settings, monte_carlo=True),
            "history": Estimate(panels=("at",), settings=settings, archive=False),
            "filters": Estimate(panels=("at",), settings=settings, archive=False, monte_carlo=True),
        }
