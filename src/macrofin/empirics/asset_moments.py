"""Moments of quarterly series, defined once for the data and for the model.

Returns are log excess returns in percent, dated by the quarter in which they are earned. Where a
moment needs lags, the first `LEAD_IN` rows of a series are presample values: they supply the lags
and are not observations themselves.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.empirics.constants import LEAD_IN, NO_VARIATION

Columns = Mapping[str, ArrayLike]  # a data frame, or the plain arrays of a simulated run


def return_moments(series: Columns) -> dict[str, float]:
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
    """Return the OLS slope of `outcome` on `regressor` and a constant, and their correlation.

    Both series are (T,). Rows with a NaN are dropped. If either series is constant, both results
    are zero.
    """
    if (unknown := np.isnan(outcome + regressor)).any():
        outcome, regressor = outcome[~unknown], regressor[~unknown]
    x, y = regressor - regressor.mean(), outcome - outcome.mean()
    variance, covariance, outcome_variance = np.array([x @ x, x @ y, y @ y]) / (len(x) - 1)
    if min(variance, outcome_variance) < NO_VARIATION**2:
        return 0.0, 0.0
    return covariance / variance, covariance / np.sqrt(variance * outcome_variance)


def price_dividend_moments(series: Columns) -> dict[str, float]:
    """Return the moments of the price-dividend ratio, from `log_price_dividend` and `stock`.

    They are its geometric mean, the volatility and AR(1) coefficient of its log, and the slope and
    R² with which its log predicts the next year's stock return, in decimals.
    """
    ratio = np.asarray(series["log_price_dividend"])
    return {
        "price_dividend_mean": np.exp(np.nanmean(ratio[LEAD_IN:])),
        **persistence("price_dividend", ratio),
        **_predictive_regression("stock_on_price_dividend", np.divide(series["stock"], 100), ratio),
    }


def spread_moments(series: Columns) -> dict[str, float]:
    """Return the moments of `yield_spread`, which is in annual percent.

    They are its mean, volatility and AR(1) coefficient, and the slope and R² with which it predicts
    the next year's `nominal_bond` return.
    """
    spread = np.asarray(series["yield_spread"])
    return {
        "spread_mean": np.nanmean(spread[LEAD_IN:]),
        **persistence("spread", spread),
        **_predictive_regression("bond_on_spread", series["nominal_bond"], spread),
    }


def output_gap_predictability(series: Columns) -> dict[str, float]:
    """Regress the next year's `stock` and `nominal_bond` returns on `output_gap`: slopes and R²."""
    gap = series["output_gap"]
    stock = _predictive_regression("stock_on_gap", series["stock"], gap)
    return stock | _predictive_regression("bond_on_gap", series["nominal_bond"], gap)


def macro_moments(series: Columns) -> dict[str, float]:
    """Return `persistence` of the output gap, and of changes in inflation and in the funds rate."""
    return (
        persistence("funds_rate_change", np.diff(series["funds_rate"], prepend=np.nan))
        | persistence("inflation_change", np.diff(series["inflation"], prepend=np.nan))
        | persistence("output_gap", series["output_gap"])
    )


def consumption_moments(growth: ArrayLike) -> dict[str, float]:
    """Return the annualised volatility and AR(1) coefficient of quarterly growth in percent."""
    return persistence("consumption_growth", np.multiply(2, growth))


def annual_moments(series: Columns) -> dict[str, float]:
    """Return the further moments of Pflueger and Rinaldi (2022) and Pflueger (2025).

    They are the autocorrelation of the log price-dividend ratio, the mean yield spread, the
    regressions of the next year's returns on these two, and the volatilities of four-quarter
    changes in consumption, inflation and the funds rate.

    Besides the returns, `series` needs `yield_spread`, `inflation` and `funds_rate` in annual
    percent, and `consumption` as 100 times its log. Without `log_price_dividend`, the moments of
    stocks are left out.
    """
    spread, stock_moments = np.asarray(series["yield_spread"]), {}
    if "log_price_dividend" in series:
        ratio = np.asarray(series["log_price_dividend"])
        _, autocorrelation = slope_and_correlation(ratio[LEAD_IN:], ratio[LEAD_IN - 1 : -1])
        stock_moments = {"price_dividend_autocorrelation": autocorrelation}
        stock_moments |= _predictive_regression(
            "stock_on_price_dividend", np.divide(series["stock"], 100), ratio
        )
    return {
        **stock_moments,
        "spread_mean": spread[LEAD_IN:].mean(),
        **_predictive_regression("bond_on_spread", series["nominal_bond"], spread),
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
    """Return a series' standard deviation and AR(1) coefficient; the keys start with `name`."""
    values = np.asarray(series)
    slope, _ = slope_and_correlation(values[LEAD_IN:], values[LEAD_IN - 1 : -1])
    return {f"{name}_volatility": np.nanstd(values[LEAD_IN:], ddof=1), f"{name}_ar1": slope}


def _predictive_regression(name: str, returns: ArrayLike, predictor: ArrayLike) -> dict[str, float]:
    """Regress four-quarter returns on the predictor at their start, and return the slope and R².

    The regression uses every overlapping four-quarter window that ends in the sample.
    """
    year = np.convolve(np.asarray(returns)[1:], np.ones(LEAD_IN), mode="valid")
    slope, correlation = slope_and_correlation(year, np.asarray(predictor)[:-LEAD_IN])
    return {f"{name}_slope": slope, f"{name}_r2": correlation**2}
