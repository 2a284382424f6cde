"""Moments of quarterly series, defined once for the data and for the model.

Returns are log excess returns in percent, dated by the quarter in which they are earned. Where
moments need lags, the first `LEAD_IN` rows of a series precede the sample and only supply them.
"""

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.empirics.constants import LEAD_IN, NO_VARIATION


def return_moments(series: pd.DataFrame) -> dict[str, float]:
    """Annualised moments of `stock` and of those of `nominal_bond` and `real_bond` that are there.

    Premia include Jensen's term. A return that never varies has zero Sharpe ratio and correlation.
    """
    stock = series["stock"].to_numpy()
    returns = {"equity": stock}
    returns |= {
        name: series[name].to_numpy() for name in ("nominal_bond", "real_bond") if name in series
    }
    if len(returns) == 3:
        returns["breakeven"] = returns["nominal_bond"] - returns["real_bond"]
    result = {}
    for name, excess in returns.items():
        volatility = 2 * excess.std(ddof=1)
        premium = 4 * excess.mean() + volatility**2 / 200
        result[f"{name}_volatility"] = volatility
        result[f"{name}_premium"] = premium
        result[f"{name}_sharpe"] = premium / volatility if volatility > NO_VARIATION else 0.0
        if name != "equity":
            result[f"{name}_beta"], result[f"{name}_correlation"] = slope_and_correlation(
                excess, stock
            )
    return result


def slope_and_correlation(outcome: Array, regressor: Array) -> tuple[float, float]:
    """Fit one regressor and a constant, over the rows where both are known."""
    known = ~np.isnan(outcome + regressor)
    (variance, covariance), (_, outcome_variance) = np.cov(regressor[known], outcome[known])
    if min(variance, outcome_variance) < NO_VARIATION**2:
        return 0.0, 0.0
    return covariance / variance, covariance / np.sqrt(variance * outcome_variance)


def price_dividend_moments(series: pd.DataFrame) -> dict[str, float]:
    """Moments of `log_price_dividend`, and its forecast of `stock` returns in decimals."""
    ratio = series["log_price_dividend"]
    return {
        "price_dividend_mean": np.exp(ratio.iloc[LEAD_IN:].mean()),
        **persistence("price_dividend", ratio),
        **_forecast("stock_on_price_dividend", series["stock"] / 100, ratio),
    }


def spread_moments(series: pd.DataFrame) -> dict[str, float]:
    """Moments of `yield_spread`, in annual percent, and its forecast of `nominal_bond` returns."""
    spread = series["yield_spread"]
    return {
        "spread_mean": spread.iloc[LEAD_IN:].mean(),
        **persistence("spread", spread),
        **_forecast("bond_on_spread", series["nominal_bond"], spread),
    }


def output_gap_predictability(series: pd.DataFrame) -> dict[str, float]:
    """Forecasts of `stock` and `nominal_bond` returns by `output_gap`."""
    gap = series["output_gap"]
    stock = _forecast("stock_on_gap", series["stock"], gap)
    return stock | _forecast("bond_on_gap", series["nominal_bond"], gap)


def macro_moments(series: pd.DataFrame) -> dict[str, float]:
    """Volatility and persistence of the output gap and of changes in inflation and the rate."""
    return (
        persistence("funds_rate_change", series["funds_rate"].diff())
        | persistence("inflation_change", series["inflation"].diff())
        | persistence("output_gap", series["output_gap"])
    )


def consumption_moments(growth: pd.Series) -> dict[str, float]:
    """The same for quarterly consumption growth in percent, with its volatility annualised."""
    return persistence("consumption_growth", 2 * growth)


def persistence(name: str, series: pd.Series) -> dict[str, float]:
    """Standard deviation, and the slope on the first lag."""
    values = series.to_numpy()
    slope, _ = slope_and_correlation(values[LEAD_IN:], values[LEAD_IN - 1 : -1])
    return {f"{name}_volatility": series.iloc[LEAD_IN:].std(), f"{name}_ar1": slope}


def _forecast(name: str, returns: pd.Series, predictor: pd.Series) -> dict[str, float]:
    """Regress the return over each year that ends in the sample on the predictor at its start."""
    year = np.convolve(returns.to_numpy()[1:], np.ones(LEAD_IN), mode="valid")
    slope, correlation = slope_and_correlation(year, predictor.to_numpy()[:-LEAD_IN])
    return {f"{name}_slope": slope, f"{name}_r2": correlation**2}
