"""Moments of quarterly series, defined once for the data and for the model.

Returns are log excess returns in percent, dated by the quarter in which they are earned. Where
moments need lags, the first `LEAD_IN` rows of a series precede the sample and only supply them.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.empirics.constants import LEAD_IN, NO_VARIATION

Columns = Mapping[str, ArrayLike]  # a data frame, or the plain arrays of a simulated run


def return_moments(series: Columns) -> dict[str, float]:
    """Annualised moments of those of `stock`, `nominal_bond` and `real_bond` that are there.

    Premia include Jensen's term. A return that never varies has zero Sharpe ratio and correlation.
    """
    assets = {"equity": "stock", "nominal_bond": "nominal_bond", "real_bond": "real_bond"}
    returns = {name: np.asarray(series[key]) for name, key in assets.items() if key in series}
    if "nominal_bond" in returns and "real_bond" in returns:
        returns["breakeven"] = returns["nominal_bond"] - returns["real_bond"]
    result = {}
    for name, excess in returns.items():
        volatility = 2 * excess.std(ddof=1)
        premium = 4 * excess.mean() + volatility**2 / 200
        result[f"{name}_volatility"] = volatility
        result[f"{name}_premium"] = premium
        result[f"{name}_sharpe"] = premium / volatility if volatility > NO_VARIATION else 0.0
        if name != "equity" and "equity" in returns:
            result[f"{name}_beta"], result[f"{name}_correlation"] = slope_and_correlation(
                excess, returns["equity"]
            )
    return result


def slope_and_correlation(outcome: Array, regressor: Array) -> tuple[float, float]:
    """Fit one regressor and a constant, over the rows where both are known."""
    if (unknown := np.isnan(outcome + regressor)).any():
        outcome, regressor = outcome[~unknown], regressor[~unknown]
    x, y = regressor - regressor.mean(), outcome - outcome.mean()
    variance, covariance, outcome_variance = np.array([x @ x, x @ y, y @ y]) / (len(x) - 1)
    if min(variance, outcome_variance) < NO_VARIATION**2:
        return 0.0, 0.0
    return covariance / variance, covariance / np.sqrt(variance * outcome_variance)


def price_dividend_moments(series: Columns) -> dict[str, float]:
    """Moments of `log_price_dividend`, and its forecast of `stock` returns in decimals."""
    ratio = np.asarray(series["log_price_dividend"])
    return {
        "price_dividend_mean": np.exp(np.nanmean(ratio[LEAD_IN:])),
        **persistence("price_dividend", ratio),
        **_forecast("stock_on_price_dividend", np.divide(series["stock"], 100), ratio),
    }


def spread_moments(series: Columns) -> dict[str, float]:
    """Moments of `yield_spread`, in annual percent, and its forecast of `nominal_bond` returns."""
    spread = np.asarray(series["yield_spread"])
    return {
        "spread_mean": np.nanmean(spread[LEAD_IN:]),
        **persistence("spread", spread),
        **_forecast("bond_on_spread", series["nominal_bond"], spread),
    }


def output_gap_predictability(series: Columns) -> dict[str, float]:
    """Forecasts of `stock` and `nominal_bond` returns by `output_gap`."""
    gap = series["output_gap"]
    stock = _forecast("stock_on_gap", series["stock"], gap)
    return stock | _forecast("bond_on_gap", series["nominal_bond"], gap)


def macro_moments(series: Columns) -> dict[str, float]:
    """Volatility and persistence of the output gap and of changes in inflation and the rate."""
    return (
        persistence("funds_rate_change", np.diff(series["funds_rate"], prepend=np.nan))
        | persistence("inflation_change", np.diff(series["inflation"], prepend=np.nan))
        | persistence("output_gap", series["output_gap"])
    )


def consumption_moments(growth: ArrayLike) -> dict[str, float]:
    """The same for quarterly consumption growth in percent, with its volatility annualised."""
    return persistence("consumption_growth", np.multiply(2, growth))


def annual_moments(series: Columns) -> dict[str, float]:
    """The moments that Pflueger and Rinaldi (2022) and Pflueger (2025) add to those of returns.

    Beside the returns, `series` has `log_price_dividend`, if it has stocks; `yield_spread`,
    `inflation` and `funds_rate` in annual percent; and `consumption`, 100 times its log.
    """
    spread, of_stocks = np.asarray(series["yield_spread"]), {}
    if "log_price_dividend" in series:
        ratio = np.asarray(series["log_price_dividend"])
        _, autocorrelation = slope_and_correlation(ratio[LEAD_IN:], ratio[LEAD_IN - 1 : -1])
        of_stocks = {"price_dividend_autocorrelation": autocorrelation}
        of_stocks |= _forecast("stock_on_price_dividend", np.divide(series["stock"], 100), ratio)
    return {
        **of_stocks,
        "spread_mean": spread[LEAD_IN:].mean(),
        **_forecast("bond_on_spread", series["nominal_bond"], spread),
        **{
            f"annual_{name}_change_volatility": annual_change(series[name]).std(ddof=1)
            for name in ("consumption", "inflation", "funds_rate")
        },
    }


def annual_change(series: ArrayLike) -> Array:
    """Return the changes over four quarters, from the fifth quarter on."""
    values = np.asarray(series)
    return values[4:] - values[:-4]


def persistence(name: str, series: ArrayLike) -> dict[str, float]:
    """Standard deviation, and the slope on the first lag."""
    values = np.asarray(series)
    slope, _ = slope_and_correlation(values[LEAD_IN:], values[LEAD_IN - 1 : -1])
    return {f"{name}_volatility": np.nanstd(values[LEAD_IN:], ddof=1), f"{name}_ar1": slope}


def _forecast(name: str, returns: ArrayLike, predictor: ArrayLike) -> dict[str, float]:
    """Regress the return over each year that ends in the sample on the predictor at its start."""
    year = np.convolve(np.asarray(returns)[1:], np.ones(LEAD_IN), mode="valid")
    slope, correlation = slope_and_correlation(year, np.asarray(predictor)[:-LEAD_IN])
    return {f"{name}_slope": slope, f"{name}_r2": correlation**2}
