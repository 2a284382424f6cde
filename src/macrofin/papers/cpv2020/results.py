"""The results of workflow/rules/cpv2020.smk. The order of the fields is that of the stored keys.

A `sample` is text such as "1979Q3 to 2001Q1", and a `year` is a date as a decimal year.
"""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Literal, Self

import msgspec

from macrofin.empirics.results import Regression
from macrofin.papers.habit_shared.results import PricedMoments


class DataMoments(SimpleNamespace):
    """From the rules `measure_period_returns` and `measure_macro_moments`."""

    sample: str
    moments: dict[str, float]  # with the names and units of `empirics.asset_moments`

    def stored(self) -> dict[str, str | float]:
        """Return the layout of the file, in which the moments stand beside the sample."""
        return {"sample": self.sample, **self.moments}

    @classmethod
    def from_stored(cls, stored: object) -> Self:
        values = msgspec.convert(stored, dict[str, object])
        sample = msgspec.convert(values.pop("sample", None), str)
        return cls(sample=sample, moments=msgspec.convert(values, dict[str, float]))


@dataclass(frozen=True, kw_only=True)
class GapCorrelations:
    """The correlations of levels with the output gap that the rule `estimate_var` stores."""

    sample: str
    inflation_gap_correlation: float
    inflation_5y_gap_correlation: float  # of the average over the five years ahead
    funds_rate_5y_gap_correlation: float


@dataclass(frozen=True, kw_only=True)
class DetrendingFits:
    """estimates/detrending, from the rule `detrend_consumption`."""

    sample: str
    phi: float  # smoothing of trend consumption, per quarter
    fits: dict[str, Regression]  # gap, with_inflation and with_funds_rate
    correlation: float  # of detrended consumption with the output gap
    best_phi: float  # the value in PHI_GRID with the highest correlation
    best_correlation: float


@dataclass(frozen=True, kw_only=True)
class DetrendedSeries:
    """estimates/detrended, from the same rule. Each list is by quarter, in percent."""

    sample: str
    phi: float
    year: list[float]
    detrended: list[float]
    gap: list[float]  # this and the next two are the fitted values of `DetrendingFits.fits`
    with_inflation: list[float]
    with_funds_rate: list[float]


@dataclass(frozen=True, kw_only=True)
class NoisyAr1:
    """The parameters of a quarterly series that is a mean plus an AR(1) plus white noise."""

    mean: float
    persistence: float
    shock_sd: float
    noise_sd: float


@dataclass(frozen=True, kw_only=True)
class FilterParameters:
    """estimates/beta_filter, from the rule `filter_betas`."""

    sample: str
    beta: NoisyAr1
    correlation: NoisyAr1


@dataclass(frozen=True, kw_only=True)
class FilteredSeries:
    """A Kalman-filtered series, its confidence band and its observations, by quarter."""

    filtered: list[float]
    lower: list[float]
    upper: list[float]
    observed: list[float]


@dataclass(frozen=True, kw_only=True)
class FilteredBetas:
    """estimates/filtered_betas, from the same rule."""

    sample: str
    year: list[float]
    beta: FilteredSeries
    correlation: FilteredSeries


@dataclass(frozen=True, kw_only=True)
class ModelMoments(PricedMoments):
    """From the rule `simulate_comovement`."""

    bond_quarters: int  # the bonds' maturity
    dividend_quarters: int  # over which dividends are averaged
    authors_debt_share: float  # see `habit.dividends`

    def news_moment(
        self, statistic: str, first: tuple[str, str], second: tuple[str, str]
    ) -> str | None:
        """Name the "covariance" or "correlation" of two parts of returns, like ("bond", "total").

        Only the upper triangle is stored, with stocks before bonds. Below it, return None.
        """
        name = "_".join([statistic, *first, *second])
        return name if name in self.mean else None


@dataclass(frozen=True, kw_only=True)
class PeriodEstimation:
    """From the rule `finish_search`. Dictionaries are by parameter, in the paper's units."""

    estimates: dict[str, float]  # the global search's best point
    standard_errors: dict[str, float]  # only those that say something
    objective: float
    start: dict[str, float]  # the authors' point, whatever the scenario changes
    start_objective: float
    sample: str
    points: int  # on each stage's grid
    equilibria: int  # found in the first stage
    dropped: int  # those of them that have no finite price
    grid: dict[str, float]  # the best point of the two grids
    grid_objective: float
    starts: int  # of the global search
    agreeing: int  # those that ended within AGREEMENT of the best
    on_bounds: dict[str, Literal["lower", "upper"]]
    on_limits: list[str]  # the other constraints that bind, in words
    near_best: list[dict[str, float]]  # the outermost points within NEAR_BEST of the best
    without_correlation: list[dict[str, float]]  # the same, if the 52nd moment does not count


@dataclass(frozen=True, kw_only=True)
class SecondPeriodEstimation(PeriodEstimation):
    """The same rule's result for period 2, which adds tests against period 1."""

    p_values: dict[str, float]  # of each parameter's being equal in both periods


@dataclass(frozen=True, kw_only=True)
class Estimations:
    """Both periods' results of `finish_search`."""

    period1: PeriodEstimation
    period2: SecondPeriodEstimation


@dataclass(frozen=True, kw_only=True)
class BondBetas:
    """From the rule `price_near_best`. None marks a point whose returns cannot be simulated."""

    best: float | None
    grid: float | None
    near_best: list[float | None]  # at the points of the same name in `PeriodEstimation`
    without_correlation: list[float | None]
    runs: int
