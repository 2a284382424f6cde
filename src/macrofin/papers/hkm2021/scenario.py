"""The settings of a Horvath-Kaszab-Marsal scenario, and the estimates that it needs."""

from typing import Any, ClassVar

from pydantic import Field, field_validator

from macrofin.papers.hkm2021.parameters import DEBT_CASES, PARAMETERS, Equity
from macrofin.papers.overrides import check_overrides
from macrofin.pipeline.scenario import Compared, Estimate, Overrides, Sample, Scenario


class HorvathKaszabMarsalScenario(Scenario):
    """The keys of a scenario file for this paper. The default sample is the paper's."""

    title: ClassVar[str] = "Horvath, Kaszab and Marsal (2021)"

    sample: Sample = Sample(start="1960Q1", end="2007Q4")
    """The quarters of the moments and of the VAR."""
    overrides: Overrides = Field(default_factory=dict)
    """[Parameters](horvath-kaszab-marsal.md#your-own-scenario) to hold fixed, and their values."""
    inflation_limit: float = Field(default=1.0, gt=0)
    """How far mean inflation may lie from zero, in percent a year; 100 lifts the restriction.
    If the overrides leave no way to meet it, the exhibits carry a warning."""
    equity: Equity = "shiller"
    """The stock return in Table A1, unless `stocks` is `own`. `market` is French's, between quarter
    ends; use it for a sample that outlasts Shiller's file."""

    @field_validator("overrides")
    @classmethod
    def _check_overrides(cls, overrides: dict[str, float]) -> dict[str, float]:
        check_overrides(overrides, {name: entry.allowed for name, entry in PARAMETERS.items()})
        if overrides.get("sigma") == 1 or overrides.get("ez") == 1:
            raise ValueError("utility is not defined where sigma or ez is 1. Use 1.001.")
        return overrides

    def may_jump(self) -> tuple[str, ...]:
        return ("*",)  # any number may jump, since the objective has local minima close together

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
        """Return the LaTeX macros for the mean premia, in the data and under varying debt."""
        return {
            "HkmEquityPremiumData": ("table_a1", "mean_equity/data_ours"),
            "HkmEquityPremiumModel": ("table_a1", "mean_equity/varying_debt_ours"),
            "HkmTermPremiumData": ("table_a1", "mean_term_premium/data_ours"),
            "HkmTermPremiumModel": ("table_a1", "mean_term_premium/varying_debt_ours"),
        }

    def findings(self) -> tuple[str, ...]:
        """Return the report's sentences on the premia, and on the shocks behind them."""
        return (
            "Fitted with varying government debt, the model has a mean term premium of "
            "{table_a1[mean_term_premium/varying_debt_ours]:.1f}% and an equity premium of "
            "{table_a1[mean_equity/varying_debt_ours]:.1f}%, against "
            "{table_a1[mean_term_premium/data_ours]:.1f}% and "
            "{table_a1[mean_equity/data_ours]:.1f}% in the data.",
            "Technology shocks give {table_means[varying_debt/term_premium/technology]:.1f} points "
            "of that term premium. With constant debt they give "
            "{table_means[constant_debt/term_premium/technology]:.1f}, and government spending "
            "{table_means[constant_debt/term_premium/spending]:.1f}.",
        )

    def estimates(self) -> dict[str, Estimate]:
        """Return the moments of Table A1 and the monetary VAR, both over the scenario's sample."""
        settings = self.sample.model_dump() | {"seed": self.seed}
        chosen = {"equity": "market"} if self.equity == "market" and self.stocks != "own" else {}
        return {
            "moments": Estimate(panels=("hkm",), settings=settings | chosen),
            "policy_var": Estimate(panels=("hkm",), settings=settings),
        }

    def equity_return(self) -> Equity:
        """Return the measure of equity to use. The user's own returns count as the market's."""
        return "market" if self.stocks == "own" else self.equity

    def migrate_settings(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Accept the archived estimates of release 0.1.0, which did not read Shiller's file.

        Their equity moments use the market return, and the tables say so.
        """
        if "french_monthly" not in stored.get("sources", ()):
            return stored
        return stored | {"sources": sorted({*stored["sources"], "shiller"})}
