"""Settings of a Pflueger-Rinaldi scenario, and the exhibits that they call for."""

from typing import ClassVar

from pydantic import Field

from macrofin.calibrations.calibration import Calibration
from macrofin.comparison.quantities import Compared
from macrofin.data.catalogue import Vintage
from macrofin.papers.habit_shared.scenario import HabitScenario
from macrofin.pipeline.scenario import Estimate, Exhibit, Sample

# Table A1: the parameter that each column sets to zero.
SWITCHED_OFF = ("rho_a", "sigma_x", "sigma_pi", "sigma_st", "sigma_lt")
_ESTIMATES = "macrofin.papers.pr2020.fomc"
_TARGETS = "macrofin.papers.pr2020.data_moments"
_WINDOWS = {
    "usmpd": "USMPD's window: 30 minutes, or through the press conference",
    "usmpd_statements": "USMPD's 30-minute window",
    "spliced": "Gorodnichenko and Weber's one-hour window to 2009, and then USMPD's",
    "jarocinski_karadi": "Jarociński and Karadi's 30-minute window",
    "own": "the window of the user's own file",
}


class PaperScenario(HabitScenario):
    """The defaults are the paper's."""

    title: ClassVar[str] = "Pflueger and Rinaldi (2020)"
    model: ClassVar[str] = "new_keynesian"
    bond_quarters: ClassVar[int] = 40

    calibration: str = "pr2020"
    vintage: Vintage = "2012"
    sample: Sample = Sample(start="2001Q2", end="2019Q2")
    fomc_sample: Sample = Sample(start="2001-01-01", end="2019-03-31")
    crisis_sample: Sample = Sample(start="2008-10-01", end="2009-12-31")
    # Standard deviations of the short-term and long-term policy news, in basis points.
    fomc_short_term_bp: float = Field(default=4.3, ge=0.1, le=100)
    fomc_long_term_bp: float = Field(default=3.3, ge=0.1, le=100)
    extensions: bool = False  # exhibits that the paper does not have

    def calibrations(self) -> dict[str, Calibration]:
        return {"baseline": self.load(self.calibration, self.overrides)}

    def var_estimate(self, case: str) -> str:
        return "var"

    def estimation_needs(self) -> tuple[str, ...]:
        return "estimates/var", "estimates/returns"

    def compared(self) -> tuple[Compared, ...]:
        return (self.compared_case("baseline", self.title, "PR", self.sample),)

    def headlines(self) -> dict[str, tuple[str, str]]:
        return {
            "PrEquityPremium": ("table_2", "Stocks: Premium | Model"),
            "PrEquityVolatility": ("table_2", "Stocks: Volatility | Model"),
            "PrBreakevenBeta": ("table_2", "10-year breakeven: Stock beta | Model"),
            "PrFundsSlopeData": ("table_4", "Funds surprise | Data: (1)"),
            "PrFundsSlope": ("table_4", "Funds surprise | Overall: (2)"),
            "PrFundsSlopeRiskPremium": ("table_4", "Funds surprise | Risk premium: (4)"),
            "PrBreakevenSlopeData": ("table_4", "10-year breakeven | Data: (1)"),
            "PrBreakevenSlope": ("table_4", "10-year breakeven | Overall: (2)"),
        }

    def estimates(self) -> dict[str, Estimate]:
        quarters, meetings = self.sample.model_dump(), self.fomc_sample.model_dump()
        estimates = {
            "var": Estimate(f"{_TARGETS}:vecm", ("macro",), quarters | {"seed": self.seed}),
            "returns": Estimate(f"{_TARGETS}:returns", ("returns_10y",), quarters),
            "fomc": Estimate(f"{_ESTIMATES}:fomc", ("fomc",), meetings),
            "crisis": Estimate(f"{_ESTIMATES}:fomc", ("fomc",), self.crisis_sample.model_dump()),
            "meetings": Estimate(f"{_ESTIMATES}:meetings", ("fomc",), meetings, archive=False),
        }
        if self.extensions:
            estimates |= {
                "coverage": Estimate(f"{_ESTIMATES}:coverage", ("macro", "returns_10y", "fomc")),
                "subsamples": Estimate(f"{_ESTIMATES}:subsamples", ("fomc",), meetings),
                "rolling": Estimate(f"{_ESTIMATES}:rolling", ("fomc",), meetings, archive=False),
            }
        return estimates

    def exhibits(self) -> dict[str, Exhibit]:
        def with_model(function: str, *needs: str, **arguments: list[str]) -> Exhibit:
            return self.model_exhibit(f"pr2020.{function}", *needs, **arguments)

        def from_data(function: str, *needs: str, **arguments: str) -> Exhibit:
            return Exhibit(f"macrofin.papers.pr2020.{function}", needs, arguments)

        window = _WINDOWS[self.surprises]
        estimation = ["baseline/estimation"] if self.parameters == "estimated" else []
        variants = [f"baseline/announcements_{name}" for name in ("all", *SWITCHED_OFF)]
        exhibits = {
            "table_1": with_model("tables:table_1", "baseline/parameters", *estimation),
            "table_2": with_model(
                "tables:table_2", f"baseline/moments_{self.numerics}", "estimates/returns"
            ),
            "table_3": from_data("tables:table_3", "estimates/fomc", window=window),
            "table_4": with_model("tables:table_4", variants[0], "estimates/fomc"),
            "figure_1": from_data(
                "figures:figure_1", "estimates/meetings", "estimates/fomc", window=window
            ),
            "figure_2": with_model("figures:figure_2", "baseline/var_responses"),
            "figure_3": with_model("figures:figure_3", "baseline/shock_responses"),
            "figure_4": with_model("figures:figure_4", "baseline/shock_responses"),
            "figure_5": with_model("figures:figure_5", "baseline/state_dependence"),
            "table_a1": with_model("tables:table_a1", *variants, switched_off=list(SWITCHED_OFF)),
            "table_a2": with_model("tables:table_a2", "estimates/fomc", *variants[:2]),
            "table_a3": from_data("tables:table_a3", "estimates/crisis", window=window),
            "figure_a1": with_model("figures:figure_a1", "baseline/news_size"),
        }
        if self.extensions:
            history = "macrofin.papers.pr2020.exhibits.extension_figures:figure_history"
            exhibits |= {
                "table_coverage": from_data("extensions:table_coverage", "estimates/coverage"),
                "table_subsamples": from_data(
                    "extensions:table_subsamples", "estimates/subsamples"
                ),
                "figure_rolling": from_data("extensions:figure_rolling", "estimates/rolling"),
                "figure_history": Exhibit(
                    history,
                    ("baseline/history", "panels/recessions"),
                    rests_on=("panels/macro", *exhibits["figure_3"].rests_on),
                    open_ended=self.sample.end is None,
                ),
            }
        return exhibits | self.optional_exhibits({"baseline": ""})
