"""Settings of an Amisano-Tristani scenario, and the exhibits that they call for."""

from typing import Any, ClassVar

from pydantic import Field, field_validator

from macrofin.comparison.quantities import Compared
from macrofin.papers.at2023.parameters import HORIZONS, PARAMETERS, check_overrides
from macrofin.pipeline.scenario import Estimate, Exhibit, Overrides, Sample, Scenario


class PaperScenario(Scenario):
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
            rests_on=("estimates/posterior",),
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
            "posterior": Estimate(None, ("at",), settings, long_run=True, monte_carlo=True),
            "fit": Estimate(None, ("at",), settings),
            "likelihoods": Estimate(None, ("at",), settings, monte_carlo=True),
            "history": Estimate(None, ("at",), settings, archive=False),
            "filters": Estimate(None, ("at",), settings, archive=False, monte_carlo=True),
        }

    def exhibits(self) -> dict[str, Exhibit]:
        def exhibit(
            function: str, *needs: str, published: bool = False, **arguments: Any
        ) -> Exhibit:
            return Exhibit(
                f"macrofin.papers.at2023.{function}",
                tuple(f"estimates/{need}" if need in self.estimates() else need for need in needs),
                arguments,
                rests_on=("estimates/posterior",),
                shows_published=published,
            )

        decompositions = {
            name: exhibit(
                "tables:decomposition", "solution", published=True, exhibit=name, quarters=n
            )
            for name, n in zip(("table_b2", "table_b3", "table_b4"), HORIZONS, strict=True)
        }
        return {
            "table_posterior": exhibit(
                "posterior_table:posterior_table", "posterior", "fit", published=True
            ),
            "figure_posterior": exhibit("figures:densities", "posterior"),
            "table_moments": exhibit("tables:moments", "solution", "fit"),
            "figure_regimes": exhibit("figures:regimes", "history", "panels/recessions"),
            "figure_shock_responses": exhibit("figures:shock_responses", "solution"),
            "figure_regime_responses": exhibit("figures:regime_responses", "solution"),
            "table_b1": exhibit("tables:likelihoods", "likelihoods", published=True),
            "figure_b1": exhibit("figures:likelihoods", "filters"),
            "figure_b2": exhibit("figures:states", "filters"),
            **decompositions,
            "figure_c1": exhibit("figures:excess_returns", "history"),
            "table_premia": exhibit("tables:premia", "solution"),
        }
