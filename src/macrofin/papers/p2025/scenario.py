"""Settings of a scenario of Pflueger (2025), and the estimates that it needs."""

from typing import ClassVar, Literal

from macrofin.calibrations.calibration import Calibration
from macrofin.data.catalogue import Vintage
from macrofin.papers.habit_shared.scenario import HabitScenario
from macrofin.pipeline.scenario import Compared, Estimate, Sample


class PfluegerScenario(HabitScenario):
    """The keys of a scenario with `paper: p2025`. `overrides` change all three calibrations."""

    title: ClassVar[str] = "Pflueger (2025)"
    model: ClassVar[str] = "bond_preference"
    bond_quarters: ClassVar[int] = 40

    parameters: Literal["published"] = "published"
    """The parameters are given, and are not estimated again."""
    numerics: Literal["converged"] = "converged"
    """The model has four states, which is too many for the papers' grid."""
    compare_numerics: Literal[False] = False
    """For the same reason, there is no second solver to compare."""
    calibration_1980s: str = "p2025_1980s"
    """A shipped calibration, or the path of a file. A `sweep` starts from this one."""
    calibration_2000s: str = "p2025_2000s"
    """The same for the second period. Figure 8 starts from it."""
    calibration_2000s_b: str = "p2025_2000s_b"
    """The second period's other calibration, which Figure 4 uses."""
    vintage: Vintage = "2012"
    sample_1980s: Sample = Sample(start="1979Q3", end="2001Q1")
    """The quarters of the first period."""
    sample_2000s: Sample = Sample(start="2001Q2", end="2019Q4")
    """The quarters of the second period."""

    def calibrations(self) -> dict[str, Calibration]:
        """Return the calibration of each of the three cases."""
        return {
            "1980s": self.load(self.calibration_1980s, self.overrides),
            "2000s": self.load(self.calibration_2000s, self.overrides),
            "2000s_b": self.load(self.calibration_2000s_b, self.overrides),
        }

    def samples(self) -> dict[str, Sample]:
        """Return the two periods' samples."""
        return {"1980s": self.sample_1980s, "2000s": self.sample_2000s}

    def estimates(self) -> dict[str, Estimate]:
        """Return each period's moments and local projections, from the rule `measure_period`."""
        return {
            f"period_{period}": Estimate(panels=("journal",), settings=sample.model_dump())
            for period, sample in self.samples().items()
        }

    def compared(self) -> tuple[Compared, ...]:
        """Return both periods' models, for the comparison across papers."""
        return tuple(
            self.compared_case(period, f"{self.title}, {period}", f"P {period[2:]}", sample)
            for period, sample in self.samples().items()
        )

    def headlines(self) -> dict[str, tuple[str, str]]:
        """Return LaTeX macro names, each with the table and the key of the number it prints."""
        return {
            "PfBondBetaEarly": ("table_2", "bonds/nominal_bond_beta/1980s"),
            "PfBondBetaLate": ("table_2", "bonds/nominal_bond_beta/2000s"),
            "PfBondBetaEarlyData": ("table_2", "bonds/nominal_bond_beta/data_1980s"),
            "PfBondBetaLateData": ("table_2", "bonds/nominal_bond_beta/data_2000s"),
        }

    def findings(self) -> tuple[str, ...]:
        """Return the report's sentences."""
        return (
            "The stock beta of nominal bonds is {table_2[bonds/nominal_bond_beta/1980s]:.2f} in "
            "the model of the 1980s and {table_2[bonds/nominal_bond_beta/2000s]:.2f} in that of "
            "the 2000s, against {table_2[bonds/nominal_bond_beta/data_1980s]:.2f} and "
            "{table_2[bonds/nominal_bond_beta/data_2000s]:.2f} in the data.",
            "Would large supply shocks bring back the risky bonds of the 1980s? That depends on "
            "policy: they give a beta of {table_policy[sigma_5/rho_1_gamma_0]:.2f} under an "
            "inertial rule that responds little to inflation, and of "
            "{table_policy[sigma_5/rho_0_gamma_2]:.2f} under a quick and hawkish one.",
        )
