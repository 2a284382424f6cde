"""The types of the results that the rules in workflow/rules/pr2020.smk store.

On FOMC dates, stock returns are in percent, and changes in rates are in percentage points a year.
A `part` of a model's return is "overall", "risk_neutral" or "risk_premium", and a `regressor` is
"funds" or "breakeven".
"""

from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import msgspec

from macrofin.empirics.results import Regression
from macrofin.papers.habit_shared.results import PricedMoments, SimulatedMoments

DECILES = range(1, 11)

# Estimates from the data


@dataclass(frozen=True, kw_only=True)
class FomcRegressions:
    """The FOMC-day regressions on the data, from the rule `regress_fomc`.

    The regressors are named `funds_surprise` and `breakeven_change`. A regression is None if the
    user's own events lack one of its series.
    """

    sample: str
    stocks_on_funds: Regression | None = None
    stocks_on_breakeven: Regression | None = None
    stocks_on_both: Regression | None = None
    breakeven_on_funds: Regression | None = None
    daily_stocks_on_breakeven: Regression | None = None
    real_5y_on_funds: Regression | None = None
    real_10y_on_funds: Regression | None = None
    sd: dict[str, float]  # standard deviations of stock_return and of the two regressors


@dataclass(frozen=True, kw_only=True)
class Meetings:
    """The points of Figure 1, one for each meeting, from the rule `select_meetings`.

    The first two lists pair up, and so do the last two. A pair is empty if a series is missing.
    """

    funds_surprise: list[float]
    stock_return: list[float]  # in the window of the surprise
    breakeven_change: list[float]
    daily_stock_return: list[float]


@dataclass(frozen=True, kw_only=True)
class SubsampleRegression(Regression):
    """A regression, and the first and last year of its meetings."""

    years: str


@dataclass(frozen=True, kw_only=True)
class Subsamples:
    """From the rule `regress_subsamples`. Each regression's key is its last regressor."""

    before: dict[str, SubsampleRegression]  # up to the end of the paper's sample
    after: dict[str, SubsampleRegression]


@dataclass(frozen=True, kw_only=True)
class RollingCoefficient:
    """One coefficient, with a value for each window."""

    year: list[float]  # the date of the window's last meeting
    estimate: list[float]
    se: list[float]


@dataclass(frozen=True, kw_only=True)
class RollingRegressions:
    """The FOMC-day slopes in rolling windows, from the rule `regress_rolling`."""

    window: int  # meetings
    coefficients: dict[str, RollingCoefficient]  # by regressor


@dataclass(frozen=True, kw_only=True)
class ReturnMoments:
    """From the rule `measure_returns`. Volatilities and premia are in annual percent.

    A moment is None if the user's own data lack its series. Those data have no forward breakeven,
    so they get the volatility of changes in the 10-year rate instead.
    """

    stock_sample: str
    bond_sample: str
    equity_volatility: float | None = None
    equity_premium: float | None = None
    equity_sharpe: float | None = None
    nominal_bond_volatility: float | None = None
    nominal_bond_premium: float | None = None
    nominal_bond_sharpe: float | None = None
    nominal_bond_beta: float | None = None
    nominal_bond_correlation: float | None = None
    real_bond_volatility: float | None = None
    real_bond_premium: float | None = None
    real_bond_sharpe: float | None = None
    real_bond_beta: float | None = None
    real_bond_correlation: float | None = None
    breakeven_volatility: float | None = None
    breakeven_premium: float | None = None
    breakeven_sharpe: float | None = None
    breakeven_beta: float | None = None
    breakeven_correlation: float | None = None
    forward_breakeven_volatility: float | None = None  # of the 10-on-10-year rate's changes
    forward_breakeven_volatility_se: float | None = None  # if the changes were independent
    forward_breakeven_volatility_hac_se: float | None = None  # releases up to 0.2.0 stored none
    breakeven_change_volatility: float | None = None
    breakeven_change_volatility_hac_se: float | None = None

    def forward_breakeven_error(self) -> float:
        """Return that volatility's Newey-West standard error, or the other if none is stored."""
        return self.forward_breakeven_volatility_hac_se or self.forward_breakeven_volatility_se or 0

    def by_name(self) -> dict[str, float]:
        """Return the numeric fields as a dictionary, whose keys match the model's moments."""
        return {name: value for name, value in vars(self).items() if isinstance(value, float)}


# From the rule `measure_coverage`: each series' first and last date.
Coverage: TypeAlias = dict[str, tuple[str, str]]

# The model


@dataclass(frozen=True, kw_only=True)
class VolatilityEstimates:
    """From the rule `estimate_volatilities`. Dictionaries are by parameter, in Table 1's units."""

    estimates: dict[str, float]  # refined off the grid
    grid: dict[str, float]  # the best point on the grid
    standard_errors: dict[str, float]
    objective: float
    grid_objective: float
    start_objective: float  # at the calibration's own volatilities
    sample: str
    forward_breakeven: bool = True  # if not, the second step matched the 10-year breakeven
    responses: int  # the number of impulse responses that the objective matches
    points: int  # on the first step's grid
    dropped: int  # the number of those points that have no finite price


@dataclass(frozen=True, kw_only=True)
class Announcements(PricedMoments):
    """From the rule `simulate_announcements`: FOMC-day slopes, and moments of quarterly returns."""

    finite_price: bool
    news_bp: tuple[float, float]  # standard deviations of short-term and long-term policy news

    @staticmethod
    def stock_slope_name(part: str, regressor: str, *, risk_neutral_breakeven: bool = False) -> str:
        """Name a slope in the regression of stocks on the funds surprise and a breakeven."""
        suffix = "_given_risk_neutral_breakeven" if risk_neutral_breakeven else ""
        return f"{part}_on_{regressor}{suffix}"

    @staticmethod
    def real_yield_slope_name(years: int, part: str) -> str:
        """Name the slope of the 5-year or the 10-year real yield on the funds surprise."""
        return f"real_{years}y_{part}_on_funds"


class Variant:
    """The result for one column of Table A1: the model, perhaps with one parameter set to zero.

    `announcements` is None if the converged solver found no finite price.
    """

    def __init__(self, announcements: Announcements | None) -> None:
        self.announcements = announcements
        self.finite_price = announcements is not None and announcements.finite_price

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> Self:
        unsolved = "mean" not in stored and stored.get("finite_price") is False
        return cls(None if unsolved else msgspec.convert(stored, Announcements))


@dataclass(frozen=True, kw_only=True)
class SlopesByState(SimulatedMoments):
    """From the rule `vary_announcements`: stocks' slopes by decile of surplus consumption."""

    def by_decile(self, part: str, regressor: str) -> list[float]:
        """Return the slope of one `part` of the stock return on `regressor`, in each decile."""
        return [self.mean[f"{part}_on_{regressor}_{decile}"] for decile in DECILES]


@dataclass(frozen=True, kw_only=True)
class SlopesByNewsSize:
    """From the rule `vary_announcements`: stocks' slopes, with one value for each `ratio`."""

    overall_on_funds: list[float]
    overall_on_breakeven: list[float]
    risk_neutral_on_funds: list[float]
    risk_neutral_on_breakeven: list[float]
    risk_premium_on_funds: list[float]
    risk_premium_on_breakeven: list[float]
    ratio: list[float]  # the standard deviation of short-term news over that of long-term news
    long_term_bp: float
    quarters: int  # length of the single simulation behind each ratio


@dataclass(frozen=True, kw_only=True)
class ShockResponses:
    """From the rule `trace_shocks`. For each shock, the columns of `impulse_responses` by name."""

    demand: dict[str, list[float]]
    phillips_curve: dict[str, list[float]]
    short_term_policy: dict[str, list[float]]
    long_term_policy: dict[str, list[float]]
    shock_size: float  # in standard deviations
    bond_quarters: int
    grid_warning: str | None  # if the paper's grid misprices this calibration

    def path(self, shock: str, variable: str, part: str = "overall") -> list[float]:
        """Return the response of `variable` to `shock`, by quarter.

        Stocks and yields also have the parts "risk_neutral" and "risk_premium".
        """
        responses: dict[str, list[float]] = getattr(self, shock)
        return responses[variable if part == "overall" else f"{variable}_{part}"]
