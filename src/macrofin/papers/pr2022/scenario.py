"""Settings of a scenario of Pflueger and Rinaldi (2022), and the estimates that it needs."""

from typing import ClassVar, Literal

from pydantic import Field

from macrofin.calibrations.calibration import Calibration
from macrofin.data.catalogue import Vintage
from macrofin.papers.habit_shared.scenario import HabitScenario
from macrofin.pipeline.scenario import Compared, Estimate, Sample


class PfluegerRinaldiJournalScenario(HabitScenario):
    """The keys of a scenario with `paper: pr2022`. The samples are our choice."""

    title: ClassVar[str] = "Pflueger and Rinaldi (2022)"
    model: ClassVar[str] = "policy_shock"
    bond_quarters: ClassVar[int] = 40

    parameters: Literal["published"] = "published"
    """The model is calibrated, so there is nothing to estimate."""
    calibration: str = "pr2022"
    """A shipped calibration, or the path of [a file](scenarios.md#calibration-files)."""
    vintage: Vintage = "2012"
    sample: Sample = Sample(start="1994Q1", end="2019Q1")
    """The quarters of Table 3."""
    fomc_sample: Sample = Sample(start="1996-01-01", end="2019-03-31")
    """The FOMC meetings of Tables 4, 6 and 7. USMPD has stock returns from 1996."""
    fomc_bp: float = Field(default=6.52, ge=0.1, le=100)
    """The standard deviation of policy news on FOMC days, in basis points."""

    def calibrations(self) -> dict[str, Calibration]:
        """Return the calibration of the only case, "baseline"."""
        return {"baseline": self.load(self.calibration, self.overrides)}

    def estimates(self) -> dict[str, Estimate]:
        """Return the estimates from the data, by name. pr2022.smk has a rule for each."""
        return {
            "moments": Estimate(panels=("journal",), settings=self.sample.model_dump()),
            "surprises": Estimate(
                panels=("events", "futures", "journal"), settings=self.fomc_sample.model_dump()
            ),
        }

    def compared(self) -> tuple[Compared, ...]:
        """Return the model for the comparison across papers."""
        return (self.compared_case("baseline", self.title, "PR 22", self.sample),)

    def headlines(self) -> dict[str, tuple[str, str]]:
        """Return LaTeX macro names, each with the table and the key of the number it prints."""
        return {
            "PrjEquityPremium": ("table_3", "stocks/equity_premium/model"),
            "PrjEquityVolatility": ("table_3", "stocks/equity_volatility/model"),
            "PrjFundsSlopeData": ("table_4", "funds_surprise/data"),
            "PrjFundsSlope": ("table_4", "funds_surprise/overall"),
            "PrjFundsSlopeRiskPremium": ("table_4", "funds_surprise/risk_premium"),
        }

    def findings(self) -> tuple[str, ...]:
        """Return the report's sentences."""
        return (
            "With policy shocks alone, the journal's model gives an equity premium of "
            "{table_3[stocks/equity_premium/model]:.1f}% a year, against "
            "{table_3[stocks/equity_premium/data]:.1f}% in the data.",
            "A surprise of one point in the funds rate moves its stocks by "
            "{table_4[funds_surprise/overall]:.1f}%, of which "
            "{table_4[funds_surprise/risk_premium]:.1f} points come from the risk premium; the "
            "data's move by {table_4[funds_surprise/data]:.1f}%.",
            "Its nominal bonds have a volatility of "
            "{table_3[bonds/nominal_bond_volatility/model]:.1f}%, where the data's have "
            "{table_3[bonds/nominal_bond_volatility/data]:.1f}%.",
        )
