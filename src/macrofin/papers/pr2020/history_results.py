"""The results of the rules behind `figure_history`."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class MarketConditions:
    """What a path of surplus consumption implies. Each list has one value for each quarter."""

    surplus_ratio: list[float]
    risk_aversion: list[float]
    equity_premium: list[float]  # conditional, in annual percent
    stock_response: list[float]  # in percent, to a funds surprise


@dataclass(frozen=True, kw_only=True)
class SurplusHistory(MarketConditions):
    """From the rule `filter_history`: conditions at the smoothed mean of log surplus."""

    low_surplus: MarketConditions  # at the two ends of a band for it
    high_surplus: MarketConditions
    coverage: float  # of that band
    year: list[float]
    sample: str
    ignored: list[str]  # the years and quarters whose macro data are not used
    surprise_bp: float


@dataclass(frozen=True, kw_only=True)
class Correlations:
    """The correlation of estimated with true log surplus consumption, across simulated samples."""

    mean: float
    lower: float
    upper: float


@dataclass(frozen=True, kw_only=True)
class FilterAccuracy:
    """From the rule `measure_filter`. The filter is the same in all four cases."""

    with_errors: Correlations  # the data carry the measurement errors that the filter assumes
    real_time: Correlations  # the same data, but each quarter's estimate uses no later ones
    without_errors: Correlations  # this and the next use half of the samples
    noisy_returns: Correlations  # with `large_stock_error` in place of `stock_error`
    stock_error: float  # standard deviations, in percent a quarter
    large_stock_error: float
    coverage: float  # the share of samples between `lower` and `upper`
    samples: int
    quarters: int  # in each sample
