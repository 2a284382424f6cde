"""The types of the stored results that `figure_history` draws."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class MarketConditions:
    """Risk aversion and stock market risk along a path of surplus consumption, by quarter."""

    surplus_ratio: list[float]  # as a level, not a log
    risk_aversion: list[float]
    equity_premium: list[float]  # conditional, in annual percent
    stock_response: list[float]  # in percent, to a funds surprise of `SurplusHistory.surprise_bp`


@dataclass(frozen=True, kw_only=True)
class SurplusHistory(MarketConditions):
    """Conditions at the smoothed mean of log surplus consumption, from `filter_history`."""

    low_surplus: MarketConditions  # conditions at the two ends of the band for log surplus
    high_surplus: MarketConditions
    coverage: float  # the posterior probability within that band
    year: list[float]  # each quarter's date, as a decimal year
    sample: str
    ignored: list[str]  # the years and quarters whose macro data are not used
    surprise_bp: float


@dataclass(frozen=True, kw_only=True)
class Correlations:
    """The correlation of estimated with true log surplus consumption, across simulated samples."""

    mean: float
    lower: float  # quantiles across the samples; see `FilterAccuracy.coverage`
    upper: float


@dataclass(frozen=True, kw_only=True)
class FilterAccuracy:
    """The same filter's accuracy in four Monte Carlo experiments, from `measure_filter`."""

    with_errors: Correlations  # the data carry the measurement errors that the filter assumes
    real_time: Correlations  # the same data, but filtered rather than smoothed
    without_errors: Correlations  # no measurement errors; this and the next use half of the samples
    noisy_returns: Correlations  # with `large_stock_error` in place of `stock_error`
    stock_error: float  # standard deviation of the measurement error in returns, percent a quarter
    large_stock_error: float
    coverage: float  # the share of samples between `lower` and `upper`
    samples: int
    quarters: int  # in each sample
