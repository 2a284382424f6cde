"""The settings of a Creal-Wu scenario, and the estimates that it needs."""

from typing import ClassVar

from macrofin.papers.cw2020.inputs import MODELS
from macrofin.pipeline.scenario import Compared, Estimate, Sample, Scenario


class CrealWuScenario(Scenario):
    """The samples of the estimation. The appendix gives none, so the defaults are ours."""

    title: ClassVar[str] = "Creal and Wu (2020)"

    sample: Sample = Sample(start="1959-02", end="2014-06")
    """The months of inflation and consumption growth."""
    yield_sample: Sample = Sample(start="1961-06")
    """The months of the yields, of which the part inside `sample` is used."""

    def yield_dates(self) -> dict[str, str | None]:
        """Return the start and end of the yields, which by default end with `sample`."""
        return {"start": self.yield_sample.start, "end": self.yield_sample.end or self.sample.end}

    def compared(self) -> tuple[Compared, ...]:
        """Return the model for the comparison, over the months that have yields."""
        model = Compared(
            name=self.title,
            initials="CW",
            results={"Model": "comparison"},
            **self.yield_sample.within(self.sample).model_dump(),
        )
        return (model,)

    def headlines(self) -> dict[str, tuple[str, str]]:
        """Return the LaTeX macros for the yield curve's slope and the term premium."""
        return {
            "CwSlopeData": ("table_s3", "data/slope"),
            "CwSlopeModel": ("table_s3", "four_factor/slope"),
            "CwSlopeNoShock": ("table_s3", "four_factor_no_shock/slope"),
            "CwTermPremium": ("table_premia", "four_factor/term_premium"),
            "CwTermPremiumVolatility": ("table_premia", "four_factor/term_premium_sd"),
        }

    def findings(self) -> tuple[str, ...]:
        """Return the report's sentences on the slope, and on the weakly identified premium."""
        return (
            "With a shock to time preference, the four-factor model's yield curve has a mean slope "
            "of {table_s3[four_factor/slope]:.2f} points, against {table_s3[data/slope]:.2f} in "
            "the data and {table_s3[four_factor_no_shock/slope]:.2f} without that shock.",
            "Its five-year term premium is {table_premia[four_factor/term_premium]:.1f}%, and the "
            "two-factor model's is {table_premia[two_factor/term_premium]:.1f}%. The tables give "
            "the ranges that fit the yields about as well.",
        )

    def estimates(self) -> dict[str, Estimate]:
        """Return each model's posterior and factors, and the three results of the fit to yields."""
        settings = {"seed": self.seed, **self.sample.model_dump()}
        estimates = {
            f"{name}_{model}": Estimate(
                panels=("cw_macro",),
                settings=settings,
                archive=name == "posterior",
                monte_carlo=True,
            )
            for model in MODELS
            for name in ("posterior", "factors")
        }
        with_yields = settings | {"yields": self.yield_dates()}
        return estimates | {
            name: Estimate(
                panels=("cw_macro", "cw_yields"),
                settings=with_yields,
                archive=name != "premia",
                monte_carlo=True,
            )
            for name in ("preferences", "term_structure", "premia")
        }
