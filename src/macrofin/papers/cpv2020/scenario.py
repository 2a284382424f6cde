"""Settings of a Campbell-Pflueger-Viceira scenario, and the exhibits that they call for."""

from typing import Any, ClassVar

from pydantic import Field, model_validator

from macrofin.calibrations.calibration import Calibration
from macrofin.comparison.quantities import Compared
from macrofin.data.catalogue import Vintage
from macrofin.papers.habit_shared.scenario import HabitScenario
from macrofin.pipeline.scenario import Estimate, Exhibit, Sample
from macrofin.pipeline.settings import Settings

PERIODS = ("period1", "period2")
_SAMPLES = {"period1": ("1979Q3", "2001Q1"), "period2": ("2001Q2", "2011Q4")}
_ESTIMATES = "macrofin.papers.cpv2020.data_moments"
_VAR = "macrofin.papers.cpv2020.var:var"


class Period(Settings):
    calibration: str
    restricted_calibration: str  # with theta1 = theta2 = 0
    sample: Sample
    overrides: dict[str, Any] = Field(default_factory=dict)


class PaperScenario(HabitScenario):
    """The defaults are the paper's."""

    title: ClassVar[str] = "Campbell, Pflueger and Viceira (2020)"
    model: ClassVar[str] = "reduced_form"
    bond_quarters: ClassVar[int] = 20

    vintage: Vintage = "2009"
    period1: Period
    period2: Period

    @model_validator(mode="before")
    @classmethod
    def _fill_in_periods(cls, given: dict[str, Any]) -> dict[str, Any]:
        filled = dict(given)
        for name, (start, end) in _SAMPLES.items():
            defaults = {
                "calibration": f"cpv2020_{name}",
                "restricted_calibration": f"cpv2020_{name}_restricted",
                "sample": {"start": start, "end": end},
            }
            period = given.get(name) or {}
            filled[name] = defaults | period if isinstance(period, dict) else period
        return filled

    def periods(self) -> dict[str, Period]:
        return {name: getattr(self, name) for name in PERIODS}

    def calibrations(self) -> dict[str, Calibration]:
        cases = {}
        for name, period in self.periods().items():
            overrides = self.overrides | period.overrides
            cases[name] = self.load(period.calibration, overrides)
            free = {
                key: value for key, value in overrides.items() if key not in ("theta1", "theta2")
            }
            cases[f"{name}_restricted"] = self.load(period.restricted_calibration, free)
        return cases

    def var_estimate(self, case: str) -> str:
        return f"var_{case.removesuffix('_restricted')}"

    def estimation_needs(self) -> tuple[str, ...]:
        return tuple(f"estimates/var_{name}" for name in PERIODS)

    @property
    def recovered(self) -> bool:
        return self.parameters == "published" and self.period2.calibration == "cpv2020_period2"

    def description(self, name: str, effort: str) -> str:
        caution = "The baseline parameters of period 2 are recovered, not published. "
        return caution * self.recovered + super().description(name, effort)

    def compared(self) -> tuple[Compared, ...]:
        first = f"{self.title}, period 1"
        second = f"{self.title}, period 2" + " (recovered parameters)" * self.recovered
        return (
            self.compared_case("period1", first, "CPV 1", self.period1.sample),
            self.compared_case("period2", second, "CPV 2", self.period2.sample),
        )

    def headlines(self) -> dict[str, tuple[str, str]]:
        rows = {
            "EquityPremium": ("table_2", "Excess returns: Premium"),
            "TermPremium": ("table_3", "Excess returns: Premium"),
            "BondBeta": ("table_4", "Bond and stock returns: Bond beta"),
        }
        return {
            f"Cpv{name}{source}{word}": (table, f"{row} | Period {number}: {source}")
            for name, (table, row) in rows.items()
            for source in ("Data", "Model")
            for number, word in ((1, "Early"), (2, "Late"))
        }

    def estimates(self) -> dict[str, Estimate]:
        def estimate(
            function: str, *panels: str, archive: bool = True, **settings: Any
        ) -> Estimate:
            return Estimate(f"{_ESTIMATES}:{function}", panels, settings, archive)

        whole: dict[str, Any] = {"start": self.period1.sample.start, "end": self.period2.sample.end}
        estimates = {
            "detrending": estimate("detrending", "macro", "consumption", **whole),
            "detrended": estimate("detrended", "macro", "consumption", archive=False, **whole),
            "beta_filter": estimate("beta_filter", "daily", **whole),
            "filtered_betas": estimate("filtered_betas", "daily", archive=False, **whole),
        }
        for name, period in self.periods().items():
            sample = period.sample.model_dump()
            estimates |= {
                f"var_{name}": Estimate(_VAR, ("macro",), {"seed": self.seed, **sample}),
                f"returns_{name}": estimate("returns", "macro", "returns_5y", **sample),
                f"macro_{name}": estimate("macro_dynamics", "macro", "consumption", **sample),
            }
        return estimates

    def exhibits(self) -> dict[str, Exhibit]:
        labels = {name: f"Period {name[-1]}" for name in PERIODS}

        def with_model(function: str, *needs: str, **arguments: Any) -> Exhibit:
            both = [need.format(period) for need in needs for period in PERIODS]
            return self.model_exhibit(f"cpv2020.{function}", *both, **arguments)

        def from_data(function: str, *estimates: str) -> Exhibit:
            needs = tuple(f"estimates/{name}" for name in estimates)
            return Exhibit(f"macrofin.papers.cpv2020.{function}", needs)

        def parameter_table(case: str, title: str) -> Exhibit:
            estimation = [f"{case}/estimation"] if self.parameters == "estimated" else []
            return with_model(
                "parameter_table:table", f"{case}/parameters", *estimation, title=title
            )

        def responses(case: str, shock: int) -> Exhibit:
            restricted = case.endswith("restricted")
            need = f"{case}/var_responses"
            return with_model("figures:responses", need, shock=shock, restricted=restricted)

        model, returns = "{}/comovement", "estimates/returns_{}"
        return {
            "table_1": parameter_table("{}", "Parameters"),
            "table_2": with_model("tables:table_2", model, returns),
            "table_3": with_model("tables:table_3", model, returns),
            "table_4": with_model("tables:table_4", model, returns, "estimates/var_{}"),
            "table_5": with_model("tables:table_5", model),
            "figure_1": from_data("figures:figure_1", "filtered_betas"),
            **{f"figure_{3 + shock}": responses("{}", shock) for shock in range(3)},
            "table_a1": from_data("tables:table_a1", "detrending"),
            "figure_a1": from_data("figures:figure_a1", "detrended"),
            "table_f6": from_data("tables:table_f6", "beta_filter"),
            "table_g1": with_model("tables:table_g1", model, "estimates/macro_{}"),
            "table_g2": with_model("tables:table_g2", model, returns),
            "table_g3": with_model("tables:table_g3", model),
            "table_g4": parameter_table("{}_restricted", "Parameters with θ1 = θ2 = 0"),
            **{f"figure_g{2 + shock}": responses("{}_restricted", shock) for shock in range(3)},
            **self.optional_exhibits(labels),
        }
