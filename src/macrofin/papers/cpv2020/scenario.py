"""The settings of a Campbell-Pflueger-Viceira scenario, and the estimates that it needs."""

import warnings
from typing import Any, ClassVar

from pydantic import Field, model_validator

from macrofin.calibrations.calibration import Calibration
from macrofin.data.catalogue import Vintage
from macrofin.errors import MacrofinWarning
from macrofin.habit.macro.reduced_form import CORRELATIONS, SLOPES, VOLATILITIES
from macrofin.papers.cpv2020.constants import PERIODS
from macrofin.papers.cpv2020.uncertainty import other_draws_note
from macrofin.papers.habit_shared.scenario import HabitScenario
from macrofin.pipeline.scenario import Compared, Estimate, Sample, with_start
from macrofin.pipeline.settings import Settings

_SAMPLES = {"period1": ("1979Q3", "2001Q1"), "period2": ("2001Q2", "2011Q4")}


class Period(Settings):
    """One period's calibrations and sample."""

    calibration: str
    """A shipped calibration, or the path of a file."""
    restricted_calibration: str
    """The calibration with θ1 = θ2 = 0, which overrides of those two leave alone."""
    sample: Sample
    """The quarters of the period."""
    overrides: dict[str, Any] = Field(default_factory=dict)
    """Applied after the scenario's own."""


class CampbellPfluegerViceiraScenario(HabitScenario):
    """The keys of a cpv2020 scenario file. The defaults are the paper's."""

    title: ClassVar[str] = "Campbell, Pflueger and Viceira (2020)"
    model: ClassVar[str] = "reduced_form"
    bond_quarters: ClassVar[int] = 20

    vintage: Vintage = "2009"
    period1: Period
    """The first period, with the four keys below."""
    period2: Period
    """The second period, likewise."""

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
            if isinstance(period, dict):
                period = defaults | {key: x for key, x in period.items() if x is not None}
                period["sample"] = with_start(period["sample"], start)
            filled[name] = period
        return filled

    def periods(self) -> dict[str, Period]:
        """Return the settings of period1 and period2."""
        return {name: getattr(self, name) for name in PERIODS}

    def calibrations(self) -> dict[str, Calibration]:
        """Return four cases: each period, and its restricted variant with θ1 = θ2 = 0."""
        cases = {}
        for name, period in self.periods().items():
            overrides = self.overrides | period.overrides
            cases[name] = self.load(period.calibration, overrides)
            free = {
                key: value for key, value in overrides.items() if key not in ("theta1", "theta2")
            }
            cases[f"{name}_restricted"] = self.load(period.restricted_calibration, free)
        return cases

    def validate_files(self) -> None:
        super().validate_files()
        given = {*self.overrides, *self.period1.overrides, *self.period2.overrides}
        unused = [n for n in (*SLOPES, *VOLATILITIES, *CORRELATIONS, "omitted_root") if n in given]
        if unused and self.parameters == "estimated":
            message = (
                f"The override of {', '.join(unused)} has no effect, since 'parameters: estimated' "
                "estimates the slopes, the shocks and the root left out."
            )
            warnings.warn(message, MacrofinWarning, stacklevel=2)

    def var_estimate(self, case: str) -> str:
        """Name the VAR of the case's period, which its restricted variant shares."""
        return f"var_{case.removesuffix('_restricted')}"

    @property
    def recovered(self) -> bool:
        """Whether period 2 uses the parameters that we recovered from the published moments."""
        return self.parameters == "published" and self.period2.calibration == "cpv2020_period2"

    def description(self, name: str) -> str:
        """Return the end of the exhibits' notes, with a caution if parameters are recovered."""
        description = super().description(name)
        if not self.recovered:
            return description
        return f"{description} The baseline parameters of period 2 are recovered, not published."

    def may_jump(self) -> tuple[str, ...]:
        # Distant points fit almost equally well, so rounding can change which one the search picks.
        return ("*",) if self.parameters == "estimated" else ()

    def compared(self) -> tuple[Compared, ...]:
        """Return both periods' models, for the comparison across papers."""
        first, second = f"{self.title}, period 1", f"{self.title}, period 2"
        if self.recovered:
            second += " (recovered parameters)"
        return (
            self.compared_case("period1", first, "CPV 1", self.period1.sample),
            self.compared_case("period2", second, "CPV 2", self.period2.sample),
        )

    def headlines(self) -> dict[str, tuple[str, str]]:
        """Return macros such as CpvBondBetaModelLate, each with its table and its number's key."""
        rows = {
            "EquityPremium": ("table_2", "returns/equity_premium"),
            "TermPremium": ("table_3", "returns/nominal_bond_premium"),
            "BondBeta": ("table_4", "comovement/nominal_bond_beta"),
        }
        columns = {
            "DataEarly": "period1_data",
            "DataLate": "period2_data",
            "ModelEarly": "period1_model",
            "ModelLate": "period2_model",
        }
        return {
            f"Cpv{name}{suffix}": (table, f"{row}/{column}")
            for name, (table, row) in rows.items()
            for suffix, column in columns.items()
        }

    def findings(self) -> tuple[str, ...]:
        """Return the report's sentences on the comovement of bonds and stocks."""
        beta, gap = "comovement/nominal_bond_beta", "gap/inflation_gap_correlation"

        def change(row: str, source: str) -> str:
            early, late = (f"{{table_4[{row}/{period}_{source}]:.2f}}" for period in PERIODS)
            return f"from {early} to {late}"

        sentences = (
            "Between the two periods, the stock beta of nominal bonds goes "
            f"{change(beta, 'data')} in the data, and {change(beta, 'model')} in the model.",
            "The paper traces this to the correlation of inflation with the output gap, which goes "
            f"{change(gap, 'data')} in the data, and {change(gap, 'model')} in the model.",
        )
        if self.parameters == "published":
            return sentences
        fit = (
            "Our search reaches objectives of {table_1[fit/objective/period1_value]:.0f} and "
            "{table_1[fit/objective/period2_value]:.0f} in the two periods."
        )
        return (*sentences, f"{fit} {other_draws_note()}")

    def estimates(self) -> dict[str, Estimate]:
        """Return the panels and settings of each estimate that cpv2020.smk makes from the data."""
        whole = {"start": self.period1.sample.start, "end": self.period2.sample.end}
        estimates = {
            "detrending": Estimate(panels=("macro", "consumption"), settings=whole),
            "detrended": Estimate(panels=("macro", "consumption"), settings=whole, archive=False),
            "beta_filter": Estimate(panels=("daily",), settings=whole),
            "filtered_betas": Estimate(panels=("daily",), settings=whole, archive=False),
        }
        for name, period in self.periods().items():
            sample = period.sample.model_dump()
            estimates |= {
                f"var_{name}": Estimate(panels=("macro",), settings={"seed": self.seed, **sample}),
                f"returns_{name}": Estimate(panels=("macro", "returns_5y"), settings=sample),
                f"macro_{name}": Estimate(panels=("macro", "consumption"), settings=sample),
            }
        return estimates
