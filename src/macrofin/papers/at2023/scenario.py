"""The settings of an Amisano-Tristani scenario, and the estimates that it needs."""

from typing import Any, ClassVar

from pydantic import Field, field_validator

from macrofin.estimation.mcmc.priors import Prior
from macrofin.papers.at2023.archive_key import migrate_parameter, parameter_settings
from macrofin.papers.at2023.parameters import PARAMETERS, PUBLISHED_PREFERENCES
from macrofin.papers.overrides import check_overrides
from macrofin.pipeline.scenario import Compared, Estimate, Overrides, Sample, Scenario


def _estimated() -> set[str]:
    return {name for name, spec in PARAMETERS.items() if isinstance(spec.prior_or_value, Prior)}


class AmisanoTristaniScenario(Scenario):
    """The keys of a scenario file with `paper: at2023`.

    The default sample is that of the paper's 2017 version; the appendix gives none.
    """

    title: ClassVar[str] = "Amisano and Tristani (2023)"

    sample: Sample = Sample(start="1966Q1", end="2008Q4")
    """The quarters of the likelihood."""
    overrides: Overrides = Field(default_factory=dict)
    """[Parameters](amisano-tristani.md#settings) to hold fixed, in the posterior table's units."""

    @field_validator("overrides")
    @classmethod
    def _check_overrides(cls, overrides: dict[str, float]) -> dict[str, float]:
        check_overrides(overrides, {name: spec.allowed for name, spec in PARAMETERS.items()})
        if _estimated() <= overrides.keys():
            raise ValueError("every parameter is fixed. Leave at least one to estimate.")
        return overrides

    @property
    def restricted_overrides(self) -> dict[str, float]:
        """The parameters held fixed at the restricted mode: `overrides` and the published γ, ψ, h.

        It is empty, and there is no restricted mode, if the scenario itself fixes one of those
        three or estimates no other parameter.
        """
        estimated = _estimated() - self.overrides.keys()
        has_mode = estimated > PUBLISHED_PREFERENCES.keys()
        return self.overrides | PUBLISHED_PREFERENCES if has_mode else {}

    def compared(self) -> tuple[Compared, ...]:
        """Return the model at its posterior's centre, for the comparison across papers."""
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

    def findings(self) -> tuple[str, ...]:
        """Return the report's sentences on bond premia by regime and by kind of preferences."""

        def bond(case: str, column: str) -> str:
            return f"{{table_premia[{case}/excess_return_10y/{column}]:.1f}}%"

        return (
            f"A 10-year bond's expected excess return is {bond('baseline', 'calm')} a year when "
            f"technology is calm, and {bond('baseline', 'volatile')} when it is volatile.",
            f"Its mean of {bond('baseline', 'mean')} becomes {bond('no_habits', 'mean')} without "
            f"habits, and {bond('expected_utility', 'mean')} under expected utility. These are our "
            "estimates, since the appendix prints few of the authors'.",
        )

    def estimates(self) -> dict[str, Estimate]:
        """Declare the estimates from data: the posterior, filtered results and restricted mode."""
        settings: dict[str, Any] = {
            "seed": self.seed,
            **self.sample.model_dump(),
            "overrides": self.overrides,
            "parameters": parameter_settings(),
        }
        estimates = {
            "posterior": Estimate(
                panels=("at",), settings=settings, long_run=True, monte_carlo=True
            ),
            "fit": Estimate(panels=("at",), settings=settings),
            "likelihoods": Estimate(panels=("at",), settings=settings, monte_carlo=True),
            "history": Estimate(panels=("at",), settings=settings, archive=False),
            "filters": Estimate(panels=("at",), settings=settings, archive=False, monte_carlo=True),
        }
        if held := self.restricted_overrides:
            estimates["restricted"] = Estimate(
                panels=("at",),
                settings=settings | {"overrides": held},
                long_run=True,
                monte_carlo=True,  # which mode a search finds can depend on rounding
            )
        return estimates

    def migrate_settings(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Read the priors and fixed values of release 0.1.0, which stored them as text."""
        if not isinstance(parameters := stored.get("parameters"), dict):
            return stored  # another paper's estimate of the same name
        return stored | {"parameters": {n: migrate_parameter(n, x) for n, x in parameters.items()}}
