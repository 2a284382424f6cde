"""Settings of a scenario whose calibration names a Dynare file."""

import functools
from pathlib import Path
from typing import Any, ClassVar, Literal

from pydantic import Field

from macrofin.calibrations.calibration import DYNARE, Calibration
from macrofin.data.catalogue import Vintage
from macrofin.errors import SettingsError
from macrofin.habit.numerics import Numerics
from macrofin.papers.habit_shared.scenario import HabitScenario
from macrofin.pipeline.scenario import Estimate, Sample
from macrofin.validation import read_yaml


class OwnModelScenario(HabitScenario):
    """The keys of a scenario with `paper: own_model`."""

    title: ClassVar[str] = "Your own model"
    model: ClassVar[str] = DYNARE
    bond_quarters: ClassVar[int] = 40

    parameters: Literal["published"] = "published"
    """The file's own parameters are used, and nothing is estimated."""
    numerics: Numerics = "converged"
    """The papers' grid is available only for models with at most three states."""
    calibration: str = "config/models/sticky_wages.yaml"
    """The path of [a calibration file that names a Dynare file](dynare.md)."""
    vintage: Vintage = "2012"
    sample: Sample = Sample(start="1994Q1", end="2019Q1")
    """The sample for the moments of the data."""
    fomc_sample: Sample = Sample(start="1996-01-01", end="2019-03-31")
    """The sample of FOMC meetings for the regressions on data."""
    fomc_bp: float = Field(default=6.5, ge=0.1, le=100)
    """The standard deviation of the funds rate's surprise on FOMC days, in basis points."""

    @classmethod
    def matches_file(cls, content: dict[str, Any]) -> bool:
        """Match any scenario whose calibration names a Dynare file, whatever its `paper` says."""
        try:
            return read_yaml(Path(str(content.get("calibration")))).get("model") == DYNARE
        except SettingsError:  # a shipped calibration's name, or a bad file that is reported later
            return False

    @functools.cached_property
    def baseline(self) -> Calibration:
        """The calibration, with `overrides` applied."""
        return self.load(self.calibration, self.overrides)

    def calibrations(self) -> dict[str, Calibration]:
        """Return the calibration of the only case, "baseline"."""
        return {"baseline": self.baseline}

    def estimates(self) -> dict[str, Estimate]:
        """Return the estimates from the data, by name. pr2022.smk has a rule for each."""
        moments = Estimate(panels=("journal",), settings=self.sample.model_dump())
        panels, meetings = ("fomc", "futures", "journal"), self.fomc_sample.model_dump()
        return {"moments": moments, "surprises": Estimate(panels=panels, settings=meetings)}

    def findings(self) -> tuple[str, ...]:
        """Return the report's sentences."""
        return (
            "With habit preferences, the model gives an equity premium of "
            "{table_moments[stocks/equity_premium/model]:.1f}% a year and a volatility of "
            "{table_moments[stocks/equity_volatility/model]:.1f}%.",
            "Its 10-year nominal bonds have a volatility of "
            "{table_moments[nominal/nominal_bond_volatility/model]:.1f}%, where the data's have "
            "{table_moments[nominal/nominal_bond_volatility/data]:.1f}%.",
            "A surprise of one point in the funds rate moves its stocks by "
            "{table_announcements[stock/overall]:.1f}%, of which "
            "{table_announcements[stock/risk_premium]:.1f} points come from the risk premium.",
        )
