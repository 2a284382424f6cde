"""Settings of an Amisano-Tristani scenario, and the estimates that they call for."""

from typing import Any, ClassVar

from pydantic import Field, field_validator

from macrofin.estimation.mcmc.priors import Prior
from macrofin.papers.at2023.archive_key import migrate_parameter, parameter_settings
from macrofin.papers.at2023.parameters import PARAMETERS
from macrofin.papers.overrides import check_overrides
from macrofin.pipeline.scenario import Compared, Estimate, Overrides, Sample, Scenario


class AmisanoTristaniScenario(Scenario):
    """The keys of a scenario file with `paper: at2023`.

    The default sample is that of the paper's 2017 version; the appendix gives none.
    """

    title: ClassVar[str] = "Amisano and Tristani (2023)"

    sample: Sample = Sample(start="1966Q1", end="2008Q4")
    overrides: Overrides = Field(default_factory=dict)  # held fixed, in the table's units

    @field_validator("overrides")
    @classmethod
    def _check_overrides(cls, overrides: dict[str, float]) -> dict[str, float]:
        check_overrides(overrides, {name: spec.allowed for name, spec in PARAMETERS.items()})
        estimated = {n for n, spec in PARAMETERS.items() if isinstance(spec.prior_or_value, Prior)}
        if estimated <= overrides.keys():
            raise ValueError("every parameter is fixed. Leave at least one to estimate.")
        return overrides

    def compared(self) -> tuple[Compared, ...]:
        """Return the model at its posterior mean, for the comparison across papers."""
        model = Compared(
            name=self.title,
            initials="AT",
            results={"Model": "comparison"},
            **self.sample.model_dump(),
        )
        return (model,)

    def headlines(self) -> dict[str, tuple[str, str]]:
        """Return the LaTeX macros for the premia."""
        return {
            "AtTermPremium": ("table_premia", "baseline/term_premium_10y/mean"),
            "AtTermPremiumVolatility": ("table_premia", "baseline/term_premium_10y/sd"),
            "AtEquityPremium": ("table_premia", "baseline/equity_premium/mean"),
        }

    def estimates(self) -> dict[str, Estimate]:
        """Return the posterior and what is filtered at its mean. All have the same settings."""
        settings: dict[str, Any] = {
            "seed": self.seed,
            **self.sample.model_dump(),
            "overrides": self.overrides,
            "parameters": parameter_settings(),
        }
        return {
            "posterior": Estimate(
                panels=("at",), settings=settings, long_run=True, monte_carlo=True
            ),
            "fit": Estimate(panels=("at",), settings=settings),
            "likelihoods": Estimate(panels=("at",), settings=settings, monte_carlo=True),
            "history": Estimate(panels=("at",), settings=settings, archive=False),
            "filters": Estimate(panels=("at",), settings=settings, archive=False, monte_carlo=True),
        }

    def migrate_settings(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Read the priors and fixed values of release 0.1.0, which stored them as text."""
        if not isinstance(parameters := stored.get("parameters"), dict):
            return stored  # another paper's estimate of the same name
        return stored | {"parameters": {n: migrate_parameter(x) for n, x in parameters.items()}}
