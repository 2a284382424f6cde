"""The moments that a scenario can show, sweep or match: their names, labels and series.

`asset_moments.sample_moments` computes the quarterly ones, and docs/estimate.md defines them all.
"""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Moment:
    """A moment's place in a table, and the columns of a sample that it is computed from."""

    section: str  # a key of SECTIONS
    label: str  # on its own
    row: str  # under its section's heading
    columns: tuple[str, ...] = ()


SECTIONS = {
    "stocks": "Stocks",
    "nominal": "10-year nominal bonds",
    "real": "10-year real bonds",
    "breakeven": "10-year breakeven",
    "macro": "Macroeconomy",
    "fomc": "Announcements",
    "var": "Impulse responses of the VAR",
}
# The VAR of Pflueger and Rinaldi (2020), in levels, and the horizons at which it is matched.
VAR_VARIABLES = {"output_gap": "output gap", "inflation": "inflation", "funds_rate": "funds rate"}
VAR_HORIZONS = (0, 1, 2, 4, 8, 12)
ALL_VAR_RESPONSES = "var_responses"  # stands for the 51 of VAR_MOMENTS
FOMC_OUTCOMES = {"stock": "stock", "nominal": "nominal_yield", "real": "real_yield"}


def _returns(name: str, section: str, subject: str, *columns: str) -> dict[str, Moment]:
    rows = {"premium": "Premium", "volatility": "Volatility", "sharpe": "Sharpe ratio"}
    with_stocks = {"beta": "Stock beta", "correlation": "Correlation with stocks"}
    return {
        f"{name}_{key}": Moment(
            section,
            f"{subject} {row if key == 'sharpe' else row.lower()}",
            row,
            (*columns, "stock") if key in with_stocks else columns,
        )
        for key, row in (rows if name == "equity" else rows | with_stocks).items()
    }


def _one(section: str, label: str, *columns: str, row: str = "") -> Moment:
    return Moment(section, label, row or label, columns)


def persistence_moments(name: str, subject: str, column: str) -> dict[str, Moment]:
    """Return the volatility and the AR(1) coefficient of a series, described as `subject`."""
    return {
        f"{name}_volatility": _one("macro", f"Std. of {subject}", column),
        f"{name}_ar1": _one("macro", f"AR(1) of {subject}", column),
    }


def fomc_moments(regressors: Iterable[str]) -> dict[str, Moment]:
    """Return the slopes of stock returns and 10-year yields on each measure of the surprise."""
    return {
        f"fomc_{outcome}_on_{name}": _one(
            "fomc", f"{outcome.replace('_', ' ').capitalize()} slope on {name.replace('_', ' ')}"
        )
        for outcome in FOMC_OUTCOMES.values()
        for name in regressors
    }


_RATIO = "log_price_dividend"
MOMENTS = {
    **_returns("equity", "stocks", "Equity", "stock"),
    "equity_premium": _one("stocks", "Equity premium", "stock"),
    "price_dividend_autocorrelation": _one(
        "stocks", "Autocorrelation of the log price-dividend ratio", _RATIO
    ),
    "stock_on_price_dividend_slope": _one(
        "stocks", "Slope of a year's stock return on the price-dividend ratio", "stock", _RATIO
    ),
    "stock_on_price_dividend_r2": _one(
        "stocks", "R² of a year's stock return on the price-dividend ratio", "stock", _RATIO
    ),
    **_returns("nominal_bond", "nominal", "Nominal bond", "nominal_bond"),
    "spread_mean": _one("nominal", "Yield spread", "yield_spread"),
    "bond_on_spread_slope": _one(
        "nominal", "Slope of a year's bond return on the spread", "nominal_bond", "yield_spread"
    ),
    "bond_on_spread_r2": _one(
        "nominal", "R² of a year's bond return on the spread", "nominal_bond", "yield_spread"
    ),
    **_returns("real_bond", "real", "Real bond", "real_bond"),
    **_returns("breakeven", "breakeven", "Breakeven", "nominal_bond", "real_bond"),
    "forward_breakeven_volatility": _one(
        "breakeven", "Std. of the change in the forward breakeven", "forward_breakeven"
    ),
    **persistence_moments("output_gap", "the output gap", "output_gap"),
    **persistence_moments("consumption_growth", "consumption growth", "consumption"),
    **persistence_moments("inflation", "inflation", "inflation"),
    **persistence_moments("inflation_change", "the change in inflation", "inflation"),
    **persistence_moments("funds_rate", "the funds rate", "funds_rate"),
    **persistence_moments("funds_rate_change", "the change in the funds rate", "funds_rate"),
    "annual_consumption_change_volatility": _one(
        "macro", "Std. of annual consumption growth", "consumption"
    ),
    "annual_funds_rate_change_volatility": _one(
        "macro", "Std. of the annual change in the funds rate", "funds_rate"
    ),
    "annual_inflation_change_volatility": _one(
        "macro", "Std. of the annual change in inflation", "inflation"
    ),
}
# In the order of `VarDesign.moments`. The Cholesky ordering makes three responses zero on impact.
VAR_MOMENTS = {
    f"var_{variable}_to_{shock}_{horizon}q": _one(
        "var",
        f"Response of {VAR_VARIABLES[variable]} to {VAR_VARIABLES[shock]}, quarter {horizon}",
        *VAR_VARIABLES,
    )
    for horizon in VAR_HORIZONS
    for (row, variable), (column, shock) in itertools.product(enumerate(VAR_VARIABLES), repeat=2)
    if horizon or column <= row
}
