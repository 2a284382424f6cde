"""Settings of a Creal-Wu scenario, and the estimates that they call for."""

from typing import Any, ClassVar

from macrofin.papers.cw2020.inputs import MODELS
from macrofin.pipeline.scenario import Compared, Estimate, Sample, Scenario

_TABLES = {"two_factor": "table_s1", "four_factor": "table_s2"}


class CrealWuScenario(Scenario):
    """The appendix gives no sample, so the defaults are ours."""

    title: ClassVar[str] = "Creal and Wu (2020)"

    sample: Sample = Sample(start="1959-02", end="2014-06")  # of inflation and consumption growth
    yield_sample: Sample = Sample(start="1961-06")  # of which the part inside `sample` is used

    def yield_dates(self) -> dict[str, str | None]:
        return {"start": self.yield_sample.start, "end": self.yield_sample.end or self.sample.end}

    def compared(self) -> tuple[Compared, ...]:
        model = Compared(
            name=self.title,
            initials="CW",
            results={"Model": "comparison"},
            **self.yield_sample.within(self.sample).model_dump(),
        )
        return (model,)

    def headlines(self) -> dict[str, tuple[str, str]]:
        shock = "With the preference shock: Four factors"
        return {
            "CwSlopeData": ("table_s3", "Data | Slope"),
            "CwSlopeModel": ("table_s3", f"{shock} | Slope"),
            "CwSlopeNoShock": ("table_s3", "Without the preference shock: Four factors | Slope"),
            "CwTermPremium": ("table_premia", f"{shock} | Term premium: Mean"),
            "CwTermPremiumVolatility": ("table_premia", f"{shock} | Term premium: s.d."),
        }

    def estimates(self) -> dict[str, Estimate]:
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
