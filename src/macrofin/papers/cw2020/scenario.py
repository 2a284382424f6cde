"""Settings of a Creal-Wu scenario, and the exhibits that they call for."""

from typing import Any, ClassVar

from macrofin.comparison.quantities import Compared
from macrofin.papers.cw2020.inputs import MODELS
from macrofin.pipeline.scenario import Estimate, Exhibit, Sample, Scenario

_TABLES = {"two_factor": "table_s1", "four_factor": "table_s2"}


class PaperScenario(Scenario):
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
            rests_on=("estimates/term_structure",),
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
                None, ("cw_macro",), settings, archive=name == "posterior", monte_carlo=True
            )
            for model in MODELS
            for name in ("posterior", "factors")
        }
        with_yields = settings | {"yields": self.yield_dates()}
        return estimates | {
            name: Estimate(
                None,
                ("cw_macro", "cw_yields"),
                with_yields,
                archive=name != "premia",
                monte_carlo=True,
            )
            for name in ("preferences", "term_structure", "premia")
        }

    def exhibits(self) -> dict[str, Exhibit]:
        def exhibit(function: str, *estimates: str, **arguments: Any) -> Exhibit:
            needs = tuple(f"estimates/{name}" for name in estimates)
            return Exhibit(f"macrofin.papers.cw2020.{function}", needs, arguments)

        def solved(function: str, **arguments: Any) -> Exhibit:
            name = f"macrofin.papers.cw2020.{function}"
            return Exhibit(name, ("solutions",), arguments, rests_on=("estimates/preferences",))

        def posterior_table(model: str) -> Exhibit:
            function = "macrofin.papers.cw2020.exhibits.posterior_tables:posterior"
            arguments = {"model": model, "exhibit": _TABLES.get(model, "")}
            needs = (f"estimates/posterior_{model}",)
            return Exhibit(function, needs, arguments, shows_published=model in _TABLES)

        def by_model(function: str, estimate: str, model: str) -> Exhibit:
            return exhibit(f"figures:{function}", f"{estimate}_{model}", model=model)

        return {
            "figure_s1": solved("figures:existence", model="two_factor"),
            "figure_s2": solved("figures:existence", model="four_factor"),
            "table_existence": solved("tables:existence"),
            "table_s1": posterior_table("two_factor"),
            "figure_s3": by_model("densities", "posterior", "two_factor"),
            "figure_s4": by_model("factors", "factors", "two_factor"),
            "table_s2": posterior_table("four_factor"),
            "figure_s6": by_model("densities", "posterior", "four_factor"),
            "figure_s7": by_model("factors", "factors", "four_factor"),
            "table_gaussian": posterior_table("gaussian"),
            "table_preferences": exhibit("tables:preferences", "preferences"),
            "table_s3": exhibit("tables:mean_yields", "term_structure"),
            "figure_s5": exhibit("figures:level_and_slope", "premia"),
            "table_premia": exhibit("tables:premia", "term_structure"),
            "figure_premia": exhibit("figures:premia", "premia"),
            "table_yields": solved("tables:model_yields"),
            "table_simulated": solved("tables:simulated"),
        }
