"""Moments of quarterly series, defined once for the data and for the model.

Returns are log excess returns in percent, dated by the quarter in which they are earned. Where a
moment needs lags, the first `LEAD_IN` rows of a series are presample values: they supply the lags
and are not observations themselves. A NaN is a missing value.

Given `Samples`, a function computes each moment in all S samples at once, as an array, (S,).
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.empirics.constants import LEAD_IN, NO_VARIATION
from macrofin.empirics.samples import Columns, Samples

Moments = dict[str, Any]  # by name: a number, or an array with a number for each sample
Functions = Mapping[str, Callable[[pd.DataFrame], float]]  # each a moment of one sample


def sample_moments(
    samples: Samples, levels: Iterable[str] = (), functions: Functions | None = None
) -> Moments:
    """Return every moment of `moment_names.MOMENTS` that the series in `samples` allow.

    The series named in `levels` get a volatility and an AR(1) coefficient too. `functions` are
    further moments by name; they need `samples` of shape (T, S).
    """
    moments = return_moments(samples) | macro_moments(samples) | annual_moments(samples)
    if "forward_breakeven" in samples:
        moments["forward_breakeven_volatility"] = volatility(samples.change("forward_breakeven"))
    if "consumption" in samples:
        growth, previous = (2 * samples.change("consumption", lag=lag) for lag in (0, 1))
        moments |= persistence("consumption_growth", growth, previous)
    for name in ("inflation", "funds_rate", *levels):
        if name in samples:
            moments |= persistence(name, samples[name], samples.lag(name))
    if functions:
        frames = _as_frames(samples)
        moments |= {name: np.array([float(f(x)) for x in frames]) for name, f in functions.items()}
    return moments


def return_moments(series: Columns) -> Moments:
    """Return the annualised moments of the returns `stock`, `nominal_bond` and `real_bond`.

    Any of the three columns may be absent. With both bonds there is also the breakeven return,
    nominal less real. Each asset gets a volatility and a risk premium in annual percent, and a
    Sharpe ratio. The premium is the mean log excess return plus half its variance (Jensen's term).
    Bonds also get their beta and correlation with stocks. A constant return has a Sharpe ratio and
    a correlation of zero.
    """
    assets = {"equity": "stock", "nominal_bond": "nominal_bond", "real_bond": "real_bond"}
    returns = {name: np.asarray(series[key]) for name, key in assets.items() if key in series}
    if "nominal_bond" in returns and "real_bond" in returns:
        returns["breakeven"] = returns["nominal_bond"] - returns["real_bond"]
    result = {}
    for name, excess in returns.items():
        annual_volatility = 2 * volatility(excess)
        premium = 4 * np.nanmean(excess, axis=0) + annual_volatility**2 / 200
        result[f"{name}_volatility"] = annual_volatility
        result[f"{name}_premium"] = premium
        result[f"{name}_sharpe"] = _ratio(premium, annual_volatility, annual_volatility)
        if name != "equity" and "equity" in returns:
            result[f"{name}_beta"], result[f"{name}_correlation"] = slope_and_correlation(
                excess, returns["equity"]
            )
    return result


def volatility(series: Array) -> Any:
    """Return the standard deviation of `series`, (T, ...), over time."""
    return np.nanstd(series, axis=0, ddof=1)


def slope_and_correlation(outcome: Array, regressor: Array) -> tuple[Any, Any]:
    """Return the OLS slope of `outcome` on `regressor` and a constant, and their correlation.

    Both series are (T, ...). Quarters with a NaN are dropped. If either series is constant, both
    results are zero.
    """
    known = ~np.isnan(outcome + regressor)
    count = known.sum(axis=0)
    x, y = (np.where(known, series, 0) for series in (regressor, outcome))
    x, y = (known * (series - series.sum(axis=0) / count) for series in (x, y))
    variance, covariance, outcome_variance = (
        product.sum(axis=0) / (count - 1) for product in (x * x, x * y, y * y)
    )
    smaller = np.sqrt(np.minimum(variance, outcome_variance))
    scale = np.sqrt(variance * outcome_variance)
    return _ratio(covariance, variance, smaller), _ratio(covariance, scale, smaller)


def price_dividend_moments(series: Columns) -> Moments:
    """Return the moments of the price-dividend ratio, from `log_price_dividend` and `stock`.

    They are its geometric mean, the volatility and AR(1) coefficient of its log, and the slope and
    R² with which its log predicts the next year's stock return, in decimals.
    """
    samples, ratio = Samples.of(series), "log_price_dividend"
    return {
        "price_dividend_mean": np.exp(np.nanmean(samples[ratio], axis=0)),
        **persistence("price_dividend", samples[ratio], samples.lag(ratio)),
        **_forecast("stock_on_price_dividend", samples, "stock", ratio, scale=0.01),
    }


def spread_moments(series: Columns) -> Moments:
    """Return the moments of `yield_spread`, which is in annual percent.

    They are its mean, volatility and AR(1) coefficient, and the slope and R² with which it predicts
    the next year's `nominal_bond` return.
    """
    samples = Samples.of(series)
    return {
        "spread_mean": np.nanmean(samples["yield_spread"], axis=0),
        **persistence("spread", samples["yield_spread"], samples.lag("yield_spread")),
        **_forecast("bond_on_spread", samples, "nominal_bond", "yield_spread"),
    }


def output_gap_predictability(series: Columns) -> Moments:
    """Regress the next year's `stock` and `nominal_bond` returns on `output_gap`: slopes and R²."""
    samples = Samples.of(series)
    stock = _forecast("stock_on_gap", samples, "stock", "output_gap")
    return stock | _forecast("bond_on_gap", samples, "nominal_bond", "output_gap")


def macro_moments(series: Columns) -> Moments:
    """Return `persistence` of the output gap, and of changes in inflation and in the funds rate."""
    samples = Samples.of(series)
    moments: Moments = {}
    for name in ("funds_rate", "inflation"):
        if name in samples:
            change, previous = samples.change(name), samples.change(name, lag=1)
            moments |= persistence(f"{name}_change", change, previous)
    if "output_gap" in samples:
        moments |= persistence("output_gap", samples["output_gap"], samples.lag("output_gap"))
    return moments


def consumption_moments(growth: ArrayLike) -> Moments:
    """Return the annualised volatility and AR(1) coefficient of quarterly growth in percent."""
    annualised = 2 * np.asarray(growth)
    return persistence("consumption_growth", annualised[LEAD_IN:], annualised[LEAD_IN - 1 : -1])


def annual_moments(series: Columns) -> Moments:
    """Return the further moments of Pflueger and Rinaldi (2022) and Pflueger (2025).

    They are the autocorrelation of the log price-dividend ratio, the mean yield spread, the
    regressions of the next year's returns on these two, and the volatilities of four-quarter
    changes in consumption, inflation and the funds rate.

    Besides the returns, they use `log_price_dividend`; `yield_spread`, `inflation` and `funds_rate`
    in annual percent; and `consumption` as 100 times its log. A moment whose series is absent is
    left out. Those papers average the funds rate over the quarter, so `average_funds_rate` is used
    if it is there.
    """
    samples, ratio = Samples.of(series), "log_price_dividend"
    moments: Moments = {}
    if ratio in samples:
        _, autocorrelation = slope_and_correlation(samples[ratio], samples.lag(ratio))
        moments["price_dividend_autocorrelation"] = autocorrelation
    if ratio in samples and "stock" in samples:
        moments |= _forecast("stock_on_price_dividend", samples, "stock", ratio, scale=0.01)
    if "yield_spread" in samples:
        moments["spread_mean"] = np.nanmean(samples["yield_spread"], axis=0)
    if "yield_spread" in samples and "nominal_bond" in samples:
        moments |= _forecast("bond_on_spread", samples, "nominal_bond", "yield_spread")
    for name in ("consumption", "inflation", "funds_rate"):
        column = f"average_{name}" if f"average_{name}" in samples else name
        if column in samples:
            moments[f"annual_{name}_change_volatility"] = volatility(samples.change(column, 4))
    return moments


def annual_change(series: ArrayLike) -> Array:
    """Return the changes over four quarters, from the fifth quarter on."""
    values = np.asarray(series)
    return values[4:] - values[:-4]


def persistence(name: str, series: Array, lagged: Array) -> Moments:
    """Return a series' standard deviation and its slope on its lag; the keys start with `name`."""
    slope, _ = slope_and_correlation(series, lagged)
    return {f"{name}_volatility": volatility(series), f"{name}_ar1": slope}


def _as_frames(samples: Samples) -> list[pd.DataFrame]:
    columns = dict(samples)
    if "consumption" in samples:
        columns["consumption_growth"] = samples.change("consumption")
    stacked = np.stack(list(columns.values()), axis=-1).swapaxes(0, 1)
    names = pd.Index(columns)
    return [pd.DataFrame(sample, columns=names) for sample in stacked]


def _forecast(name: str, samples: Samples, asset: str, predictor: str, scale: float = 1) -> Moments:
    """Regress `scale` times four-quarter returns on the predictor at their start: slope and R².

    The regression uses every overlapping four-quarter window that ends in the sample.
    """
    year = scale * np.sum([samples.lag(asset, lag) for lag in range(4)], axis=0)
    slope, correlation = slope_and_correlation(year, samples.lag(predictor, 4))
    return {f"{name}_slope": slope, f"{name}_r2": correlation**2}


def _ratio(numerator: Any, denominator: Any, deviation: Any) -> Any:
    """Return the ratio, or zero where the standard `deviation` behind it is rounding error."""
    constant = deviation < NO_VARIATION
    return np.where(constant, 0.0, numerator / np.where(constant, 1.0, denominator))[()]
