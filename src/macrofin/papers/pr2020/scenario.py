"""The settings of a Pflueger-Rinaldi scenario, and the estimates from data that it needs."""

from typing import Any, ClassVar, Self

from pydantic import Field, model_validator

from macrofin.calibrations.calibration import Calibration
from macrofin.data.catalogue import Vintage
from macrofin.habit.news import EventStudy, two_policy_shocks
from macrofin.papers.habit_shared.scenario import HabitScenario
from macrofin.pipeline.own_data import OwnData
from macrofin.pipeline.scenario import Compared, Estimate, LeftOut, Opening, Sample


class PfluegerRinaldiScenario(HabitScenario):
    """The keys of a scenario with `paper: pr2020`. The defaults are the paper's."""

    title: ClassVar[str] = "Pflueger and Rinaldi (2020)"
    model: ClassVar[str] = "new_keynesian"
    bond_quarters: ClassVar[int] = 40

    calibration: str = "pr2020"
    """A shipped calibration, or the path of [a file](scenarios.md#calibration-files)."""
    vintage: Vintage = "2012"
    sample: Sample = Sample(start="2001Q2", end="2019Q2")
    """The quarters of the VECM and of the moments of returns."""
    fomc_sample: Sample = Sample(start="2001-01-01", end="2019-03-31")
    """The FOMC meetings of the regressions."""
    crisis_sample: Sample = Sample(start="2008-10-01", end="2009-12-31")
    """The meetings of Table A3."""
    leave_out: LeftOut = ()
    """Years and quarters to [drop](inference.md#leaving-quarters-out) from all three samples."""
    own_data: OwnData | None = None
    """[Files of your own](own-data.md), in place of all US data."""
    fomc_short_term_bp: float = Field(default=4.3, ge=0.1, le=100)
    """The standard deviation of short-term policy news on FOMC days, in basis points."""
    fomc_long_term_bp: float = Field(default=3.3, ge=0.1, le=100)
    """The same for long-term policy news."""
    extensions: bool = False
    """Adds [four exhibits](scenarios.md#the-latest-data-and-the-filtered-history) of our own."""

    @model_validator(mode="after")
    def _check_own_data(self) -> Self:
        if self.own_data:
            self.own_data.check_columns()
        if self.own_data and self.extensions:
            raise ValueError("the extensions use US dates and recessions, so not with own_data.")
        return self

    def own_files(self) -> OwnData | None:
        return self.own_data

    def event_study(self) -> EventStudy:
        return two_policy_shocks(self.fomc_short_term_bp, self.fomc_long_term_bp)

    def has_crisis(self) -> bool:
        """Whether Table A3 is made. With the user's own data it needs a `crisis_sample`."""
        return bool(self.crisis_sample.start or self.crisis_sample.end)

    def calibrations(self) -> dict[str, Calibration]:
        """Return the calibration of the only case, "baseline"."""
        return {"baseline": self.load(self.calibration, self.overrides)}

    def var_estimate(self, case: str) -> str:
        """Return the name of the estimate that holds the VECM."""
        return "var"

    def model_settings(self, result: str) -> dict[str, Any] | None:
        changed = bool(self.overrides) or self.calibration != self.paper
        # A changed calibration on the paper's grid can give a warning that names the scenario, so
        # its results cannot be shared with other scenarios.
        warning_names_scenario = changed and self.numerics == "paper"
        if warning_names_scenario or result.startswith(("baseline/parameters", "baseline/sweep")):
            return None
        samples = {"sample", "fomc_sample", "crisis_sample", "leave_out"}
        sources = {"vintage", "surprises", "stocks", "own_data"}
        shown = {"label", "scenario_note", "exhibits", "extensions", "compare_numerics", "sweep"}
        return self.model_dump(exclude=samples | sources | shown)

    def may_jump(self) -> tuple[str, ...]:
        return ("table_1/*/grid",)

    def compared(self) -> tuple[Compared, ...]:
        """Return the model for the comparison across papers."""
        if self.own_data:  # the comparison is with US data
            return ()
        return (self.compared_case("baseline", self.title, "PR", self.sample),)

    def headlines(self) -> dict[str, tuple[str, str]]:
        """Return LaTeX macro names, each with the table and the key of the number it prints."""
        return {
            "PrEquityPremium": ("table_2", "equity/premium/model"),
            "PrEquityVolatility": ("table_2", "equity/volatility/model"),
            "PrBreakevenBeta": ("table_2", "breakeven/beta/model"),
            "PrFundsSlopeData": ("table_4", "funds_surprise/data"),
            "PrFundsSlope": ("table_4", "funds_surprise/overall"),
            "PrFundsSlopeRiskPremium": ("table_4", "funds_surprise/risk_premium"),
            "PrBreakevenSlopeData": ("table_4", "breakeven_change/data"),
            "PrBreakevenSlope": ("table_4", "breakeven_change/overall"),
        }

    def opening(self) -> Opening:
        """Return the report's opening: the paper's question, and its answer with our numbers."""
        return Opening(
            question="Why does the Fed move markets so much?",
            sentences=(
                "Because a surprise changes how much risk investors will bear, and not only the "
                "interest rate.",
                "In the data, a surprise rise in the funds rate of one percentage point moves "
                "stocks by {table_4[funds_surprise/data]:.1f}% around the announcement.",
                "In Pflueger and Rinaldi's habit model it moves them by "
                "{table_4[funds_surprise/overall]:.1f}%, of which "
                "{table_4[funds_surprise/risk_premium]:.1f} points come from the risk premium: "
                "tighter policy pushes consumption towards its habit, and risk aversion rises.",
                "That part is {figure_5[panel 1, line 3][0]:.1f} points in the worst tenth of "
                "times, and {figure_5[panel 1, line 3][9]:.1f} in the best.",
            ),
            figure="figure_5",
        )

    def findings(self) -> tuple[str, ...]:
        """Return the report's sentences on the model's asset prices."""
        return (
            "A New Keynesian model with habits gives an equity premium of "
            "{table_2[equity/premium/model]:.1f}% a year with a volatility of "
            "{table_2[equity/volatility/model]:.1f}%, against {table_2[equity/premium/data]:.1f}% "
            "and {table_2[equity/volatility/data]:.1f}% in the data.",
            "On announcement days its stocks move {table_4[breakeven_change/overall]:.1f}% for "
            "each point of the 10-year breakeven, against {table_4[breakeven_change/data]:.1f}%.",
            "Its real bonds have a volatility of {table_2[real_bond/volatility/model]:.1f}%, where "
            "the data's have {table_2[real_bond/volatility/data]:.1f}%.",
        )

    def estimates(self) -> dict[str, Estimate]:
        """Return the estimates from the data, by name. pr2020.smk has a rule for each."""
        # Omit an empty `leave_out`, so that archived estimates without this key still match.
        gaps = {"leave_out": list(self.leave_out)} if self.leave_out else {}
        quarters, meetings, crisis = (
            sample.model_dump() | gaps
            for sample in (self.sample, self.fomc_sample, self.crisis_sample)
        )
        estimates = {
            "var": Estimate(panels=("macro",), settings=quarters | {"seed": self.seed}),
            "returns": Estimate(panels=("returns_10y",), settings=quarters),
            "fomc": Estimate(panels=("fomc",), settings=meetings),
            "crisis": Estimate(panels=("fomc",), settings=crisis),
            "meetings": Estimate(panels=("fomc",), settings=meetings, archive=False),
        }
        if not self.has_crisis():
            del estimates["crisis"]
        if self.extensions:
            estimates |= {
                "coverage": Estimate(panels=("macro", "returns_10y", "fomc")),
                "subsamples": Estimate(panels=("fomc",), settings=meetings),
                "rolling": Estimate(panels=("fomc",), settings=meetings, archive=False),
            }
        return estimates
