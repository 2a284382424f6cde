"""The tables of moments and regressions."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from macrofin.empirics.asset_moments import LEAD_IN, return_standard_errors
from macrofin.empirics.constants import AVERAGE_QUARTERS
from macrofin.exhibits.cells import (
    STARS_NOTE,
    add_regressions,
    in_words,
    measured,
    simulated,
    simulation_note,
)
from macrofin.exhibits.table import Number, Table
from macrofin.papers.cpv2020.constants import NEWEY_WEST_LAGS, PHI_GRID

Values = dict[str, Any]
NEWS = {
    "cash_flow": "Cash flow",
    "real_rate": "Real rate",
    "risk_premium": "Risk premium",
    "total": "Total",
}
FORECASTS = (
    f"Forecasts regress the next {in_words(LEAD_IN)} quarters' log excess return on the predictor."
)


def table_2(model1: Values, model2: Values, *data: Values) -> Table:
    ratio = {
        "price_dividend_mean": "Exp. of mean log ratio",
        "price_dividend_volatility": "Std. of log ratio",
        "price_dividend_ar1": "AR(1) coefficient",
        "stock_on_price_dividend_slope": "Forecast slope",
        "stock_on_price_dividend_r2": "Forecast R²",
    }
    return _moments_table(
        "Stocks",
        {
            "Excess returns": _return_rows("equity"),
            "Price-dividend ratio": ratio,
            "The same, with the consistent dividend": {
                f"consistent_{k}": v for k, v in ratio.items()
            },
        },
        (model1, model2),
        data,
        f"Returns are in annual percent; the data are French's market index. {FORECASTS} The "
        "data's price-dividend ratio is Shiller's. The model's dividend is consumption plus net "
        f"borrowing, averaged over {model1['dividend_quarters']} quarters. The authors' code sizes "
        f"the firm's debt at {model1['authors_debt_share']:.0%} of its true value when it computes "
        "that borrowing; the consistent dividend uses "
        "all of it, and so moves with prices far more, which removes the ratio's power to "
        "forecast. Returns are the same under both.",
    )


def table_3(model1: Values, model2: Values, *data: Values) -> Table:
    return _moments_table(
        f"{_maturity(model1)} nominal bonds",
        {
            "Excess returns": _return_rows("nominal_bond"),
            "Yield spread": {
                "spread_mean": "Mean",
                "spread_volatility": "Volatility",
                "spread_ar1": "AR(1) coefficient",
                "bond_on_spread_slope": "Forecast slope",
                "bond_on_spread_r2": "Forecast R²",
            },
            "Fisher approximation of the short rate": {
                "nominal_rate_error_bp": "Std. of error (bp)"
            },
        },
        (model1, model2),
        data,
        "Returns and spreads over the three-month rate are in annual percent; yields are "
        f"Gürkaynak-Sack-Wright's. {FORECASTS} The last row is Appendix D.2.4's.",
    )


def table_4(model1: Values, model2: Values, *data: Values) -> Table:
    return _moments_table(
        "Bonds, stocks and the output gap",
        {
            "Bond and stock returns": {
                "nominal_bond_correlation": "Correlation",
                "nominal_bond_beta": "Bond beta",
            },
            "Correlation with the output gap": {
                "inflation_gap_correlation": "Inflation",
                "inflation_5y_gap_correlation": "Five-year inflation",
                "funds_rate_5y_gap_correlation": "Five-year funds rate",
            },
            "Forecasts by the output gap": {
                "stock_on_gap_slope": "Stock slope",
                "stock_on_gap_r2": "Stock R²",
                "bond_on_gap_slope": "Bond slope",
                "bond_on_gap_r2": "Bond R²",
            },
        },
        (model1, model2),
        (data[0] | data[2], data[1] | data[3]),
        "Correlations with the output gap are of levels in the data and of innovations in the "
        f"model; five-year values average the {AVERAGE_QUARTERS} quarters ahead. {FORECASTS}",
    )


def table_g1(model1: Values, model2: Values, *data: Values) -> Table:
    series = {
        "funds_rate_change": "Change in the funds rate",
        "inflation_change": "Change in inflation",
        "consumption_growth": "Consumption growth",
        "output_gap": "Output gap",
    }
    return _moments_table(
        "Macroeconomic dynamics",
        {
            heading: {f"{name}_volatility": "Volatility", f"{name}_ar1": "AR(1) coefficient"}
            for name, heading in series.items()
        },
        (model1, model2),
        data,
        "The output gap is in percent, and the other volatilities in annual percent. The data are "
        "FRED's; consumption is of nondurables and services.",
    )


def table_g2(model1: Values, model2: Values, *data: Values) -> Table:
    comovement = {"real_bond_beta": "Bond beta", "real_bond_correlation": "Correlation"}
    return _moments_table(
        f"{_maturity(model1)} real bonds",
        {
            "Excess returns": _return_rows("real_bond"),
            "Yield spread": {"real_spread_mean": "Mean", "real_spread_volatility": "Volatility"},
            "Bond and stock returns": comovement,
        },
        (model1, model2),
        data,
        "Returns and spreads are in annual percent, over the real short rate in the model. The "
        "data are returns on Gürkaynak-Sack-Wright TIPS over the bill, where they cover the "
        "period.",
    )


def table_5(*models: Values) -> Table:
    return _decomposition("covariance", models, "Covariances of quarterly returns in percent.")


def table_g3(*models: Values) -> Table:
    return _decomposition("correlation", models, "Correlations of quarterly returns.")


def table_a1(detrending: Values) -> Table:
    table = Table(
        "Detrended consumption and the output gap",
        ["(1)", "(2)", "(3)"],
        "The regressions of Figure A.1: log consumption of nondurables and services less its "
        f"exponential average, with φ = {detrending['phi']}, over {detrending['sample']}. "
        f"Newey-West standard errors with {in_words(NEWEY_WEST_LAGS)} lags are in parentheses. "
        + STARS_NOTE,
    )
    terms = {"output_gap": "Output gap", "inflation": "Inflation", "funds_rate": "Funds rate"}
    add_regressions(table, list(detrending["fits"].values()), terms)
    table.section("Choice of φ")
    table.add("Correlation with the gap", Number(detrending["correlation"], 3))
    table.add(f"Best φ in {PHI_GRID[0]:.2f} to {PHI_GRID[-1]:.2f}", detrending["best_phi"])
    table.add("Correlation at the best φ", Number(detrending["best_correlation"], 3))
    return table


def table_f6(filters: Values) -> Table:
    table = Table(
        "The filter for bond-stock comovement",
        ["Beta", "Correlation"],
        "Each quarter's beta and correlation of daily five-year bond and stock returns, over "
        f"{filters['sample']}, are a mean plus an AR(1) plus noise. Maximum-likelihood estimates.",
    )
    rows = {
        "mean": "Mean",
        "persistence": "Persistence",
        "shock_sd": "Std. of shocks",
        "noise_sd": "Std. of noise",
    }
    for name, label in rows.items():
        table.add(label, *(Number(filters[series][name], 3) for series in ("beta", "correlation")))
    return table


def _maturity(model: Values) -> str:
    return f"{in_words(model['bond_quarters'] / 4)}-year".capitalize()


def _return_rows(asset: str) -> dict[str, str]:
    return {
        f"{asset}_premium": "Premium",
        f"{asset}_volatility": "Volatility",
        f"{asset}_sharpe": "Sharpe ratio",
    }


def _moments_table(
    title: str,
    sections: Mapping[str, Mapping[str, str]],
    models: Sequence[Values],
    data: Sequence[Values],
    note: str,
) -> Table:
    columns = [f"Period {n}: {source}" for n in (1, 2) for source in ("Data", "Model")]
    periods = f"The periods are {data[0]['sample']} and {data[1]['sample']}."
    table = Table(title, columns, f"{note} {periods} {simulation_note(models[0])}")
    errors = [return_standard_errors(period, period["sample"]) for period in data]
    for heading, rows in sections.items():
        table.section(heading)
        for name, label in rows.items():
            pairs = [
                (measured(d, e, name), simulated(m, name))
                for d, e, m in zip(data, errors, models, strict=True)
            ]
            table.add(label, *itertools.chain(*pairs))
    return table


def _decomposition(statistic: str, models: Sequence[Values], meaning: str) -> Table:
    table = Table(
        f"Decomposing bond and stock returns: {statistic}s",
        [f"Period {n}: {label}" for n in (1, 2) for label in NEWS.values()],
        f"{meaning} Cash-flow and real-rate news make up the risk-neutral return, and the "
        f"risk-premium part is the rest. {simulation_note(models[0])}",
    )
    for heading, asset in (("A. Stocks", "stock"), ("B. Bonds", "bond")):
        table.section(heading)
        for row, label in NEWS.items():
            names = [
                (m, f"{statistic}_{asset}_{row}_{asset}_{column}")
                for m in models
                for column in NEWS
            ]
            table.add(
                label, *(simulated(m, name) if name in m["mean"] else None for m, name in names)
            )
    table.section("C. Bonds (rows) with stocks")
    for row, label in NEWS.items():
        names = [(m, f"{statistic}_stock_{column}_bond_{row}") for m in models for column in NEWS]
        table.add(label, *(simulated(m, name) for m, name in names))
    return table
