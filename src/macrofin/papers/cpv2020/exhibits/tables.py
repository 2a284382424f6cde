"""The paper's tables. Inputs that are dictionaries are by period: period1 and period2."""

from collections.abc import Mapping

from macrofin.empirics.constants import AVERAGE_QUARTERS, LEAD_IN
from macrofin.empirics.return_errors import return_standard_errors
from macrofin.exhibits.cells import STARS_NOTE, add_regressions, in_words
from macrofin.exhibits.table import Cell, Number, Table
from macrofin.papers.cpv2020.constants import NEWEY_WEST_LAGS, PERIODS, PHI_GRID
from macrofin.papers.cpv2020.exhibits.columns import period_columns
from macrofin.papers.cpv2020.exhibits.identification_table import (
    table_identification as table_identification,
)
from macrofin.papers.cpv2020.exhibits.identification_table import (
    table_identification_restricted as table_identification_restricted,
)
from macrofin.papers.cpv2020.exhibits.parameter_table import table_1 as table_1
from macrofin.papers.cpv2020.exhibits.parameter_table import table_g4 as table_g4
from macrofin.papers.cpv2020.results import (
    DataMoments,
    DetrendingFits,
    FilterParameters,
    GapCorrelations,
    ModelMoments,
)
from macrofin.papers.habit_shared.exhibits.cells import (
    measured,
    simulated,
    simulation_note,
    stock_source,
)
from macrofin.papers.habit_shared.exhibits.numerics_table import table_numerics as table_numerics

# Maps a section's key to its heading and its rows. The rows map moment names to labels.
Sections = Mapping[str, tuple[str, Mapping[str, str]]]
NEWS = {
    "cash_flow": "Cash flow",
    "real_rate": "Real rate",
    "risk_premium": "Risk premium",
    "total": "Total",
}
FORECASTS = (
    f"Forecasts regress the next {in_words(LEAD_IN)} quarters' log excess return on the predictor."
)


def table_2(model: dict[str, ModelMoments], data: dict[str, DataMoments], stocks: str) -> Table:
    """Compare stock returns and the price-dividend ratio in the data and the model."""
    ratio = {
        "price_dividend_mean": "Exp. of mean log ratio",
        "price_dividend_volatility": "Std. of log ratio",
        "price_dividend_ar1": "AR(1) coefficient",
        "stock_on_price_dividend_slope": "Forecast slope",
        "stock_on_price_dividend_r2": "Forecast R²",
    }
    consistent = {f"consistent_{name}": label for name, label in ratio.items()}
    first = model["period1"]
    return _moments_table(
        "Stocks",
        {
            "returns": ("Excess returns", _return_rows("equity")),
            "ratio": ("Price-dividend ratio", ratio),
            "consistent": ("The same, with the consistent dividend", consistent),
        },
        model,
        data,
        f"Returns are in annual percent; the data are {stock_source(stocks)}. {FORECASTS} The "
        "data's price-dividend ratio is Shiller's. The model's dividend is consumption plus net "
        f"borrowing, averaged over {first.dividend_quarters} quarters. The authors' code sets the "
        f"firm's debt to {first.authors_debt_share:.0%} of its true value when it computes that "
        "borrowing; the consistent dividend uses all of it, and so moves much more closely with "
        "prices, which removes the ratio's predictive power. Returns are the same under both.",
    )


def table_3(model: dict[str, ModelMoments], data: dict[str, DataMoments]) -> Table:
    """Compare nominal bond returns and the yield spread in the data and the model."""
    spread = {
        "spread_mean": "Mean",
        "spread_volatility": "Volatility",
        "spread_ar1": "AR(1) coefficient",
        "bond_on_spread_slope": "Forecast slope",
        "bond_on_spread_r2": "Forecast R²",
    }
    fisher = {"nominal_rate_error_bp": "Std. of error (bp)"}
    return _moments_table(
        f"{_maturity(model['period1'])} nominal bonds",
        {
            "returns": ("Excess returns", _return_rows("nominal_bond")),
            "spread": ("Yield spread", spread),
            "fisher": ("Fisher approximation of the short rate", fisher),
        },
        model,
        data,
        "Returns and spreads over the three-month rate are in annual percent; yields are "
        f"Gürkaynak-Sack-Wright's. {FORECASTS} The last row follows Appendix D.2.4.",
    )


def table_4(
    model: dict[str, ModelMoments],
    data: dict[str, DataMoments],
    correlations: dict[str, GapCorrelations],
) -> Table:
    """Compare the comovement of bonds, stocks and the output gap in the data and the model."""
    comovement = {"nominal_bond_correlation": "Correlation", "nominal_bond_beta": "Bond beta"}
    with_gap = {
        "inflation_gap_correlation": "Inflation",
        "inflation_5y_gap_correlation": "Five-year inflation",
        "funds_rate_5y_gap_correlation": "Five-year funds rate",
    }
    forecasts = {
        "stock_on_gap_slope": "Stock slope",
        "stock_on_gap_r2": "Stock R²",
        "bond_on_gap_slope": "Bond slope",
        "bond_on_gap_r2": "Bond R²",
    }
    all_data = {
        period: DataMoments(
            sample=found.sample,
            moments=data[period].moments | {name: getattr(found, name) for name in with_gap},
        )
        for period, found in correlations.items()
    }
    return _moments_table(
        "Bonds, stocks and the output gap",
        {
            "comovement": ("Bond and stock returns", comovement),
            "gap": ("Correlation with the output gap", with_gap),
            "forecasts": ("Forecasts by the output gap", forecasts),
        },
        model,
        all_data,
        "Correlations with the output gap are of levels in the data and of innovations in the "
        f"model; five-year values average the {AVERAGE_QUARTERS} quarters ahead. {FORECASTS}",
    )


def table_5(model: dict[str, ModelMoments]) -> Table:
    """Decompose the covariances of the model's bond and stock returns by kind of news."""
    return _decomposition("covariance", model, "Covariances of quarterly returns in percent.")


def table_a1(detrending: DetrendingFits) -> Table:
    """Report the regressions of detrended consumption on the output gap."""
    columns = {"gap": "(1)", "with_inflation": "(2)", "with_funds_rate": "(3)"}
    table = Table(
        "Detrended consumption and the output gap",
        columns,
        "The dependent variable is log consumption of nondurables and services less its "
        f"exponential average, with φ = {detrending.phi}, over {detrending.sample}. Newey-West "
        f"standard errors with {in_words(NEWEY_WEST_LAGS)} lags are in parentheses. " + STARS_NOTE,
    )
    terms = {"output_gap": "Output gap", "inflation": "Inflation", "funds_rate": "Funds rate"}
    add_regressions(table, [detrending.fits[name] for name in columns], terms)
    table.section("phi", "Choice of φ")
    table.add("correlation", "Correlation with the gap", Number(detrending.correlation, 3))
    table.add("best", f"Best φ in {PHI_GRID[0]:.2f} to {PHI_GRID[-1]:.2f}", detrending.best_phi)
    table.add(
        "best_correlation", "Correlation at the best φ", Number(detrending.best_correlation, 3)
    )
    return table


def table_f6(filters: FilterParameters) -> Table:
    """Report the parameters of the Kalman filters behind Figure 1."""
    table = Table(
        "The filter for bond-stock comovement",
        {"beta": "Beta", "correlation": "Correlation"},
        "Each quarter's beta and correlation of daily five-year bond and stock returns, over "
        f"{filters.sample}, are a mean plus an AR(1) plus noise. Maximum-likelihood estimates.",
    )
    both = (filters.beta, filters.correlation)
    table.add("mean", "Mean", *(Number(fit.mean, 3) for fit in both))
    table.add("persistence", "Persistence", *(Number(fit.persistence, 3) for fit in both))
    table.add("shock_sd", "Std. of shocks", *(Number(fit.shock_sd, 3) for fit in both))
    table.add("noise_sd", "Std. of noise", *(Number(fit.noise_sd, 3) for fit in both))
    return table


def table_g1(model: dict[str, ModelMoments], data: dict[str, DataMoments]) -> Table:
    """Compare the volatility and persistence of macroeconomic series in the data and the model."""
    return _moments_table(
        "Macroeconomic dynamics",
        {
            "rate": ("Change in the funds rate", _dynamics_rows("funds_rate_change")),
            "inflation": ("Change in inflation", _dynamics_rows("inflation_change")),
            "growth": ("Consumption growth", _dynamics_rows("consumption_growth")),
            "gap": ("Output gap", _dynamics_rows("output_gap")),
        },
        model,
        data,
        "The output gap is in percent, and the other volatilities in annual percent. The data are "
        "FRED's; consumption is of nondurables and services.",
    )


def table_g2(model: dict[str, ModelMoments], data: dict[str, DataMoments]) -> Table:
    """Compare real bond returns in the data and the model."""
    spread = {"real_spread_mean": "Mean", "real_spread_volatility": "Volatility"}
    comovement = {"real_bond_beta": "Bond beta", "real_bond_correlation": "Correlation"}
    return _moments_table(
        f"{_maturity(model['period1'])} real bonds",
        {
            "returns": ("Excess returns", _return_rows("real_bond")),
            "spread": ("Yield spread", spread),
            "comovement": ("Bond and stock returns", comovement),
        },
        model,
        data,
        "Returns and spreads are in annual percent, over the real short rate in the model. The "
        "data are returns on Gürkaynak-Sack-Wright TIPS over the bill, where they cover the "
        "period.",
    )


def table_g3(model: dict[str, ModelMoments]) -> Table:
    """Give the correlations that go with Table 5's covariances."""
    return _decomposition("correlation", model, "Correlations of quarterly returns.")


def _maturity(model: ModelMoments) -> str:
    return f"{in_words(model.bond_quarters / 4)}-year".capitalize()


def _return_rows(asset: str) -> dict[str, str]:
    return {
        f"{asset}_premium": "Premium",
        f"{asset}_volatility": "Volatility",
        f"{asset}_sharpe": "Sharpe ratio",
    }


def _dynamics_rows(series: str) -> dict[str, str]:
    return {f"{series}_volatility": "Volatility", f"{series}_ar1": "AR(1) coefficient"}


def _moments_table(
    title: str,
    sections: Sections,
    model: Mapping[str, ModelMoments],
    data: Mapping[str, DataMoments],
    note: str,
) -> Table:
    """Tabulate the data's and the model's moments side by side, for each period."""
    samples = f"The periods are {data['period1'].sample} and {data['period2'].sample}."
    table = Table(
        title,
        period_columns({"data": "Data", "model": "Model"}),
        f"{note} {samples} {simulation_note(model['period1'])}",
    )
    errors = {period: return_standard_errors(d.moments, d.sample) for period, d in data.items()}
    for key, (heading, rows) in sections.items():
        table.section(key, heading)
        for name, label in rows.items():
            cells: list[Cell] = []
            for period in PERIODS:
                cells.append(measured(data[period].moments, errors[period], name))
                cells.append(simulated(model[period], name))
            table.add(name, label, *cells)
    return table


def _decomposition(statistic: str, model: Mapping[str, ModelMoments], meaning: str) -> Table:
    """Lay out the "covariance" or "correlation" of each pair of parts of returns."""
    table = Table(
        f"Decomposing bond and stock returns: {statistic}s",
        period_columns(NEWS),
        f"{meaning} Cash-flow and real-rate news make up the risk-neutral return, and the "
        f"risk-premium part is the rest. {simulation_note(model['period1'])}",
    )
    columns = [(model[period], news) for period in PERIODS for news in NEWS]

    def cell(moments: ModelMoments, first: tuple[str, str], second: tuple[str, str]) -> Cell:
        name = moments.news_moment(statistic, first, second)
        return simulated(moments, name) if name else None

    table.section("stocks", "A. Stocks")
    for row, label in NEWS.items():
        table.add(row, label, *(cell(m, ("stock", row), ("stock", news)) for m, news in columns))
    table.section("bonds", "B. Bonds")
    for row, label in NEWS.items():
        table.add(row, label, *(cell(m, ("bond", row), ("bond", news)) for m, news in columns))
    table.section("cross", "C. Bonds (rows) with stocks")
    for row, label in NEWS.items():
        table.add(row, label, *(cell(m, ("stock", news), ("bond", row)) for m, news in columns))
    return table
