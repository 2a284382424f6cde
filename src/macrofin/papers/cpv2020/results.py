"""The types of the results that the rules in workflow/rules/cpv2020.smk store.

The order of the fields is the order of the keys in the stored files.
A `sample` is text such as "1979Q3 to 2001Q1", and a `year` is a date as a decimal year.
"""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Literal, Self

import msgspec

from macrofin.empirics.results import Regression
from macrofin.papers.habit_shared.results import PricedMoments


class DataMoments(SimpleNamespace):
    """One period's data moments, from `measure_period_returns` or `measure_macro_moments`."""

    sample: str
    moments: dict[str, float]  # with the names and units of `empirics.asset_moments`

    def stored(self) -> dict[str, str | float]:
        """Return the flat dictionary that is stored: `sample`, and one key for each moment."""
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
    """The regressions of Table A1, from the rule `detrend_consumption`."""

    sample: str
    phi: float  # smoothing of trend consumption, per quarter
    fits: dict[str, Regression]  # gap, with_inflation and with_funds_rate
    correlation: float  # of detrended consumption with the output gap
    best_phi: float  # the value in PHI_GRID with the highest correlation
    best_correlation: float


@dataclass(frozen=True, kw_only=True)
class DetrendedSeries:
    """The lines of Figure A.1, by quarter and in percent, from the rule `detrend_consumption`."""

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
    """The maximum-likelihood estimates of Table F.6, from the rule `filter_betas`."""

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
    """The series of Figure 1, from the rule `filter_betas`."""

    sample: str
    year: list[float]
    beta: FilteredSeries
    correlation: FilteredSeries


@dataclass(frozen=True, kw_only=True)
class ModelMoments(PricedMoments):
    """The model's moments and the definitions behind them, from the rule `simulate_comovement`."""

    bond_quarters: int  # the bonds' maturity
    dividend_quarters: int  # over which dividends are averaged
    authors_debt_share: float  # see `habit.dividends`

    def news_moment(
        self, statistic: str, first: tuple[str, str], second: tuple[str, str]
    ) -> str | None:
        """Return the key of the "covariance" or "correlation" of two components of returns.

        A component is an asset and a kind of news, such as ("bond", "total"). Only the upper
        triangle of the matrix is stored, with stocks before bonds. For a pair below the diagonal,
        return None.
        """
        name = "_".join([statistic, *first, *second])
        return name if name in self.mean else None


@dataclass(frozen=True, kw_only=True)
class PeriodEstimation:
    """From the rule `finish_search`. Dictionaries are by parameter, in the paper's units."""

    estimates: dict[str, float]  # the global search's best point
    standard_errors: dict[str, float]  # only the informative ones; see `informative_errors`
    objective: float
    start: dict[str, float]  # the authors' parameters, unaffected by the scenario's overrides
    start_objective: float  # at the authors' parameters
    sample: str
    points: int  # on each stage's grid
    equilibria: int  # found in the first stage
    dropped: int  # the number of those equilibria that have no finite price
    grid: dict[str, float]  # the best point of the two grids
    grid_objective: float
    starts: int  # of the global search
    agreeing: int  # the number of starts whose objective ended within AGREEMENT of the best
    on_bounds: dict[str, Literal["lower", "upper"]]  # parameters that lie on a bound
    on_limits: list[str]  # the other constraints that bind, in words
    near_best: list[dict[str, float]]  # extreme points among those within NEAR_BEST of the best
    without_correlation: list[dict[str, float]]  # the same, with no weight on the 52nd moment


@dataclass(frozen=True, kw_only=True)
class SecondPeriodEstimation(PeriodEstimation):
    """The result of `finish_search` for period 2, which adds tests against period 1."""

    p_values: dict[str, float]  # of Wald tests that a parameter is equal in both periods


@dataclass(frozen=True, kw_only=True)
class Estimations:
    """Both periods' results of `finish_search`."""

    period1: PeriodEstimation
    period2: SecondPeriodEstimation


@dataclass(frozen=True, kw_only=True)
class BondBetas:
    """The nominal bond's beta at each point, from `price_near_best`; None if it has no beta."""

    best: float | None
    grid: float | None
    near_best: list[float | None]  # at the points of the same name in `PeriodEstimation`
    without_correlation: list[float | None]
    runs: int
