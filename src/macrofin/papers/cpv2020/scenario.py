"""Settings of a Campbell-Pflueger-Viceira scenario, and the estimates that they call for."""

from typing import Any, ClassVar

from pydantic import Field, model_validator

from macrofin.calibrations.calibration import Calibration
from macrofin.data.catalogue import Vintage
from macrofin.papers.habit_shared.scenario import HabitScenario
from macrofin.pipeline.scenario import Compared, Estimate, Sample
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


class CampbellPfluegerViceiraScenario(HabitScenario):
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
